\i sql/include/helpers.sql
\i sql/include/shapes.sql

-- The same sets, stored in every way
CREATE TABLE stored (name text, form text, s sliceset);
CREATE TABLE packer (name text, s sliceset);
INSERT INTO shapes
SELECT 'regular ' || n, members, members::sliceset
FROM unnest('{3000,400000}'::integer[]) AS n,
	LATERAL (SELECT ARRAY(SELECT generate_series(0::bigint, 5 * n, 5))) AS lists (members);
INSERT INTO stored SELECT name, 'external', members FROM shapes;
ALTER TABLE packer ALTER s SET STORAGE extended;
INSERT INTO packer SELECT name, members FROM shapes;
INSERT INTO stored SELECT name, 'compressed', s FROM packer;

-- Compressed values stay so in an external column, in the row and outside it.
SELECT name, pg_column_size(s) < 2000 AS is_in_row FROM stored
WHERE pg_column_compression(s) IS NOT NULL AND name LIKE 'regular%' ORDER BY name;
SELECT pg_column_size(s) - length(sliceset_send(s)) AS header_bytes FROM stored
WHERE form = 'external' AND name IN ('few', 'sparse', 'dense')
ORDER BY name;

CREATE FUNCTION pg_temp.answers(s sliceset) RETURNS text LANGUAGE sql AS $$
	SELECT row(cardinality(s), sliceset_min(s), sliceset_max(s), s @> 70000,
		nth(s, 500), next_geq(s, 70001), prev_leq(s, 140000), sliceset_rank(s, 99999),
		sliceset_page(s, 3, 100), s && '{5,65536..65600,4294967295}',
		cardinality(s || '{1,70000}'), s @> '{70000,70005}', s &&& '{70001..70003}',
		sliceset_hash(s), sliceset_hash(s + 70001), sliceset_hash(s - 70000),
		md5(s::text), md5(sliceset_to_roaring(s)), ARRAY(SELECT unnest(s) LIMIT 3))::text
$$;
CREATE TEMPORARY TABLE wanted AS
SELECT name, pg_temp.answers(members::sliceset) AS answers FROM shapes;
SELECT form, count(*), bool_and(pg_temp.answers(s) = answers)
FROM stored JOIN wanted USING (name) GROUP BY form ORDER BY form;
SET slicing.cache_size = 0;
SELECT count(*), bool_and(pg_temp.answers(s) = answers) FROM stored JOIN wanted USING (name);
RESET slicing.cache_size;

-- An aggregate with no final function hands out its expanded state.
CREATE AGGREGATE pg_temp.expanded(bigint) (
	SFUNC = sliceset_agg_step, STYPE = sliceset, INITCOND = '{}');
SELECT count(*), bool_and(is_right) FROM (
	SELECT pg_temp.answers(pg_temp.expanded(member)) = min(answers) AS is_right
	FROM shape_members JOIN wanted USING (name) GROUP BY name) AS groups;

-- A set of 10 MB, and one of a tenth of that: 2,048 members in each chunk
CREATE TABLE big (id integer, s sliceset);
INSERT INTO big
SELECT id, sliceset_union_agg(sliceset_shift(pattern, chunk * 65536::bigint))
FROM (VALUES (1, 4400), (2, 440)) AS sizes (id, chunks),
	generate_series(0, chunks - 1) AS chunk,
	(SELECT sliceset_agg(n) FROM generate_series(0, 65535, 32) AS n) AS one (pattern)
GROUP BY id;
VACUUM ANALYZE big;
SELECT id, pg_column_size(s) > 10000000 AS has_10_mb, cardinality(s) FROM big ORDER BY id;

-- Point queries and small operands read a handful of its pages.
SELECT expression, pg_temp.try(query) AS answer, pg_temp.buffers(query) <= most AS is_few
FROM (VALUES ('cardinality(s)', 5), ('sliceset_min(s)', 20), ('sliceset_max(s)', 20),
	('s @> 160000000', 20), ('nth(s, 5000001)', 20), ('sliceset_rank(s, 160000000)', 20),
	('next_geq(s, 160000001)', 20), ('prev_leq(s, 160000031)', 20),
	('sliceset_page(s, 3, 5000000)', 30), ('s && ''{32,33,160000000}''', 40),
	('s &&& ''{33,160000001}''', 40), ('s @> ''{32,160000000}''', 40),
	('cardinality(s || ''{33,160000000}'')', 40), ('''{32,33}'' - s', 30),
	('s && ''{32,64}'' && ''{64,96}''', 30), ('ARRAY(SELECT unnest(s) LIMIT 2)', 20),
	('s = ''{1}''', 1), ('s < ''{1}''', 20)
) AS limits (expression, most),
	format('SELECT %s FROM big WHERE id = 1', expression) AS query;
