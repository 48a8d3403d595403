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

