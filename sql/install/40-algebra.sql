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
@for operations
CREATE FUNCTION sliceset_${name}(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 50 ${support};
COMMENT ON FUNCTION sliceset_${name}(sliceset, sliceset) IS '${meaning}';
CREATE OPERATOR ${op} (
	LEFTARG = sliceset, RIGHTARG = sliceset,
	FUNCTION = sliceset_${name}${options});
COMMENT ON OPERATOR ${op} (sliceset, sliceset) IS '${meaning}';

CREATE FUNCTION sliceset_${name}_count(sliceset, sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_${name}_count(sliceset, sliceset) IS
	'size of the ${meaning}';

@end
CREATE FUNCTION sliceset_jaccard(sliceset, sliceset) RETURNS double precision
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_jaccard(sliceset, sliceset) IS
	'size of the intersection over size of the union';

-- Chains of one operation. They check the types of their arguments.

@table chains
name      | meaning
intersect | intersection
union     | union
xor       | symmetric difference
@end
@for chains
CREATE FUNCTION sliceset_${name}_many(sliceset, VARIADIC "any") RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_${name}_many(sliceset, VARIADIC "any") IS
	'${meaning} of many sets';

CREATE FUNCTION sliceset_${name}_many_count(sliceset, VARIADIC "any")
	RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION sliceset_${name}_many_count(sliceset, VARIADIC "any") IS
	'size of the ${meaning} of many sets';

@end
