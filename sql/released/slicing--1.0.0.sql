\echo Use "CREATE EXTENSION slicing" to load this file. \quit

-- The extension is trusted, so this script runs as a superuser in a schema
-- that somebody else may control. It is plain DDL, and every reference to a
-- function or an operator matches its argument types exactly.

-- uint4: the type and its casts

CREATE TYPE uint4;

CREATE FUNCTION uint4_in(cstring) RETURNS uint4
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_in(cstring) IS 'text input';

CREATE FUNCTION uint4_out(uint4) RETURNS cstring
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_out(uint4) IS 'text output';

CREATE FUNCTION uint4_recv(internal) RETURNS uint4
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_recv(internal) IS 'binary input';

CREATE FUNCTION uint4_send(uint4) RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_send(uint4) IS 'binary output';

CREATE TYPE uint4 (
	INPUT = uint4_in, OUTPUT = uint4_out,
	RECEIVE = uint4_recv, SEND = uint4_send,
	INTERNALLENGTH = 4, PASSEDBYVALUE, ALIGNMENT = int4, CATEGORY = 'N');
COMMENT ON TYPE uint4 IS '0 to 4294967295, 4-byte storage';

CREATE FUNCTION uint4(smallint) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_int2'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(smallint) IS 'convert smallint to uint4';
CREATE CAST (smallint AS uint4) WITH FUNCTION uint4(smallint) AS ASSIGNMENT;

CREATE FUNCTION uint4(integer) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_int4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(integer) IS 'convert integer to uint4';
CREATE CAST (integer AS uint4) WITH FUNCTION uint4(integer) AS ASSIGNMENT;

CREATE FUNCTION uint4(bigint) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_int8'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(bigint) IS 'convert bigint to uint4';
CREATE CAST (bigint AS uint4) WITH FUNCTION uint4(bigint) AS ASSIGNMENT;

CREATE FUNCTION uint4(numeric) RETURNS uint4
	AS 'MODULE_PATHNAME', 'uint4_from_numeric'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4(numeric) IS 'convert numeric to uint4';
CREATE CAST (numeric AS uint4) WITH FUNCTION uint4(numeric) AS ASSIGNMENT;

CREATE FUNCTION uint4_to_int2(uint4) RETURNS smallint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_to_int2(uint4) IS 'convert uint4 to smallint';
CREATE CAST (uint4 AS smallint)
	WITH FUNCTION uint4_to_int2(uint4) AS ASSIGNMENT;

CREATE FUNCTION uint4_to_int4(uint4) RETURNS integer
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_to_int4(uint4) IS 'convert uint4 to integer';
CREATE CAST (uint4 AS integer) WITH FUNCTION uint4_to_int4(uint4) AS ASSIGNMENT;

-- The one implicit cast, which gives uint4 its arithmetic.
CREATE FUNCTION uint4_to_int8(uint4) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_to_int8(uint4) IS 'convert uint4 to bigint';
CREATE CAST (uint4 AS bigint) WITH FUNCTION uint4_to_int8(uint4) AS IMPLICIT;

CREATE FUNCTION uint4_to_numeric(uint4) RETURNS numeric
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_to_numeric(uint4) IS 'convert uint4 to numeric';
CREATE CAST (uint4 AS numeric)
	WITH FUNCTION uint4_to_numeric(uint4) AS ASSIGNMENT;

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

-- uint4: btree and hash classes

CREATE FUNCTION uint4_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uint4_sortsupport(internal) IS 'sort support';

CREATE OPERATOR CLASS uint4_ops DEFAULT FOR TYPE uint4 USING btree AS
	OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
	FUNCTION 1 uint4_cmp(uint4, uint4),
	FUNCTION 2 uint4_sortsupport(internal),
	FUNCTION 4 btequalimage(oid);

