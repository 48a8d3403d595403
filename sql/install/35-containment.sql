-- Overlap, containment and membership

CREATE FUNCTION sliceset_overlaps(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_overlaps(sliceset, sliceset) IS
	'have a member in common';
CREATE OPERATOR &&& (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_overlaps,
	COMMUTATOR = &&&);
COMMENT ON OPERATOR &&& (sliceset, sliceset) IS 'have a member in common';

CREATE FUNCTION sliceset_contains(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_contains(sliceset, sliceset) IS 'is a superset of';
CREATE OPERATOR @> (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_contains,
	COMMUTATOR = <@);
COMMENT ON OPERATOR @> (sliceset, sliceset) IS 'is a superset of';

CREATE FUNCTION sliceset_contained(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_contained(sliceset, sliceset) IS 'is a subset of';
CREATE OPERATOR <@ (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_contained,
	COMMUTATOR = @>);
COMMENT ON OPERATOR <@ (sliceset, sliceset) IS 'is a subset of';

-- Each integer type has its own pair, so that an indexed column needs no cast.
CREATE FUNCTION sliceset_contains(sliceset, smallint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_contains_int2'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_contains(sliceset, smallint) IS 'has the member';
CREATE OPERATOR @> (
	LEFTARG = sliceset, RIGHTARG = smallint, FUNCTION = sliceset_contains,
	COMMUTATOR = <@);
COMMENT ON OPERATOR @> (sliceset, smallint) IS 'has the member';

CREATE FUNCTION sliceset_contained(smallint, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_contained_int2'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_contained(smallint, sliceset) IS 'is a member of';
CREATE OPERATOR <@ (
	LEFTARG = smallint, RIGHTARG = sliceset, FUNCTION = sliceset_contained,
	COMMUTATOR = @>);
COMMENT ON OPERATOR <@ (smallint, sliceset) IS 'is a member of';

CREATE FUNCTION sliceset_contains(sliceset, integer) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_contains_int4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_contains(sliceset, integer) IS 'has the member';
CREATE OPERATOR @> (
	LEFTARG = sliceset, RIGHTARG = integer, FUNCTION = sliceset_contains,
	COMMUTATOR = <@);
COMMENT ON OPERATOR @> (sliceset, integer) IS 'has the member';

CREATE FUNCTION sliceset_contained(integer, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_contained_int4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_contained(integer, sliceset) IS 'is a member of';
CREATE OPERATOR <@ (
	LEFTARG = integer, RIGHTARG = sliceset, FUNCTION = sliceset_contained,
	COMMUTATOR = @>);
COMMENT ON OPERATOR <@ (integer, sliceset) IS 'is a member of';

CREATE FUNCTION sliceset_contains(sliceset, bigint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_contains_int8'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_contains(sliceset, bigint) IS 'has the member';
CREATE OPERATOR @> (
	LEFTARG = sliceset, RIGHTARG = bigint, FUNCTION = sliceset_contains,
	COMMUTATOR = <@);
COMMENT ON OPERATOR @> (sliceset, bigint) IS 'has the member';

CREATE FUNCTION sliceset_contained(bigint, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_contained_int8'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_contained(bigint, sliceset) IS 'is a member of';
CREATE OPERATOR <@ (
	LEFTARG = bigint, RIGHTARG = sliceset, FUNCTION = sliceset_contained,
	COMMUTATOR = @>);
COMMENT ON OPERATOR <@ (bigint, sliceset) IS 'is a member of';

CREATE FUNCTION sliceset_contains(sliceset, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_contains_uint4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_contains(sliceset, uint4) IS 'has the member';
CREATE OPERATOR @> (
	LEFTARG = sliceset, RIGHTARG = uint4, FUNCTION = sliceset_contains,
	COMMUTATOR = <@);
COMMENT ON OPERATOR @> (sliceset, uint4) IS 'has the member';

CREATE FUNCTION sliceset_contained(uint4, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_contained_uint4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_contained(uint4, sliceset) IS 'is a member of';
CREATE OPERATOR <@ (
	LEFTARG = uint4, RIGHTARG = sliceset, FUNCTION = sliceset_contained,
	COMMUTATOR = @>);
COMMENT ON OPERATOR <@ (uint4, sliceset) IS 'is a member of';

