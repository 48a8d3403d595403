-- The GIN class. Each row keeps its members as an array too, and the expected
-- rows come from that.
CREATE SCHEMA index_gin;
SET search_path = index_gin, public;

-- A disabled kind of plan counts as costly enough to compile.
SET jit = off;

SELECT am.amname, class.opcname, amvalidate(class.oid)
FROM pg_opclass class JOIN pg_am am ON am.oid = class.opcmethod
WHERE class.opcintype IN ('sliceset'::regtype, 'uint4'::regtype)
ORDER BY 1, 2;

-- A seeded number in 0..1, the same on every server.
CREATE FUNCTION chance(seed integer, n integer) RETURNS float8 IMMUTABLE
RETURN (hashint8(seed * 1000003::bigint + n)::bigint + 2147483648) / 2 ^ 32;

-- Skewed members near both ends and the middle of the range.
CREATE FUNCTION draw(seed integer, size integer) RETURNS bigint[] IMMUTABLE
RETURN ARRAY(
	SELECT DISTINCT CASE n % 4
		WHEN 2 THEN 4294967295 - skewed
		WHEN 3 THEN 2147483640 + skewed
		ELSE skewed END
	FROM generate_series(1, size) n,
		LATERAL (SELECT floor(900 * chance(seed, n) ^ 3)::bigint) s (skewed)
	ORDER BY 1);

CREATE TABLE items (id integer, members bigint[], s sliceset, other sliceset)
WITH (autovacuum_enabled = off);

CREATE PROCEDURE add_items(first integer, last integer) LANGUAGE sql AS $$
	INSERT INTO items
	SELECT id, members, members, draw(-id, id % 3)
	FROM generate_series(first, last) id,
		LATERAL (SELECT CASE WHEN id % 50 = 0 THEN NULL
			WHEN id % 97 = 0 THEN draw(id % 2, 1500)
			ELSE draw(id, id % 9) END OFFSET 0) m (members)
$$;
CALL add_items(1, 600);

-- Sizes on both sides of each point where a query changes its method.
CREATE TABLE queries AS
SELECT row_number() OVER () AS n, members, members::sliceset AS q
FROM (
	SELECT draw(size, size) FROM generate_series(0, 8) size
	UNION ALL
	SELECT ARRAY(SELECT generate_series(0, (size - 1) * step, step))
	FROM unnest('{31,32,33,256,257}'::bigint[]) size,
		unnest('{1,16000000}'::bigint[]) step
	UNION ALL
	SELECT (draw(0, 1500))[:size] FROM unnest('{31,32,33,1500}'::int[]) size
	UNION ALL
	-- All but one member are in some rows, and a sample skips that one.
	SELECT draw(0, 1500) || extra FROM unnest('{5000,3000000000}'::bigint[]) extra
	UNION ALL
	SELECT NULL) q (members);

CREATE FUNCTION plan_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	plan text;
BEGIN
	EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
	RETURN plan;
END
$$;

CREATE FUNCTION ids_of(query text) RETURNS integer[] LANGUAGE plpgsql AS $$
DECLARE
	ids integer[];
BEGIN
	EXECUTE format('SELECT ARRAY(%s ORDER BY id)', query) INTO ids;
	RETURN ids;
END
$$;

CREATE FUNCTION scanned_ids_of(query text) RETURNS integer[]
SET enable_bitmapscan = off SET enable_seqscan = on
LANGUAGE sql AS 'SELECT ids_of(query)';

-- Runs each condition, where Q is a query set, with and without the index.
CREATE FUNCTION compare(source text, extra text DEFAULT 'true')
RETURNS TABLE (condition text, indexed boolean, found_rows boolean, wrong bigint)
SET enable_seqscan = off LANGUAGE sql AS $$
	SELECT condition,
		bool_and(q IS NULL OR plan_of(query) ~ 'Index Cond[^\n]*\(s '),
		sum(cardinality(expected)) > 0,
		count(*) FILTER (WHERE ids_of(query) <> expected
			OR scanned_ids_of(query) <> expected)
	FROM (VALUES
		(1, 's && Q', 'members && Q'), (2, 'Q && s', 'members && Q'),
		(3, 's &&& Q', 'members && Q'), (4, 'Q &&& s', 'members && Q'),
		(5, 's @> Q', 'members @> Q'), (6, 'Q <@ s', 'members @> Q'),
		(7, 's <@ Q', 'members <@ Q'), (8, 'Q @> s', 'members <@ Q'),
		(9, 's = Q', 'members = Q'), (10, 'Q = s', 'members = Q'))
			c (position, condition, reference),
		queries,
		format('SELECT id FROM %s WHERE %s AND ', source, extra) prefix,
		concat(prefix, replace(condition, 'Q', format('%L::sliceset', q))) query,
		ids_of(prefix
			|| replace(reference, 'Q', format('%L::bigint[]', members))) expected
	GROUP BY position, condition ORDER BY position
