\i sql/include/helpers.sql
\i sql/include/shapes.sql

-- Nine days that overlap, with chunks of every kind. The rows are the reference.
CREATE TABLE visits AS
SELECT day, member
FROM (SELECT DISTINCT member FROM shape_members WHERE name <> 'full chunk') AS users,
	generate_series(1, 9) AS day
WHERE CASE WHEN member BETWEEN 65536 AND 131071 THEN hashint8(member * 16 + day) % (day * day) = 0
	ELSE hashint8(member / 50 * 16 + day) % 3 <> 0 END
UNION
SELECT day, generate_series(393216, 458760) FROM generate_series(4, 5) AS day;
CREATE TABLE days AS
SELECT day, array_agg(member)::sliceset AS s FROM visits GROUP BY day
UNION ALL VALUES (10, '{}'::sliceset), (11, NULL);
CREATE TEMPORARY TABLE counted AS
SELECT member, count(*) AS times, array_agg(day ORDER BY day) AS sources FROM visits GROUP BY member;
SELECT string_agg(DISTINCT kind, ' ') AS kinds
FROM days, sliceset_stats(s) WHERE level = 'chunk' AND count > 0;

-- At least k of the sets
CREATE TEMPORARY TABLE thresholds AS
SELECT k, ARRAY(SELECT member FROM counted WHERE times >= k ORDER BY 1) AS expected
FROM unnest('{1,2,3,4,7,8,9,10,9223372036854775807}'::bigint[]) AS k;
SELECT k, cardinality(expected),
	(SELECT sliceset_at_least_agg(s, k) FROM days)::bigint[] = expected AS agrees
FROM thresholds ORDER BY k;

-- Many small rows, in groups whose states stay flat and in groups that outgrow that
CREATE TABLE baskets AS
SELECT n, n % 40 AS shop, ARRAY(
	SELECT DISTINCT abs(hashint4(n * 4 + i)) % (2 + (n % 40) ^ 2)::bigint * (1 + n % 2 * 9000)
	FROM generate_series(1, n % 7 % 4) AS i) AS items
FROM generate_series(1, 6000) AS n;
CREATE TEMPORARY TABLE popular AS
SELECT shop, array_agg(item ORDER BY item) AS items
FROM (SELECT shop, item FROM baskets, unnest(items) AS item
	GROUP BY 1, 2 HAVING count(*) >= 1 + (39 - shop) / 8) AS sold
GROUP BY shop;
CREATE TEMPORARY VIEW basket_check AS
SELECT count(*) AS shops, count(*) FILTER (WHERE found::bigint[] = items) AS agree
FROM (SELECT shop, sliceset_at_least_agg(items::sliceset, 1 + (39 - shop) / 8) AS found
	FROM baskets GROUP BY shop) AS ours
JOIN popular USING (shop);
TABLE basket_check;

SELECT sliceset_at_least_agg(s, 2) AS no_rows FROM days WHERE false;
SELECT sliceset_at_least_agg(s, 1) AS only_null FROM days WHERE s IS NULL;
SELECT cardinality(found), sliceset_min(found), sliceset_max(found)
FROM (SELECT sliceset_at_least_agg(sliceset_range(100 * n, 4294967295 - n), 3)
	FROM generate_series(0, 6) AS n) AS nearly_all (found);

SELECT k, frame, pg_temp.try(format('SELECT sliceset_at_least_agg(s, %s) %s FROM days', k, frame))
FROM unnest(ARRAY['0', '-1', 'NULL', 'least(day, 2)', 'CASE WHEN s IS NULL THEN 3 ELSE 2 END']) AS k,
	unnest(ARRAY['', 'OVER (ORDER BY day ROWS BETWEEN 1 PRECEDING AND 20 FOLLOWING)']) AS frame;

-- In parallel, and by partition
CREATE TABLE spread (day integer, s sliceset) PARTITION BY LIST ((day % 2));
CREATE TABLE spread_even PARTITION OF spread FOR VALUES IN (0);
CREATE TABLE spread_odd PARTITION OF spread FOR VALUES IN (1);
INSERT INTO spread TABLE days;
BEGIN;
SET LOCAL enable_partitionwise_aggregate = on;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SELECT pg_temp.plan(query)::text ~ 'Gather' AND pg_temp.plan(query)::text ~ '"Partial"' AS is_parallel
FROM unnest(ARRAY['SELECT sliceset_at_least_agg(s, 3) FROM spread',
	'SELECT shop, sliceset_at_least_agg(items::sliceset, 2) FROM baskets GROUP BY shop']) AS query;
