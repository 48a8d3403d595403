\i sql/include/helpers.sql
\i sql/include/shapes.sql

-- Every pair of shapes, against a join of their rows
CREATE TEMPORARY TABLE pairs AS
SELECT l.s AS a, r.s AS b, l.members AS a_members, r.members AS b_members, joined.*
FROM shapes AS l JOIN shapes AS r ON l.name <= r.name, LATERAL (
	SELECT coalesce(array_agg(x) FILTER (WHERE x = y), '{}')::sliceset AS in_both,
		coalesce(array_agg(coalesce(x, y)), '{}')::sliceset AS in_either,
		coalesce(array_agg(x) FILTER (WHERE y IS NULL), '{}')::sliceset AS in_a,
		coalesce(array_agg(y) FILTER (WHERE x IS NULL), '{}')::sliceset AS in_b,
		coalesce(array_agg(coalesce(x, y)) FILTER (WHERE x IS NULL OR y IS NULL), '{}')
			::sliceset AS in_one,
		count(x + y) AS n_both, count(*) AS n_either,
		count(*) - count(y) AS n_a, count(*) - count(x) AS n_b
	FROM unnest(l.members) AS x FULL JOIN unnest(r.members) AS y ON x = y
) AS joined;

SELECT count(*) AS pairs, count(*) FILTER (WHERE n_both > 0) > 25 AS many_overlap FROM pairs;
SELECT claim, pg_temp.try(format('SELECT bool_and(%s) FROM pairs', claim)) AS holds
FROM unnest(ARRAY[
	'(a && b) = in_both AND (b && a) = in_both',
	'(a || b) = in_either AND (b || a) = in_either',
	'a - b = in_a AND b - a = in_b',
	'(a # b) = in_one AND (b # a) = in_one',
	'sliceset_intersect_count(a, b) = n_both',
	'sliceset_union_count(a, b) = n_either',
	'sliceset_except_count(a, b) = n_a',
	'sliceset_except_count(b, a) = n_b',
	'sliceset_xor_count(a, b) = n_a + n_b',
	'sliceset_jaccard(a, b) = coalesce(n_both::float8 / nullif(n_either, 0), 1)',
	'(a &&& b) = (n_both > 0) AND (b &&& a) = (n_both > 0)',
	'(a @> b) = (n_b = 0) AND (a <@ b) = (n_a = 0)',
	'a @> in_both AND in_a <@ a AND in_either @> b AND NOT in_a &&& b',
	'(a = b) = (a_members = b_members) AND (a <> b) = (a_members <> b_members)',
	'(a < b) = (a_members < b_members) AND (a <= b) = (a_members <= b_members)',
	'(a > b) = (a_members > b_members) AND (a >= b) = (a_members >= b_members)',
	'sliceset_cmp(a, in_either) = sign(btarraycmp(a_members, in_either::bigint[]))'
]) AS claim;

-- Sets of billions of members, against multiranges
CREATE FUNCTION pg_temp.set_of(ranges int8multirange) RETURNS sliceset
RETURN (SELECT concat('{', string_agg(lower(r) || '..' || upper(r) - 1, ','), '}')::sliceset
	FROM unnest(ranges) AS r);
CREATE FUNCTION pg_temp.size_of(ranges int8multirange) RETURNS numeric
RETURN (SELECT coalesce(sum(upper(r) - lower(r)), 0) FROM unnest(ranges) AS r);
CREATE TEMPORARY TABLE huge AS
SELECT ranges, pg_temp.set_of(ranges) AS s FROM (
	SELECT range_agg(int8range(first, least(first + length, 4294967296)))
	FROM (SELECT n % 3, (random() * 4294967295)::bigint, (random() ^ 4 * 1e9)::bigint + 1
		FROM generate_series(1, 30) AS n) AS drawn (n, first, length)
	GROUP BY n
	UNION ALL VALUES ('{[0,4294967296)}'::int8multirange), ('{}'), ('{[4294901761,4294967296)}')
) AS sets (ranges);

