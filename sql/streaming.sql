\i sql/include/helpers.sql

-- Day d has the numbers below 2^22 that leave a remainder of 0 by d + 2. Each
-- set is 64 bitmaps, on 66 pages.
CREATE TABLE days AS
SELECT day, sliceset_agg(n) AS s
FROM generate_series(1, 6) AS day, generate_series(0, 4194303, day + 2) AS n GROUP BY day;
CREATE VIEW four AS
SELECT a.s AS a, b.s AS b, c.s AS c, d.s AS d FROM days AS a, days AS b, days AS c, days AS d
WHERE (a.day, b.day, c.day, d.day) = (1, 2, 3, 5);
VACUUM ANALYZE days;

-- A question about an expression reads only until it has its answer. The set is
-- the multiples of 15 or of 20 that 7 does not divide.
SELECT question, pg_temp.try(query) AS answer, pg_temp.buffers(query) <= most AS is_few
FROM (VALUES ('sliceset_page(%s, 4)', 50), ('sliceset_page(%s, 2, descending => true)', 60),
	('sliceset_min(%s)', 50), ('sliceset_max(%s)', 60), ('nth(%s, 6)', 50),
	('next_geq(%s, 2100000)', 60), ('prev_leq(%s, 2100000)', 60), ('%s @> 2100015', 60),
	('sliceset_is_empty(%s)', 50), ('%s &&& a', 60), ('%s <@ a', 60),
	('cardinality(%s && ''{15,2100020}'')', 90), ('cardinality(%s)', 400)
) AS limits (question, most),
	format('SELECT %s FROM four', format(question, '(((a || b) && c) - d)')) AS query;
SELECT count(*) FROM generate_series(0, 4194303, 5) AS n
WHERE (n % 3 = 0 OR n % 4 = 0) AND n % 7 <> 0;

-- A running window reads each set once, and a sliding one at most twice.
\set window 'SELECT array_agg(n) FROM (SELECT cardinality(sliceset_%s_agg(s) OVER (ORDER BY day %s)) AS n FROM days) AS counts'
SELECT name, frame, pg_temp.try(query) AS counts, pg_temp.buffers(query) <= 6 * 95 * reads AS is_few
FROM unnest('{union,xor,intersect}'::text[]) AS name,
	(VALUES ('', 1), ('ROWS 3 PRECEDING', 2)) AS frames (frame, reads),
	format(:'window', name, frame) AS query
ORDER BY 1, 2;
SELECT first, count(*) FILTER (WHERE times > 0) AS "union",
	count(*) FILTER (WHERE times % 2 = 1) AS xor, count(*) FILTER (WHERE times = 7 - first) AS intersect
FROM unnest('{1,3}'::integer[]) AS first, generate_series(0, 839) AS n,
	LATERAL (SELECT count(*) FROM generate_series(first, 6) AS day WHERE n % (day + 2) = 0) AS t (times),
	generate_series(n, 4194303, 840)
GROUP BY first ORDER BY first;

-- So does an intersection whose frames stay long. Members enter and leave in batches.
SELECT pg_temp.try(query) AS counts, pg_temp.buffers(query) < 36 * 95 * 2.5 AS is_few
FROM format('SELECT array_agg(DISTINCT n) FROM (SELECT cardinality(sliceset_intersect_agg(s) '
	'OVER (ORDER BY day, copy ROWS 11 PRECEDING)) AS n FROM days, generate_series(1, 6) AS copy) AS counts')
	AS query;
SELECT array_agg(DISTINCT 4194303 / step + 1) AS counts
FROM unnest('{3,12,60,20,60,30,210,42,168,56}'::integer[]) AS step;
CREATE TEMPORARY TABLE visits AS
SELECT n / 20000 AS hour, nullif(n * n % 9973 % (n / 9000 + 2) * n % 5003, 7) AS visitor
FROM generate_series(0::bigint, 99999) AS n;
SELECT hour, members::bigint[] = ARRAY(SELECT DISTINCT visitor FROM visits
	WHERE hour BETWEEN frames.hour - 1 AND frames.hour AND visitor IS NOT NULL ORDER BY 1) AS is_right
FROM (SELECT DISTINCT ON (hour) hour, sliceset_agg(visitor) OVER (ORDER BY hour RANGE 1 PRECEDING) AS members
	FROM visits) AS frames ORDER BY hour;