CREATE TABLE in_parallel AS
SELECT ARRAY[sliceset_at_least_agg(s, 1), sliceset_at_least_agg(s, 2),
	sliceset_at_least_agg(s, 3), sliceset_at_least_agg(s, 4)] AS found FROM spread;
SELECT k, found[k]::bigint[] = expected AS agrees FROM in_parallel, thresholds WHERE k <= 4 ORDER BY k;
CREATE TABLE by_shop AS
SELECT shop, sliceset_at_least_agg(items::sliceset, 1 + (39 - shop) / 8) AS found
FROM baskets GROUP BY shop;
SELECT count(*) FILTER (WHERE found::bigint[] = items) AS agree FROM by_shop JOIN popular USING (shop);
SELECT sliceset_at_least_agg(s, 1 + day % 2) FROM spread;
ROLLBACK;

-- As a window: running, sliding, and sliding ahead until it is empty
SELECT day, running::bigint[] = expected[1]::bigint[] AS running,
	sliding::bigint[] = expected[2]::bigint[] AS sliding,
	ahead::bigint[] = expected[3]::bigint[] AS ahead
FROM (
	SELECT day, sliceset_at_least_agg(s, 3) OVER (ORDER BY day) AS running,
		sliceset_at_least_agg(s, 2) OVER (ORDER BY day ROWS 3 PRECEDING) AS sliding,
		sliceset_at_least_agg(s, 1) OVER (ORDER BY day ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING) AS ahead
	FROM days
) AS windows, LATERAL (
	SELECT array_agg(ARRAY(
		SELECT member FROM counted
		WHERE times >= k AND sources[1] <= last AND sources[times] >= first
			AND width_bucket(last, sources) - width_bucket(first - 1, sources) >= k
		ORDER BY member)::text)
	FROM (VALUES (1, day, 3), (day - 3, day, 2), (day + 1, day + 2, 1)) AS frames (first, last, k)
) AS reference (expected)
ORDER BY day;
SELECT count(*) AS frames, count(*) FILTER (WHERE found::bigint[] = ARRAY(
	SELECT item FROM baskets AS b, unnest(items) AS item WHERE b.n BETWEEN w.n - 99 AND w.n
	GROUP BY item HAVING count(*) >= 2 ORDER BY item)) AS agree
FROM (SELECT n, sliceset_at_least_agg(items::sliceset, 2) OVER (ORDER BY n ROWS 99 PRECEDING) AS found
	FROM baskets WHERE n <= 1000) AS w
WHERE n % 10 = 0;

-- A state is a bytea, which anybody can make up.
SELECT what, pg_temp.try(format('SELECT sliceset_at_least_agg_final(%L)', state))
FROM (VALUES
	('k = 2, and {7} at level 1', '\x0200000000000000 01 0e000000 0111000000000000 0000 0008 0700'),
	('no k', '\x02'),
	('k = 0', '\x0000000000000000'),
	('half an entry', '\x0200000000000000 00 01'),
	('a set cut short', '\x0200000000000000 00 02000000 01'),
	('too high a level', '\x0200000000000000 02 01000000 01'),
	('no set', '\x0200000000000000 00 01000000 ff'),
	('k = 2, and 7 once and 8..9 twice', '\x0200000000000000 ff 0702 010501'),
	('half a run', '\x0200000000000000 ff 0705'),
	('a member twice', '\x0200000000000000 ff 0702 0002'),
	('too large a member', '\x0200000000000000 ff ffffffff0f 03 01'),
	('too high a count', '\x0200000000000000 ff 0706'),
	('too many runs', '\x0200000000000000 ff' || repeat('0202', 57))) AS states (what, state);

