\i sql/include/helpers.sql

-- Sets of every density at both ends of bigint and on each side of 0 and of
-- 2^32. The arrays are the reference.
CREATE TEMPORARY TABLE sets AS
SELECT row_number() OVER (ORDER BY middle, step)::integer AS id, a, a::sliceset64 AS s
FROM (
	SELECT middle, step, array_agg(x::bigint ORDER BY x)
	FROM unnest('{-9223372036854775808,0,4294967296,9223372036854775807}'::numeric[]) AS middle,
		(VALUES (1, 400), (3, 3000), (70001, 150), (3000000019, 100), (4e17, 20))
			AS spreads (step, reach),
		generate_series(middle - reach * step, middle + reach * step, step) AS x
	WHERE x BETWEEN -9223372036854775808 AND 9223372036854775807
		AND (x = middle OR md5(x::text) < 'e')
	GROUP BY 1, 2
	UNION ALL SELECT 0, 0, '{}'
) AS lists (middle, step, a);
CREATE TEMPORARY TABLE members AS SELECT id, unnest(a) AS m FROM sets;
CREATE INDEX ON members (id, m);
CREATE TEMPORARY TABLE probes AS
SELECT unnest('{-9223372036854775808,-9223372036854775807,-4294967297,-2,-1,0,1,2,4294967295,
	4294967296,4294967297,9223372036854775806,9223372036854775807}'::bigint[]) AS x;
ANALYZE sets, members, probes;

-- Forms and casts
SELECT count(*), bool_and(s::bigint[] = a) AS listed, bool_and(s::text = a::text) AS printed,
	bool_and(a::text::sliceset64 = s) AS parsed, bool_and(ARRAY(SELECT unnest(s)) = a) AS unnested,
	bool_and(sliceset64_from_roaring(sliceset64_to_roaring(s)) = s) AS roaring,
	bool_and(('ss64:' || translate(encode(sliceset64_send(s), 'base64'), E'\n', ''))::sliceset64 = s)
		AS packed,
	bool_and(s::int8multirange = coalesce(ranges, '{}') AND coalesce(ranges, '{}')::sliceset64 = s)
		AS ranges,
	bool_and((SELECT sum(bytes) FROM sliceset64_stats(s) WHERE level <> 'block')
		= length(sliceset64_send(s))) AS bytes
FROM sets, LATERAL (
	SELECT range_agg(int8range(m, nullif(m, 9223372036854775807) + 1)) FROM unnest(a) AS m
) AS runs (ranges);

SELECT query, pg_temp.try('SELECT ' || query) FROM unnest(ARRAY[
	$$'{0,4294967295}'::sliceset::sliceset64::sliceset$$,
	$$'{4294967296}'::sliceset64::sliceset$$,
	$$'{-1}'::sliceset64::sliceset$$,
	$$'{-2147483648,2147483647}'::sliceset64::integer[]$$,
	$$'{-2147483649}'::sliceset64::integer[]$$,
	$$'{-1}'::sliceset64::uint4[]$$,
	$$'{-3,2}'::smallint[]::sliceset64$$,
	$$'{9223372036854775808}'::sliceset64$$,
	$$'{-3..-5}'::sliceset64$$,
	$$'ss:gQ=='::sliceset64$$,
	$$'ss64:AQ=='::sliceset64$$,
	$$'{(,-9223372036854775806)}'::int8multirange::sliceset64$$,
	$$'{(,-9223372036854775808)}'::int8multirange::sliceset64$$,
	$$cardinality(sliceset64_range(1, 9223372036854775807))$$,
	$$cardinality(sliceset64_range(0, 9223372036854775807))$$,
	$$sliceset64_rank('{-9223372036854775808..5}', -1)$$,
	$$sliceset64_union_count('{-9223372036854775807..-1}', '{0}')$$,
	$$cardinality(sliceset64_union_agg('{0..9223372036854775807}'))$$,
	$$cardinality(sliceset64_at_least_agg('{0..9223372036854775807}', 1) OVER (ROWS 1 PRECEDING))$$,
	$$CASE WHEN count(*) = 0 THEN cardinality(sliceset64_xor_agg('{0..9223372036854775807}')) ELSE 7 END$$,
	$$CASE WHEN count(*) OVER () = 0 THEN cardinality(sliceset64_union_agg('{0..9223372036854775807}') OVER ()) ELSE 7 END$$,
	$$'{0..20000000}'::sliceset::text::sliceset64::int8multirange$$,
	$$sliceset64_sample('{-9223372036854775808..9223372036854775807}', 180000000, 1)$$,
	$$sliceset64_partition_member('{0..9223372036854775807}', 2147483647, 5)$$,
	$$sliceset64_jaccard('{-9223372036854775808..9223372036854775807}', '{0..9223372036854775807}')$$,
	$$sliceset64_next_absent('{5..9223372036854775807}', 5)$$]) AS query \g (format=unaligned)

