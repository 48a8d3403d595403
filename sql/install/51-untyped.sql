@since 1.1.0
-- An untyped argument fits all four integer types, so the parser cannot choose
-- among them. It prefers text to any of them.

@for set_types
CREATE FUNCTION ${set}_agg_text_step(${set}, pg_catalog.text) RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_agg_text_step'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION ${set}_agg_text_step(${set}, pg_catalog.text) IS
	'aggregate transition function';
CREATE AGGREGATE ${set}_agg(pg_catalog.text) (
	SFUNC = ${set}_agg_text_step, STYPE = ${set}, INITCOND = '{}',
	COMBINEFUNC = ${set}_union_agg_step, FINALFUNC = ${set}_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE ${set}_agg(pg_catalog.text) IS
	'the set of the values, each read as a bigint';

@end
@end