-- The state of a few members is small, however many rows brought them.
CREATE AGGREGATE pg_temp.state(sliceset, bigint) (SFUNC = sliceset_at_least_agg_step, STYPE = bytea);
SELECT length(state) < 128 AS is_small, sliceset_at_least_agg_final(state), sliceset_at_least_agg_count(state)
FROM (SELECT pg_temp.state(sliceset_range(n % 5, n % 5 + 1) + least(n, 9), 7)
	FROM generate_series(1, 1000) AS n) AS few (state);
-- So it is with counts of many digits: ten members far apart, or eight of 64 bits.
CREATE AGGREGATE pg_temp.state(sliceset64, bigint)
	(SFUNC = sliceset64_at_least_agg_step, STYPE = bytea);
SELECT length(narrow) < 128 AS is_small, sliceset_at_least_agg_final(narrow),
	length(wide) < 128 AS is_small, sliceset64_at_least_agg_final(wide)
FROM (SELECT
		pg_temp.state(ARRAY(SELECT i * 400000000::bigint FROM generate_series(1, 10) AS i
			WHERE n % i = 0)::sliceset, 3000),
		pg_temp.state(ARRAY(SELECT (i - 5) * 2000000000000000000 FROM generate_series(1, 8) AS i
			WHERE n % i = 0)::sliceset64, 3000)
	FROM generate_series(1, 9000) AS n) AS few (narrow, wide);

-- Only a state on its way between Citus nodes prints packed, not an aggregate's result.
CREATE AGGREGATE pg_temp.printed(sliceset) (SFUNC = sliceset_union, STYPE = sliceset, FINALFUNC = sliceset_out);
SELECT pg_temp.printed('{1,2}'), pg_temp.printed('{3}') OVER ();

-- Frequencies and regions
SELECT times, cardinality(members), members::bigint[] = expected AS agrees
FROM sliceset_frequencies(ARRAY(SELECT s FROM days ORDER BY day))
FULL JOIN (SELECT times, array_agg(member ORDER BY member) AS expected FROM counted GROUP BY times) AS plain
	USING (times)
ORDER BY times;
SELECT count(*) AS regions, count(*) FILTER (WHERE members::bigint[] = expected) AS agree
FROM sliceset_regions(ARRAY(SELECT s FROM days ORDER BY day))
FULL JOIN (SELECT sources, array_agg(member ORDER BY member) AS expected FROM counted GROUP BY sources) AS plain
	USING (sources);
SELECT count(*) AS counts, count(*) FILTER (WHERE members::bigint[] = expected) AS agree
FROM sliceset_frequencies(ARRAY(SELECT items::sliceset FROM baskets))
FULL JOIN (SELECT times, array_agg(item ORDER BY item) AS expected
	FROM (SELECT item, count(*) AS times FROM baskets, unnest(items) AS item GROUP BY item) AS sold
	GROUP BY times) AS plain USING (times);

-- The most sets that regions takes, and one more
SELECT count(*) AS regions, count(*) FILTER (WHERE members::bigint[] = expected) AS agree
FROM sliceset_regions(ARRAY(SELECT items::sliceset FROM baskets WHERE n <= 1024 ORDER BY n))
FULL JOIN (SELECT sources, array_agg(item ORDER BY item) AS expected
	FROM (SELECT item, array_agg(n ORDER BY n) AS sources FROM baskets, unnest(items) AS item
		WHERE n <= 1024 GROUP BY item) AS sold
	GROUP BY sources) AS plain USING (sources);
SELECT pg_temp.try($$SELECT sliceset_regions(array_fill('{1}'::sliceset, '{1025}'))$$);

-- Positions count from 1 whatever the array's shape, and NULL is empty.
SELECT sets, ARRAY(SELECT sliceset_regions(sets)) AS regions, ARRAY(SELECT sliceset_frequencies(sets)) AS frequencies
FROM (VALUES ('{}'::sliceset[]), (NULL), ('{NULL,"{}"}'), ('[5:7]={"{1,2}",NULL,"{2,3}"}'),
	('{{"{1}","{2}"},{"{1}","{1}"}}')) AS arrays (sets);
SELECT sources, cardinality(members)
FROM sliceset_regions(ARRAY[sliceset_range(0, 3000000000), sliceset_range(1000000000, 4294967295)]);

DROP TABLE visits, days, baskets, spread CASCADE;
