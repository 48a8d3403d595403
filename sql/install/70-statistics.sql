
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
