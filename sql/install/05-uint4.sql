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

-- JOIN USING, UNION and CASE need an implicit cast to one of the two types. One
-- to integer would take over uint4's arithmetic, and overflow.
@table uint4_sources
type     | code    | context
smallint | int2    | IMPLICIT
integer  | int4    | IMPLICIT
bigint   | int8    | ASSIGNMENT
numeric  | numeric | ASSIGNMENT
@end
@for uint4_sources
CREATE FUNCTION uint4(${type}) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_${code}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(${type}) IS 'convert ${type} to uint4';
CREATE CAST (${type} AS uint4) WITH FUNCTION uint4(${type}) AS ${context};

@end
@update 1.1.0
DROP CAST (smallint AS uint4);
DROP CAST (integer AS uint4);
CREATE CAST (smallint AS uint4) WITH FUNCTION uint4(smallint) AS IMPLICIT;
CREATE CAST (integer AS uint4) WITH FUNCTION uint4(integer) AS IMPLICIT;

@end
-- The implicit cast gives uint4 its arithmetic. With another to numeric or to a
-- float, the parser would pick that for "u / u" and "sum(u)", or fail to pick.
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
@since 1.1.0
-- The bodies name our functions and not our casts, which pg_upgrade would not
-- know to restore first.
@table uint4_casts_through_bigint
name        | source           | target           | body              | context
to_float4   | uint4            | real             | uint4_to_int8($1) | AS ASSIGNMENT
to_float8   | uint4            | double precision | uint4_to_int8($1) | AS ASSIGNMENT
from_float4 | real             | uint4            | uint4($1::bigint) | AS ASSIGNMENT
from_float8 | double precision | uint4            | uint4($1::bigint) | AS ASSIGNMENT
from_jsonb  | pg_catalog.jsonb | uint4            | uint4($1::bigint) | ""
@end
@for uint4_casts_through_bigint
CREATE FUNCTION uint4_${name}(${source}) RETURNS ${target}
	LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
	RETURN ${body};
COMMENT ON FUNCTION uint4_${name}(${source}) IS 'convert through bigint';
CREATE CAST (${source} AS ${target})
	WITH FUNCTION uint4_${name}(${source}) ${context};

@end
-- With this cast, to_json and its kin give a number and not a string.
CREATE FUNCTION uint4_to_json(uint4) RETURNS pg_catalog.json
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_to_json(uint4) IS 'convert uint4 to json';
CREATE CAST (uint4 AS pg_catalog.json) WITH FUNCTION uint4_to_json(uint4);

@end
