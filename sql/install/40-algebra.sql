-- The algebra of sets. || takes no integer, or 'row ' || 5 would resolve to it.

CREATE FUNCTION sliceset_chain_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_chain_support(internal) IS
	'planner support for chains of one operation';

CREATE FUNCTION sliceset_intersect(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 50 SUPPORT sliceset_chain_support;
COMMENT ON FUNCTION sliceset_intersect(sliceset, sliceset) IS 'intersection';
CREATE OPERATOR && (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_intersect,
	COMMUTATOR = &&);
COMMENT ON OPERATOR && (sliceset, sliceset) IS 'intersection';

CREATE FUNCTION sliceset_intersect_count(sliceset, sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_intersect_count(sliceset, sliceset) IS
	'size of the intersection';

CREATE FUNCTION sliceset_union(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 50 SUPPORT sliceset_chain_support;
COMMENT ON FUNCTION sliceset_union(sliceset, sliceset) IS 'union';
CREATE OPERATOR || (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_union,
	COMMUTATOR = ||);
COMMENT ON OPERATOR || (sliceset, sliceset) IS 'union';

CREATE FUNCTION sliceset_union_count(sliceset, sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_union_count(sliceset, sliceset) IS
	'size of the union';

CREATE FUNCTION sliceset_except(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sliceset_except(sliceset, sliceset) IS 'difference';
CREATE OPERATOR - (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_except);
COMMENT ON OPERATOR - (sliceset, sliceset) IS 'difference';

CREATE FUNCTION sliceset_except_count(sliceset, sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_except_count(sliceset, sliceset) IS
	'size of the difference';

CREATE FUNCTION sliceset_xor(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 50 SUPPORT sliceset_chain_support;
COMMENT ON FUNCTION sliceset_xor(sliceset, sliceset) IS 'symmetric difference';
CREATE OPERATOR # (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_xor,
	COMMUTATOR = #);
COMMENT ON OPERATOR # (sliceset, sliceset) IS 'symmetric difference';

CREATE FUNCTION sliceset_xor_count(sliceset, sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_xor_count(sliceset, sliceset) IS
	'size of the symmetric difference';

CREATE FUNCTION sliceset_jaccard(sliceset, sliceset) RETURNS double precision
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_jaccard(sliceset, sliceset) IS
	'size of the intersection over size of the union';

-- What the planner turns chains into. They check the types of their arguments.

CREATE FUNCTION sliceset_intersect_many(sliceset, VARIADIC "any")
	RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_intersect_many(sliceset, VARIADIC "any") IS
	'intersection of many sets';

CREATE FUNCTION sliceset_intersect_many_count(sliceset, VARIADIC "any")
	RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION sliceset_intersect_many_count(sliceset, VARIADIC "any") IS
	'size of the intersection of many sets';

CREATE FUNCTION sliceset_union_many(sliceset, VARIADIC "any") RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_union_many(sliceset, VARIADIC "any") IS
	'union of many sets';

CREATE FUNCTION sliceset_union_many_count(sliceset, VARIADIC "any")
	RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION sliceset_union_many_count(sliceset, VARIADIC "any") IS
	'size of the union of many sets';

CREATE FUNCTION sliceset_xor_many(sliceset, VARIADIC "any") RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_xor_many(sliceset, VARIADIC "any") IS
	'symmetric difference of many sets';

CREATE FUNCTION sliceset_xor_many_count(sliceset, VARIADIC "any") RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 60;
COMMENT ON FUNCTION sliceset_xor_many_count(sliceset, VARIADIC "any") IS
	'size of the symmetric difference of many sets';

