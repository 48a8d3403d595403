-- An untyped argument fits all four integer types, so the parser cannot choose
-- among them. It prefers text to any of them.

@since 1.1.0
CREATE FUNCTION sliceset_agg_text_step(sliceset, pg_catalog.text) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_agg_text_step(sliceset, pg_catalog.text) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(pg_catalog.text) (
	SFUNC = sliceset_agg_text_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(pg_catalog.text) IS
	'the set of the values, each read as a bigint';

@end
