\i sql/include/helpers.sql
\i sql/include/shapes.sql

SELECT count(*), bool_and(cardinality(s) = cardinality(members)) AS cardinality,
	bool_and(sliceset_is_empty(s) = (members = '{}')) AS is_empty,
	bool_and(sliceset_min(s) IS NOT DISTINCT FROM members[1]) AS min,
	bool_and(sliceset_max(s) IS NOT DISTINCT FROM members[cardinality(members)]) AS max
FROM shapes;

-- Probes: the edges of every type, and members with their neighbours.
-- width_bucket is a binary search, and gives the rank.
CREATE TEMPORARY TABLE probes AS
SELECT name, x, rank, members[rank] AS at_or_below, members[rank + 1] AS above
FROM (SELECT name, members || '{}'::bigint[] AS members FROM shapes OFFSET 0) AS lists,
LATERAL (
	SELECT unnest('{-9223372036854775808,-4294967219,-1,0,255,256,65535,65536,131072,
		2147483647,2147483648,4294967295,4294967296,4294967373,9223372036854775807}'::bigint[])
	UNION ALL
	SELECT members[n] + step
	FROM generate_series(1, cardinality(members), cardinality(members) / 60 + 1) AS n,
		generate_series(-1, 1) AS step
) AS chosen (x), width_bucket(x, members) AS rank;

SELECT count(*) > 1500 AS are_many,
	bool_and(sliceset_rank(s, x) = rank) AS rank,
	bool_and(prev_leq(s, x) IS NOT DISTINCT FROM at_or_below) AS prev_leq,
	bool_and(next_geq(s, x) IS NOT DISTINCT FROM
		CASE WHEN is_member THEN x ELSE above END) AS next_geq,
	bool_and(nth(s, rank) IS NOT DISTINCT FROM at_or_below
		AND nth(s, rank + 1) IS NOT DISTINCT FROM above) AS nth,
	bool_and((s @> x) = is_member AND (x <@ s) = is_member) AS bigint,
	bool_and((s @> x::uint4) = is_member AND (x::uint4 <@ s) = is_member)
		FILTER (WHERE x BETWEEN 0 AND 4294967295) AS uint4,
	bool_and((s @> x::integer) = is_member AND (x::integer <@ s) = is_member)
		FILTER (WHERE x BETWEEN -1 AND 2147483647) AS integer,
	bool_and((s @> x::smallint) = is_member AND (x::smallint <@ s) = is_member)
		FILTER (WHERE x BETWEEN -1 AND 32767) AS smallint
FROM shapes JOIN probes USING (name),
	LATERAL (SELECT x IS NOT DISTINCT FROM at_or_below) AS found (is_member);

-- Pages, against LIMIT and OFFSET
CREATE INDEX ON shape_members (name, member);
SELECT count(*),
	bool_and(sliceset_page(s, size, skip, start)::bigint[] = ARRAY(
		SELECT member FROM shape_members AS m
		WHERE m.name = shapes.name AND member >= coalesce(start, 0)
		ORDER BY member LIMIT size OFFSET skip)) AS ascending,
	bool_and(sliceset_page(s, size, skip, start, true)::bigint[] = ARRAY(
		SELECT * FROM (
			SELECT member FROM shape_members AS m
			WHERE m.name = shapes.name AND member <= coalesce(start, 4294967295)
			ORDER BY member DESC LIMIT size OFFSET skip) AS page
		ORDER BY member)) AS descending
FROM shapes,
	(VALUES (0, 0), (1, 0), (7, 3), (300, 1000)) AS sizes (size, skip),
	unnest(ARRAY[NULL, -5, 65536, 100000, 4294967295, 4294967296, members[2]]) AS start;

-- The full set, and the extremes of every argument
\set least (-9223372036854775808)
\set most 9223372036854775807
CREATE TEMPORARY TABLE everything AS SELECT '0..4294967295'::sliceset AS s;
SELECT expression, pg_temp.try(format('SELECT %s FROM everything', expression)) AS result
FROM unnest(ARRAY['cardinality(s)', 'sliceset_rank(s, 4294967294)',
	'sliceset_rank(s, 4294967295)', 'nth(s, 0)', 'nth(s, 4294967296)', 'nth(s, 4294967297)',
	'nth(s, ' || :least || ')', 'nth(s, ' || :most || ')', 'nth(s, NULL)', 's @> -1',
	's @> (-1)::smallint', 'next_geq(s - 4294967295, 4294967295)',
	'next_geq(s - sliceset_range(5, 3000000000), 5)',
	'prev_leq(s - sliceset_range(5, 3000000000), 3000000000)',
	'sliceset_page(s, 2, 4000000000)', 'sliceset_page(s, 2, descending => true)',
	'sliceset_page(s, 2, skip => 4294967295, descending => true)',
	'sliceset_page(s, 2, NULL, NULL, NULL)', 'sliceset_page(s, NULL)', 'sliceset_page(NULL, 1)',
	'sliceset_page(s, -1)', 'sliceset_page(s, 1, -1)',
	format('cardinality(sliceset_page(s, %s, 1, %s))', :most, :least),
	format('cardinality(sliceset_page(s, %s, 1, %1$s, true))', :most),
	format('sliceset_page(s, %s, %1$s, %1$s)', :most),
	format('sliceset_page(s, %s, %1$s, %s, true)', :most, :least)]) AS expression;

-- unnest gives a member a call, and the planner knows how many there are.
SELECT unnest(s) FROM everything LIMIT 2;
SELECT query, pg_temp.plan(query) -> 'Plan Rows' AS estimate
FROM unnest(ARRAY[$$SELECT * FROM unnest('{1..12345}'::sliceset)$$,
	'SELECT unnest(sliceset_range(1, 77))',
	$$SELECT unnest((SELECT s FROM everything))$$]) AS query;
