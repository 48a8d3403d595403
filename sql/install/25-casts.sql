-- Conversions. No cast to a set is implicit: one would change what other
-- queries mean.

CREATE FUNCTION sliceset_condition_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_condition_support(internal) IS
	'planner support for the cast to boolean';

@table array_targets
type    | code
integer | int4
bigint  | int8
uint4   | uint4
@end
@for set_types
@since ${release}
@for member_types
CREATE FUNCTION ${set}(${type}[]) RETURNS ${set}
	AS 'MODULE_PATHNAME', '${set}_from_${code}_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}(${type}[]) IS 'the set of the elements';
CREATE CAST (${type}[] AS ${set})
	WITH FUNCTION ${set}(${type}[]) AS ASSIGNMENT;

@end
@for array_targets
CREATE FUNCTION ${set}_to_${code}_array(${set}) RETURNS ${type}[]
	AS 'MODULE_PATHNAME', 'sliceset_to_${code}_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_to_${code}_array(${set}) IS 'the members in order';
CREATE CAST (${set} AS ${type}[])
	WITH FUNCTION ${set}_to_${code}_array(${set});

@end
-- This lets "a && b" stand as a condition.
CREATE FUNCTION ${set}_to_boolean(${set}) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_to_boolean'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 5 SUPPORT sliceset_condition_support;
COMMENT ON FUNCTION ${set}_to_boolean(${set}) IS
	'true if the set has a member';
CREATE CAST (${set} AS boolean)
	WITH FUNCTION ${set}_to_boolean(${set}) AS ASSIGNMENT;

CREATE FUNCTION ${set}_to_roaring(${set}) RETURNS bytea
	AS 'MODULE_PATHNAME', 'sliceset_to_roaring'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_to_roaring(${set}) IS
	'the set as a portable Roaring bitmap';

CREATE FUNCTION ${set}_from_roaring(bytea) RETURNS ${set}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_from_roaring(bytea) IS
	'the set in a portable ${bits}-bit Roaring bitmap';

@end
@end
@since 1.1.0
@table width_casts
source     | target
sliceset   | sliceset64
sliceset64 | sliceset
@end
@for width_casts
CREATE FUNCTION ${target}(${source}) RETURNS ${target}
	AS 'MODULE_PATHNAME', '${target}_from_other_width'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION ${target}(${source}) IS 'convert ${source} to ${target}';
CREATE CAST (${source} AS ${target})
	WITH FUNCTION ${target}(${source}) AS ASSIGNMENT;

@end
@end
