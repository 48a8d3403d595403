-- Membership. The support function lets "id <@ set" use an index on id.

CREATE FUNCTION sliceset_member_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_member_support(internal) IS
	'planner support for membership tests';

@since 1.1.0
CREATE FUNCTION sliceset_partition_member(
	s sliceset, modulus integer, remainder integer)
RETURNS bigint AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_partition_member(sliceset, integer, integer) IS
	'smallest member that a hash partition with these bounds takes';

@end
-- Each integer type has its own pair, so that an indexed column needs no cast.
@table membership_tests
name      | left     | right    | op | commutator | meaning
contains  | sliceset | ${type}  | @> | <@         | has the member
contained | ${type}  | sliceset | <@ | @>         | is a member of
@end
@for membership_tests
@for member_types
CREATE FUNCTION sliceset_${name}(${left}, ${right}) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_${name}_${code}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF
	COST 5 SUPPORT sliceset_member_support;
COMMENT ON FUNCTION sliceset_${name}(${left}, ${right}) IS '${meaning}';
CREATE OPERATOR ${op} (
	LEFTARG = ${left}, RIGHTARG = ${right}, FUNCTION = sliceset_${name},
	COMMUTATOR = ${commutator},
	RESTRICT = sliceset_${name}_sel, JOIN = sliceset_${name}_joinsel);
COMMENT ON OPERATOR ${op} (${left}, ${right}) IS '${meaning}';

@end
@end
