-- The set types. They have a category to themselves, in which sliceset is
-- preferred, so that an untyped argument that fits both is a sliceset.

CREATE FUNCTION sliceset_typanalyze(internal) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_typanalyze(internal) IS 'ANALYZE support';

@for set_types
@since ${release}
CREATE TYPE ${set};

CREATE FUNCTION ${set}_in(cstring) RETURNS ${set}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_in(cstring) IS 'text input';

-- Not immutable: slicing.text_output selects the form.
CREATE FUNCTION ${set}_out(${set}) RETURNS cstring
	AS 'MODULE_PATHNAME', 'sliceset_out'
	LANGUAGE C STABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_out(${set}) IS 'text output';

CREATE FUNCTION ${set}_recv(internal) RETURNS ${set}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_recv(internal) IS 'binary input';

CREATE FUNCTION ${set}_send(${set}) RETURNS bytea
	AS 'MODULE_PATHNAME', 'sliceset_send'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_send(${set}) IS 'binary output';

-- Values are not compressed again, so that they can be fetched in parts.
CREATE TYPE ${set} (
	INPUT = ${set}_in, OUTPUT = ${set}_out,
	RECEIVE = ${set}_recv, SEND = ${set}_send, ANALYZE = sliceset_typanalyze,
	INTERNALLENGTH = VARIABLE, ALIGNMENT = int4, STORAGE = external,
	CATEGORY = 'z', PREFERRED = ${preferred});
COMMENT ON TYPE ${set} IS 'compressed set of integers from ${members}';

@end
@end
@update 1.1.0
-- No DDL changes the category of a type.
UPDATE pg_catalog.pg_type SET typcategory = 'z', typispreferred = true
WHERE oid OPERATOR(pg_catalog.=) 'sliceset'::pg_catalog.regtype::pg_catalog.oid;

@end
CREATE FUNCTION slicing_kernel() RETURNS text
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION slicing_kernel() IS 'the instruction set in use';

