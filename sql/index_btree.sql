-- "id <@ set" on a btree. Expected rows come from conditions without sets.
CREATE SCHEMA index_btree;
SET search_path = index_btree, public;

-- A disabled kind of plan counts as costly enough to compile.
SET jit = off;

-- One row a key from -100 to 20000, and more around the limits of each type.
CREATE TABLE rows (
	n serial, id bigint, id2 smallint, id4 integer, idu uint4,
	grp integer, label name, note text)
WITH (autovacuum_enabled = off);
INSERT INTO rows (id, id2, id4, idu, grp, label, note)
SELECT id, CASE WHEN id BETWEEN -32768 AND 32767 THEN id END,
	CASE WHEN id BETWEEN -2147483648 AND 2147483647 THEN id END,
	CASE WHEN id BETWEEN 0 AND 4294967295 THEN id END,
	nullif(abs(id % 5), 4), 'label ' || id % 3, 'note ' || id
FROM (
	SELECT generate_series(-100, 20000)
	UNION ALL
	SELECT edge + generate_series(-3, 3)
	FROM unnest('{-2147483648,32767,65536,2147483647,4294967295}'::bigint[]) edge
	UNION ALL
	SELECT 100000 + 7919 * generate_series(1, 300)
	UNION ALL
	SELECT 777 FROM generate_series(1, 700)
	UNION ALL
	SELECT NULL) ids (id)
ORDER BY hashint8(id);
CREATE INDEX rows_id ON rows (id);
CREATE INDEX rows_id2 ON rows (id2);
CREATE INDEX rows_id4 ON rows (id4);
CREATE INDEX rows_idu ON rows (idu);
VACUUM ANALYZE rows;

-- Each set, and the same condition on X in plain SQL.
CREATE TABLE sets (name text, s sliceset, reference text);
INSERT INTO sets
SELECT name, members::sliceset, format('X = ANY (%L::bigint[])', members)
FROM (VALUES
	('empty', '{}'::bigint[]),
	('one', '{5}'),
	('duplicates', '{775,776,777,778}'),
	('past duplicates', '{770,771,900}'),
	('edges', '{0,32767,32768,65535,65536,2147483647,2147483648,4294967295}'),
	('absent', ARRAY(SELECT generate_series(21000, 30000, 90)) || 32766),
	('beyond integer', '{2147483648,4294967291,4294967293}')) s (name, members)
UNION ALL
SELECT 'one in ' || spacing, sliceset_agg(x),
	format('X BETWEEN 0 AND 21000 AND hashint8(X) %% %s = 0', spacing)
FROM unnest('{2,9,70,500}'::integer[]) spacing, generate_series(0, 21000) x
WHERE hashint8(x) % spacing = 0 GROUP BY spacing
UNION ALL
SELECT 'far more than rows', sliceset_agg(x),
	'X BETWEEN 19000 AND 3000000 AND X % 20 = 0'
FROM generate_series(19000, 3000000, 20) x
UNION ALL VALUES
	('full', '{0..4294967295}'::sliceset, 'X BETWEEN 0 AND 4294967295'),
	('ranges', '{10..20,19990..4294967294}',
		'(X BETWEEN 10 AND 20 OR X BETWEEN 19990 AND 4294967294)'),
	('null', NULL, 'false');
ANALYZE sets;

CREATE FUNCTION plan_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	plan text;
BEGIN
	EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
	RETURN plan;
END
$$;

CREATE FUNCTION walks(query text) RETURNS boolean
RETURN plan_of(query) LIKE '%Sliceset Index Scan%';

CREATE FUNCTION result_of(query text) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
	result text[];
BEGIN
	EXECUTE format('SELECT ARRAY(SELECT r::text FROM (%s) r)', query) INTO result;
	RETURN result;
END
$$;

CREATE FUNCTION scanned_result_of(query text) RETURNS text[]
SET enable_indexscan = off SET enable_seqscan = on SET enable_sort = on
LANGUAGE sql AS 'SELECT result_of(query)';

