-- The algebra of sets. || takes no integer, or 'row ' || 5 would resolve to it.

CREATE FUNCTION sliceset_chain_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_chain_support(internal) IS
	'planner support for chains of one operation';

@table operations
name      | op | options           | support                        | meaning
intersect | && | , COMMUTATOR = && | SUPPORT sliceset_chain_support | intersection
union     | || | , COMMUTATOR = || | SUPPORT sliceset_chain_support | union
except    | -  | ""                | ""                             | difference
xor       | #  | , COMMUTATOR = #  | SUPPORT sliceset_chain_support | symmetric difference
@end
@table chains
name      | meaning
intersect | intersection
union     | union
xor       | symmetric difference
@end
@for set_types
@since ${release}
@for operations
CREATE FUNCTION ${set}_${name}(${set}, ${set}) RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_${name}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 50 ${support};
COMMENT ON FUNCTION ${set}_${name}(${set}, ${set}) IS '${meaning}';
CREATE OPERATOR ${op} (
	LEFTARG = ${set}, RIGHTARG = ${set},
	FUNCTION = ${set}_${name}${options});
COMMENT ON OPERATOR ${op} (${set}, ${set}) IS '${meaning}';

CREATE FUNCTION ${set}_${name}_count(${set}, ${set}) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_${name}_count'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_${name}_count(${set}, ${set}) IS
	'size of the ${meaning}';

@end
CREATE FUNCTION ${set}_jaccard(${set}, ${set}) RETURNS double precision
	AS 'MODULE_PATHNAME', 'sliceset_jaccard'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_jaccard(${set}, ${set}) IS
	'size of the intersection over size of the union';

-- Chains of one operation. They check the types of their arguments.

@for chains
CREATE FUNCTION ${set}_${name}_many(${set}, VARIADIC "any") RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_${name}_many'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_${name}_many(${set}, VARIADIC "any") IS
	'${meaning} of many sets';

CREATE FUNCTION ${set}_${name}_many_count(${set}, VARIADIC "any")
	RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_${name}_many_count'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION ${set}_${name}_many_count(${set}, VARIADIC "any") IS
	'size of the ${meaning} of many sets';

@end
@end
@end