-- With these, an index on uint4 serves a literal or a column of a signed type.
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	OPERATOR 1 < (uint4, smallint),
	OPERATOR 2 <= (uint4, smallint),
	OPERATOR 3 = (uint4, smallint),
	OPERATOR 4 >= (uint4, smallint),
	OPERATOR 5 > (uint4, smallint),
	FUNCTION 1 uint4_cmp(uint4, smallint),

	OPERATOR 1 < (smallint, uint4),
	OPERATOR 2 <= (smallint, uint4),
	OPERATOR 3 = (smallint, uint4),
	OPERATOR 4 >= (smallint, uint4),
	OPERATOR 5 > (smallint, uint4),
	FUNCTION 1 uint4_cmp(smallint, uint4),

	OPERATOR 1 < (uint4, integer),
	OPERATOR 2 <= (uint4, integer),
	OPERATOR 3 = (uint4, integer),
	OPERATOR 4 >= (uint4, integer),
	OPERATOR 5 > (uint4, integer),
	FUNCTION 1 uint4_cmp(uint4, integer),

	OPERATOR 1 < (integer, uint4),
	OPERATOR 2 <= (integer, uint4),
	OPERATOR 3 = (integer, uint4),
	OPERATOR 4 >= (integer, uint4),
	OPERATOR 5 > (integer, uint4),
	FUNCTION 1 uint4_cmp(integer, uint4),

	OPERATOR 1 < (uint4, bigint),
	OPERATOR 2 <= (uint4, bigint),
	OPERATOR 3 = (uint4, bigint),
	OPERATOR 4 >= (uint4, bigint),
	OPERATOR 5 > (uint4, bigint),
	FUNCTION 1 uint4_cmp(uint4, bigint),

	OPERATOR 1 < (bigint, uint4),
	OPERATOR 2 <= (bigint, uint4),
	OPERATOR 3 = (bigint, uint4),
	OPERATOR 4 >= (bigint, uint4),
	OPERATOR 5 > (bigint, uint4),
	FUNCTION 1 uint4_cmp(bigint, uint4);

-- A family must compare any two of its types, so it lists the built-in
-- operators too. Joining integer_ops instead would not survive pg_upgrade.
ALTER OPERATOR FAMILY uint4_ops USING btree ADD
	OPERATOR 1 < (smallint, smallint),
	OPERATOR 2 <= (smallint, smallint),
	OPERATOR 3 = (smallint, smallint),
	OPERATOR 4 >= (smallint, smallint),
	OPERATOR 5 > (smallint, smallint),
	FUNCTION 1 btint2cmp(smallint, smallint),

	OPERATOR 1 < (smallint, integer),
	OPERATOR 2 <= (smallint, integer),
	OPERATOR 3 = (smallint, integer),
	OPERATOR 4 >= (smallint, integer),
	OPERATOR 5 > (smallint, integer),
	FUNCTION 1 btint24cmp(smallint, integer),

	OPERATOR 1 < (smallint, bigint),
	OPERATOR 2 <= (smallint, bigint),
	OPERATOR 3 = (smallint, bigint),
	OPERATOR 4 >= (smallint, bigint),
	OPERATOR 5 > (smallint, bigint),
	FUNCTION 1 btint28cmp(smallint, bigint),

	OPERATOR 1 < (integer, smallint),
	OPERATOR 2 <= (integer, smallint),
	OPERATOR 3 = (integer, smallint),
	OPERATOR 4 >= (integer, smallint),
	OPERATOR 5 > (integer, smallint),
	FUNCTION 1 btint42cmp(integer, smallint),

	OPERATOR 1 < (integer, integer),
	OPERATOR 2 <= (integer, integer),
	OPERATOR 3 = (integer, integer),
	OPERATOR 4 >= (integer, integer),
	OPERATOR 5 > (integer, integer),
	FUNCTION 1 btint4cmp(integer, integer),

	OPERATOR 1 < (integer, bigint),
	OPERATOR 2 <= (integer, bigint),
	OPERATOR 3 = (integer, bigint),
	OPERATOR 4 >= (integer, bigint),
	OPERATOR 5 > (integer, bigint),
	FUNCTION 1 btint48cmp(integer, bigint),

	OPERATOR 1 < (bigint, smallint),
	OPERATOR 2 <= (bigint, smallint),
	OPERATOR 3 = (bigint, smallint),
	OPERATOR 4 >= (bigint, smallint),
	OPERATOR 5 > (bigint, smallint),
	FUNCTION 1 btint82cmp(bigint, smallint),

	OPERATOR 1 < (bigint, integer),
	OPERATOR 2 <= (bigint, integer),
	OPERATOR 3 = (bigint, integer),
	OPERATOR 4 >= (bigint, integer),
	OPERATOR 5 > (bigint, integer),
	FUNCTION 1 btint84cmp(bigint, integer),

	OPERATOR 1 < (bigint, bigint),
	OPERATOR 2 <= (bigint, bigint),
	OPERATOR 3 = (bigint, bigint),
	OPERATOR 4 >= (bigint, bigint),
	OPERATOR 5 > (bigint, bigint),
	FUNCTION 1 btint8cmp(bigint, bigint);

