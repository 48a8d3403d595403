\i sql/include/helpers.sql
SET max_parallel_workers_per_gather = 0;

-- A few bytes of input buy no unbounded work or memory.
SELECT pg_temp.try(format($$SELECT '0..4294967295'::sliceset::%s[]$$, type))
FROM unnest('{bigint,integer,uint4}'::text[]) AS type;
SELECT pg_temp.try('SELECT sliceset_range(1, 134217726)::bigint[]');
SELECT cardinality((repeat('0..4294967295,', 200000) || '0')::sliceset);
SELECT cardinality(string_agg(n || '..' || 4294967295 - n, ',')::sliceset)
FROM generate_series(1, 200000) AS n;
SELECT length(sliceset_range(0, 4294967295)::text) < 1000000 AS full_set_prints_short;

-- A million groups of one member
SET work_mem = '1GB';
SET enable_sort = off;
SELECT plan -> 'HashAgg Batches' AS batches,
	(plan -> 'Peak Memory Usage')::bigint < 300 * 1000 AS is_under_300_mb
FROM pg_temp.plan('SELECT sliceset_agg(n) FROM (SELECT generate_series(1, 1000000)) AS g (n)
	GROUP BY n', 'ANALYZE') AS plan;

-- What a state adds to a group, against a state that is a plain number
CREATE FUNCTION pg_temp.bytes_per_group(aggregate text, members integer) RETURNS bigint
RETURN (pg_temp.plan(format('SELECT %s((n * 2654435761) %% 4294967296)
	FROM (SELECT generate_series(1::bigint, %s)) AS g (n) GROUP BY n %% 100000',
	aggregate, members * 100000), 'ANALYZE') -> 'Peak Memory Usage')::bigint * 1024 / 100000;
SELECT pg_temp.bytes_per_group('sliceset_agg', 8) - pg_temp.bytes_per_group('max', 8) <= 256
	AS few_members_are_small;

-- Larger states share a memory context, or adding groups would be quadratic.
SELECT count(s) AS groups, max(contexts) AS contexts FROM (
	SELECT sliceset_agg(n) AS s, CASE WHEN n / 100 = 7 THEN (
		SELECT count(*) FROM pg_backend_memory_contexts
		WHERE name = 'sliceset aggregate states' AND min(n) >= 0) END AS contexts
	FROM generate_series(0, 99999) AS n GROUP BY n / 100 OFFSET 0) AS sets;
RESET enable_sort;
RESET work_mem;

-- A large state takes at most three times its final size and 1 MB, whatever
-- the order and however many duplicates there are.
CREATE FUNCTION pg_temp.state_bytes(n bigint) RETURNS bigint LANGUAGE sql AS $$
	SELECT sum(total_bytes)::bigint FROM pg_backend_memory_contexts
	WHERE name = 'sliceset aggregate states'
$$;
SELECT input, pg_temp.try(format(
	'SELECT max(CASE WHEN n %% 20011 = 0 THEN pg_temp.state_bytes(n) END)
		<= 3 * length(sliceset_send(sliceset_agg(%s))) + 1048576
	FROM (SELECT generate_series(1::bigint, 1000000)) AS g (n)', input)) AS is_within
FROM unnest(ARRAY['n', 'n * 2654435761 % 4294967296', 'n * 7919 % 50000']) AS input;

-- Memory stays flat over ten million calls in one query, and over fetches.
CREATE TABLE stored AS
SELECT id, sliceset_agg(n * 37 + id) AS s
FROM generate_series(0, 1) AS id, generate_series(1, 20000 * (id + 1)) AS n GROUP BY id;
CREATE FUNCTION pg_temp.growth(expression text, calls integer) RETURNS text
RETURN pg_temp.try(format(
	'SELECT max(memory) - min(memory) < 200000 AND count(answer) = %2$s FROM (
		SELECT %1$s AS answer, CASE WHEN n %% (%2$s / 10) = 0 THEN pg_temp.memory() END AS memory
		FROM (SELECT generate_series(1, %2$s), (SELECT s FROM stored WHERE id = 0),
			(SELECT s FROM stored WHERE id = 1), ''{1,5}''::sliceset OFFSET 0) AS g (n, a, b, c)
	) AS calls', expression, calls));
SELECT pg_temp.growth('(a @> n)::integer + cardinality(c + n) + cardinality(b) + nth(c, 1)',
	2000000) AS is_flat;
SELECT pg_temp.growth('next_geq(CASE n % 2 WHEN 0 THEN a ELSE b END, n)', 100000) AS is_flat;
SELECT pg_temp.growth('cardinality(a && b && c) + sliceset_hash(a || b)', 2000) AS is_flat;
DROP TABLE stored;
