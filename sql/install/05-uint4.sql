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

@table uint4_sources
type     | code
smallint | int2
integer  | int4
bigint   | int8
numeric  | numeric
@end
@for uint4_sources
CREATE FUNCTION uint4(${type}) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_${code}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(${type}) IS 'convert ${type} to uint4';
CREATE CAST (${type} AS uint4) WITH FUNCTION uint4(${type}) AS ASSIGNMENT;

@end
-- The one implicit cast gives uint4 its arithmetic.
@table uint4_targets
type     | code    | context    | options
smallint | int2    | ASSIGNMENT | NOT LEAKPROOF
integer  | int4    | ASSIGNMENT | NOT LEAKPROOF
bigint   | int8    | IMPLICIT   | LEAKPROOF
numeric  | numeric | ASSIGNMENT | NOT LEAKPROOF
@end
@for uint4_targets
CREATE FUNCTION uint4_to_${code}(uint4) RETURNS ${type}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE ${options};
COMMENT ON FUNCTION uint4_to_${code}(uint4) IS 'convert uint4 to ${type}';
CREATE CAST (uint4 AS ${type})
	WITH FUNCTION uint4_to_${code}(uint4) AS ${context};

@end