-- On these 32 bits, hashint4 agrees with the signed types for equal values.
CREATE FUNCTION uint4_hash(uint4) RETURNS integer
	AS 'hashint4'
	LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_hash(uint4) IS 'hash';

CREATE FUNCTION uint4_hash_extended(uint4, bigint) RETURNS bigint
	AS 'hashint4extended'
	LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION uint4_hash_extended(uint4, bigint) IS 'hash with a seed';

CREATE OPERATOR CLASS uint4_ops DEFAULT FOR TYPE uint4 USING hash AS
	OPERATOR 1 =,
	FUNCTION 1 uint4_hash(uint4),
	FUNCTION 2 uint4_hash_extended(uint4, bigint);

ALTER OPERATOR FAMILY uint4_ops USING hash ADD
	OPERATOR 1 = (uint4, smallint),
	OPERATOR 1 = (smallint, uint4),
	OPERATOR 1 = (uint4, integer),
	OPERATOR 1 = (integer, uint4),
	OPERATOR 1 = (uint4, bigint),
	OPERATOR 1 = (bigint, uint4),
	OPERATOR 1 = (smallint, smallint),
	OPERATOR 1 = (smallint, integer),
	OPERATOR 1 = (smallint, bigint),
	OPERATOR 1 = (integer, smallint),
	OPERATOR 1 = (integer, integer),
	OPERATOR 1 = (integer, bigint),
	OPERATOR 1 = (bigint, smallint),
	OPERATOR 1 = (bigint, integer),
	OPERATOR 1 = (bigint, bigint),
	FUNCTION 1 hashint2(smallint),
	FUNCTION 2 hashint2extended(smallint, bigint),
	FUNCTION 1 hashint4(integer),
	FUNCTION 2 hashint4extended(integer, bigint),
	FUNCTION 1 hashint8(bigint),
	FUNCTION 2 hashint8extended(bigint, bigint);

-- sliceset: the type

CREATE TYPE sliceset;

CREATE FUNCTION sliceset_in(cstring) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_in(cstring) IS 'text input';

-- Not immutable: slicing.text_output selects the form.
CREATE FUNCTION sliceset_out(sliceset) RETURNS cstring
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_out(sliceset) IS 'text output';

CREATE FUNCTION sliceset_recv(internal) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_recv(internal) IS 'binary input';

CREATE FUNCTION sliceset_send(sliceset) RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_send(sliceset) IS 'binary output';

-- Values are not compressed again, so that they can be fetched in parts.
CREATE TYPE sliceset (
	INPUT = sliceset_in, OUTPUT = sliceset_out,
	RECEIVE = sliceset_recv, SEND = sliceset_send,
	INTERNALLENGTH = VARIABLE, ALIGNMENT = int4, STORAGE = external);
