-- Membership. The support function lets "id <@ set" use an index on id.

CREATE FUNCTION sliceset_member_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_member_support(internal) IS
	'planner support for membership tests';

@table membership_tests
name      | left     | right    | op | commutator | meaning
contains  | ${set} | ${type}  | @> | <@         | has the member
contained | ${type}  | ${set} | <@ | @>         | is a member of
@end
@for set_types
@since ${release}
@since 1.1.0
CREATE FUNCTION ${set}_partition_member(
	s ${set}, modulus integer, remainder integer)
RETURNS bigint AS 'MODULE_PATHNAME', 'sliceset_partition_member'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_partition_member(${set}, integer, integer) IS
	'smallest member that a hash partition with these bounds takes';

@end
-- Each integer type has its own pair, so that an indexed column needs no cast.
@for membership_tests
@for member_types
CREATE FUNCTION ${set}_${name}(${left}, ${right}) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_${name}_${code}'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF
	COST 5 SUPPORT sliceset_member_support;
COMMENT ON FUNCTION ${set}_${name}(${left}, ${right}) IS '${meaning}';
CREATE OPERATOR ${op} (
	LEFTARG = ${left}, RIGHTARG = ${right}, FUNCTION = ${set}_${name},
	COMMUTATOR = ${commutator},
	RESTRICT = sliceset_${name}_sel, JOIN = sliceset_${name}_joinsel);
COMMENT ON OPERATOR ${op} (${left}, ${right}) IS '${meaning}';

@end
@end
@end
@end
