@since 1.1.0
-- Counting across sets, and cutting one up.

@for set_types
-- The state is a bytea and not internal, so that a distributed server can
-- count where the rows are.
CREATE FUNCTION ${set}_at_least_agg_step(bytea, ${set}, bigint)
	RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_at_least_agg_step(bytea, ${set}, bigint) IS
	'aggregate transition function';

CREATE FUNCTION ${set}_at_least_agg_combine(bytea, bytea)
	RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION ${set}_at_least_agg_combine(bytea, bytea) IS
	'aggregate combine function';

@for aggregate_answers
CREATE FUNCTION ${set}_at_least_agg_${final}(bytea) RETURNS ${result}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_at_least_agg_${final}(bytea) IS
	'aggregate final function';
CREATE AGGREGATE ${set}_at_least${suffix}_agg(s ${set}, k bigint) (
	SFUNC = ${set}_at_least_agg_step, STYPE = bytea,
	COMBINEFUNC = ${set}_at_least_agg_combine,
	FINALFUNC = ${set}_at_least_agg_${final},
	MSFUNC = ${set}_window_add, MINVFUNC = ${set}_window_remove,
	MSTYPE = internal, MFINALFUNC = ${set}_window_at_least${suffix},
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE ${set}_at_least${suffix}_agg(${set}, bigint) IS
	'the members of at least k of the sets${what}';

@end
CREATE FUNCTION ${set}_frequencies(
		sets ${set}[], OUT times integer, OUT members ${set})
	RETURNS SETOF record
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 500 ROWS 10;
COMMENT ON FUNCTION ${set}_frequencies(${set}[]) IS
	'the members by the number of sets that have them';

CREATE FUNCTION ${set}_regions(
		sets ${set}[], OUT sources integer[], OUT members ${set})
	RETURNS SETOF record
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 500 ROWS 100;
COMMENT ON FUNCTION ${set}_regions(${set}[]) IS
	'the nonempty regions of the Venn diagram of the sets';

CREATE FUNCTION ${set}_split(
		s ${set}, bits bigint, OUT part bigint, OUT members ${set})
	RETURNS SETOF record
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30 ROWS 100;
COMMENT ON FUNCTION ${set}_split(${set}, bigint) IS
	'the members by what remains of them without their lowest bits';

CREATE FUNCTION ${set}_sample(s ${set}, size bigint, seed bigint)
	RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_sample'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_sample(${set}, bigint, bigint) IS
	'members drawn uniformly without replacement';

CREATE FUNCTION ${set}_next_absent(s ${set}, x bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_next_absent'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION ${set}_next_absent(${set}, bigint) IS
	'smallest possible member at or above a value that the set lacks';

@end
@table explicit_casts
set        | type           | code       | meaning
sliceset   | int8multirange | multirange | its maximal runs
sliceset64 | int8multirange | multirange | its maximal runs
sliceset   | bit varying    | varbit     | a bit for each integer up to its largest
@end
@for explicit_casts
CREATE FUNCTION ${set}_to_${code}(${set}) RETURNS ${type}
	AS 'MODULE_PATHNAME', 'sliceset_to_${code}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_to_${code}(${set}) IS 'a set as ${meaning}';
CREATE CAST (${set} AS ${type}) WITH FUNCTION ${set}_to_${code}(${set});

CREATE FUNCTION ${set}_from_${code}(${type}) RETURNS ${set}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_from_${code}(${type}) IS 'a set from ${meaning}';
CREATE CAST (${type} AS ${set}) WITH FUNCTION ${set}_from_${code}(${type});

@end
-- A literal such as B'101' has this type, and casts do not chain.
CREATE CAST (bit AS sliceset) WITH FUNCTION sliceset_from_varbit(bit varying);

@end