-- Sets that take turns at one place are each kept. So is one at many places.
\set turns 'SELECT sum((s @> n)::integer) FROM (SELECT n, n % 6 + 1 AS day FROM generate_series(0, 4194303, 701) AS n OFFSET 0) AS rows, LATERAL (SELECT s FROM days WHERE day = rows.day OFFSET 0) AS one'
SELECT pg_temp.try(:'turns') AS members, pg_temp.buffers(:'turns') - 5984 < 1500 AS are_kept;
SELECT count(*) FROM generate_series(0, 4194303, 701) AS n WHERE n % (n % 6 + 3) = 0;

-- If only half of them fit, that half stays. With no cache, none does.
SET slicing.cache_size = '1800kB';
SELECT pg_temp.buffers(:'turns') - 5984 AS half \gset
SET slicing.cache_size = 0;
SELECT pg_temp.try(:'turns') AS members,
	:half / (pg_temp.buffers(:'turns') - 5984.0) BETWEEN 0.4 AND 0.6 AS half_are_kept;

-- A set that has gone out of use makes way for the next.
SET slicing.cache_size = '700kB';
SELECT pg_temp.buffers('SELECT sum((s @> n)::integer) FROM days, '
	'LATERAL generate_series(day, 4194303, 2003) AS n') < 2000 AS each_is_kept_in_turn;

-- The cache stays within its size, and keeps no image once the query is over.
CREATE FUNCTION pg_temp.kept() RETURNS bigint LANGUAGE sql AS $$
	SELECT coalesce(sum(total_bytes), 0)::bigint / 1024 FROM pg_backend_memory_contexts
	WHERE name = 'slicing cache'
$$;
SET slicing.cache_size = '1200kB';
SELECT max(pg_temp.kept()) BETWEEN 1024 AND 1250 AS is_within
FROM generate_series(1, 20) AS n, days WHERE cardinality(s && sliceset_range(n, 4000000)) > 0;
BEGIN;
SELECT count(*) FROM generate_series(1, 20) AS n, days WHERE s @> n;
SELECT pg_temp.kept() < 300 AS images_are_gone;
COMMIT;
SET slicing.cache_size = 0;
SELECT pg_temp.kept() < 50 AS scratch_is_gone;
RESET slicing.cache_size;

-- Sets that are only listed once are not kept, and groups share their scratch.
SELECT max(kept) < 300 AS none_is_kept
FROM (SELECT unnest(s) AS member, day FROM days) AS members,
	LATERAL (SELECT pg_temp.kept() WHERE member = day + 2) AS probe (kept);
SET enable_sort = off;
SET work_mem = '64MB';
SELECT (jsonb_path_query_first(pg_temp.plan($$
	SELECT cardinality(sliceset_union_agg(sliceset_shift(s, n)))
	FROM (SELECT sliceset_agg(n) FROM generate_series(0, 6553599, 400) AS n) AS thin (s),
		generate_series(1, 300) AS n
	GROUP BY n % 100$$, 'ANALYZE'), '$."Peak Memory Usage"'))::integer < 25000 AS are_small;
RESET enable_sort;
RESET work_mem;
SET slicing.cache_size = 0;
RESET slicing.cache_size;

-- Partitions and rescans share one image, also of a compressed set.
CREATE TABLE spread (id integer PRIMARY KEY) PARTITION BY HASH (id);
DO $$ BEGIN
	FOR n IN 0 .. 15 LOOP
		EXECUTE format('CREATE TABLE spread_%s PARTITION OF spread '
			'FOR VALUES WITH (MODULUS 16, REMAINDER %1$s)', n);
	END LOOP;
END $$;
INSERT INTO spread SELECT generate_series(0, 4194303, 1000);
CREATE TABLE packed (s sliceset);
ALTER TABLE packed ALTER s SET STORAGE extended;
INSERT INTO packed SELECT s + 1 - 1 FROM days WHERE day = 1;
VACUUM ANALYZE spread, packed;
SET enable_seqscan = off;
SET jit = off;
SELECT count(*), max(pg_temp.kept()) BETWEEN 512 AND 700 AS is_one_image
FROM spread WHERE id <@ (SELECT s FROM days WHERE day = 1);
SELECT count(*), max(pg_temp.kept()) BETWEEN 512 AND 700 AS is_one_image
FROM spread WHERE id <@ (SELECT s FROM packed);
SELECT source, pg_temp.try(query) AS found,
	pg_temp.buffers(query) - pg_temp.buffers(replace(query, 'id <@', 'id + 0 <@')) < 300 AS is_as_cheap
FROM unnest('{days WHERE day = 1,packed}'::text[]) AS source,
	format('SELECT count((SELECT id FROM spread WHERE id = n AND id <@ (SELECT s FROM %s))) '
		'FROM generate_series(0, 999000, 1000) AS n', source) AS query;
