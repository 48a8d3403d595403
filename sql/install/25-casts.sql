-- Conversions. No cast to sliceset is implicit: one would change what other
-- queries mean.

CREATE FUNCTION sliceset(smallint[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_int2_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(smallint[]) IS 'the set of the elements';
CREATE CAST (smallint[] AS sliceset)
	WITH FUNCTION sliceset(smallint[]) AS ASSIGNMENT;

CREATE FUNCTION sliceset(integer[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_int4_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(integer[]) IS 'the set of the elements';
CREATE CAST (integer[] AS sliceset)
	WITH FUNCTION sliceset(integer[]) AS ASSIGNMENT;

CREATE FUNCTION sliceset(bigint[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_int8_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(bigint[]) IS 'the set of the elements';
CREATE CAST (bigint[] AS sliceset)
	WITH FUNCTION sliceset(bigint[]) AS ASSIGNMENT;

CREATE FUNCTION sliceset(uint4[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_uint4_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(uint4[]) IS 'the set of the elements';
CREATE CAST (uint4[] AS sliceset) WITH FUNCTION sliceset(uint4[]) AS ASSIGNMENT;

CREATE FUNCTION sliceset_to_int4_array(sliceset) RETURNS integer[]
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_int4_array(sliceset) IS 'the members in order';
CREATE CAST (sliceset AS integer[])
	WITH FUNCTION sliceset_to_int4_array(sliceset);

CREATE FUNCTION sliceset_to_int8_array(sliceset) RETURNS bigint[]
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_int8_array(sliceset) IS 'the members in order';
CREATE CAST (sliceset AS bigint[])
	WITH FUNCTION sliceset_to_int8_array(sliceset);

CREATE FUNCTION sliceset_to_uint4_array(sliceset) RETURNS uint4[]
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_uint4_array(sliceset) IS 'the members in order';
CREATE CAST (sliceset AS uint4[])
	WITH FUNCTION sliceset_to_uint4_array(sliceset);

CREATE FUNCTION sliceset_condition_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_condition_support(internal) IS
	'planner support for the cast to boolean';

-- This lets "a && b" stand as a condition.
CREATE FUNCTION sliceset_to_boolean(sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 5 SUPPORT sliceset_condition_support;
COMMENT ON FUNCTION sliceset_to_boolean(sliceset) IS
	'true if the set has a member';
CREATE CAST (sliceset AS boolean)
	WITH FUNCTION sliceset_to_boolean(sliceset) AS ASSIGNMENT;

CREATE FUNCTION sliceset_to_roaring(sliceset) RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_roaring(sliceset) IS
	'the set as a portable Roaring bitmap';

CREATE FUNCTION sliceset_from_roaring(bytea) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_from_roaring(bytea) IS
	'the set in a portable 32-bit Roaring bitmap';

