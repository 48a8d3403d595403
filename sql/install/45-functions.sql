-- Functions of one set. A member is a bigint, which every integer type and an
-- untyped parameter resolve to.

CREATE FUNCTION sliceset_count_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_count_support(internal) IS
	'planner support for cardinality';

CREATE FUNCTION sliceset_is_empty_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_is_empty_support(internal) IS
	'planner support for sliceset_is_empty';

CREATE FUNCTION sliceset_unnest_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION sliceset_unnest_support(internal) IS
	'planner support for unnest';

@for set_types
@since ${release}
CREATE FUNCTION cardinality(${set}) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_cardinality'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 5 SUPPORT sliceset_count_support;
COMMENT ON FUNCTION cardinality(${set}) IS 'number of members';

CREATE FUNCTION ${set}_is_empty(${set}) RETURNS boolean
	AS 'MODULE_PATHNAME', 'sliceset_is_empty'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	COST 5 SUPPORT sliceset_is_empty_support;
COMMENT ON FUNCTION ${set}_is_empty(${set}) IS
	'true if the set has no member';

CREATE FUNCTION ${set}_min(${set}) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_min'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION ${set}_min(${set}) IS 'smallest member';

CREATE FUNCTION ${set}_max(${set}) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_max'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION ${set}_max(${set}) IS 'largest member';

CREATE FUNCTION nth(${set}, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_nth'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION nth(${set}, bigint) IS
	'n-th smallest member, counting from 1';

CREATE FUNCTION next_geq(${set}, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_next_geq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION next_geq(${set}, bigint) IS
	'smallest member at or above a value';

CREATE FUNCTION prev_leq(${set}, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_prev_leq'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION prev_leq(${set}, bigint) IS
	'largest member at or below a value';

CREATE FUNCTION ${set}_rank(${set}, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME', 'sliceset_rank'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION ${set}_rank(${set}, bigint) IS
	'number of members at or below a value';

CREATE FUNCTION unnest(${set}) RETURNS SETOF bigint
	AS 'MODULE_PATHNAME', 'sliceset_unnest'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	ROWS 1000 SUPPORT sliceset_unnest_support;
COMMENT ON FUNCTION unnest(${set}) IS 'the members in order';

CREATE FUNCTION ${set}_add(${set}, bigint) RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_add'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_add(${set}, bigint) IS 'add a member';
CREATE OPERATOR + (
	LEFTARG = ${set}, RIGHTARG = bigint, FUNCTION = ${set}_add);
COMMENT ON OPERATOR + (${set}, bigint) IS 'add a member';

CREATE FUNCTION ${set}_remove(${set}, bigint) RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_remove'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_remove(${set}, bigint) IS 'remove a member';
CREATE OPERATOR - (
	LEFTARG = ${set}, RIGHTARG = bigint, FUNCTION = ${set}_remove);
COMMENT ON OPERATOR - (${set}, bigint) IS 'remove a member';

CREATE FUNCTION ${set}_range(first bigint, last bigint) RETURNS ${set}
	AS 'MODULE_PATHNAME'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ${set}_range(bigint, bigint) IS 'all of first..last';

CREATE FUNCTION ${set}_page(
		s ${set}, size bigint, skip bigint DEFAULT 0,
		start bigint DEFAULT NULL, descending boolean DEFAULT false)
	RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_page'
	LANGUAGE C IMMUTABLE PARALLEL SAFE COST 30;
COMMENT ON FUNCTION ${set}_page(${set}, bigint, bigint, bigint, boolean) IS
	'up to size members, after skipping some, walking from start';

CREATE FUNCTION ${set}_shift(s ${set}, by bigint) RETURNS ${set}
	AS 'MODULE_PATHNAME', 'sliceset_shift'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ${set}_shift(${set}, bigint) IS
	'add a distance to every member';

CREATE FUNCTION ${set}_stats(
		${set}, OUT level text, OUT kind text,
		OUT count bigint, OUT members bigint, OUT bytes bigint)
	RETURNS SETOF record
	AS 'MODULE_PATHNAME', 'sliceset_stats'
	LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 8;
COMMENT ON FUNCTION ${set}_stats(${set}) IS
	'the parts of a set by kind, with their members and bytes';

@end
@end
