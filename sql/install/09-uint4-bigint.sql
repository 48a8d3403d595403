-- uint4: comparisons with bigint, both ways round

CREATE FUNCTION uint4_eq(uint4, bigint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int8_eq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_eq(uint4, bigint) IS 'equal';
CREATE OPERATOR = (
	LEFTARG = uint4, RIGHTARG = bigint, FUNCTION = uint4_eq,
	COMMUTATOR = =, NEGATOR = <>, HASHES, MERGES,
	RESTRICT = eqsel, JOIN = eqjoinsel);
COMMENT ON OPERATOR = (uint4, bigint) IS 'equal';

CREATE FUNCTION uint4_ne(uint4, bigint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int8_ne'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ne(uint4, bigint) IS 'not equal';
CREATE OPERATOR <> (
	LEFTARG = uint4, RIGHTARG = bigint, FUNCTION = uint4_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (uint4, bigint) IS 'not equal';

CREATE FUNCTION uint4_lt(uint4, bigint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int8_lt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_lt(uint4, bigint) IS 'less than';
CREATE OPERATOR < (
	LEFTARG = uint4, RIGHTARG = bigint, FUNCTION = uint4_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (uint4, bigint) IS 'less than';

CREATE FUNCTION uint4_le(uint4, bigint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int8_le'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_le(uint4, bigint) IS 'less than or equal';
CREATE OPERATOR <= (
	LEFTARG = uint4, RIGHTARG = bigint, FUNCTION = uint4_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (uint4, bigint) IS 'less than or equal';

CREATE FUNCTION uint4_gt(uint4, bigint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int8_gt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_gt(uint4, bigint) IS 'greater than';
CREATE OPERATOR > (
	LEFTARG = uint4, RIGHTARG = bigint, FUNCTION = uint4_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (uint4, bigint) IS 'greater than';

CREATE FUNCTION uint4_ge(uint4, bigint) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int8_ge'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ge(uint4, bigint) IS 'greater than or equal';
CREATE OPERATOR >= (
	LEFTARG = uint4, RIGHTARG = bigint, FUNCTION = uint4_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (uint4, bigint) IS 'greater than or equal';

CREATE FUNCTION uint4_cmp(uint4, bigint) RETURNS integer
	AS 'MODULE_PATHNAME', 'uint4_int8_cmp'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_cmp(uint4, bigint) IS 'less-equal-greater';

CREATE FUNCTION uint4_eq(bigint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int8_uint4_eq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_eq(bigint, uint4) IS 'equal';
CREATE OPERATOR = (
	LEFTARG = bigint, RIGHTARG = uint4, FUNCTION = uint4_eq,
	COMMUTATOR = =, NEGATOR = <>, HASHES, MERGES,
	RESTRICT = eqsel, JOIN = eqjoinsel);
COMMENT ON OPERATOR = (bigint, uint4) IS 'equal';

CREATE FUNCTION uint4_ne(bigint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int8_uint4_ne'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ne(bigint, uint4) IS 'not equal';
CREATE OPERATOR <> (
	LEFTARG = bigint, RIGHTARG = uint4, FUNCTION = uint4_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (bigint, uint4) IS 'not equal';

CREATE FUNCTION uint4_lt(bigint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int8_uint4_lt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_lt(bigint, uint4) IS 'less than';
CREATE OPERATOR < (
	LEFTARG = bigint, RIGHTARG = uint4, FUNCTION = uint4_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (bigint, uint4) IS 'less than';

CREATE FUNCTION uint4_le(bigint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int8_uint4_le'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_le(bigint, uint4) IS 'less than or equal';
CREATE OPERATOR <= (
	LEFTARG = bigint, RIGHTARG = uint4, FUNCTION = uint4_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (bigint, uint4) IS 'less than or equal';

CREATE FUNCTION uint4_gt(bigint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int8_uint4_gt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_gt(bigint, uint4) IS 'greater than';
CREATE OPERATOR > (
	LEFTARG = bigint, RIGHTARG = uint4, FUNCTION = uint4_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (bigint, uint4) IS 'greater than';

CREATE FUNCTION uint4_ge(bigint, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int8_uint4_ge'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ge(bigint, uint4) IS 'greater than or equal';
CREATE OPERATOR >= (
	LEFTARG = bigint, RIGHTARG = uint4, FUNCTION = uint4_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (bigint, uint4) IS 'greater than or equal';

CREATE FUNCTION uint4_cmp(bigint, uint4) RETURNS integer
	AS 'MODULE_PATHNAME', 'int8_uint4_cmp'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_cmp(bigint, uint4) IS 'less-equal-greater';