SELECT pg_temp.buffers('SELECT sliceset_hash(s) FROM big WHERE id = 1') * 8000
	BETWEEN size AND size * 1.1 AS whole_set_is_read_once
FROM (SELECT pg_column_size(s) FROM big WHERE id = 1) AS sizes (size);

-- A repeated argument is fetched once, as long as the cache may hold it.
\set filter 'SELECT count(*) FROM generate_series(0, 22000000, 1100) AS n WHERE (SELECT s FROM big WHERE id = 2) @> n'
\set join 'SELECT count(*) FROM big, generate_series(0, 22000000, 1100) AS n WHERE id = 2 AND next_geq(s, n) = n'
SELECT pg_temp.try(query) AS count, pg_temp.buffers(query) < 1000 AS is_fetched_once
FROM unnest(ARRAY[:'filter', :'join']) AS query;
SET slicing.cache_size = '512kB';
SELECT pg_temp.try(:'filter') AS count, pg_temp.buffers(:'filter') < 1000 AS is_fetched_once;

-- The places in a query share one image, and its room is given back.
SET slicing.cache_size = '1500kB';
SELECT pg_temp.buffers(:'filter' || ' OR (SELECT s FROM big WHERE id = 2) @> n + 1') < 1000
	AS both_are_kept, pg_temp.buffers(:'filter') < 1000 AS one_is_kept;
RESET slicing.cache_size;

-- An UPDATE that changes nothing does not write the set again.
SELECT pg_temp.buffers('UPDATE big SET s = s + 32 - 33 WHERE id = 1') < 60 AS is_cheap;

-- The cache is never stale: a variable, a parameter, a row that is updated in
-- the same transaction, a table emptied and filled again, a rollback, a commit.
-- All the versions of the set have the same size.
CREATE TABLE versions AS SELECT s FROM big WHERE id = 2;
CREATE FUNCTION pg_temp.first_of(s sliceset) RETURNS bigint LANGUAGE plpgsql
AS 'BEGIN RETURN sliceset_min(s); END';
DO $$
DECLARE
	current sliceset;
	seen bigint[];
BEGIN
	FOR step IN 1 .. 6 LOOP
		UPDATE versions SET s = sliceset_shift(s, 1);
		IF step = 2 THEN
			SELECT sliceset_shift(s, 10) INTO current FROM versions;
			TRUNCATE versions;
			INSERT INTO versions VALUES (current);
		ELSIF step = 4 THEN
			ROLLBACK;
		ELSIF step = 3 THEN
			COMMIT;
		END IF;
		SELECT s INTO current FROM versions;
		seen := seen || ARRAY[sliceset_min(current), (SELECT pg_temp.first_of(s) FROM versions)];
	END LOOP;
	RAISE NOTICE '%', seen;
END $$;
SET plan_cache_mode = force_generic_plan;
PREPARE has(integer, integer) AS SELECT (SELECT s FROM big WHERE id = $1) @> $2 AS has;
EXECUTE has(1, 160000000);
EXECUTE has(2, 160000000);

-- A fetch that is cancelled leaves nothing half done in the cache.
CREATE FUNCTION pg_temp.size_with(s sliceset, x bigint) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
	result sliceset := s || sliceset_range(x, x);
BEGIN
	RETURN cardinality(result);
END $$;
\set SHOW_CONTEXT never
BEGIN;
SELECT pg_temp.size_with('{}', 0);
SAVEPOINT before_cancel;
SET statement_timeout = '2ms';
SELECT max(pg_temp.size_with(s, n)) FROM big, generate_series(1, 10000) AS n WHERE id = 1;
ROLLBACK TO before_cancel;
SELECT pg_temp.size_with(s, 1) FROM big WHERE id = 1;
COMMIT;

-- A cursor that stops in the middle of a set holds nothing.
BEGIN;
DECLARE members CURSOR WITH HOLD FOR SELECT unnest(s) FROM big WHERE id = 2 LIMIT 9000;
MOVE 4999 IN members;
FETCH members;
COMMIT;
DROP TABLE stored, packer, big, versions;
FETCH members;
