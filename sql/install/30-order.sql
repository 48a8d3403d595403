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

