-- The GIN class, which finds rows by their sets. Its keys are the members.

@for set_types
@since ${release}
CREATE FUNCTION ${set}_gin_extract_value(${set}, internal, internal)
RETURNS internal AS 'MODULE_PATHNAME', 'sliceset_gin_extract_value'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ${set}_gin_extract_value(${set}, internal, internal)
IS 'GIN support';

CREATE FUNCTION ${set}_gin_extract_query(
	${set}, internal, smallint, internal, internal, internal, internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ${set}_gin_extract_query(
	${set}, internal, smallint, internal, internal, internal, internal)
IS 'GIN support';

CREATE FUNCTION ${set}_gin_compare_partial(${key}, ${key}, smallint, internal)
RETURNS integer AS 'MODULE_PATHNAME', 'sliceset_gin_compare_partial'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ${set}_gin_compare_partial(
	${key}, ${key}, smallint, internal)
IS 'GIN support';

CREATE FUNCTION ${set}_gin_triconsistent(
	internal, smallint, ${set}, integer, internal, internal, internal)
RETURNS "char" AS 'MODULE_PATHNAME', 'sliceset_gin_triconsistent'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ${set}_gin_triconsistent(
	internal, smallint, ${set}, integer, internal, internal, internal)
IS 'GIN support';

CREATE OPERATOR CLASS ${set}_ops DEFAULT FOR TYPE ${set} USING gin AS
	OPERATOR 1 &&& (${set}, ${set}),
	OPERATOR 2 @> (${set}, ${set}),
	OPERATOR 3 <@ (${set}, ${set}),
	OPERATOR 4 = (${set}, ${set}),
	OPERATOR 5 @> (${set}, smallint),
	OPERATOR 6 @> (${set}, integer),
	OPERATOR 7 @> (${set}, bigint),
	OPERATOR 8 @> (${set}, uint4),
	FUNCTION 1 ${key_order}(${key}, ${key}),
	FUNCTION 2 ${set}_gin_extract_value(${set}, internal, internal),
	FUNCTION 3 ${set}_gin_extract_query(
		${set}, internal, smallint, internal, internal, internal, internal),
	FUNCTION 5 ${set}_gin_compare_partial(${key}, ${key}, smallint, internal),
	FUNCTION 6 ${set}_gin_triconsistent(
		internal, smallint, ${set}, integer, internal, internal, internal),
	STORAGE ${key};

@since 1.1.0
CREATE FUNCTION ${set}_gin_pieces(s ${set}, max_members bigint)
RETURNS ${set}[] AS 'MODULE_PATHNAME', 'sliceset_gin_pieces'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION ${set}_gin_pieces(${set}, bigint) IS
	'the set in the pieces for which a GIN index is searched';

@end
@end
@end