RESET enable_seqscan;

-- No lock on a TOAST table outlasts the read, even between a cursor's rows.
BEGIN;
SELECT cardinality(a), cardinality((a || b) && c), a &&& d, length(a::text) FROM four;
SELECT cardinality(sliceset_union_agg(s)), cardinality(sliceset_intersect_agg(s)) FROM days;
DECLARE members CURSOR FOR SELECT unnest(a) FROM four;
MOVE 30000 IN members;
SELECT count(*) FROM pg_locks JOIN pg_class ON oid = relation
WHERE pid = pg_backend_pid() AND relnamespace = 'pg_toast'::regnamespace;
COMMIT;

-- A set in a variable outlives the table that it came from.
CREATE TABLE passing (s sliceset);
CREATE PROCEDURE pg_temp.define_loop(name text, query text) LANGUAGE plpgsql AS $define$
BEGIN
	EXECUTE format($$CREATE FUNCTION pg_temp.%I() RETURNS bigint LANGUAGE plpgsql
		SET plan_cache_mode = force_generic_plan SET enable_seqscan = off AS '
		DECLARE
			kept sliceset;
			item record;
			total bigint := 0;
		BEGIN
			INSERT INTO passing SELECT s && sliceset_range(0, 299999) FROM days WHERE day = 6;
			SELECT s INTO kept FROM passing;
			FOR item IN %s LOOP
				IF total = 0 THEN
					TRUNCATE passing;
				END IF;
				total := total + 1;
			END LOOP;
			RETURN total;
		END'$$, name, query);
END $define$;
CALL pg_temp.define_loop('unnested', 'SELECT unnest(kept)');
CALL pg_temp.define_loop('split', 'SELECT sliceset_split(kept, 10)');
CALL pg_temp.define_loop('scanned', 'SELECT id FROM spread WHERE id <@ kept');
SELECT pg_temp.unnested(), pg_temp.split(), pg_temp.scanned();

-- Errors and cancels in mid-stream leak nothing, and leave the cache sound.
CREATE FUNCTION pg_temp.fail_often() RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
	a sliceset := (SELECT a FROM four);
	b sliceset := (SELECT b FROM four);
BEGIN
	FOR n IN 1 .. 300 LOOP
		BEGIN
			PERFORM sliceset_page((a || b) - d, -n) FROM (SELECT d FROM four) AS other;
		EXCEPTION WHEN invalid_parameter_value THEN
		END;
		BEGIN
			PERFORM cardinality(sliceset_union_agg(s)) / 0 FROM days WHERE day <= 2 AND n % 30 = 0;
		EXCEPTION WHEN division_by_zero THEN
		END;
	END LOOP;
	RETURN cardinality(a && b);
END $$;
SELECT pg_temp.fail_often();
SELECT pg_temp.memory() AS before \gset
SELECT pg_temp.fail_often(), pg_temp.memory() - :before < 4000000 AS is_bounded_meanwhile;
BEGIN;
DECLARE keeps_the_cache CURSOR FOR SELECT a @> 0 FROM four;
MOVE keeps_the_cache;
SELECT call, pg_temp.try(format('SELECT sum(cardinality((a || b) && CASE '
	'WHEN n < %s OR pg_cancel_backend(pg_backend_pid()) THEN c END)) '
	'FROM four, generate_series(1, 9) AS n', call))
FROM generate_series(1, 3) AS call;
SELECT cardinality((a || b) && c) FROM four, generate_series(1, 3);
COMMIT;
SELECT pg_temp.memory() - :before < 300000 AS nothing_is_left;

-- Descending a btree of compressed sets takes no lasting memory.
CREATE TABLE keyed (s sliceset);
ALTER TABLE keyed ALTER s SET STORAGE extended;
INSERT INTO keyed SELECT (s && '{0..50000}') + (50000 + n) FROM days, generate_series(1, 50) AS n
WHERE day = 6;
CREATE INDEX ON keyed (s);
SET enable_seqscan = off;
SELECT bool_and(pg_column_compression(s) IS NOT NULL) AS are_compressed FROM keyed;
SELECT max(memory) - min(memory) < 200000 AS is_level FROM (
	SELECT CASE WHEN n % 1000 = 1 THEN pg_temp.memory() END AS memory
	FROM generate_series(1, 3001) AS n
	WHERE NOT EXISTS (SELECT FROM keyed WHERE s = sliceset_range(n, n) OFFSET 0)) AS probes;

DROP VIEW four;
DROP TABLE days, spread, packed, passing, keyed;
