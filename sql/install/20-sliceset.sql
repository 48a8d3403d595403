-- sliceset: the type

CREATE TYPE sliceset;

CREATE FUNCTION sliceset_in(cstring) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_in(cstring) IS 'text input';

-- Not immutable: slicing.text_output selects the form.
CREATE FUNCTION sliceset_out(sliceset) RETURNS cstring
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_out(sliceset) IS 'text output';

CREATE FUNCTION sliceset_recv(internal) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_recv(internal) IS 'binary input';

CREATE FUNCTION sliceset_send(sliceset) RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_send(sliceset) IS 'binary output';

CREATE FUNCTION sliceset_typanalyze(internal) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_typanalyze(internal) IS 'ANALYZE support';

-- Values are not compressed again, so that they can be fetched in parts.
CREATE TYPE sliceset (
	INPUT = sliceset_in, OUTPUT = sliceset_out,
	RECEIVE = sliceset_recv, SEND = sliceset_send, ANALYZE = sliceset_typanalyze,
	INTERNALLENGTH = VARIABLE, ALIGNMENT = int4, STORAGE = external);
COMMENT ON TYPE sliceset IS 'compressed set of integers from 0 to 4294967295';

CREATE FUNCTION slicing_kernel() RETURNS text
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION slicing_kernel() IS 'the instruction set in use';

