-- Conversions. No cast to sliceset is implicit: one would change what other
-- queries mean.

@for member_types
CREATE FUNCTION sliceset(${type}[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_${code}_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(${type}[]) IS 'the set of the elements';
CREATE CAST (${type}[] AS sliceset)
	WITH FUNCTION sliceset(${type}[]) AS ASSIGNMENT;

@end
@table array_targets
type    | code
integer | int4
bigint  | int8
uint4   | uint4
@end
@for array_targets
CREATE FUNCTION sliceset_to_${code}_array(sliceset) RETURNS ${type}[]
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_${code}_array(sliceset) IS 'the members in order';
CREATE CAST (sliceset AS ${type}[])
	WITH FUNCTION sliceset_to_${code}_array(sliceset);

@end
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

