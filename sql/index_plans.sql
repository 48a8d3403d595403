-- "id <@ set" gets the plans of "id = ANY (array)", and large sets better ones.
\i sql/include/helpers.sql
CREATE SCHEMA index_plans;
SET search_path = index_plans, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;

CREATE TABLE plain WITH (autovacuum_enabled = off) AS
SELECT id, id % 100 AS tenant, id / 100 AS item, id * 7 % 9973 AS owner,
	repeat('x', 40) AS body
FROM generate_series(0, 29999) id ORDER BY hashint4(id);
CREATE TABLE pairs AS TABLE plain;
CREATE TABLE hashed AS TABLE plain;
CREATE TABLE summed AS SELECT * FROM plain ORDER BY id;
CREATE TABLE ranges (LIKE plain) PARTITION BY RANGE (id);
CREATE TABLE hashes (LIKE plain) PARTITION BY HASH (id);
CREATE TABLE lists (LIKE plain) PARTITION BY LIST (tenant);
DO $$
BEGIN
	FOR n IN 0..9 LOOP
		EXECUTE format('CREATE TABLE ranges_%s PARTITION OF ranges
			FOR VALUES FROM (%s) TO (%s)', n, n * 3000, n * 3000 + 3000);
		EXECUTE format('CREATE TABLE hashes_%s PARTITION OF hashes
			FOR VALUES WITH (MODULUS 10, REMAINDER %1$s)', n);
		EXECUTE format('CREATE TABLE lists_%s PARTITION OF lists
			FOR VALUES IN (%1$s, %1$s + 40)', n);
	END LOOP;
END $$;
CREATE TABLE lists_rest PARTITION OF lists DEFAULT;
INSERT INTO ranges TABLE plain;
INSERT INTO hashes TABLE plain;
INSERT INTO lists TABLE plain;
CREATE UNIQUE INDEX ON plain (id);
CREATE INDEX ON plain (owner);
CREATE INDEX ON pairs (tenant, item);
CREATE INDEX ON hashed USING hash (id);
CREATE INDEX ON summed USING brin (id) WITH (pages_per_range = 4);
CREATE INDEX ON ranges (id);
CREATE INDEX ON hashes (id);
CREATE VIEW united AS TABLE plain UNION ALL TABLE ranges;
VACUUM ANALYZE plain, pairs, hashed, summed, ranges, hashes, lists;

-- Prepares a query in which "<x>" tests against x, and returns its EXECUTE. The
-- form says how the sets arrive; a generic plan takes the last as its parameter.
CREATE FUNCTION prepared(query text, form text, type text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
	test text := CASE type WHEN 'sliceset' THEN '<@ %s' ELSE '= ANY (%s::int[])' END;
	label text := 'q' || left(md5(concat(query, form, type)), 12);
	last text := (regexp_match(query, '.*<(\{[^}]*\})>'))[1];
BEGIN
	IF form = 'generic' THEN
		query := replace(query, format('<%s>', last), format(test, '$1'));
	END IF;
	query := regexp_replace(query, '<(\{[^}]*\})>', format(test, format(
		CASE form WHEN 'constant' THEN '%s' ELSE '(SELECT %s)' END,
		'''\1''::' || type)), 'g');
	IF NOT EXISTS (SELECT FROM pg_prepared_statements WHERE name = label) THEN
		EXECUTE format('PREPARE %s (%s) AS %s', label, type, query);
	END IF;
	RETURN format('EXECUTE %s (%L)', label, last);
END $$;
SET plan_cache_mode = force_generic_plan;
CREATE TABLE forms (place, form) AS
VALUES (1, 'constant'), (2, 'generic'), (3, 'subquery');

-- The nodes that ran.
CREATE FUNCTION nodes(query text) RETURNS SETOF jsonb LANGUAGE sql AS $$
	SELECT jsonb_path_query(pg_temp.plan(query, 'ANALYZE, VERBOSE'),
		'strict $.** ? (@."Actual Loops" > 0)')
$$;
CREATE FUNCTION scans(query text) RETURNS text LANGUAGE sql AS $$
	SELECT string_agg(DISTINCT concat(coalesce(n ->> 'Custom Plan Provider',
			replace(n ->> 'Node Type', 'Only ', '')),
		CASE WHEN n -> 'Table Scans' > '0' THEN ' and table' END), ', ')
	FROM nodes(query) n WHERE n ? 'Relation Name'
$$;
CREATE FUNCTION tables(query text) RETURNS text LANGUAGE sql AS $$
	SELECT string_agg(DISTINCT n ->> 'Relation Name', ' ') FROM nodes(query) n
	WHERE n ->> 'Node Type' <> 'ModifyTable'
$$;

-- Each gives the array's answer, from no more pages, and scans no whole table.
SELECT left(query, 64) AS query,
	bool_and(pg_temp.try(ours) = pg_temp.try(theirs)) AS same,
	bool_and(pg_temp.buffers(ours) <= 1.5 * pg_temp.buffers(theirs) + 4) AS few_pages,
	bool_and(scans(ours) !~ 'Seq|table') AS indexed
FROM unnest(ARRAY[
	'ranges WHERE id <{5,7000,29999}>',
	'hashes WHERE id <{5,7000,29999}>',
	'united WHERE id <{5,7000,29999}>',
	'plain WHERE id <{5,7000,29999}> OR owner = 7',
	'plain WHERE id <{5,7000}> OR owner <{7,8}>',
	'pairs WHERE tenant <{3,40,77}> AND item <{5,90,240}>',
	'pairs WHERE tenant IN (3, 40) AND item <{5,90,240}>',
	'pairs WHERE tenant <{3,40,77}> AND item = 77',
	'pairs WHERE tenant <{3}>',
	'plain WHERE owner < 20 AND id <{1,2,7000}>',
	'pairs WHERE tenant <{3,40,77}> AND item > 295',
	'(SELECT id FROM pairs WHERE tenant <{3,40}> ORDER BY tenant, item LIMIT 5) p',
	'hashed WHERE id <{5,7000,29999}>',
	'summed WHERE id <{5,7000,29999}>']) WITH ORDINALITY q (query, position),
	forms,
	prepared('SELECT sum(id) FROM ' || query, form, 'sliceset') ours,
	prepared('SELECT sum(id) FROM ' || query, form, 'int[]') theirs
GROUP BY query, position ORDER BY position;

-- Only the partitions that have members are read, however the set arrives.
SELECT query, array_agg(DISTINCT tables(prepared(query, form, 'sliceset'))) AS tables
FROM unnest(ARRAY[
	'SELECT FROM ranges WHERE id <{5,2999,9000,40000}>',
	'SELECT FROM ranges WHERE id <{8000..12000,29999..4294967295}>',
	'SELECT FROM ranges WHERE id <{7000}> OR id = 29999',
	'SELECT FROM ranges WHERE id <{}>',
	'UPDATE ranges SET owner = owner WHERE id <{7000}>',
	'SELECT FROM united WHERE id <{7000}>',
	'SELECT FROM lists WHERE tenant <{1,41,45}>',
	'SELECT FROM lists WHERE tenant <{9,10}>']) WITH ORDINALITY q (query, position), forms
GROUP BY query, position ORDER BY position;
SELECT form, tables(prepared('SELECT FROM hashes WHERE id <{5,6,7000}>', form, 'sliceset'))
	= (SELECT string_agg(DISTINCT tableoid::regclass::text, ' ') FROM hashes
		WHERE id IN (5, 6, 7000)) AS exactly
FROM forms ORDER BY place;

-- For a constant the others are not even opened, but for the first.
BEGIN;
SELECT count(*) FROM ranges WHERE id <@ '{7000,20000}';
SELECT relname FROM pg_locks JOIN pg_class ON oid = relation
WHERE pid = pg_backend_pid() AND relname ~ '^ranges_\d$' ORDER BY 1;
ROLLBACK;
SELECT remainder, sliceset_partition_member('{100..102}', 4, remainder)
	IS NOT DISTINCT FROM (SELECT min(id) FROM generate_series(100, 102) id
		WHERE satisfies_hash_partition('hashes'::regclass, 4, remainder, id)) AS same
FROM generate_series(0, 3) remainder;
SELECT pg_temp.try($$SELECT sliceset_partition_member('{1}', 0, 0)$$);

-- NULL in a later key column sends a row to the default partition.
CREATE TABLE keyed (a integer, b integer) PARTITION BY RANGE (a, b);
CREATE TABLE keyed_low PARTITION OF keyed FOR VALUES FROM (MINVALUE, MINVALUE) TO (10, 0);
CREATE TABLE keyed_high PARTITION OF keyed FOR VALUES FROM (10, 0) TO (20, 0);
CREATE TABLE keyed_rest PARTITION OF keyed DEFAULT;
INSERT INTO keyed VALUES (5, 1), (5, NULL), (15, NULL);
SELECT query, array_agg(pg_temp.try(prepared(query, form, 'sliceset'))) AS counts
FROM unnest(ARRAY['SELECT count(*) FROM keyed WHERE a <{5}>',
	'SELECT count(*) FROM keyed WHERE a <{5}> AND b IS NULL']) query, forms
GROUP BY query ORDER BY 2;

-- A tree with many levels on one key is pruned by the set's ends.
CREATE TABLE deep (id integer) PARTITION BY RANGE (id);
SELECT count(pg_temp.try(format('CREATE TABLE deep_%s PARTITION OF deep
	FOR VALUES FROM (%1$s0) TO (%s0) PARTITION BY RANGE (id);
	CREATE TABLE deep_%1$s_all PARTITION OF deep_%1$s DEFAULT; SELECT 1', n, n + 1)))
FROM generate_series(1, 20) n;
SELECT form, tables(prepared('SELECT FROM deep WHERE id <{35,55}>', form, 'sliceset'))
FROM forms ORDER BY place;

-- An index on the test itself is no index on the member.
CREATE INDEX hashed_flag ON hashed ((owner <@ '{7,14}'), tenant);
SELECT sum(id) FROM hashed WHERE owner <@ '{7,14}' AND (tenant <@ '{1}' OR tenant = 2);
SELECT form, pg_temp.try(prepared($$SELECT sum(id) FROM hashed
	WHERE owner <@ '{7,14}' AND tenant <{1,2}>$$, form, 'sliceset')) AS sum
FROM forms ORDER BY place;
DROP INDEX hashed_flag;

-- A constant set proves things about constraints and partial indexes.
CREATE TABLE old (CHECK (id < 1000)) INHERITS (summed);
CREATE TABLE new (CHECK (id >= 1000)) INHERITS (summed);
SELECT tables($$SELECT FROM summed WHERE id <@ '{5,999}'$$) AS listed,
	tables($$SELECT FROM summed WHERE id <@ '{1000..9999}'$$) AS bounded;
DROP TABLE old, new;
CREATE INDEX pairs_recent ON pairs (id) WHERE id > 29000;
SELECT scans($$SELECT * FROM pairs WHERE id <@ '{29001,29999}'$$) AS within,
	scans($$SELECT * FROM pairs WHERE id <@ '{29000,29999}'$$) AS beyond;
DROP INDEX pairs_recent;

-- A plan made for a few members meets billions, lists none, and reads the table
-- about once.
SELECT query, scans(ours), pg_temp.try(ours) AS count,
	pg_temp.buffers(ours) < 2 * pg_temp.buffers('TABLE plain') + 1000 AS few_pages
FROM unnest(ARRAY[
	'plain WHERE id <{9..4294967295}>',
	'plain WHERE id <{29000..4294967295}>',
	'plain WHERE id <{9..4294967295}> OR owner = 7',
	'plain WHERE owner < 20 AND id <{9..4294967295}>',
	'pairs WHERE tenant <{0..98}> AND item <{0..4294967295}>',
	'pairs WHERE tenant <{0..4294967295}> AND item = 77',
	'hashed WHERE id <{9..4294967295}>',
	'hashed WHERE id <{9,4294967295}>']) query,
	prepared('SELECT count(body) FROM ' || query, 'generic', 'sliceset') ours;

-- A set that names many rows takes them in the order of their pages, but one
-- that is wanted in order is read only as far as LIMIT goes.
CREATE TABLE tenth AS SELECT sliceset_agg(id) AS s FROM plain WHERE id % 10 = 3;
SELECT scans(query), pg_temp.try(query) AS count,
	pg_temp.buffers(query) < 1500 AS few_pages
FROM unnest(ARRAY[
	'SELECT count(body) FROM plain WHERE id <@ (SELECT sliceset_range(1, 2500))',
	'SELECT count(body) FROM (SELECT body FROM plain WHERE id <@ (TABLE tenth)
		ORDER BY id LIMIT 200) page']) query;

-- The condition leaves a join its index lookups, at any depth of partitions.
CREATE TABLE tree (LIKE plain) PARTITION BY RANGE (id);
CREATE TABLE tree_old PARTITION OF tree FOR VALUES FROM (0) TO (20000);
CREATE TABLE tree_new PARTITION OF tree FOR VALUES FROM (20000) TO (25000);
CREATE TABLE tree_newer PARTITION OF tree DEFAULT PARTITION BY HASH (id);
CREATE TABLE tree_all PARTITION OF tree_newer FOR VALUES WITH (MODULUS 1, REMAINDER 0);
INSERT INTO tree TABLE plain;
CREATE INDEX ON tree (id);
CREATE TABLE orders AS SELECT 140 AS wanted;
ANALYZE tree, orders;
SET enable_partition_pruning = off;
SELECT pg_temp.buffers($$SELECT body FROM orders JOIN tree ON id = wanted
	WHERE id <@ '{0..19000}'$$) < 20 AS looks_up;
RESET enable_partition_pruning;

-- An expression over sets is not fused into a test that no index serves.
SELECT scans(query) ~ 'Sliceset Index' AS walks, pg_temp.try(query) AS count
FROM unnest(ARRAY[
	'SELECT count(body) FROM plain WHERE id <@ ((TABLE tenth) && ''{0..99}'')',
	'SELECT count(body) FROM tenth JOIN plain ON id <@ (s && ''{0..99}'')']) query;

-- A function that gives the set is called once, planning included.
CREATE SEQUENCE calls;
CREATE FUNCTION costly(n integer) RETURNS sliceset STABLE LANGUAGE plpgsql AS $$
BEGIN
	PERFORM nextval('calls');
	RETURN sliceset_range(n, n + 2);
END $$;
CREATE FUNCTION count_calls(query text, OUT answer text, OUT calls bigint)
LANGUAGE plpgsql AS $$
BEGIN
	PERFORM setval('calls', 1);
	EXECUTE 'SELECT ' || query INTO answer;
	calls := currval('calls') - 1;
END $$;
SELECT query, c.*
FROM unnest(ARRAY[
	'sum(id) FROM plain WHERE id <@ costly(4)',
	'sum(id) FROM plain WHERE id + 0 <@ costly(4)',
	'sum(id) FROM plain WHERE costly(4) @> id OR owner <@ costly(4)',
	'count(*) FROM plain WHERE NOT id <@ (costly(4) - 5)',
	'sum(id) FROM hashes WHERE id <@ costly(4)',
	'sum(id) FROM united WHERE id <@ costly(4)',
	'min(id) + max(id) FROM plain WHERE id <@ costly(4)',
	'sum(n) FROM generate_series(1, 9) n WHERE n <@ costly(4)',
	'count(*) FROM plain WHERE 2 <@ costly(4) OR owner = 7',
	'max(id) FROM plain WHERE id <@ ((SELECT costly(4)) || ''{7}'')',
	'sum((SELECT max(id) FROM plain WHERE id <@ (costly(place) || ''{1}''))) FROM forms',
	'count(b) FROM pairs a LEFT JOIN plain b ON a.id = b.id AND a.id <@ costly(4)',
	'sum((SELECT sum(id) FROM pairs WHERE id <@ costly(place))) FROM forms']) query,
	count_calls(query) c;

-- So is a policy's, on an arm of a UNION ALL too.
CREATE ROLE regress_plans_reader;
GRANT USAGE ON SCHEMA index_plans TO regress_plans_reader;
GRANT ALL ON pairs, summed, calls TO regress_plans_reader;
ALTER TABLE pairs ENABLE ROW LEVEL SECURITY;
CREATE POLICY few ON pairs USING (id <@ costly(4));
SET ROLE regress_plans_reader;
SELECT * FROM count_calls('count(*) FROM (TABLE pairs UNION ALL TABLE summed) u');
RESET ROLE;

-- But not at all in a branch that is never taken, even for parallel workers.
BEGIN;
SET LOCAL max_parallel_workers_per_gather = 2;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL application_name = 'all';
SELECT pg_temp.plan_has(query, 'Gather') AS parallel, pg_temp.try(query) AS count
FROM (VALUES ($$SELECT count(body) FROM plain WHERE CASE WHEN current_setting('application_name') = 'all'
	THEN true ELSE id <@ current_setting('application_name')::sliceset END$$)) q (query);
ROLLBACK;

-- The row of a cursor can be changed, whichever scan was chosen.
BEGIN;
DECLARE listed CURSOR FOR SELECT id FROM hashed WHERE id <@ (SELECT '{40}'::sliceset);
DECLARE scanned CURSOR FOR
SELECT id FROM hashed WHERE id <@ (SELECT '{29999..99999}'::sliceset);
FETCH listed;
FETCH scanned;
DELETE FROM hashed WHERE CURRENT OF listed RETURNING id;
DELETE FROM hashed WHERE CURRENT OF scanned RETURNING id;
ROLLBACK;

-- A join partition by partition gives each choice its own partition's set.
CREATE TABLE offers (tenant integer, s sliceset) PARTITION BY LIST (tenant);
CREATE TABLE offers_1 PARTITION OF offers FOR VALUES IN (1, 41);
CREATE TABLE offers_2 PARTITION OF offers FOR VALUES IN (2, 42);
INSERT INTO offers VALUES (1, '{1,2,101}'), (42, '{1..150}');
DROP TABLE lists_rest;
CREATE INDEX ON lists USING hash (id);
ANALYZE offers, lists;
SET enable_partitionwise_join = on;
SET enable_seqscan = off;
SELECT pg_temp.try(query) AS ids, scans(query) ~ 'Choice' AS chooses
FROM (VALUES ('SELECT array_agg(id ORDER BY id) FROM offers JOIN lists USING (tenant)
	WHERE id <@ s')) q (query);
RESET enable_seqscan;
RESET enable_partitionwise_join;

-- The sequential scan that ends a walk asks in any order, and reads the set once.
CREATE TABLE spread AS SELECT id * 20 AS id, owner FROM plain;
CREATE INDEX ON spread (id);
CREATE TABLE most AS
SELECT sliceset_agg(n) AS s FROM generate_series(0, 599999) n WHERE hashint4(n) % 10 <> 0;
ANALYZE spread;
SELECT scans(query), pg_temp.buffers(query) < 1000 AS few_pages,
	pg_temp.try(query) = pg_temp.try(plainly) AS same
FROM format('SELECT sum(owner) FROM spread WHERE id <@ (TABLE most)') query,
	format('SELECT sum(owner) FROM spread WHERE hashint4(id) %% 10 <> 0') plainly;

-- A session's first query is pruned too.
\connect
SET search_path = index_plans, public;
EXPLAIN (COSTS OFF) SELECT body FROM ranges WHERE id <@ '{7000}';
\connect
SET search_path = index_plans, public;
SELECT * FROM count_calls('sum(id) FROM ranges WHERE id + 0 <@ costly(4)');

SET client_min_messages = warning;
DROP SCHEMA index_plans CASCADE;
DROP ROLE regress_plans_reader;
