\i sql/include/helpers.sql
\i sql/include/shapes.sql

-- No rows, or only nulls
SELECT sliceset_agg(x), sliceset_union_agg(s), sliceset_xor_agg(s), sliceset_intersect_agg(s)
FROM (VALUES (NULL::integer, NULL::sliceset, 1)) AS nulls (x, s, k)
GROUP BY GROUPING SETS ((), (k)) HAVING k IS NULL;
SELECT sliceset_agg(1), sliceset_union_agg('1'), sliceset_xor_agg('1'),
	sliceset_intersect_agg('1') WHERE false;

SELECT sliceset_agg(x::smallint), sliceset_agg(x), sliceset_agg(x + 4294967200),
	sliceset_agg((x + 2147483648)::uint4)
FROM unnest('{9,NULL,0,9,4}'::integer[]) AS x;

-- A value out of range fails, whether the state is still small or not.
SELECT pg_temp.try(format('SELECT sliceset_agg(CASE n WHEN %s THEN %s ELSE n END)
	FROM generate_series(1, 1000) AS n', at, value))
FROM (VALUES (1, -1), (900, -1), (900, 4294967297)) AS faults (at, value);

-- Every shape, in order, in reverse, and shuffled with duplicates
SELECT count(*), bool_and(up::bigint[] = members AND down = s AND shuffled = s)
FROM shapes JOIN (
	SELECT name, sliceset_agg(member ORDER BY member) AS up,
		sliceset_agg(member::uint4 ORDER BY member::uint4 DESC) AS down
	FROM shape_members GROUP BY name) AS sorted USING (name)
JOIN (
	SELECT name, sliceset_agg(member) AS shuffled
	FROM (SELECT * FROM shape_members, generate_series(1, 2) ORDER BY random()) AS mixed
	GROUP BY name) AS unsorted USING (name);

-- Rows with a member and a set. The sets overlap enough to intersect, and the
-- groups are on both sides of the size at which a state stops being flat.
CREATE TABLE events AS
SELECT n, floor(sqrt(n))::integer AS k, n % 3 AS part,
	CASE WHEN n % 17 > 0 THEN floor(random() * 200000)::integer END AS x,
	members, members::sliceset AS s
FROM generate_series(1, 1500) AS n, LATERAL (
	SELECT array_agg(DISTINCT m) AS members FROM (
		SELECT floor(random() * 150000)::bigint FROM generate_series(1, n % 7 * (n % 5))
		UNION ALL VALUES (7), (4294967295), (70000 + n / 40)) AS drawn (m)
	WHERE n % 19 > 0) AS lists;
ANALYZE events;

-- The four aggregates of the rows with these numbers, by counting members.
CREATE FUNCTION pg_temp.reference(numbers integer[]) RETURNS text LANGUAGE sql AS $$
	WITH chosen AS (SELECT x, members FROM events JOIN unnest(numbers) AS n USING (n)),
	counts AS (SELECT m, count(*) AS c FROM chosen, unnest(members) AS m GROUP BY m)
	SELECT row(
		ARRAY(SELECT DISTINCT x FROM chosen WHERE x IS NOT NULL ORDER BY x),
		ARRAY(SELECT m FROM counts ORDER BY m),
		ARRAY(SELECT m FROM counts WHERE c % 2 = 1 ORDER BY m),
		CASE WHEN EXISTS (TABLE counts) THEN ARRAY(SELECT m FROM counts
			WHERE c = (SELECT count(members) FROM chosen) ORDER BY m) END)::text
$$;

-- Runs them with the given modifier and query tail, and counts right answers.
CREATE FUNCTION pg_temp.query(modifier text, tail text) RETURNS text
RETURN format('SELECT array_agg(n) %1$s AS numbers, row(sliceset_agg(x) %1$s,
	sliceset_union_agg(s) %1$s, sliceset_xor_agg(s) %1$s,
	sliceset_intersect_agg(s) %1$s)::text AS answer FROM events %2$s', modifier, tail);
SELECT modifier, tail, pg_temp.try(format(
	$$SELECT count(*) FILTER (WHERE answer = pg_temp.reference(numbers)) || ' of ' || count(*)
	FROM (%s) AS answers$$, pg_temp.query(modifier, tail))) AS right
FROM (VALUES ('', ''), ('', 'GROUP BY k'), ('', 'GROUP BY n / 300'),
	('FILTER (WHERE part = 1)', 'GROUP BY k'),
	('', 'GROUP BY GROUPING SETS ((k), (part), ())'),
	('OVER (ORDER BY n)', 'WHERE n <= 120'),
	('OVER (ORDER BY k)', 'WHERE n <= 60'),
	('OVER (ORDER BY n ROWS BETWEEN 40 PRECEDING AND 2 FOLLOWING)', 'WHERE n <= 120'),
	('OVER (PARTITION BY part ORDER BY n ROWS 3 PRECEDING EXCLUDE CURRENT ROW)', 'WHERE n <= 60')
) AS forms (modifier, tail);

SELECT sliceset_agg(DISTINCT x), sliceset_xor_agg(s), sliceset_xor_agg(DISTINCT s),
	sliceset_union_agg(DISTINCT s), sliceset_intersect_agg(DISTINCT s)
FROM (VALUES (1, '{1,2}'::sliceset), (1, '{2,1}'), (5, '{2,3}')) AS given (x, s);

-- Large stored sets, and one of them alone
SELECT sliceset_union_agg(s)::bigint[] = ARRAY(
		SELECT DISTINCT member FROM shape_members ORDER BY member) AS "union",
	sliceset_xor_agg(s)::bigint[] = ARRAY(SELECT member FROM shape_members
		GROUP BY member HAVING count(*) % 2 = 1 ORDER BY member) AS xor,
	(sliceset_intersect_agg(s) FILTER (WHERE name IN ('busy', 'dense', 'full chunk')))::bigint[]
		= ARRAY(SELECT member FROM shape_members WHERE name IN ('busy', 'dense', 'full chunk')
			GROUP BY member HAVING count(*) = 3 ORDER BY member) AS "intersect",
	(sliceset_intersect_agg(s) FILTER (WHERE name = 'dense'))::bigint[]
		= max(members) FILTER (WHERE name = 'dense') AS alone,
	sliceset_intersect_agg(s) AS of_all
FROM shapes;

-- Intersections large enough to be expanded states: in groups, running, and
-- once empty. Set k is the numbers below 2^20 that k does not divide.
CREATE TEMPORARY TABLE sieves AS
SELECT k, sliceset_agg(n) AS s
FROM unnest('{3,5,7,11}'::integer[]) AS k, generate_series(0, 1048575) AS n
WHERE n % k <> 0 GROUP BY k UNION ALL VALUES (12, '{0}'::sliceset), (13, '{1}');
SELECT k, cardinality(sliceset_intersect_agg(s) OVER (ORDER BY k)) FROM sieves;
SELECT k < 6 AS is_low, cardinality(sliceset_intersect_agg(s))
FROM sieves WHERE k < 12 GROUP BY 1 ORDER BY 1;
DROP TABLE sieves;

-- Many sets whose union is dense, against counting the divisors of each number
CREATE TEMPORARY TABLE multiples AS
SELECT k, generate_series(k, 262143, k) AS m FROM generate_series(3, 200) AS k;
SELECT sliceset_union_agg(s ORDER BY k) = (SELECT array_agg(m)::sliceset FROM multiples)
		AS "union",
	sliceset_xor_agg(s ORDER BY k)::integer[] = ARRAY(
		SELECT m FROM multiples GROUP BY m HAVING count(*) % 2 = 1 ORDER BY m) AS xor
FROM (SELECT k, sliceset_agg(m) AS s FROM multiples GROUP BY k) AS sets;

-- In parallel. With n + 0 < 2, all the workers but one see no row.
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET max_parallel_workers_per_gather = 3;
CREATE FUNCTION pg_temp.in_parallel(tail text, OUT is_partial boolean, OUT is_right boolean)
LANGUAGE plpgsql AS $$
DECLARE
	query text := 'SELECT row(sliceset_agg(x), sliceset_union_agg(s), sliceset_xor_agg(s),
		sliceset_intersect_agg(s))::text AS answer FROM events ' || tail;
BEGIN
	is_partial := pg_temp.plan(query) @? '$.**."Partial Mode" ? (@ == "Partial")';
	EXECUTE 'CREATE TEMPORARY TABLE answers AS ' || query;
	EXECUTE format('SELECT ARRAY(TABLE answers ORDER BY 1)
		= ARRAY(SELECT pg_temp.reference(array_agg(n)) FROM events %s ORDER BY 1)', tail)
		INTO is_right;
	DROP TABLE answers;
END $$;
SELECT tail, is_partial, is_right
FROM unnest(ARRAY['', 'WHERE n + 0 < 2', 'WHERE n + 0 < 0', 'GROUP BY part']) AS tail,
	pg_temp.in_parallel(tail);
RESET ALL;

-- Partial states that meet in one process
CREATE TABLE parted (LIKE events) PARTITION BY RANGE (n);
CREATE TABLE parted_1 PARTITION OF parted FOR VALUES FROM (0) TO (700);
CREATE TABLE parted_2 PARTITION OF parted FOR VALUES FROM (700) TO (2000);
CREATE TABLE parted_3 PARTITION OF parted DEFAULT;
INSERT INTO parted TABLE events;
ANALYZE parted;
SET enable_partitionwise_aggregate = on;
\set by_part 'SELECT part, sliceset_agg(x) AS xs, sliceset_xor_agg(s) AS sets FROM parted GROUP BY part'
SELECT pg_temp.plan(:'by_part') ->> 'Partial Mode' AS mode;
SELECT count(*) FROM (:by_part INTERSECT
	SELECT part, sliceset_agg(x), sliceset_xor_agg(s) FROM events GROUP BY part) AS same;

-- The steps refuse to run by themselves, or on each other's states.
SELECT sliceset_agg_step('{1}', 2);
SELECT sliceset_union_agg_step('{1}', '{2}');
SELECT sliceset_agg_final('{1}'), sliceset_intersect_agg_step('{1,2}', '{2}');
CREATE AGGREGATE pg_temp.mixed(sliceset) (
	SFUNC = sliceset_union_agg_step, STYPE = sliceset, INITCOND = '{}',
	MSFUNC = sliceset_union_agg_step, MINVFUNC = sliceset_xor_agg_step,
	MSTYPE = sliceset, MINITCOND = '{}');
SELECT count(m) FROM (
	SELECT pg_temp.mixed(s) OVER (ORDER BY n ROWS 50 PRECEDING) AS m FROM events) AS moving;

DROP TABLE events, parted;
