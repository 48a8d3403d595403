-- Aggregates. The state is a sliceset and not internal, so that a distributed
-- server can aggregate where the rows are.

CREATE FUNCTION sliceset_agg_final(sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_agg_final(sliceset) IS 'aggregate final function';

CREATE FUNCTION sliceset_union_agg_step(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_union_agg_step(sliceset, sliceset) IS
	'aggregate transition and combine function';
CREATE AGGREGATE sliceset_union_agg(sliceset) (
	SFUNC = sliceset_union_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_union_agg(sliceset) IS 'union of the sets';

CREATE FUNCTION sliceset_xor_agg_step(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_xor_agg_step(sliceset, sliceset) IS
	'aggregate transition and combine function';
CREATE AGGREGATE sliceset_xor_agg(sliceset) (
	SFUNC = sliceset_xor_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_xor_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_xor_agg(sliceset) IS
	'symmetric difference of the sets';

CREATE FUNCTION sliceset_intersect_agg_step(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sliceset_intersect_agg_step(sliceset, sliceset) IS
	'aggregate transition and combine function';
CREATE AGGREGATE sliceset_intersect_agg(sliceset) (
	SFUNC = sliceset_intersect_agg_step, STYPE = sliceset,
	COMBINEFUNC = sliceset_intersect_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_intersect_agg(sliceset) IS
	'intersection of the sets';

CREATE FUNCTION sliceset_agg_step(sliceset, smallint) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_int2'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, smallint) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(smallint) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(smallint) IS 'the set of the values';

CREATE FUNCTION sliceset_agg_step(sliceset, integer) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_int4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, integer) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(integer) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(integer) IS 'the set of the values';

CREATE FUNCTION sliceset_agg_step(sliceset, bigint) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_int8'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, bigint) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(bigint) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(bigint) IS 'the set of the values';

CREATE FUNCTION sliceset_agg_step(sliceset, uint4) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_uint4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, uint4) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(uint4) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(uint4) IS 'the set of the values';