-- Runs a query, where TEST tests the key, for every set. A subquery hides the
-- set from the planner, so the walk is chosen whatever its size.
CREATE FUNCTION compare(query text, key text DEFAULT 'id',
	OUT walked boolean, OUT sorts boolean, OUT found_rows boolean, OUT wrong text)
SET enable_seqscan = off SET enable_bitmapscan = off LANGUAGE sql AS $$
	SELECT bool_and(walks(tested)), bool_or(plan_of(tested) LIKE '%Sort"%'),
		sum(cardinality(expected)) > 0,
		string_agg(name, ', ') FILTER (WHERE result_of(tested) <> expected)
	FROM sets,
		replace(query, 'TEST',
			format('%s <@ (SELECT s FROM sets WHERE name = %L)', key, name)) tested,
		scanned_result_of(replace(query, 'TEST', replace(reference, 'X', key)))
			expected
$$;

-- The first query of a session walks too, and so does either operand order.
\connect
SET search_path = index_btree, public;
SET jit = off;
SELECT walks('SELECT note FROM rows WHERE id <@ (SELECT s FROM sets LIMIT 1)');
EXPLAIN (COSTS OFF) SELECT note FROM rows WHERE '{1,5}'::sliceset @> id4;
EXPLAIN (COSTS OFF) SELECT idu FROM rows WHERE idu <@ '{1,5}' ORDER BY idu DESC;
SELECT walks($$SELECT note FROM rows WHERE id <@ '{0..15000}'$$) AS large_set,
	walks($$SELECT note FROM rows WHERE id <@ '{30000..60000}'$$) AS few_rows;

SELECT key, direction, c.*
FROM unnest('{id,id2,id4,idu}'::text[]) key, unnest('{ASC,DESC}'::text[]) direction,
	compare(format('SELECT %s FROM rows WHERE TEST ORDER BY 1 %s', key, direction),
		key) c;

-- Other conditions, on the key and off it, and system columns.
SELECT query, c.*
FROM unnest(ARRAY[
	'SELECT count(*), sum(n) FROM rows WHERE TEST',
	'SELECT id, note FROM rows WHERE TEST AND id > 9000 ORDER BY id LIMIT 9',
	'SELECT id, note FROM rows WHERE TEST AND id < 700 ORDER BY id DESC LIMIT 9',
	'SELECT sum(n) FROM rows WHERE TEST AND note LIKE ''%7''',
	'SELECT sum(n) FROM rows WHERE TEST AND id <@ ''{0..9999}''',
	'SELECT sum(n) FROM rows WHERE TEST AND now() IS NOT NULL',
	'SELECT sum(n) FROM rows WHERE TEST AND grp NOT IN (SELECT 1)',
	'SELECT max(ctid), max(xmin::text), max(tableoid) FROM rows WHERE TEST',
	'SELECT rows FROM rows WHERE TEST AND id <> 777 ORDER BY id LIMIT 99',
	'SELECT min(id), max(id) FROM rows WHERE TEST']) query,
	compare(query) c;

-- The work follows the smaller of the set and the index, and a page of rows
-- reads only the start of a large stored set.
CREATE FUNCTION pages_read(query text) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
	plan jsonb;
