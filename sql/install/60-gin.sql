-- The GIN class, which finds rows by their sets. Its keys are the members.

CREATE FUNCTION sliceset_gin_extract_value(sliceset, internal, internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_gin_extract_value(sliceset, internal, internal)
IS 'GIN support';

CREATE FUNCTION sliceset_gin_extract_query(
	sliceset, internal, smallint, internal, internal, internal, internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_gin_extract_query(
	sliceset, internal, smallint, internal, internal, internal, internal)
IS 'GIN support';

CREATE FUNCTION sliceset_gin_compare_partial(uint4, uint4, smallint, internal)
RETURNS integer AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_gin_compare_partial(
	uint4, uint4, smallint, internal)
IS 'GIN support';

CREATE FUNCTION sliceset_gin_triconsistent(
	internal, smallint, sliceset, integer, internal, internal, internal)
RETURNS "char" AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_gin_triconsistent(
	internal, smallint, sliceset, integer, internal, internal, internal)
IS 'GIN support';

CREATE OPERATOR CLASS sliceset_ops DEFAULT FOR TYPE sliceset USING gin AS
	OPERATOR 1 &&& (sliceset, sliceset),
	OPERATOR 2 @> (sliceset, sliceset),
	OPERATOR 3 <@ (sliceset, sliceset),
	OPERATOR 4 = (sliceset, sliceset),
	OPERATOR 5 @> (sliceset, smallint),
	OPERATOR 6 @> (sliceset, integer),
	OPERATOR 7 @> (sliceset, bigint),
	OPERATOR 8 @> (sliceset, uint4),
	FUNCTION 1 uint4_cmp(uint4, uint4),
	FUNCTION 2 sliceset_gin_extract_value(sliceset, internal, internal),
	FUNCTION 3 sliceset_gin_extract_query(
		sliceset, internal, smallint, internal, internal, internal, internal),
	FUNCTION 5 sliceset_gin_compare_partial(uint4, uint4, smallint, internal),
	FUNCTION 6 sliceset_gin_triconsistent(
		internal, smallint, sliceset, integer, internal, internal, internal),
	STORAGE uint4;

@since 1.1.0
CREATE FUNCTION sliceset_gin_pieces(s sliceset, max_members bigint)
RETURNS sliceset[] AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION sliceset_gin_pieces(sliceset, bigint) IS
	'the set in the pieces for which a GIN index is searched';

@end
