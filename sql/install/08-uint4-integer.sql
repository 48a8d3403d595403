-- uint4: comparisons with integer, both ways round

CREATE FUNCTION uint4_eq(uint4, integer) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int4_eq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_eq(uint4, integer) IS 'equal';
CREATE OPERATOR = (
	LEFTARG = uint4, RIGHTARG = integer, FUNCTION = uint4_eq,
	COMMUTATOR = =, NEGATOR = <>, HASHES, MERGES,
	RESTRICT = eqsel, JOIN = eqjoinsel);
COMMENT ON OPERATOR = (uint4, integer) IS 'equal';

CREATE FUNCTION uint4_ne(uint4, integer) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int4_ne'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ne(uint4, integer) IS 'not equal';
CREATE OPERATOR <> (
	LEFTARG = uint4, RIGHTARG = integer, FUNCTION = uint4_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (uint4, integer) IS 'not equal';

CREATE FUNCTION uint4_lt(uint4, integer) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int4_lt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_lt(uint4, integer) IS 'less than';
CREATE OPERATOR < (
	LEFTARG = uint4, RIGHTARG = integer, FUNCTION = uint4_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (uint4, integer) IS 'less than';

CREATE FUNCTION uint4_le(uint4, integer) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int4_le'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_le(uint4, integer) IS 'less than or equal';
CREATE OPERATOR <= (
	LEFTARG = uint4, RIGHTARG = integer, FUNCTION = uint4_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (uint4, integer) IS 'less than or equal';

CREATE FUNCTION uint4_gt(uint4, integer) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int4_gt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_gt(uint4, integer) IS 'greater than';
CREATE OPERATOR > (
	LEFTARG = uint4, RIGHTARG = integer, FUNCTION = uint4_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (uint4, integer) IS 'greater than';

CREATE FUNCTION uint4_ge(uint4, integer) RETURNS boolean
	AS 'MODULE_PATHNAME', 'uint4_int4_ge'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ge(uint4, integer) IS 'greater than or equal';
CREATE OPERATOR >= (
	LEFTARG = uint4, RIGHTARG = integer, FUNCTION = uint4_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (uint4, integer) IS 'greater than or equal';

CREATE FUNCTION uint4_cmp(uint4, integer) RETURNS integer
	AS 'MODULE_PATHNAME', 'uint4_int4_cmp'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_cmp(uint4, integer) IS 'less-equal-greater';

CREATE FUNCTION uint4_eq(integer, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int4_uint4_eq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_eq(integer, uint4) IS 'equal';
CREATE OPERATOR = (
	LEFTARG = integer, RIGHTARG = uint4, FUNCTION = uint4_eq,
	COMMUTATOR = =, NEGATOR = <>, HASHES, MERGES,
	RESTRICT = eqsel, JOIN = eqjoinsel);
COMMENT ON OPERATOR = (integer, uint4) IS 'equal';

CREATE FUNCTION uint4_ne(integer, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int4_uint4_ne'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ne(integer, uint4) IS 'not equal';
CREATE OPERATOR <> (
	LEFTARG = integer, RIGHTARG = uint4, FUNCTION = uint4_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (integer, uint4) IS 'not equal';

CREATE FUNCTION uint4_lt(integer, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int4_uint4_lt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_lt(integer, uint4) IS 'less than';
CREATE OPERATOR < (
	LEFTARG = integer, RIGHTARG = uint4, FUNCTION = uint4_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (integer, uint4) IS 'less than';

CREATE FUNCTION uint4_le(integer, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int4_uint4_le'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_le(integer, uint4) IS 'less than or equal';
CREATE OPERATOR <= (
	LEFTARG = integer, RIGHTARG = uint4, FUNCTION = uint4_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (integer, uint4) IS 'less than or equal';

CREATE FUNCTION uint4_gt(integer, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int4_uint4_gt'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_gt(integer, uint4) IS 'greater than';
CREATE OPERATOR > (
	LEFTARG = integer, RIGHTARG = uint4, FUNCTION = uint4_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (integer, uint4) IS 'greater than';

CREATE FUNCTION uint4_ge(integer, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME', 'int4_uint4_ge'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ge(integer, uint4) IS 'greater than or equal';
CREATE OPERATOR >= (
	LEFTARG = integer, RIGHTARG = uint4, FUNCTION = uint4_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (integer, uint4) IS 'greater than or equal';

CREATE FUNCTION uint4_cmp(integer, uint4) RETURNS integer
	AS 'MODULE_PATHNAME', 'int4_uint4_cmp'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_cmp(integer, uint4) IS 'less-equal-greater';

