-- sliceset64 against roaringbitmap64 on sparse ids, and against sliceset on
-- posting lists. "snowflake" ids have the milliseconds of a year above bit 22, 5
-- random bits at bit 12 and 2 at bit 0; "hashes" are any 64 bits. Each set is
-- 100,000 out of a pool of a million.

SELECT setseed(0.75) AS unused, bench.has('roaring') AS has_roaring \gset

CREATE TEMPORARY TABLE wide_pool AS
SELECT floor(random() * 365 * 86400000)::bigint << 22
		| (floor(random() * 32)::bigint << 12) | floor(random() * 4)::bigint AS snowflake,
	hashint8extended(n, 0) AS hashes
FROM generate_series(1::bigint, 1000000) AS n;

CREATE TABLE wide_arrays AS
SELECT k, snowflake, hashes FROM generate_series(1, 5) AS k, LATERAL (
	SELECT array_agg(snowflake) AS snowflake, array_agg(hashes) AS hashes
	FROM (SELECT * FROM wide_pool ORDER BY random() + k LIMIT 100000) AS drawn) AS lists;
CREATE TABLE wide_ids AS SELECT unnest(snowflake) AS id FROM wide_arrays;
CREATE TABLE wide_probes AS SELECT snowflake AS x FROM wide_pool LIMIT 10;

SELECT format('CREATE TABLE %I AS SELECT k, %s(snowflake) AS snowflake, %2$s(hashes) AS hashes '
	'FROM wide_arrays', 'wide_' || system, builder)
FROM (VALUES ('slicing', 'sliceset64'), ('roaring', 'rb64_build')) AS systems (system, builder)
WHERE bench.has(system) \gexec
VACUUM (FREEZE, ANALYZE) wide_ids, wide_probes, wide_slicing;

CREATE FUNCTION pg_temp.number_from(query text, OUT number float8) LANGUAGE plpgsql
AS 'BEGIN EXECUTE query INTO number; END';

SELECT format('CALL bench.record(%L, %L, %s, %L)', ids || ': bytes a member', system,
	pg_temp.number_from(
		format('SELECT avg(length(%s)) / 100000 FROM wide_%s', format(bytes, ids), system)), 'B')
FROM unnest('{snowflake,hashes}'::text[]) AS ids,
	(VALUES ('slicing', 'sliceset64_send(%s)'), ('roaring', '%s::bytea')) AS systems (system, bytes)
WHERE bench.has(system) \gexec

SELECT format('CALL bench.compare(%L, %s, %L, %L, %L, %L, %L)', 'snowflake: ' || work, calls, unit,
	'slicing', format(query, ours, 'wide_slicing'), 'roaring', format(query, theirs, 'wide_roaring'))
FROM (VALUES (
	'SELECT %s FROM (SELECT l.snowflake AS a, r.snowflake AS b FROM %s l JOIN %2$s r ON r.k = l.k + 1) p',
	'SELECT %s FROM (SELECT snowflake AS s FROM %s) sets, wide_probes')) AS queries (pairs, probes),
LATERAL (VALUES
	('cardinality(a && b)', 4, 'ms', pairs, 'sum(cardinality(a && b))', 'sum(rb64_and_cardinality(a, b))'),
	('a && b', 4, 'ms', pairs, 'count(a && b)', 'count(a & b)'),
	('a || b', 4, 'ms', pairs, 'count(a || b)', 'count(a | b)'),
	('s @> x', 50, 'us', probes, 'sum((s @> x)::integer)', 'sum((s @> x)::integer)'),
	('aggregate of 500,000 rows', 1, 'ms', 'SELECT %s FROM wide_ids',
		'sliceset64_max(sliceset64_agg(id))', 'rb64_max(rb64_build_agg(id))')
) AS works (work, calls, unit, query, ours, theirs) \gexec

DROP TABLE IF EXISTS wide_arrays, wide_ids, wide_probes, wide_slicing, wide_roaring;

-- The posting lists, moved so that 2^32 lies in their middle.
\ir lib/lists.sql
SELECT 4294967296 - (max(sliceset_max(s)) >> 17 << 16) AS distance FROM lists \gset
CREATE TABLE lists_wide (term integer PRIMARY KEY, s sliceset64 NOT NULL);
INSERT INTO lists_wide SELECT term, sliceset64_shift(s::sliceset64, :distance) FROM lists;
VACUUM (FREEZE, ANALYZE) lists_wide;

SELECT format('CALL bench.record(%L, %L, %s, %L)', 'lists across 2^32: size', system, bytes / 1e6, 'MB')
FROM (SELECT 'slicing', sum(length(sliceset64_send(s))) FROM lists_wide
	UNION ALL SELECT 'sliceset', sum(length(sliceset_send(s))) FROM lists) AS sizes (system, bytes) \gexec

SELECT format('CALL bench.compare(%L, %s, %L, %L, %L, %L, %L)', 'lists across 2^32: ' || work, calls, 'us',
	'slicing', format(query, format(total, :distance), 'lists_wide', calls),
	'sliceset', format(query, format(total, 0), 'lists', calls))
FROM (VALUES ('SELECT %s FROM choices JOIN %s l ON l.term = a JOIN %2$s r ON r.term = b WHERE choice <= %s'))
	AS queries (query),
(VALUES
	('cardinality(a && b)', 1000, 'sum(cardinality(l.s && r.s))'),
	('a && b', 1000, 'count(l.s && r.s)'),
	('a || b', 500, 'count(l.s || r.s)'),
	('s @> x', 10000, 'sum((l.s @> (x + %s::bigint))::integer)'),
	('nth', 10000, 'sum(nth(l.s, n) - %s)')
) AS works (work, calls, total) \gexec

DROP TABLE lists_wide;