BEGIN
	ASSERT walks(query);
	EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ' || query INTO plan;
	RETURN (plan #> '{0,Plan,Shared Hit Blocks}')::integer
		+ (plan #> '{0,Plan,Shared Read Blocks}')::integer;
END
$$;
CREATE TABLE evens AS
SELECT sliceset_union_agg(sliceset_shift(chunk, key * 65536)) AS s
FROM (SELECT sliceset_agg(x) FROM generate_series(0, 65535, 2) x) c (chunk),
	generate_series(0, 499) key;
SELECT what, pages_read(query) <= bound AS within_bound
FROM (VALUES
	('two members', 'SELECT n FROM rows WHERE id <@ ''{5,19000}''', 10),
	('a range', 'SELECT n FROM rows WHERE id <@ ''{900..909,19000}''', 20),
	('billions of absent members',
		'SELECT n FROM rows WHERE id <@ ''{5000000..2000000000}''', 15),
	('a page', 'SELECT n FROM rows WHERE id <@ (TABLE evens) ORDER BY id LIMIT 5', 60))
	w (what, query, bound);

-- After changes, before and after VACUUM.
UPDATE rows SET id = id + 1 WHERE n % 3 = 0;
UPDATE rows SET note = 'changed' WHERE n % 7 = 0;
DELETE FROM rows WHERE n % 11 = 0;
SELECT * FROM compare('SELECT id FROM rows WHERE TEST ORDER BY id');
SELECT * FROM compare('SELECT sum(n), min(note) FROM rows WHERE TEST');
VACUUM rows;
SELECT * FROM compare('SELECT id FROM rows WHERE TEST ORDER BY id');

-- A cursor goes both ways, off both ends, and its row can be changed.
BEGIN;
DECLARE both_ways CURSOR FOR
SELECT id2 FROM rows WHERE id2 <@ '{3..6,40,900..901,32767}' ORDER BY id2;
CREATE FUNCTION moves(walker refcursor) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	path text := '';
	id smallint;
BEGIN
	FOR step IN 1..400 LOOP
		IF hashint4(step) % 7 = 0 OR (hashint4(step) % 3 = 0) = (step % 120 < 60)
		THEN
			FETCH PRIOR FROM walker INTO id;
		ELSE
			FETCH NEXT FROM walker INTO id;
		END IF;
		path := format('%s %s', path, coalesce(id::text, 'end'));
	END LOOP;
	RETURN path;
END
$$;
DECLARE plain SCROLL CURSOR FOR
SELECT id2 FROM rows WHERE id2 IN (3, 4, 5, 6, 40, 900, 901, 32767)
ORDER BY id2 + 0;
SELECT walked = moves('plain') AS same, walked LIKE '%32767 end%' AS past_last,
	walked LIKE '% 3 end%' AS past_first
FROM moves('both_ways') walked;
EXPLAIN (COSTS OFF) DECLARE c SCROLL CURSOR FOR
SELECT id2 FROM rows WHERE id2 <@ '{3..6,40}' ORDER BY id2;
CLOSE ALL;

-- The same through batches of entries, and through a member with many.
CREATE FUNCTION long_moves(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	walker refcursor;
	path text := '';
	found_row record;
BEGIN
	OPEN walker SCROLL FOR EXECUTE query;
	FOR step IN 1..300 LOOP
		FETCH RELATIVE hashint4(step) % 400 + 10 FROM walker INTO found_row;
		path := format('%s %s', path, found_row);
	END LOOP;
	RETURN path;
END
$$;
SELECT name, bool_and(walks(tested)) AS walked, bool_and(long_moves(tested)
	= long_moves(format(query, replace(reference, 'X', 'id')))) AS same
FROM sets, unnest(ARRAY['SELECT id FROM rows WHERE %s ORDER BY id',
		'SELECT id, note IS NULL FROM rows WHERE %s ORDER BY id DESC']) query,
	format(query, format('id <@ (SELECT s FROM sets WHERE name = %L)', name)) tested
WHERE name IN ('duplicates', 'full', 'one in 2', 'one in 9', 'ranges')
GROUP BY name ORDER BY name;
DECLARE changing CURSOR FOR SELECT id2 FROM rows WHERE id2 <@ '{40,900}';
FETCH changing;
UPDATE rows SET note = 'current' WHERE CURRENT OF changing RETURNING id2, note;
ROLLBACK;

-- A generic plan takes any set.
SET plan_cache_mode = force_generic_plan;
PREPARE by_set (sliceset) AS SELECT count(note), max(id4) FROM rows WHERE id4 <@ $1;
EXPLAIN (COSTS OFF) EXECUTE by_set('{}');
EXECUTE by_set('{0..4294967295}');
SELECT count(note), max(id4) FROM rows WHERE id4 >= 0;
EXECUTE by_set('{4294967295}');
EXECUTE by_set(NULL);
DEALLOCATE by_set;
RESET plan_cache_mode;

-- Joins rescan with each set, and a parallel worker can run the node.
CREATE FUNCTION joined_wrongly(source text) RETURNS bigint
SET enable_seqscan = off LANGUAGE plpgsql AS $$
DECLARE
	query text := format(
		'SELECT name, sum(n) FROM sets LEFT JOIN %s ON s @> id GROUP BY name', source);
	wrong bigint;
BEGIN
	ASSERT walks(query);
	EXECUTE format($q$
		SELECT count(*) FROM (%s) joined JOIN sets USING (name)
		WHERE ARRAY[ROW(sum)::text] <> scanned_result_of(
			'SELECT sum(n) FROM %s WHERE ' || replace(reference, 'X', 'id'))$q$,
		query, source) INTO wrong;
	RETURN wrong;
END
$$;
SELECT joined_wrongly('rows');

BEGIN;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL parallel_leader_participation = off;
CREATE TABLE pairs AS
SELECT sliceset_range(x, x + 1) AS s FROM generate_series(0, 9998, 2) x;
ANALYZE pairs;
SELECT plan_of('SELECT sum(n) FROM pairs JOIN rows ON id <@ s')
	LIKE '%Gather%Sliceset Index Scan%' AS in_workers;
SELECT sum(n) FROM pairs JOIN rows ON id <@ s;
SELECT sum(n) FROM rows WHERE id BETWEEN 0 AND 9999;
ROLLBACK;

-- What cannot be walked is still answered. index_plans has the other plans.
SELECT condition, walks('SELECT note FROM rows WHERE ' || condition),
	cardinality(result_of('SELECT note FROM rows WHERE ' || condition)) AS count
FROM unnest(ARRAY[
	'id2 <@ ''{40}'' OR id2 <@ ''{900}''',
	'NOT id2 <@ ''{0..32766}'' AND id2 > 0',
	'id2 <@ sliceset_range(abs(id2), 5)',
	'id2 <@ sliceset_range(40, 40 + floor(random())::integer)',
	'sliceset_contains(''{40}'', id2)']) condition;

-- Other shapes of index, each the only one on the table.
DROP INDEX rows_id, rows_id2, rows_id4, rows_idu;
CREATE FUNCTION compare_on(definition text, query text, key text DEFAULT 'id',
	OUT walked boolean, OUT sorts boolean, OUT found_rows boolean, OUT wrong text)
LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE 'CREATE INDEX only_one ON rows ' || definition;
	SELECT * INTO walked, sorts, found_rows, wrong
	FROM compare(format('SELECT %s', query), key);
	DROP INDEX only_one;
END
$$;
SELECT definition, c.*
FROM (VALUES
	('(id DESC NULLS LAST)', 'id FROM rows WHERE TEST ORDER BY id DESC NULLS LAST'),
	('(id DESC)', 'id FROM rows WHERE TEST ORDER BY id'),
	('(id, grp)', 'id FROM rows WHERE TEST AND grp = 2 ORDER BY id'),
	('(id, grp)', 'id, grp FROM rows WHERE TEST AND (id, grp) > (777, 1)
		ORDER BY id, grp'),
	('(id, grp)', 'id, grp FROM rows WHERE TEST AND grp > 1 ORDER BY id DESC, grp DESC'),
	('(id, grp)', 'sum(n) FROM rows WHERE TEST AND grp IN (1, 3)'),
	('(grp, id)', 'id FROM rows WHERE TEST AND grp = 2 ORDER BY id DESC'),
	('(grp, id)', 'sum(id) FROM rows WHERE TEST AND grp IS NULL'),
	('(grp, id)', 'sum(id) FROM (VALUES (1), (NULL), (3)) v (g), LATERAL (
		SELECT id FROM rows WHERE TEST AND grp = g OFFSET 0) r'),
	('(label, id)', 'label, id FROM rows WHERE TEST AND label = ''label 1''
		ORDER BY id'),
	('(id) INCLUDE (label, note)', 'id, label, note FROM rows
		WHERE TEST AND id NOT IN (777, 778) ORDER BY 1, 2, 3'),
	('(id) WHERE grp = 1', 'id FROM rows WHERE TEST AND grp = 1 ORDER BY id'))
		i (definition, query),
	compare_on(definition, query) c;
SELECT * FROM compare_on('((id + 1))', 'sum(n) FROM rows WHERE TEST', '(id + 1)');

-- No walk serves these: the members are out of order, or rows are missing.
SELECT definition, c.*
FROM (VALUES
	('(grp, id)', 'sum(n) FROM rows WHERE TEST'),
	('(grp, id)', 'sum(n) FROM rows WHERE TEST AND grp IN (1, 2)'),
	('(grp, id)', 'sum(n) FROM rows WHERE TEST AND grp > 1'),
	('(id) WHERE grp = 1', 'sum(n) FROM rows WHERE TEST'),
	('USING hash (id)', 'sum(n) FROM rows WHERE TEST')) i (definition, query),
	compare_on(definition, query) c;

-- Partitions, one with its columns in another order, and a domain.
CREATE DOMAIN row_id AS bigint;
CREATE TABLE parts (n integer, id row_id) PARTITION BY RANGE (id);
CREATE TABLE parts_low PARTITION OF parts FOR VALUES FROM (MINVALUE) TO (9000);
CREATE TABLE parts_high (id row_id, n integer);
ALTER TABLE parts ATTACH PARTITION parts_high FOR VALUES FROM (9000) TO (MAXVALUE);
INSERT INTO parts SELECT n, id FROM rows WHERE id IS NOT NULL;
CREATE INDEX ON parts (id);
ANALYZE parts;
SELECT * FROM compare('SELECT id FROM parts WHERE TEST ORDER BY id DESC');
SELECT joined_wrongly('parts');

-- A join partition by partition passes each its own partition's set.
CREATE TABLE stock (shop integer, id integer, PRIMARY KEY (shop, id))
PARTITION BY LIST (shop);
CREATE TABLE offers (shop integer, s sliceset) PARTITION BY LIST (shop);
CREATE TABLE stock_1 PARTITION OF stock FOR VALUES IN (1);
CREATE TABLE stock_2 PARTITION OF stock FOR VALUES IN (2);
CREATE TABLE offers_1 PARTITION OF offers FOR VALUES IN (1);
CREATE TABLE offers_2 PARTITION OF offers FOR VALUES IN (2);
INSERT INTO stock SELECT generate_series(1, 10000) % 2 + 1, generate_series(1, 10000);
INSERT INTO offers VALUES (1, '{1..4}'), (2, '{7..9}');
ANALYZE stock, offers;
SET enable_partitionwise_join = on;
EXPLAIN (COSTS OFF)
SELECT shop, id FROM offers JOIN stock USING (shop) WHERE id <@ s;
SELECT shop, id FROM offers JOIN stock USING (shop) WHERE id <@ s ORDER BY 1, 2;
RESET enable_partitionwise_join;

-- Changing rows through the walk, which must not meet its own new rows.
EXPLAIN (COSTS OFF) UPDATE stock SET id = id + 1 WHERE shop = 1 AND id <@ '{2..7}';
UPDATE stock SET (id, shop) = (SELECT id + 1, 1)
WHERE shop = 1 AND id <@ '{2..7}' RETURNING id;
DELETE FROM stock WHERE shop = 1 AND id <@ '{2..5}' RETURNING id;

-- Row security hides rows from the walk, and from functions that tell.
CREATE ROLE regress_index_reader;
GRANT USAGE ON SCHEMA index_btree TO regress_index_reader;
GRANT SELECT ON parts_high TO regress_index_reader;
TRUNCATE parts_high;
INSERT INTO parts_high SELECT x, x FROM generate_series(9000, 19000) x;
ANALYZE parts_high;
ALTER TABLE parts_high ENABLE ROW LEVEL SECURITY;
CREATE POLICY even ON parts_high USING (n % 2 = 0);
CREATE FUNCTION tell(n integer) RETURNS boolean COST 0.001 LANGUAGE plpgsql AS
$$ BEGIN RAISE NOTICE 'saw %', n; RETURN true; END $$;
SET ROLE regress_index_reader;
EXPLAIN (COSTS OFF) SELECT n FROM parts_high WHERE tell(n) AND id <@ '{9001..9004}';
SELECT n FROM parts_high WHERE tell(n) AND id <@ '{9001..9004}';
RESET ROLE;

SET client_min_messages = warning;
DROP SCHEMA index_btree CASCADE;
DROP ROLE regress_index_reader;
