@since 1.1.0
-- Counting across sets, and cutting one up.

-- The state is a bytea and not internal, so that a distributed server can
-- count where the rows are.
CREATE FUNCTION sliceset_at_least_agg_step(bytea, sliceset, bigint)
	RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_at_least_agg_step(bytea, sliceset, bigint) IS
	'aggregate transition function';

CREATE FUNCTION sliceset_at_least_agg_combine(bytea, bytea)
	RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION sliceset_at_least_agg_combine(bytea, bytea) IS
	'aggregate combine function';

@for aggregate_answers
CREATE FUNCTION sliceset_at_least_agg_${final}(bytea) RETURNS ${result}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_at_least_agg_${final}(bytea) IS
	'aggregate final function';
CREATE AGGREGATE sliceset_at_least${suffix}_agg(s sliceset, k bigint) (
	SFUNC = sliceset_at_least_agg_step, STYPE = bytea,
	COMBINEFUNC = sliceset_at_least_agg_combine,
	FINALFUNC = sliceset_at_least_agg_${final},
	MSFUNC = sliceset_window_add, MINVFUNC = sliceset_window_remove,
	MSTYPE = internal, MFINALFUNC = sliceset_window_at_least${suffix},
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_at_least${suffix}_agg(sliceset, bigint) IS
	'the members of at least k of the sets${what}';

@end
CREATE FUNCTION sliceset_frequencies(
		sets sliceset[], OUT times integer, OUT members sliceset)
	RETURNS SETOF record
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 500 ROWS 10;
COMMENT ON FUNCTION sliceset_frequencies(sliceset[]) IS
	'the members by the number of sets that have them';

CREATE FUNCTION sliceset_regions(
		sets sliceset[], OUT sources integer[], OUT members sliceset)
	RETURNS SETOF record
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 500 ROWS 100;
COMMENT ON FUNCTION sliceset_regions(sliceset[]) IS
	'the nonempty regions of the Venn diagram of the sets';

CREATE FUNCTION sliceset_split(
		s sliceset, bits bigint, OUT part bigint, OUT members sliceset)
	RETURNS SETOF record
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30 ROWS 100;
COMMENT ON FUNCTION sliceset_split(sliceset, bigint) IS
	'the members by what remains of them without their lowest bits';

CREATE FUNCTION sliceset_sample(s sliceset, size bigint, seed bigint)
	RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_sample(sliceset, bigint, bigint) IS
	'members drawn uniformly without replacement';

CREATE FUNCTION sliceset_next_absent(s sliceset, x bigint) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sliceset_next_absent(sliceset, bigint) IS
	'smallest possible member at or above a value that the set lacks';

@table explicit_casts
type                      | code       | meaning
int8multirange | multirange | its maximal runs
bit varying               | varbit     | a bit for each integer up to its largest
@end
@for explicit_casts
CREATE FUNCTION sliceset_to_${code}(sliceset) RETURNS ${type}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_${code}(sliceset) IS 'a set as ${meaning}';
CREATE CAST (sliceset AS ${type}) WITH FUNCTION sliceset_to_${code}(sliceset);

CREATE FUNCTION sliceset_from_${code}(${type}) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_from_${code}(${type}) IS 'a set from ${meaning}';
CREATE CAST (${type} AS sliceset) WITH FUNCTION sliceset_from_${code}(${type});

@end
-- A literal such as B'101' has this type, and casts do not chain.
CREATE CAST (bit AS sliceset) WITH FUNCTION sliceset_from_varbit(bit varying);

@end
