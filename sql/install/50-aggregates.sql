-- Aggregates. The state is a sliceset and not internal, so that a distributed
-- server can aggregate where the rows are.

CREATE FUNCTION sliceset_agg_final(sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_agg_final(sliceset) IS 'aggregate final function';

@since 1.1.0
CREATE FUNCTION sliceset_agg_count(sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sliceset_agg_count(sliceset) IS 'aggregate final function';

@end
@table set_aggregates
name      | cost | options           | meaning
union     | 20   | , INITCOND = '{}' | union
xor       | 20   | , INITCOND = '{}' | symmetric difference
intersect | 50   | ""                | intersection
@end
@for set_aggregates
CREATE FUNCTION sliceset_${name}_agg_step(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST ${cost};
COMMENT ON FUNCTION sliceset_${name}_agg_step(sliceset, sliceset) IS
	'aggregate transition and combine function';

@end
@for member_types
CREATE FUNCTION sliceset_agg_step(sliceset, ${type}) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_${code}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, ${type}) IS
	'aggregate transition function';

@end
-- Each aggregate has a twin that counts, which the planner puts in the place of
-- its cardinality.
@table aggregate_answers
script   | suffix | final | result   | what
redefine | ""     | final | sliceset | ""
since    | _count | count | bigint   | , counted
@end
@for aggregate_answers
@${script} 1.1.0
@for set_aggregates
CREATE AGGREGATE sliceset_${name}${suffix}_agg(sliceset) (
	SFUNC = sliceset_${name}_agg_step, STYPE = sliceset${options},
	COMBINEFUNC = sliceset_${name}_agg_step, FINALFUNC = sliceset_agg_${final},
	MSFUNC = sliceset_window_add, MINVFUNC = sliceset_window_remove,
	MSTYPE = internal, MFINALFUNC = sliceset_window_${name}${suffix},
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_${name}${suffix}_agg(sliceset) IS
	'${meaning} of the sets${what}';

@end
@for member_types
CREATE AGGREGATE sliceset${suffix}_agg(${type}) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_${final},
	MSFUNC = sliceset_window_add, MINVFUNC = sliceset_window_remove,
	MSTYPE = internal, MFINALFUNC = sliceset_window_union${suffix},
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset${suffix}_agg(${type}) IS
	'the set of the values${what}';

@end
@end
@end
