-- Overlap, containment and membership. No value makes these tests fail, so they
-- are leakproof, and row security lets them reach an index.

@table set_tests
name      | op  | commutator | meaning
overlaps  | &&& | &&&        | have a member in common
contains  | @>  | <@         | is a superset of
contained | <@  | @>         | is a subset of
@end
@for set_tests
CREATE FUNCTION sliceset_${name}_sel(internal, oid, internal, integer)
	RETURNS double precision
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_${name}_sel(internal, oid, internal, integer) IS
	'restriction selectivity of ${op}';

CREATE FUNCTION sliceset_${name}_joinsel(
		internal, oid, internal, smallint, internal)
	RETURNS double precision
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_${name}_joinsel(
	internal, oid, internal, smallint, internal) IS 'join selectivity of ${op}';

@end
@for set_types
@since ${release}
@for set_tests
CREATE FUNCTION ${set}_${name}(${set}, ${set}) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_${name}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST 20;
COMMENT ON FUNCTION ${set}_${name}(${set}, ${set}) IS '${meaning}';
CREATE OPERATOR ${op} (
	LEFTARG = ${set}, RIGHTARG = ${set}, FUNCTION = ${set}_${name},
	COMMUTATOR = ${commutator},
	RESTRICT = sliceset_${name}_sel, JOIN = sliceset_${name}_joinsel);
COMMENT ON OPERATOR ${op} (${set}, ${set}) IS '${meaning}';

@end
@end
@end