-- The two widths never meet.
SELECT query, pg_temp.try('SELECT ' || query) FROM unnest(ARRAY[
	$$sliceset_union_many('{1}', '{1}'::sliceset64)$$,
	$$sliceset64_eval('$1 - $2', '{1}', '{1}'::sliceset)$$,
	$$sliceset64_at_least_agg_final('\x0100000000000000000100000001')$$,
	$$sliceset_at_least_agg_final('\x0100000000000000000100000081')$$]) AS query \g (format=unaligned)

-- Questions about one set
SELECT count(*), bool_and(s @> x = has AND x <@ s = has) AS contains,
	bool_and(sliceset64_rank(s, x) = rank) AS rank,
	bool_and(next_geq(s, x) IS NOT DISTINCT FROM a[rank + (NOT has)::integer]) AS next,
	bool_and(prev_leq(s, x) IS NOT DISTINCT FROM a[rank]) AS previous,
	bool_and(nth(s, rank) IS NOT DISTINCT FROM a[rank]) AS nth,
	bool_and((s - x)::bigint[] = array_remove(a, x)) AS removed,
	bool_and((s + x)::bigint[] = a[:rank - has::integer] || x || a[rank + 1:]) AS added,
	bool_and(sliceset64_page(s, 5, 2, x, true)::bigint[] = a[rank - 6:rank - 2]) AS page,
	bool_and((s && sliceset64_range(-9223372036854775808, x))::bigint[] = a[:rank]) AS cut,
	bool_and(sliceset64_shift(s, x)::bigint[] = ARRAY(SELECT m + x FROM unnest(a) AS m
		WHERE m::numeric + x BETWEEN -9223372036854775808 AND 9223372036854775807)) AS shifted
FROM sets, probes, LATERAL (
	SELECT count(*)::integer, x = ANY (a) FROM unnest(a) AS m WHERE m <= x) AS plain (rank, has);

SELECT bool_and(cardinality(s) = cardinality(a)) AS cardinality,
	bool_and((sliceset64_min(s), sliceset64_max(s)) IS NOT DISTINCT FROM (a[1], a[cardinality(a)])) AS ends,
	bool_and(ARRAY(SELECT (part, members::bigint[]) FROM sliceset64_split(s, 32))
		= ARRAY(SELECT (m >> 32, array_agg(m ORDER BY m)) FROM unnest(a) AS m GROUP BY m >> 32 ORDER BY 1))
		AS split,
	bool_and(sliceset64_sample(s, 9, id)::bigint[] <@ a
		AND cardinality(sliceset64_sample(s, 9, id)) = least(9, cardinality(a))) AS sample
FROM sets;