SELECT count(*), bool_and((a.s && b.s) = pg_temp.set_of(a.ranges * b.ranges)) AS "and",
	bool_and((a.s || b.s) = pg_temp.set_of(a.ranges + b.ranges)) AS "or",
	bool_and(a.s - b.s = pg_temp.set_of(a.ranges - b.ranges)) AS "and not",
	bool_and((a.s # b.s) = pg_temp.set_of(a.ranges + b.ranges - a.ranges * b.ranges)) AS xor,
	bool_and(cardinality(a.s && b.s) = pg_temp.size_of(a.ranges * b.ranges)
		AND cardinality(a.s || b.s) = pg_temp.size_of(a.ranges + b.ranges)) AS counts,
	bool_and((a.s @> b.s) = (a.ranges @> b.ranges)
		AND (a.s &&& b.s) = (a.ranges && b.ranges)) AS tests
FROM huge AS a, huge AS b;

-- Shifts
CREATE TEMPORARY TABLE distances AS
SELECT unnest('{0,1,-1,256,65535,-65536,2147483648,4294967295,-4294967295,4294967296,
	-4294967296,9223372036854775807,-9223372036854775808}'::bigint[]) AS distance;
SELECT count(*), bool_and(sliceset_shift(s, distance)::bigint[] = ARRAY(
	SELECT m + distance FROM unnest(members) AS m
	WHERE m BETWEEN greatest(-distance::numeric, -1)::numeric(20) AND 4294967295::numeric - distance))
FROM shapes, distances WHERE cardinality(members) < 20000 OR abs(distance::numeric) = 1;
SELECT count(*), bool_and(sliceset_shift(s, distance) = pg_temp.set_of(coalesce((
	SELECT range_agg(int8range(lower(r) + distance, upper(r) + distance))
	FROM unnest(ranges) AS r), '{}') * '{[0,4294967296)}'))
FROM huge, distances WHERE distance IN (1, -65536, 2147483648);

-- One member more or less
SELECT count(*),
	bool_and(s + x = (members || x)::sliceset) AS added,
	bool_and(s - x = array_remove(members, x)::sliceset) AS removed
FROM shapes, unnest(ARRAY[0, 78, 65536, 70000, 2147483648, 4294967295, members[1],
	members[cardinality(members) / 2]]) AS x
WHERE x IS NOT NULL;

SELECT expression, pg_temp.try(format($$SELECT %s FROM CAST('{1,2}' AS sliceset) AS s$$,
	expression)) AS result
FROM unnest(ARRAY['s + 3::smallint + 4 + 5::bigint + 6::uint4', 's + -1', 's + 4294967297',
	's - -1', 's - 4294967297', 's + NULL::integer', 's || NULL', $$s || '{3}' && '{2,3}'$$,
	'sliceset_range(3, 5)', 'sliceset_range(4294967295, 4294967295)', 'sliceset_range(5, 3)',
	'sliceset_range(0, -1)', 'sliceset_range(-1, 3)', 'sliceset_range(0, 4294967296)',
	's # sliceset_range(2, 4)']) AS expression;

-- Sorting, grouping and joining, by btree and by hash
CREATE TEMPORARY TABLE twice AS
SELECT name, members, s FROM shapes UNION ALL SELECT name, members, s::text::sliceset FROM shapes;
SELECT array_agg(name ORDER BY s) = array_agg(name ORDER BY members) AS is_sorted,
	count(DISTINCT s), count(DISTINCT sliceset_hash(s)) AS hashes,
	count(DISTINCT sliceset_hash_extended(s, 1)) AS seeded_hashes,
	bool_and(sliceset_hash(s)::bit(32) = sliceset_hash_extended(s, 0)::bit(32)) AS seed_0
FROM twice;
\set grouping 'SELECT count(*) FROM (SELECT s FROM twice UNION SELECT s FROM shapes) AS sets'
\set joining 'SELECT count(*) FROM twice JOIN shapes USING (s)'
SET enable_nestloop = off;
SET enable_hashagg = off;
SET enable_hashjoin = off;
SELECT pg_temp.try(:'grouping') AS sets, pg_temp.plan_has(:'grouping', 'Sort') AS sorts,
	pg_temp.try(:'joining') AS matches, pg_temp.plan_has(:'joining', 'Merge Join') AS merges;
SET enable_hashagg = on;
SET enable_hashjoin = on;
SET enable_sort = off;
SELECT pg_temp.try(:'grouping') AS sets, pg_temp.plan_has(:'grouping', 'Sort') AS sorts,
	pg_temp.try(:'joining') AS matches, pg_temp.plan_has(:'joining', 'Hash Join') AS hashes;
CREATE INDEX by_hash ON twice USING hash (s);
SET enable_seqscan = off;
SELECT count(*), bool_and(ARRAY(SELECT name FROM twice WHERE twice.s = shapes.s)
	= ARRAY[name, name]) FROM shapes;