COMMENT ON TYPE sliceset IS 'compressed set of integers from 0 to 4294967295';

CREATE FUNCTION slicing_kernel() RETURNS text
	AS 'MODULE_PATHNAME'
	LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION slicing_kernel() IS 'the instruction set in use';

-- Conversions. No cast to sliceset is implicit: one would change what other
-- queries mean.

CREATE FUNCTION sliceset(smallint[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_int2_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(smallint[]) IS 'the set of the elements';
CREATE CAST (smallint[] AS sliceset)
	WITH FUNCTION sliceset(smallint[]) AS ASSIGNMENT;

CREATE FUNCTION sliceset(integer[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_int4_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(integer[]) IS 'the set of the elements';
CREATE CAST (integer[] AS sliceset)
	WITH FUNCTION sliceset(integer[]) AS ASSIGNMENT;

CREATE FUNCTION sliceset(bigint[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_int8_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(bigint[]) IS 'the set of the elements';
CREATE CAST (bigint[] AS sliceset)
	WITH FUNCTION sliceset(bigint[]) AS ASSIGNMENT;

CREATE FUNCTION sliceset(uint4[]) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_from_uint4_array'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset(uint4[]) IS 'the set of the elements';
CREATE CAST (uint4[] AS sliceset) WITH FUNCTION sliceset(uint4[]) AS ASSIGNMENT;

CREATE FUNCTION sliceset_to_int4_array(sliceset) RETURNS integer[]
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_int4_array(sliceset) IS 'the members in order';
CREATE CAST (sliceset AS integer[])
	WITH FUNCTION sliceset_to_int4_array(sliceset);

CREATE FUNCTION sliceset_to_int8_array(sliceset) RETURNS bigint[]
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_int8_array(sliceset) IS 'the members in order';
CREATE CAST (sliceset AS bigint[])
	WITH FUNCTION sliceset_to_int8_array(sliceset);

CREATE FUNCTION sliceset_to_uint4_array(sliceset) RETURNS uint4[]
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_uint4_array(sliceset) IS 'the members in order';
CREATE CAST (sliceset AS uint4[])
	WITH FUNCTION sliceset_to_uint4_array(sliceset);

CREATE FUNCTION sliceset_condition_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_condition_support(internal) IS
	'planner support for the cast to boolean';

-- This lets "a && b" stand as a condition.
CREATE FUNCTION sliceset_to_boolean(sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 5 SUPPORT sliceset_condition_support;
COMMENT ON FUNCTION sliceset_to_boolean(sliceset) IS
	'true if the set has a member';
CREATE CAST (sliceset AS boolean)
	WITH FUNCTION sliceset_to_boolean(sliceset) AS ASSIGNMENT;

CREATE FUNCTION sliceset_to_roaring(sliceset) RETURNS bytea
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_to_roaring(sliceset) IS
	'the set as a portable Roaring bitmap';

CREATE FUNCTION sliceset_from_roaring(bytea) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_from_roaring(bytea) IS
	'the set in a portable 32-bit Roaring bitmap';

-- Sets are ordered as the arrays of their members are.

CREATE FUNCTION sliceset_eq(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST 5;
COMMENT ON FUNCTION sliceset_eq(sliceset, sliceset) IS 'equal';
CREATE OPERATOR = (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_eq,
	COMMUTATOR = =, NEGATOR = <>, HASHES, MERGES,
	RESTRICT = eqsel, JOIN = eqjoinsel);
COMMENT ON OPERATOR = (sliceset, sliceset) IS 'equal';

CREATE FUNCTION sliceset_ne(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST 5;
COMMENT ON FUNCTION sliceset_ne(sliceset, sliceset) IS 'not equal';
CREATE OPERATOR <> (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (sliceset, sliceset) IS 'not equal';

CREATE FUNCTION sliceset_lt(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST 5;
COMMENT ON FUNCTION sliceset_lt(sliceset, sliceset) IS 'less than';
CREATE OPERATOR < (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (sliceset, sliceset) IS 'less than';

CREATE FUNCTION sliceset_le(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST 5;
COMMENT ON FUNCTION sliceset_le(sliceset, sliceset) IS 'less than or equal';
CREATE OPERATOR <= (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (sliceset, sliceset) IS 'less than or equal';

CREATE FUNCTION sliceset_gt(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST 5;
COMMENT ON FUNCTION sliceset_gt(sliceset, sliceset) IS 'greater than';
CREATE OPERATOR > (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (sliceset, sliceset) IS 'greater than';

CREATE FUNCTION sliceset_ge(sliceset, sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST 5;
COMMENT ON FUNCTION sliceset_ge(sliceset, sliceset) IS 'greater than or equal';
CREATE OPERATOR >= (
	LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (sliceset, sliceset) IS 'greater than or equal';

CREATE FUNCTION sliceset_cmp(sliceset, sliceset) RETURNS integer
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF COST 5;
COMMENT ON FUNCTION sliceset_cmp(sliceset, sliceset) IS 'less-equal-greater';

CREATE OPERATOR CLASS sliceset_ops DEFAULT FOR TYPE sliceset USING btree AS
	OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
	FUNCTION 1 sliceset_cmp(sliceset, sliceset),
	FUNCTION 4 btequalimage(oid);

CREATE FUNCTION sliceset_hash(sliceset) RETURNS integer
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_hash(sliceset) IS 'hash';

CREATE FUNCTION sliceset_hash_extended(sliceset, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_hash_extended(sliceset, bigint) IS
	'hash with a seed';

CREATE OPERATOR CLASS sliceset_ops DEFAULT FOR TYPE sliceset USING hash AS
	OPERATOR 1 =,
	FUNCTION 1 sliceset_hash(sliceset),
	FUNCTION 2 sliceset_hash_extended(sliceset, bigint);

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

-- Functions of one set. A member is a bigint, which every integer type and an
-- untyped parameter resolve to.

CREATE FUNCTION sliceset_count_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_count_support(internal) IS
	'planner support for cardinality';

CREATE FUNCTION cardinality(sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_cardinality'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 5 SUPPORT sliceset_count_support;
COMMENT ON FUNCTION cardinality(sliceset) IS 'number of members';

CREATE FUNCTION sliceset_is_empty_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_is_empty_support(internal) IS
	'planner support for sliceset_is_empty';

CREATE FUNCTION sliceset_is_empty(sliceset) RETURNS boolean
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 5 SUPPORT sliceset_is_empty_support;
COMMENT ON FUNCTION sliceset_is_empty(sliceset) IS
	'true if the set has no member';

CREATE FUNCTION sliceset_min(sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_min(sliceset) IS 'smallest member';

CREATE FUNCTION sliceset_max(sliceset) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_max(sliceset) IS 'largest member';

CREATE FUNCTION nth(sliceset, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_nth'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION nth(sliceset, bigint) IS
	'n-th smallest member, counting from 1';

CREATE FUNCTION next_geq(sliceset, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_next_geq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION next_geq(sliceset, bigint) IS
	'smallest member at or above a value';

CREATE FUNCTION prev_leq(sliceset, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_prev_leq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION prev_leq(sliceset, bigint) IS
	'largest member at or below a value';

CREATE FUNCTION sliceset_rank(sliceset, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION sliceset_rank(sliceset, bigint) IS
	'number of members at or below a value';

CREATE FUNCTION sliceset_unnest_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_unnest_support(internal) IS
	'planner support for unnest';

CREATE FUNCTION unnest(sliceset) RETURNS SETOF bigint
	AS 'MODULE_PATHNAME', 'sliceset_unnest'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	ROWS 1000 SUPPORT sliceset_unnest_support;
COMMENT ON FUNCTION unnest(sliceset) IS 'the members in order';

CREATE FUNCTION sliceset_add(sliceset, bigint) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_add(sliceset, bigint) IS 'add a member';
CREATE OPERATOR + (
	LEFTARG = sliceset, RIGHTARG = bigint, FUNCTION = sliceset_add);
COMMENT ON OPERATOR + (sliceset, bigint) IS 'add a member';

CREATE FUNCTION sliceset_remove(sliceset, bigint) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_remove(sliceset, bigint) IS 'remove a member';
CREATE OPERATOR - (
	LEFTARG = sliceset, RIGHTARG = bigint, FUNCTION = sliceset_remove);
COMMENT ON OPERATOR - (sliceset, bigint) IS 'remove a member';

CREATE FUNCTION sliceset_range(first bigint, last bigint) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_range(bigint, bigint) IS 'all of first..last';

CREATE FUNCTION sliceset_page(
		s sliceset, size bigint, skip bigint DEFAULT 0,
		start bigint DEFAULT NULL, descending boolean DEFAULT false)
	RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION sliceset_page(sliceset, bigint, bigint, bigint, boolean) IS
	'up to size members, after skipping some, walking from start';

CREATE FUNCTION sliceset_shift(s sliceset, by bigint) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION sliceset_shift(sliceset, bigint) IS
	'add a distance to every member';

CREATE FUNCTION sliceset_stats(
		sliceset, OUT level text, OUT kind text,
		OUT count bigint, OUT members bigint, OUT bytes bigint)
	RETURNS SETOF record
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 8;
COMMENT ON FUNCTION sliceset_stats(sliceset) IS
	'the parts of a set by kind, with their members and bytes';

-- Aggregates. The state is a sliceset and not internal, so that a distributed
-- server can aggregate where the rows are.

CREATE FUNCTION sliceset_agg_final(sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_agg_final(sliceset) IS 'aggregate final function';

CREATE FUNCTION sliceset_union_agg_step(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_union_agg_step(sliceset, sliceset) IS
	'aggregate transition and combine function';
CREATE AGGREGATE sliceset_union_agg(sliceset) (
	SFUNC = sliceset_union_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_union_agg(sliceset) IS 'union of the sets';

CREATE FUNCTION sliceset_xor_agg_step(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION sliceset_xor_agg_step(sliceset, sliceset) IS
	'aggregate transition and combine function';
CREATE AGGREGATE sliceset_xor_agg(sliceset) (
	SFUNC = sliceset_xor_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_xor_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_xor_agg(sliceset) IS
	'symmetric difference of the sets';

CREATE FUNCTION sliceset_intersect_agg_step(sliceset, sliceset) RETURNS sliceset
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION sliceset_intersect_agg_step(sliceset, sliceset) IS
	'aggregate transition and combine function';
CREATE AGGREGATE sliceset_intersect_agg(sliceset) (
	SFUNC = sliceset_intersect_agg_step, STYPE = sliceset,
	COMBINEFUNC = sliceset_intersect_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_intersect_agg(sliceset) IS
	'intersection of the sets';

CREATE FUNCTION sliceset_agg_step(sliceset, smallint) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_int2'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, smallint) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(smallint) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(smallint) IS 'the set of the values';

CREATE FUNCTION sliceset_agg_step(sliceset, integer) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_int4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, integer) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(integer) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(integer) IS 'the set of the values';

CREATE FUNCTION sliceset_agg_step(sliceset, bigint) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_int8'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, bigint) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(bigint) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(bigint) IS 'the set of the values';

CREATE FUNCTION sliceset_agg_step(sliceset, uint4) RETURNS sliceset
	AS 'MODULE_PATHNAME', 'sliceset_agg_step_uint4'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION sliceset_agg_step(sliceset, uint4) IS
	'aggregate transition function';
CREATE AGGREGATE sliceset_agg(uint4) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}',
	COMBINEFUNC = sliceset_union_agg_step, FINALFUNC = sliceset_agg_final,
	SSPACE = 256, PARALLEL = SAFE);
COMMENT ON AGGREGATE sliceset_agg(uint4) IS 'the set of the values';


-- The GIN class, which finds rows by their sets. Its keys are the members.

CREATE FUNCTION sliceset_gin_extract_value(sliceset, internal, internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_gin_extract_value(sliceset, internal, internal)
IS 'GIN support';

CREATE FUNCTION sliceset_gin_extract_query(
	sliceset, internal, smallint, internal, internal, internal, internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_gin_extract_query(
	sliceset, internal, smallint, internal, internal, internal, internal)
IS 'GIN support';

CREATE FUNCTION sliceset_gin_compare_partial(uint4, uint4, smallint, internal)
RETURNS integer AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_gin_compare_partial(
	uint4, uint4, smallint, internal)
IS 'GIN support';

CREATE FUNCTION sliceset_gin_triconsistent(
	internal, smallint, sliceset, integer, internal, internal, internal)
RETURNS "char" AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_gin_triconsistent(
	internal, smallint, sliceset, integer, internal, internal, internal)
IS 'GIN support';

CREATE OPERATOR CLASS sliceset_ops DEFAULT FOR TYPE sliceset USING gin AS
	OPERATOR 1 &&& (sliceset, sliceset),
	OPERATOR 2 @> (sliceset, sliceset),
	OPERATOR 3 <@ (sliceset, sliceset),
	OPERATOR 4 = (sliceset, sliceset),
	OPERATOR 5 @> (sliceset, smallint),
	OPERATOR 6 @> (sliceset, integer),
	OPERATOR 7 @> (sliceset, bigint),
	OPERATOR 8 @> (sliceset, uint4),
	FUNCTION 1 uint4_cmp(uint4, uint4),
	FUNCTION 2 sliceset_gin_extract_value(sliceset, internal, internal),
	FUNCTION 3 sliceset_gin_extract_query(
		sliceset, internal, smallint, internal, internal, internal, internal),
	FUNCTION 5 sliceset_gin_compare_partial(uint4, uint4, smallint, internal),
	FUNCTION 6 sliceset_gin_triconsistent(
		internal, smallint, sliceset, integer, internal, internal, internal),
	STORAGE uint4;

-- No value makes these fail, so row security lets them reach the index.
ALTER FUNCTION sliceset_overlaps(sliceset, sliceset) LEAKPROOF;
ALTER FUNCTION sliceset_contains(sliceset, sliceset) LEAKPROOF;
ALTER FUNCTION sliceset_contained(sliceset, sliceset) LEAKPROOF;
ALTER FUNCTION sliceset_eq(sliceset, sliceset) LEAKPROOF;

-- Lets "id <@ set" and "set @> id" use a btree on id. The tests are leakproof,
-- as row security requires of an index condition: no value makes them fail.

CREATE FUNCTION sliceset_member_support(internal)
RETURNS internal AS 'MODULE_PATHNAME'
LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_member_support(internal)
IS 'planner support for membership tests';

ALTER FUNCTION sliceset_contains(sliceset, smallint)
	LEAKPROOF SUPPORT sliceset_member_support;
ALTER FUNCTION sliceset_contained(smallint, sliceset)
	LEAKPROOF SUPPORT sliceset_member_support;
ALTER FUNCTION sliceset_contains(sliceset, integer)
	LEAKPROOF SUPPORT sliceset_member_support;
ALTER FUNCTION sliceset_contained(integer, sliceset)
	LEAKPROOF SUPPORT sliceset_member_support;
ALTER FUNCTION sliceset_contains(sliceset, bigint)
	LEAKPROOF SUPPORT sliceset_member_support;
ALTER FUNCTION sliceset_contained(bigint, sliceset)
	LEAKPROOF SUPPORT sliceset_member_support;
ALTER FUNCTION sliceset_contains(sliceset, uint4)
	LEAKPROOF SUPPORT sliceset_member_support;
ALTER FUNCTION sliceset_contained(uint4, sliceset)
	LEAKPROOF SUPPORT sliceset_member_support;

-- Statistics on members and cardinalities, and the estimators that read them.

CREATE FUNCTION sliceset_typanalyze(internal)
RETURNS boolean AS 'MODULE_PATHNAME'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_typanalyze(internal) IS 'ANALYZE support';

ALTER TYPE sliceset SET (ANALYZE = sliceset_typanalyze);

CREATE FUNCTION sliceset_overlaps_sel(internal, oid, internal, integer)
RETURNS double precision AS 'MODULE_PATHNAME'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_overlaps_sel(internal, oid, internal, integer)
IS 'restriction selectivity of &&&';

CREATE FUNCTION sliceset_overlaps_joinsel(
	internal, oid, internal, smallint, internal)
RETURNS double precision AS 'MODULE_PATHNAME'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_overlaps_joinsel(
	internal, oid, internal, smallint, internal)
IS 'join selectivity of &&&';

ALTER OPERATOR &&& (sliceset, sliceset) SET (
	RESTRICT = sliceset_overlaps_sel, JOIN = sliceset_overlaps_joinsel);

CREATE FUNCTION sliceset_contains_sel(internal, oid, internal, integer)
RETURNS double precision AS 'MODULE_PATHNAME'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_contains_sel(internal, oid, internal, integer)
IS 'restriction selectivity of @>';

CREATE FUNCTION sliceset_contains_joinsel(
	internal, oid, internal, smallint, internal)
RETURNS double precision AS 'MODULE_PATHNAME'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_contains_joinsel(
	internal, oid, internal, smallint, internal)
IS 'join selectivity of @>';

ALTER OPERATOR @> (sliceset, sliceset) SET (
	RESTRICT = sliceset_contains_sel, JOIN = sliceset_contains_joinsel);
ALTER OPERATOR @> (sliceset, smallint) SET (
	RESTRICT = sliceset_contains_sel, JOIN = sliceset_contains_joinsel);
ALTER OPERATOR @> (sliceset, integer) SET (
	RESTRICT = sliceset_contains_sel, JOIN = sliceset_contains_joinsel);
ALTER OPERATOR @> (sliceset, bigint) SET (
	RESTRICT = sliceset_contains_sel, JOIN = sliceset_contains_joinsel);
ALTER OPERATOR @> (sliceset, uint4) SET (
	RESTRICT = sliceset_contains_sel, JOIN = sliceset_contains_joinsel);

CREATE FUNCTION sliceset_contained_sel(internal, oid, internal, integer)
RETURNS double precision AS 'MODULE_PATHNAME'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_contained_sel(internal, oid, internal, integer)
IS 'restriction selectivity of <@';

CREATE FUNCTION sliceset_contained_joinsel(
	internal, oid, internal, smallint, internal)
RETURNS double precision AS 'MODULE_PATHNAME'
LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_contained_joinsel(
	internal, oid, internal, smallint, internal)
IS 'join selectivity of <@';

ALTER OPERATOR <@ (sliceset, sliceset) SET (
	RESTRICT = sliceset_contained_sel, JOIN = sliceset_contained_joinsel);
ALTER OPERATOR <@ (smallint, sliceset) SET (
	RESTRICT = sliceset_contained_sel, JOIN = sliceset_contained_joinsel);
ALTER OPERATOR <@ (integer, sliceset) SET (
	RESTRICT = sliceset_contained_sel, JOIN = sliceset_contained_joinsel);
ALTER OPERATOR <@ (bigint, sliceset) SET (
	RESTRICT = sliceset_contained_sel, JOIN = sliceset_contained_joinsel);
ALTER OPERATOR <@ (uint4, sliceset) SET (
	RESTRICT = sliceset_contained_sel, JOIN = sliceset_contained_joinsel);