-- Every pair
SELECT count(*), bool_and((l.s && r.s)::bigint[] = common) AS intersect,
	bool_and((l.s || r.s)::bigint[] = either) AS union,
	bool_and((l.s - r.s)::bigint[] = rest) AS except,
	bool_and(cardinality(l.s # r.s) = cardinality(either) - cardinality(common)) AS xor,
	bool_and(((l.s || r.s) - (r.s - l.s) # (l.s && r.s))::bigint[] = rest) AS fused,
	bool_and(l.s &&& r.s = (common <> '{}') AND l.s <@ r.s = (rest = '{}')) AS tests,
	bool_and((l.s < r.s) = (l.a < r.a) AND (l.s = r.s) = (l.a = r.a)) AS order
FROM sets AS l, sets AS r, LATERAL (
	SELECT ARRAY(SELECT unnest(l.a) INTERSECT SELECT unnest(r.a) ORDER BY 1),
		ARRAY(SELECT unnest(l.a) UNION SELECT unnest(r.a) ORDER BY 1),
		ARRAY(SELECT unnest(l.a) EXCEPT SELECT unnest(r.a) ORDER BY 1) OFFSET 0
) AS plain (common, either, rest);

-- Aggregates, over frames that grow and that slide
SELECT bool_and(built = s) AS built FROM sets JOIN (
	SELECT id, sliceset64_agg(m ORDER BY md5(m::text)) FROM members GROUP BY id) AS groups (id, built)
	USING (id);

CREATE TEMPORARY VIEW frames AS
SELECT id, 99 AS back, sliceset64_union_agg(s) OVER w AS one, sliceset64_xor_agg(s) OVER w AS odd,
	sliceset64_intersect_agg(s) OVER w AS every, sliceset64_at_least_agg(s, 2) OVER w AS two,
	sliceset64_at_least_count_agg(s, 2) OVER w AS twos
FROM sets WINDOW w AS (ORDER BY id)
UNION ALL
SELECT id, 2, sliceset64_union_agg(s) OVER w, sliceset64_xor_agg(s) OVER w,
	sliceset64_intersect_agg(s) OVER w, sliceset64_at_least_agg(s, 2) OVER w,
	sliceset64_at_least_count_agg(s, 2) OVER w
FROM sets WINDOW w AS (ORDER BY id ROWS 2 PRECEDING);
SELECT count(*), bool_and(ARRAY[one, odd, every, two]::text[] = plain) AS sets,
	bool_and(twos = cardinality(plain[4]::bigint[])) AS counts
FROM frames AS f, LATERAL (
	SELECT ARRAY[array_agg(m ORDER BY m)::text,
		coalesce(array_agg(m ORDER BY m) FILTER (WHERE n % 2 = 1)::text, '{}'),
		coalesce(array_agg(m ORDER BY m) FILTER (WHERE n = least(f.id, back + 1))::text, '{}'),
		coalesce(array_agg(m ORDER BY m) FILTER (WHERE n >= 2)::text, '{}')]
	FROM (SELECT m, count(*) AS n FROM members WHERE id BETWEEN f.id - back AND f.id GROUP BY m) AS counts
) AS reference (plain);

SELECT sliceset64_agg(x) OVER (ORDER BY x ROWS 1 PRECEDING) FROM probes ORDER BY x LIMIT 3;

WITH holders AS (SELECT m, array_agg(id ORDER BY id) AS ids FROM members GROUP BY m)
SELECT ARRAY(SELECT (sources, members::bigint[]) FROM sliceset64_regions(every) ORDER BY 1)
		= ARRAY(SELECT (ids, array_agg(m ORDER BY m)) FROM holders GROUP BY ids ORDER BY 1) AS regions,
	ARRAY(SELECT (times, members::bigint[]) FROM sliceset64_frequencies(every) ORDER BY 1)
		= ARRAY(SELECT (cardinality(ids), array_agg(m ORDER BY m)) FROM holders
			GROUP BY cardinality(ids) ORDER BY 1) AS frequencies
FROM (SELECT array_agg(s ORDER BY id) AS every FROM sets) AS all_sets;

-- A set of 700 kB is read in parts, with the cache and without.
CREATE TABLE wide_stored AS
SELECT sliceset64_agg(n * 1000000000039 + n * n % 99991) AS s
FROM generate_series(-60000::bigint, 60000) AS n;
CREATE TEMPORARY VIEW stored_answers AS
SELECT bool_and(s @> m AND NOT s @> (m + 1) AND nth(s, n + 60001) = m AND prev_leq(s, m + 9) = m
	AND cardinality(s && sliceset64_range(m, 9223372036854775807)) = 60001 - n) AS found
FROM wide_stored, generate_series(-60000::bigint, 60000, 1200) AS n,
	LATERAL (SELECT n * 1000000000039 + n * n % 99991) AS members (m);
TABLE stored_answers;
SET slicing.cache_size = 0;
TABLE stored_answers;
RESET slicing.cache_size;
SELECT pg_temp.buffers('SELECT s @> 5 FROM wide_stored') * 4
	< pg_temp.buffers('SELECT sliceset64_hash(s) FROM wide_stored') AS is_partial;
DROP TABLE wide_stored CASCADE;

-- Fusing keeps to the type's own functions.
SELECT pg_temp.plan('SELECT ' || expression || ' FROM sets') #>> '{Output,0}' AS planned
FROM unnest(ARRAY['cardinality(s && s)', 'nth(s || s - s, 2)', 'cardinality(sliceset64_agg(id))',
	'cardinality((s || s)::sliceset)']) AS expression;

-- The GIN class, by keys, by a walk and in pieces
CREATE INDEX ON sets USING gin (s);
SET enable_seqscan = off;
SELECT query, pg_temp.plan_has(format('SELECT id FROM sets WHERE s %s', query), 'Bitmap Index Scan') AS indexed
FROM unnest(ARRAY['@> -1', $$&& '{-1}'$$, $$<@ '{-1}'$$]) AS query;
SELECT bool_and(ARRAY(SELECT id FROM sets WHERE s @> x ORDER BY 1)
	= ARRAY(SELECT id FROM members WHERE m = x ORDER BY 1)) AS member FROM probes;
SELECT bool_and(ARRAY(SELECT id FROM sets WHERE s &&& q.s ORDER BY 1) = ARRAY(
		SELECT DISTINCT l.id FROM members AS l JOIN members AS r USING (m) WHERE r.id = q.id ORDER BY 1))
		AS overlaps,
	bool_and(ARRAY(SELECT id FROM sets WHERE s @> sliceset64_page(q.s, 40) ORDER BY 1)
		= ARRAY(SELECT id FROM sets WHERE a @> q.a[:40] ORDER BY 1)) AS contains
FROM sets AS q;
SELECT count(*) FROM sets WHERE s && (SELECT '{(,)}'::int8multirange::sliceset64 - 0 - 1)
	AND s && '{9223372036854775500..9223372036854775807}';
RESET enable_seqscan;

-- Estimates are within a factor of two, at the ends of bigint too.
CREATE TEMPORARY TABLE events AS
SELECT id, ARRAY[-9223372036854775808 + n % 10, 9223372036854775807 - n % 50, id]::sliceset64 AS s
FROM generate_series(1::bigint, 10000) AS n, LATERAL (SELECT 4611686018427387904 + n * 3) AS ids (id);
ANALYZE events;
SELECT condition, actual, estimate BETWEEN actual / 2 AND actual * 2 AS is_close
FROM unnest(ARRAY['s @> -9223372036854775808', 's @> 9223372036854775807',
		$$s && '{9223372036854775800..9223372036854775807}'$$,
		$$s && '{4611686018427387904..4611686018427390904}'$$,
		$$id <@ '{-9223372036854775808..4611686018427390904}'::sliceset64$$]) AS condition,
	LATERAL (SELECT pg_temp.try('SELECT count(*) FROM events WHERE ' || condition)::integer,
		(pg_temp.plan('SELECT FROM events WHERE ' || condition) -> 'Plan Rows')::integer)
		AS counts (actual, estimate);
