-- A million rows with ten tags each, of 100,000 with Zipf's distribution.
-- Each query is planned and run anew for every call, as a client's would be.

SELECT setseed(0.5) AS unused, bench.has('roaring') AS has_roaring,
	bench.has('intarray') AS has_intarray \gset

CREATE TABLE tagged_arrays AS
SELECT id, ARRAY(
	SELECT DISTINCT floor(100000 ^ random())::integer
	FROM generate_series(1, 10) WHERE id > 0 ORDER BY 1) AS tags
FROM generate_series(1, 1000000) AS id;
CREATE TABLE tagged_sets AS SELECT id, tags::sliceset FROM tagged_arrays;
ALTER TABLE tagged_sets ADD PRIMARY KEY (id);
CREATE INDEX tagged_sets_gin ON tagged_sets USING gin (tags);
\if :has_intarray
CREATE INDEX tagged_arrays_gin ON tagged_arrays
USING gin (tags intarray.gin__int_ops);
\endif
\if :has_roaring
CREATE TABLE tagged_roaring AS SELECT id, rb_build(tags) AS tags FROM tagged_arrays;
\endif
VACUUM (FREEZE, ANALYZE);

CALL bench.record_size('GIN index of 1M rows', 'slicing', 'tagged_sets_gin');
CALL bench.record_size('GIN index of 1M rows', 'intarray', 'tagged_arrays_gin');

-- Lists of distinct numbers below a bound, in the text form of an array.
CREATE TABLE probes AS
SELECT kind, n, ARRAY(
	SELECT low + x * (high - low) / size + floor(random() * ((high - low) / size))
	FROM generate_series(0::bigint, size - 1) AS x WHERE n > 0)::integer[]::text AS list
FROM (VALUES ('rare', 2, 50000, 100000, 1000), ('many', 1000, 50000, 100000, 1),
		('ids', 1000, 1, 1000000, 100)) AS kinds (kind, size, low, high, count),
	generate_series(1, count) AS n;

-- The sum of a query's answers, with each list of a kind as its %L.
CREATE FUNCTION run_probes(wanted text, calls integer, query text) RETURNS numeric
LANGUAGE plpgsql AS $$
DECLARE
	members text;
	answer numeric;
	total numeric := 0;
BEGIN
	FOR members IN SELECT list FROM probes WHERE kind = wanted AND n <= calls LOOP
		EXECUTE format(query, members) INTO answer;
		total := total + coalesce(answer, 0);
	END LOOP;
	RETURN total;
END $$;

CREATE PROCEDURE compare_probes(
	work text, kind text, calls integer, VARIADIC queries text[])
LANGUAGE plpgsql AS $$
BEGIN
	FOR place IN 2 .. cardinality(queries) BY 2 LOOP
		queries[place] := format('SELECT run_probes(%L, %s, %L)',
			kind, calls, queries[place]);
	END LOOP;
	CALL bench.compare(work, calls, 'us', VARIADIC queries);
END $$;

\set ours 'SELECT sum(id) FROM tagged_sets WHERE tags && %L'
\set intarray 'SELECT sum(id) FROM tagged_arrays WHERE tags OPERATOR(intarray.&&) %L'
CALL compare_probes('overlap with two rare members', 'rare', 1000,
	'slicing', :'ours', 'intarray', :'intarray');
CALL compare_probes('overlap with two rare members, against a scan', 'rare', 3,
	'slicing', :'ours',
	'roaring', 'SELECT sum(id) FROM tagged_roaring WHERE tags && rb_build(%L)');
CALL compare_probes('overlap with 1,000 rare members', 'many', 1,
	'slicing', :'ours', 'intarray', :'intarray');

CALL compare_probes('1,000 rows by their ids', 'ids', 100,
	'slicing', 'SELECT sum(pg_column_size(tags)) FROM tagged_sets WHERE id <@ %L::sliceset',
	'array', 'SELECT sum(pg_column_size(tags)) FROM tagged_sets WHERE id = ANY (%L)');

-- With the ids already in their type, so that parsing them plays no part.
CREATE TABLE stored_ids AS
SELECT list::sliceset AS s, list::integer[] AS a FROM probes WHERE kind = 'ids';
ANALYZE stored_ids;
SELECT format('CALL bench.compare(%L, 100, %L, %L, %L, %L, %L)', work, 'us',
	'slicing', format(query, total, 'id <@ s'),
	'array', format(query, total, 'id = ANY (a)'))
FROM (VALUES ('1,000 rows by stored ids', 'sum(pg_column_size(tags))'),
		('1,000 index entries by stored ids', 'sum(id)')) AS works (work, total),
	(VALUES ('SELECT sum((SELECT %s FROM tagged_sets WHERE %s)) FROM stored_ids'))
		AS queries (query) \gexec

-- Two members in each of 200,000 sets, and query sets scattered among them.
CREATE TABLE spread AS
SELECT id, tags AS a, tags::sliceset AS s
FROM generate_series(1, 200000) AS id,
	LATERAL (SELECT ARRAY[id * 500, id * 500 + 7]) AS t (tags);
CREATE INDEX ON spread USING gin (s);
CREATE INDEX ON spread USING gin (a);
VACUUM (FREEZE, ANALYZE) spread;
INSERT INTO probes
SELECT size::text, n, ARRAY(
	SELECT 500 * (x * (200000 / size) + n) FROM generate_series(0, size - 1) AS x)::text
FROM unnest('{256,257,1000,5000}'::integer[]) AS size, generate_series(1, 5) AS n;

-- The planner would otherwise scan the table for the array.
CREATE FUNCTION sum_by_array(tags integer[]) RETURNS bigint
LANGUAGE sql SET enable_seqscan = off
AS 'SELECT sum(id) FROM spread WHERE a && tags';
SELECT format('CALL compare_probes(%L, %L, 5, %L, %L, %L, %L)',
	format('overlap with %s scattered members', size), size,
	'slicing', 'SELECT sum(id) FROM spread WHERE s && %L',
	'array', 'SELECT sum_by_array(%L)')
FROM unnest('{256,257,1000,5000}'::integer[]) AS size \gexec

\ir lib/plans.sql

DROP ROUTINE sum_by_array, run_probes, compare_probes;
DROP TABLE IF EXISTS tagged_arrays, tagged_sets, tagged_roaring, probes, stored_ids,
	spread;
