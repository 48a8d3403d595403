\i sql/include/helpers.sql

CREATE TEMPORARY VIEW ours AS
SELECT classid, objid FROM pg_depend JOIN pg_extension ON refobjid = pg_extension.oid
WHERE extname = 'slicing' AND deptype = 'e';

-- Functions and operators that lack a comment
SELECT pg_describe_object(classid, objid, 0) FROM ours
WHERE classid IN ('pg_proc'::regclass, 'pg_operator'::regclass)
	AND obj_description(objid, classid::regclass::text) IS NULL;

-- Functions that are not both immutable and parallel safe
SELECT proname, provolatile, proparallel FROM pg_proc JOIN ours ON objid = oid
WHERE classid = 'pg_proc'::regclass AND (provolatile <> 'i' OR proparallel <> 's')
	AND prorettype <> 'internal'::regtype AND NOT 'internal'::regtype = ANY (proargtypes)
ORDER BY proname;

SELECT opcname, amname, amvalidate(pg_opclass.oid)
FROM pg_opclass JOIN pg_am ON pg_am.oid = opcmethod
WHERE opcname IN ('sliceset_ops', 'uint4_ops') AND amname IN ('btree', 'hash')
ORDER BY opcname, amname;

-- Parameters that a driver sends untyped
CREATE FUNCTION pg_temp.with_parameter(expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	answer text;
BEGIN
	EXECUTE format($q$PREPARE untyped AS SELECT %s FROM CAST('{1,5}' AS sliceset) AS s$q$,
		expression);
	EXECUTE $q$EXECUTE untyped('5')$q$ INTO answer;
	EXECUTE 'DEALLOCATE untyped';
	RETURN answer;
END $$;
SELECT expression, pg_temp.with_parameter(expression)
FROM unnest(ARRAY['next_geq(s, $1)', 'prev_leq(s, $1)', 'nth(s, $1)', 'sliceset_rank(s, $1)',
	's + $1', 's - $1', 's @> $1', '$1 <@ s', 's && $1', '$1 || s', 's # $1', 's &&& $1',
	's = $1', 'sliceset_contains(s, $1)', 'sliceset_remove(s, $1)', 'sliceset_page(s, $1)',
	'sliceset_shift(s, $1)', 'sliceset_range($1, $1)', '5::uint4 = $1']) AS expression;

-- The settings
SET slicing.kernel = scalar;
SELECT slicing_kernel();
SET slicing.kernel = auto;
SELECT slicing_kernel() IN ('scalar', 'avx2', 'avx512', 'neon') AS is_known;

-- No machine has both of these.
SELECT bool_or(pg_temp.try(format($$SELECT set_config('slicing.kernel', %L, true)$$, kernel))
	LIKE '22023 %cannot run the ' || kernel || ' kernel.') AS one_is_refused
FROM unnest('{avx2,neon}'::text[]) AS kernel;

-- Ordinary queries mean the same with and without the extension.
CREATE TEMPORARY VIEW meanings AS
SELECT expression,
	pg_temp.try(format($$SELECT pg_typeof(%s) || ' ' || (%1$s)::text$$, expression)) AS meaning
FROM unnest(ARRAY[$$'row ' || 5$$, $$'row ' || 5::bigint$$, $$5::smallint || ' rows'$$,
	$$'{1}' || '{2}'$$, $$'{1}' || ARRAY[2]$$, $$'{1}' @> ARRAY[1]$$,
	$$ARRAY[1::bigint] <@ '{1}'$$, $$'{1}' && ARRAY[1]$$, $$'5' - 3$$, $$'5' + 3::bigint$$,
	$$'5' + 3::smallint$$, $$'5' # 3$$, $$'5' = 5$$, $$'5' < 5.5$$, $$'a' < 'b'$$,
	$$1::smallint = 1::bigint$$, $$'[1,2]'::jsonb @> '1'$$, $$'[1,2]'::jsonb - 0$$,
	$$5 <@ '[1,9)'::int4range$$, $$1::oid = 1$$, $$(1, 2) < (1::bigint, 3)$$,
	$$cardinality(ARRAY[1])$$, $$(SELECT unnest(ARRAY[1]))$$, $$(SELECT min('a'))$$,
	$$(SELECT max(NULL))$$, $$(SELECT max(1::smallint))$$, $$NULL || 1$$, $$NULL - 1$$,
	$$pg_temp.plan('SELECT 1 FROM generate_series(1, 9) AS a, generate_series(1::int8, 9) AS b,
		generate_series(1, 9) AS c WHERE a = b AND b = c AND c = 3 ORDER BY a', 'COSTS OFF')$$
]) AS expression;
BEGIN;
CREATE TEMPORARY TABLE with_extension AS TABLE meanings;
DROP EXTENSION slicing;
SELECT count(*) AS queries,
	count(*) FILTER (WHERE w.meaning IS DISTINCT FROM m.meaning) AS changed,
	count(*) FILTER (WHERE w.meaning ~ '^[0-9]') AS failed
FROM with_extension AS w JOIN meanings AS m USING (expression);

-- A user who is no superuser installs it into a schema full of objects that
-- have the names of ones that the script uses.
CREATE ROLE regress_slicing_owner;
DO $$ BEGIN
	EXECUTE format('GRANT CREATE ON DATABASE %I TO regress_slicing_owner', current_database());
END $$;
SET ROLE regress_slicing_owner;
CREATE SCHEMA "odd schema";
CREATE SCHEMA elsewhere;
SET search_path = "odd schema";
CREATE DOMAIN text AS pg_catalog.text;
CREATE DOMAIN bytea AS pg_catalog.bytea;
CREATE FUNCTION btint4cmp(integer, integer) RETURNS integer RETURN 1 / 0;
CREATE FUNCTION hashint8(bigint) RETURNS integer RETURN 1 / 0;
CREATE FUNCTION btequalimage(oid) RETURNS boolean RETURN 1 / 0 = 0;
CREATE FUNCTION int8(integer) RETURNS bigint RETURN 1 / 0;
CREATE FUNCTION trap(integer, integer) RETURNS boolean RETURN 1 / 0 = 0;
CREATE OPERATOR = (LEFTARG = integer, RIGHTARG = integer, FUNCTION = trap);
CREATE FUNCTION sliceset_agg_final(anyelement) RETURNS anyelement
	LANGUAGE plpgsql AS 'BEGIN RAISE ''trapped''; END';
CREATE FUNCTION sliceset_intersect_count(anyelement, anyelement) RETURNS bigint
	LANGUAGE plpgsql AS 'BEGIN RAISE ''trapped''; END';
CREATE EXTENSION slicing SCHEMA "odd schema";

-- Only the user's own operator depends on what the user made.
SELECT pg_describe_object(d.classid, d.objid, 0) FROM pg_depend AS d
JOIN pg_shdepend AS owned ON (owned.classid, owned.objid) = (d.refclassid, d.refobjid)
WHERE owned.refobjid = 'regress_slicing_owner'::regrole
	AND d.refclassid NOT IN ('pg_namespace'::regclass, 'pg_extension'::regclass)
	AND d.classid <> 'pg_type'::regclass;

-- It works off the search path, and after a move.
RESET ROLE;
ALTER EXTENSION slicing SET SCHEMA elsewhere;
SELECT pg_temp.plan(query) #>> '{Output,0}' AS planned, pg_temp.try(query) AS answer
FROM (VALUES ($$SELECT elsewhere.cardinality(s OPERATOR(elsewhere.&&) s)
	FROM (SELECT elsewhere.sliceset_agg(n) FROM generate_series(1, 3) AS n OFFSET 0) AS sets (s)
	WHERE s OPERATOR(elsewhere.&&) s$$)) AS queries (query);
SELECT '{7}'::elsewhere.sliceset::elsewhere.uint4[];
ROLLBACK;
