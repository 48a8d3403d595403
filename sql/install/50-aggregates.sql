-- Aggregates. The state is a sliceset and not internal, so that a distributed
-- server can aggregate where the rows are.

CREATE FUNCTION sliceset_agg_final(sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_agg_final(sliceset) IS 'aggregate final function';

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
CREATE AGGREGATE sliceset_${name}_agg(sliceset) (
	SFUNC = sliceset_${name}_agg_step, STYPE = sliceset${options},
	COMBINEFUNC = sliceset_${name}_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_${name}_agg(sliceset) IS '${meaning} of the sets';

@end
@for member_types
CREATE FUNCTION sliceset_agg_step(sliceset, ${type}) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_${code}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, ${type}) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(${type}) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(${type}) IS 'the set of the values';

@end
