-- uint4: comparisons with itself, min and max

CREATE FUNCTION uint4_eq(uint4, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_eq(uint4, uint4) IS 'equal';
CREATE OPERATOR = (
	LEFTARG = uint4, RIGHTARG = uint4, FUNCTION = uint4_eq,
	COMMUTATOR = =, NEGATOR = <>, HASHES, MERGES,
	RESTRICT = eqsel, JOIN = eqjoinsel);
COMMENT ON OPERATOR = (uint4, uint4) IS 'equal';

CREATE FUNCTION uint4_ne(uint4, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ne(uint4, uint4) IS 'not equal';
CREATE OPERATOR <> (
	LEFTARG = uint4, RIGHTARG = uint4, FUNCTION = uint4_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (uint4, uint4) IS 'not equal';

CREATE FUNCTION uint4_lt(uint4, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_lt(uint4, uint4) IS 'less than';
CREATE OPERATOR < (
	LEFTARG = uint4, RIGHTARG = uint4, FUNCTION = uint4_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (uint4, uint4) IS 'less than';

CREATE FUNCTION uint4_le(uint4, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_le(uint4, uint4) IS 'less than or equal';
CREATE OPERATOR <= (
	LEFTARG = uint4, RIGHTARG = uint4, FUNCTION = uint4_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (uint4, uint4) IS 'less than or equal';

CREATE FUNCTION uint4_gt(uint4, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_gt(uint4, uint4) IS 'greater than';
CREATE OPERATOR > (
	LEFTARG = uint4, RIGHTARG = uint4, FUNCTION = uint4_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (uint4, uint4) IS 'greater than';

CREATE FUNCTION uint4_ge(uint4, uint4) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_ge(uint4, uint4) IS 'greater than or equal';
CREATE OPERATOR >= (
	LEFTARG = uint4, RIGHTARG = uint4, FUNCTION = uint4_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (uint4, uint4) IS 'greater than or equal';

CREATE FUNCTION uint4_cmp(uint4, uint4) RETURNS integer
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_cmp(uint4, uint4) IS 'less-equal-greater';

CREATE FUNCTION uint4_smaller(uint4, uint4) RETURNS uint4
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_smaller(uint4, uint4) IS 'smaller of two';
CREATE AGGREGATE min(uint4) (
	SFUNC = uint4_smaller, STYPE = uint4, COMBINEFUNC = uint4_smaller,
	SORTOP = <, PARALLEL = SAFE);
COMMENT ON AGGREGATE min(uint4) IS 'minimum value';

CREATE FUNCTION uint4_larger(uint4, uint4) RETURNS uint4
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_larger(uint4, uint4) IS 'larger of two';
CREATE AGGREGATE max(uint4) (
	SFUNC = uint4_larger, STYPE = uint4, COMBINEFUNC = uint4_larger,
	SORTOP = >, PARALLEL = SAFE);
COMMENT ON AGGREGATE max(uint4) IS 'maximum value';

