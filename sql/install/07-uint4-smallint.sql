-- uint4: comparisons with smallint, both ways round

CREATE FUNCTION uint4_eq(uint4, smallint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int2_eq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_eq(uint4, smallint) IS 'equal';
CREATE OPERATOR = (
	LEFTARG = uint4, RIGHTARG = smallint, FUNCTION = uint4_eq,
	COMMUTATOR = =, NEGATOR = <>, HASHES, MERGES,
	RESTRICT = eqsel, JOIN = eqjoinsel);
COMMENT ON OPERATOR = (uint4, smallint) IS 'equal';

CREATE FUNCTION uint4_ne(uint4, smallint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int2_ne'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ne(uint4, smallint) IS 'not equal';
CREATE OPERATOR <> (
	LEFTARG = uint4, RIGHTARG = smallint, FUNCTION = uint4_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (uint4, smallint) IS 'not equal';

CREATE FUNCTION uint4_lt(uint4, smallint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int2_lt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_lt(uint4, smallint) IS 'less than';
CREATE OPERATOR < (
	LEFTARG = uint4, RIGHTARG = smallint, FUNCTION = uint4_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (uint4, smallint) IS 'less than';

CREATE FUNCTION uint4_le(uint4, smallint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int2_le'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_le(uint4, smallint) IS 'less than or equal';
CREATE OPERATOR <= (
	LEFTARG = uint4, RIGHTARG = smallint, FUNCTION = uint4_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (uint4, smallint) IS 'less than or equal';

CREATE FUNCTION uint4_gt(uint4, smallint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int2_gt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_gt(uint4, smallint) IS 'greater than';
CREATE OPERATOR > (
	LEFTARG = uint4, RIGHTARG = smallint, FUNCTION = uint4_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (uint4, smallint) IS 'greater than';

CREATE FUNCTION uint4_ge(uint4, smallint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int2_ge'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ge(uint4, smallint) IS 'greater than or equal';
CREATE OPERATOR >= (
	LEFTARG = uint4, RIGHTARG = smallint, FUNCTION = uint4_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (uint4, smallint) IS 'greater than or equal';

CREATE FUNCTION uint4_cmp(uint4, smallint) RETURNS integer
	AS 'MODULE_PATHNAME', 'uint4_int2_cmp'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_cmp(uint4, smallint) IS 'less-equal-greater';

CREATE FUNCTION uint4_eq(smallint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int2_uint4_eq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_eq(smallint, uint4) IS 'equal';
CREATE OPERATOR = (
	LEFTARG = smallint, RIGHTARG = uint4, FUNCTION = uint4_eq,
	COMMUTATOR = =, NEGATOR = <>, HASHES, MERGES,
	RESTRICT = eqsel, JOIN = eqjoinsel);
COMMENT ON OPERATOR = (smallint, uint4) IS 'equal';

CREATE FUNCTION uint4_ne(smallint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int2_uint4_ne'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ne(smallint, uint4) IS 'not equal';
CREATE OPERATOR <> (
	LEFTARG = smallint, RIGHTARG = uint4, FUNCTION = uint4_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (smallint, uint4) IS 'not equal';

CREATE FUNCTION uint4_lt(smallint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int2_uint4_lt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_lt(smallint, uint4) IS 'less than';
CREATE OPERATOR < (
	LEFTARG = smallint, RIGHTARG = uint4, FUNCTION = uint4_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (smallint, uint4) IS 'less than';

CREATE FUNCTION uint4_le(smallint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int2_uint4_le'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_le(smallint, uint4) IS 'less than or equal';
CREATE OPERATOR <= (
	LEFTARG = smallint, RIGHTARG = uint4, FUNCTION = uint4_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (smallint, uint4) IS 'less than or equal';

CREATE FUNCTION uint4_gt(smallint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int2_uint4_gt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_gt(smallint, uint4) IS 'greater than';
CREATE OPERATOR > (
	LEFTARG = smallint, RIGHTARG = uint4, FUNCTION = uint4_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (smallint, uint4) IS 'greater than';

CREATE FUNCTION uint4_ge(smallint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int2_uint4_ge'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ge(smallint, uint4) IS 'greater than or equal';
CREATE OPERATOR >= (
	LEFTARG = smallint, RIGHTARG = uint4, FUNCTION = uint4_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (smallint, uint4) IS 'greater than or equal';

CREATE FUNCTION uint4_cmp(smallint, uint4) RETURNS integer
	AS 'MODULE_PATHNAME', 'int2_uint4_cmp'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_cmp(smallint, uint4) IS 'less-equal-greater';

