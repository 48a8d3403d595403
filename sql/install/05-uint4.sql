-- uint4: the type and its casts

CREATE TYPE uint4;

CREATE FUNCTION uint4_in(cstring) RETURNS uint4
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_in(cstring) IS 'text input';

CREATE FUNCTION uint4_out(uint4) RETURNS cstring
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_out(uint4) IS 'text output';

CREATE FUNCTION uint4_recv(internal) RETURNS uint4
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_recv(internal) IS 'binary input';

CREATE FUNCTION uint4_send(uint4) RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_send(uint4) IS 'binary output';

CREATE TYPE uint4 (
	INPUT = uint4_in, OUTPUT = uint4_out,
	RECEIVE = uint4_recv, SEND = uint4_send,
	INTERNALLENGTH = 4, PASSEDBYVALUE, ALIGNMENT = int4, CATEGORY = 'N');
COMMENT ON TYPE uint4 IS '0 to 4294967295, 4-byte storage';

CREATE FUNCTION uint4(smallint) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_int2'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(smallint) IS 'convert smallint to uint4';
CREATE CAST (smallint AS uint4) WITH FUNCTION uint4(smallint) AS ASSIGNMENT;

CREATE FUNCTION uint4(integer) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_int4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(integer) IS 'convert integer to uint4';
CREATE CAST (integer AS uint4) WITH FUNCTION uint4(integer) AS ASSIGNMENT;

CREATE FUNCTION uint4(bigint) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_int8'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(bigint) IS 'convert bigint to uint4';
CREATE CAST (bigint AS uint4) WITH FUNCTION uint4(bigint) AS ASSIGNMENT;

CREATE FUNCTION uint4(numeric) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_numeric'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(numeric) IS 'convert numeric to uint4';
CREATE CAST (numeric AS uint4) WITH FUNCTION uint4(numeric) AS ASSIGNMENT;

CREATE FUNCTION uint4_to_int2(uint4) RETURNS smallint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_to_int2(uint4) IS 'convert uint4 to smallint';
CREATE CAST (uint4 AS smallint)
	WITH FUNCTION uint4_to_int2(uint4) AS ASSIGNMENT;

CREATE FUNCTION uint4_to_int4(uint4) RETURNS integer
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_to_int4(uint4) IS 'convert uint4 to integer';
CREATE CAST (uint4 AS integer) WITH FUNCTION uint4_to_int4(uint4) AS ASSIGNMENT;

-- The one implicit cast, which gives uint4 its arithmetic.
CREATE FUNCTION uint4_to_int8(uint4) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_to_int8(uint4) IS 'convert uint4 to bigint';
CREATE CAST (uint4 AS bigint) WITH FUNCTION uint4_to_int8(uint4) AS IMPLICIT;

CREATE FUNCTION uint4_to_numeric(uint4) RETURNS numeric
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_to_numeric(uint4) IS 'convert uint4 to numeric';
CREATE CAST (uint4 AS numeric)
	WITH FUNCTION uint4_to_numeric(uint4) AS ASSIGNMENT;