$$;

CREATE FUNCTION all_agree(source text, extra text DEFAULT 'true')
RETURNS boolean
RETURN (SELECT bool_and(indexed AND found_rows AND wrong = 0)
	FROM compare(source, extra));

CREATE INDEX items_s ON items USING gin (s);
SELECT * FROM compare('items');

-- New rows wait in the pending list until VACUUM.
CALL add_items(601, 800);
UPDATE items SET members = draw(id + 7, 4), s = draw(id + 7, 4) WHERE id % 5 = 1;
DELETE FROM items WHERE id % 7 = 0;
SELECT all_agree('items');
VACUUM items;
SELECT all_agree('items');

SET enable_seqscan = off;

-- One member, of each type, in range or not.
SELECT type, bool_and(plan_of(query) LIKE '%items_s%') AS indexed,
	count(*) FILTER (WHERE expected <> '{}') AS with_rows,
	count(*) FILTER (WHERE ids_of(query) <> expected) AS wrong
FROM (VALUES
	('smallint', '{-32768,-1,0,1,32767}'::bigint[]),
	('integer', '{-2147483648,-1,0,65536,2147483647}'),
	('bigint', '{-9223372036854775808,-1,0,2147483648,4294967295,4294967296}'),
	('uint4', '{0,2147483648,3000000000,4294967295}')) t (type, probes),
	unnest(probes) x,
	unnest('{s @> %L::%s, %L::%s <@ s}'::text[]) form,
	format('SELECT id FROM items WHERE ' || form, x, type) query,
	ids_of(format('SELECT id FROM items WHERE %L = ANY (members)', x)) expected
GROUP BY type ORDER BY type;

-- Query sets of up to four billion members.
SELECT first, last,
	ARRAY(SELECT id FROM items WHERE s && q ORDER BY id)
		= ARRAY(SELECT id FROM items WHERE EXISTS (
			SELECT FROM unnest(members) x WHERE x BETWEEN first AND last)
			ORDER BY id) AS overlap,
	ARRAY(SELECT id FROM items WHERE s <@ q ORDER BY id)
		= ARRAY(SELECT id FROM items
			WHERE first <= ALL (members) AND last >= ALL (members) ORDER BY id)
		AS contained,
	(SELECT count(*) FROM items WHERE s @> q) AS containing,
	(SELECT count(*) FROM items WHERE s = q) AS equal
FROM (VALUES (0, 4294967295), (1, 4294967294), (500, 5000000),
	(2147483648, 4294967295), (1000, 2000000000)) r (first, last),
	sliceset_range(first, last) q;

-- A generic plan, and a join.
SET plan_cache_mode = force_generic_plan;
PREPARE overlapping (sliceset) AS
SELECT count(*) = (SELECT count(*) FROM items WHERE members <> '{}')
	AS all_but_empty, count(*) = 0 AS none
FROM items WHERE s && $1;
SELECT plan_of($$EXECUTE overlapping('{1}')$$) ~ '\(s &&& \$1\)' AS generic;
EXECUTE overlapping('{0..4294967295}');
EXECUTE overlapping('{}');
EXECUTE overlapping(NULL);
DEALLOCATE overlapping;
RESET plan_cache_mode;

SELECT plan_of('SELECT FROM queries JOIN items ON s &&& q') LIKE '%items_s%'
	AS indexed,
	(SELECT sum(n * id) FROM queries JOIN items ON s &&& q)
	= (SELECT sum(n * id) FROM queries JOIN items
		ON items.members && queries.members) AS same;

-- Two conditions on one column, one of which every set meets.
SELECT ids_of($$SELECT id FROM items WHERE s @> '{}' AND s && '{0..400}'$$)
	= ids_of('SELECT id FROM items WHERE 400 >= ANY (members)') AS same;
RESET enable_seqscan;

-- Multi-column and partial indexes, and partitions.
DELETE FROM queries WHERE n % 3 = 0;
DROP INDEX items_s;
CREATE INDEX items_both ON items USING gin (other, s);
SELECT all_agree('items', $$other <@ '{0..99}'$$);
DROP INDEX items_both;
CREATE INDEX items_even ON items USING gin (s) WHERE id % 2 = 0;
SELECT all_agree('items', 'id % 2 = 0');

