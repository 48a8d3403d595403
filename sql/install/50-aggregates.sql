-- Aggregates. The state is a set and not internal, so that a distributed
-- server can aggregate where the rows are.

@table set_aggregates
name      | cost | options           | entry  | meaning
union     | 20   | , INITCOND = '{}' | add    | union
xor       | 20   | , INITCOND = '{}' | add    | symmetric difference
intersect | 50   | ""                | narrow | intersection
@end
@table aggregate_answers
script   | suffix | final | result | what
redefine | ""     | final | ${set} | ""
since    | _count | count | bigint | , counted
@end
@for set_types
@since ${release}
CREATE FUNCTION ${set}_agg_final(${set}) RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_agg_final'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ${set}_agg_final(${set}) IS 'aggregate final function';

@since 1.1.0
CREATE FUNCTION ${set}_agg_count(${set}) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_agg_count'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION ${set}_agg_count(${set}) IS 'aggregate final function';

@end
@for set_aggregates
CREATE FUNCTION ${set}_${name}_agg_step(${set}, ${set}) RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_${name}_agg_step'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST ${cost};
COMMENT ON FUNCTION ${set}_${name}_agg_step(${set}, ${set}) IS
	'aggregate transition and combine function';

@end
@for member_types
CREATE FUNCTION ${set}_agg_step(${set}, ${type}) RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_${code}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ${set}_agg_step(${set}, ${type}) IS
	'aggregate transition function';

@end
-- Each aggregate has a twin that counts, which the planner puts in the place of
-- its cardinality.
@for aggregate_answers
@${script} 1.1.0
@for set_aggregates
CREATE AGGREGATE ${set}_${name}${suffix}_agg(${set}) (
	SFUNC = ${set}_${name}_agg_step, STYPE = ${set}${options},
	COMBINEFUNC = ${set}_${name}_agg_step, FINALFUNC = ${set}_agg_${final},
	MSFUNC = ${set}_window_${entry}, MINVFUNC = ${set}_window_remove,
	MSTYPE = internal, MFINALFUNC = ${set}_window_${name}${suffix},
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE ${set}_${name}${suffix}_agg(${set}) IS
	'${meaning} of the sets${what}';

@end
@for member_types
CREATE AGGREGATE ${set}${suffix}_agg(${type}) (
	SFUNC = ${set}_agg_step, STYPE = ${set}, INITCOND = '{}',
	COMBINEFUNC = ${set}_union_agg_step, FINALFUNC = ${set}_agg_${final},
	MSFUNC = ${set}_window_add, MINVFUNC = ${set}_window_remove,
	MSTYPE = internal, MFINALFUNC = ${set}_window_union${suffix},
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE ${set}${suffix}_agg(${type}) IS
	'the set of the values${what}';

@end
@end
@end
@end
@end

@since 1.1.0
CREATE FUNCTION sliceset64_checked_count(bigint) RETURNS bigint
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset64_checked_count(bigint) IS
	'refuses the -1 that a counting aggregate gives for too many members';
@end
