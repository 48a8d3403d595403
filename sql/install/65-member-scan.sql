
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