CREATE TABLE parts (LIKE items) PARTITION BY RANGE (id);
CREATE TABLE parts_low PARTITION OF parts FOR VALUES FROM (0) TO (300);
CREATE TABLE parts_rest PARTITION OF parts DEFAULT;
CREATE INDEX ON parts USING gin (s) WITH (fastupdate = off);
INSERT INTO parts SELECT * FROM items;
SELECT all_agree('parts');

-- A walk's bitmap of rows turns lossy when it outgrows work_mem.
CREATE TABLE spread WITH (fillfactor = 10) AS
SELECT id, sliceset_range(id, id + 1) AS s, repeat('x', 500) AS padding
FROM generate_series(1, 3000) id;
CREATE INDEX ON spread USING gin (s);
SET work_mem = '64kB';
SET enable_seqscan = off;
SELECT count(*), min(id), max(id) FROM spread WHERE s && '{100..2899}';
SELECT count(*), min(id), max(id) FROM spread WHERE s <@ '{100..2899}';
RESET enable_seqscan;
RESET work_mem;

-- Scattered members are looked up, however many, and close ones are walked.
-- The pages read and the cost both follow the work.
CREATE TABLE scattered AS
SELECT id, ARRAY[id * 500, id * 500 + 7]::sliceset AS s FROM generate_series(1, 60000) id;
CREATE INDEX ON scattered USING gin (s);
ANALYZE scattered;
CREATE FUNCTION search(condition text, OUT matches numeric, OUT in_pieces boolean,
	OUT pages integer, OUT cost numeric)
SET enable_seqscan = off LANGUAGE plpgsql AS $$
DECLARE
	plan jsonb;
	scan jsonb;
BEGIN
	EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) SELECT FROM scattered WHERE '
		|| condition INTO plan;
	scan := jsonb_path_query_first(plan, 'strict $.** ? (exists (@."Index Name"))');
	matches := trunc((plan #> '{0,Plan,Actual Rows}')::numeric);
	in_pieces := scan ->> 'Index Cond' LIKE '%ANY%';
	pages := (scan -> 'Shared Hit Blocks')::integer + (scan -> 'Shared Read Blocks')::integer;
	cost := scan -> 'Total Cost';
END
$$;
CREATE TABLE samples AS
SELECT size, sliceset_agg(500 * (60000 / size * n)) AS q
FROM unnest('{32,33,256,257,1000}'::integer[]) size, generate_series(1, size) n
GROUP BY size;
SELECT size, known.matches, known.in_pieces, hidden.matches,
	hidden.pages BETWEEN known.pages AND known.pages + 20 AS same_pages,
	known.pages BETWEEN size AND 4 * size AS looked_up,
	known.cost / lag(known.cost) OVER w BETWEEN 1 AND 1.05 * size / lag(size) OVER w
		AS cost_follows
FROM samples, search(format('s && %L', q)) known,
	search(format('s && (SELECT %L::sliceset)', q)) hidden
WINDOW w AS (ORDER BY size) ORDER BY size;
SELECT matches, in_pieces FROM samples,
	unnest(ARRAY[format('s <@ %L', q || sliceset_shift(q, 7)),
		format('s <@ (SELECT %L::sliceset)', q || sliceset_shift(q, 7)),
		format('s <@ %L', q), format('s && %L AND s @> 30007', q),
		format('s && %L AND s && %L', q, '{1..99999}')]) condition,
	search(condition)
WHERE size = 1000;
SELECT short.matches, long.matches, long.in_pieces, long.pages > 20 * short.pages AS more_pages,
	long.cost > 20 * short.cost AS more_cost
FROM search($$s && '{1..50000}'$$) short, search($$s && '{1..30000000}'$$) long;
SELECT sliceset_gin_pieces('{1..99}', 1000) = '{"{1..99}"}' AS close,
	cardinality(sliceset_gin_pieces(q, 999)) AS too_many,
	cardinality(sliceset_gin_pieces(q, 1000)) AS pieces,
	sliceset_gin_pieces('{}', 5) AS empty
FROM samples WHERE size = 1000;

-- A set that is too large is refused, and a partial index leaves it out.
CREATE TABLE large (s sliceset);
INSERT INTO large VALUES ('{1,2}'), ('{0..10000000}');
SET max_parallel_maintenance_workers = 0;
CREATE INDEX ON large USING gin (s);
\echo :LAST_ERROR_SQLSTATE
CREATE INDEX ON large USING gin (s) WHERE cardinality(s) <= 1000;
INSERT INTO parts (id, s) VALUES (1, '{0..4294967295}');

SET client_min_messages = warning;
DROP SCHEMA index_gin CASCADE;
