-- For index.sql: "id <@ set" beside "id = ANY (array)" on 250,000 rows, with
-- the set as a constant, as the parameter of a generic plan, and as a subquery.

CREATE SCHEMA plans;

CREATE TABLE plans.plain AS
SELECT id, id % 100 AS tenant, id / 100 AS item, hashint4(id) & 65535 AS owner,
	id % 2000 AS uid, md5(id::text) AS body
FROM generate_series(0, 249999) AS id;
CREATE TABLE plans.shuffled AS SELECT * FROM plans.plain ORDER BY body;
CREATE TABLE plans.pairs AS TABLE plans.plain;
CREATE TABLE plans.hashed AS TABLE plans.plain;
CREATE TABLE plans.summed AS TABLE plans.plain;
CREATE TABLE plans.ranges (LIKE plans.plain) PARTITION BY RANGE (id);
CREATE TABLE plans.hashes (LIKE plans.plain) PARTITION BY HASH (id);
CREATE TABLE plans.halves (LIKE plans.plain) PARTITION BY RANGE (id);
CREATE TABLE plans.half_0 PARTITION OF plans.halves FOR VALUES FROM (0) TO (240000);
CREATE TABLE plans.half_1 PARTITION OF plans.halves DEFAULT;
SELECT format('CREATE TABLE plans.range_%s PARTITION OF plans.ranges
	FOR VALUES FROM (%s) TO (%s)', n, n * 1250, (n + 1) * 1250)
FROM generate_series(0, 199) AS n \gexec
SELECT format('CREATE TABLE plans.hash_%s PARTITION OF plans.hashes
	FOR VALUES WITH (MODULUS 32, REMAINDER %1$s)', n)
FROM generate_series(0, 31) AS n \gexec
INSERT INTO plans.ranges TABLE plans.plain;
INSERT INTO plans.hashes TABLE plans.plain;
INSERT INTO plans.halves TABLE plans.plain;
SELECT format('ALTER TABLE plans.%s ADD PRIMARY KEY (id)', name)
FROM unnest('{plain,shuffled,ranges,hashes,halves}'::text[]) AS name \gexec
CREATE INDEX ON plans.plain (owner);
CREATE UNIQUE INDEX ON plans.pairs (tenant, item);
CREATE INDEX ON plans.pairs (uid, id);
CREATE INDEX ON plans.hashed USING hash (id);
CREATE INDEX ON plans.summed USING brin (id);
CREATE VIEW plans.united AS TABLE plans.plain UNION ALL TABLE plans.shuffled;
CREATE TABLE plans.orders AS
SELECT n, n * 70 AS wanted FROM generate_series(1, 2000) AS n;
ALTER TABLE plans.orders ADD PRIMARY KEY (n);

CREATE TABLE plans.lists AS
SELECT name, a, a::sliceset AS s
FROM (VALUES
	('few', '{1234,101010,200003}'::integer[]),
	('tenants', '{3,40,77}'),
	('items', '{5,900,2400}'),
	('users', ARRAY(SELECT generate_series(1, 2000, 100))),
	('thousands', ARRAY(SELECT generate_series(139000, 141000))),
	('scattered', ARRAY(SELECT id FROM plans.plain WHERE hashint4(id) % 50 = 0)),
	('most', ARRAY(SELECT id FROM plans.plain WHERE hashint4(id) % 10 <> 0)))
	AS lists (name, a);
VACUUM (FREEZE, ANALYZE);

-- Makes a function that runs the query so often, and returns a call of it. In
-- the query, "<name>" tests for a member of that list.
CREATE FUNCTION plans.loop_over(query text, calls integer, form text, kind text)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	name text := 'plans.run_' || left(md5(concat(query, form, kind)), 16);
	type text := CASE kind WHEN 's' THEN 'sliceset' ELSE 'integer[]' END;
	variables text := '';
	list record;
	source text;
BEGIN
	FOR list IN SELECT * FROM plans.lists l WHERE query LIKE '%<' || l.name || '>%' LOOP
		source := format('(SELECT %s FROM plans.lists WHERE name = %L)', kind, list.name);
		variables := format('%s %s %s := %s;', variables, list.name, type, source);
		query := replace(query, format('<%s>', list.name), format(
			CASE kind WHEN 's' THEN '<@ %s::%s' ELSE '= ANY (%s::%s)' END,
			CASE form WHEN 'constant' THEN quote_literal(list.a)
				WHEN 'generic' THEN list.name ELSE source END, type));
	END LOOP;
	EXECUTE format($f$
		CREATE FUNCTION %s() RETURNS text LANGUAGE plpgsql
		SET plan_cache_mode = force_generic_plan SET search_path = plans, public AS $b$
		DECLARE
			answer text; %s
		BEGIN
			FOR turn IN 1 .. %s LOOP
				%s INTO answer;
			END LOOP;
			RETURN answer;
		END $b$ $f$, name, variables, calls,
		CASE form WHEN 'generic' THEN query ELSE format('EXECUTE %L', query) END);
	RETURN format('SELECT %s()', name);
END $$;

SELECT format('CALL bench.compare(%L, %s, %L, %L, %L, %L, %L)',
	format('%s, %s', work, form), calls, 'us',
	'slicing', plans.loop_over(query, calls, form, 's'),
	'array', plans.loop_over(query, calls, form, 'a'))
FROM (VALUES
	('3 ids', 300, 'SELECT count(body) FROM plain WHERE id <few>'),
	('3 ids in 200 range partitions', 20, 'SELECT count(body) FROM ranges WHERE id <few>'),
	('3 ids updated in 200 range partitions', 20,
		'WITH u AS (UPDATE ranges SET body = body WHERE id <few> RETURNING id)
		SELECT sum(id) FROM u'),
	('3 ids in 32 hash partitions', 50, 'SELECT count(body) FROM hashes WHERE id <few>'),
	('3 ids in a UNION ALL view', 300, 'SELECT count(body) FROM united WHERE id <few>'),
	('3 ids or an owner', 300, 'SELECT count(body) FROM plain WHERE id <few> OR owner = 7'),
	('tenants and items', 300,
		'SELECT count(body) FROM pairs WHERE tenant <tenants> AND item <items>'),
	('tenant IN and items', 300,
		'SELECT count(body) FROM pairs WHERE tenant IN (3, 40) AND item <items>'),
	('tenants and one item', 300,
		'SELECT count(body) FROM pairs WHERE tenant <tenants> AND item = 77'),
	('users since a time', 200,
		'SELECT count(body) FROM pairs WHERE uid <users> AND id > 240000'),
	('users in order', 200, 'SELECT count(body) FROM (
		SELECT body FROM pairs WHERE uid <users> ORDER BY uid, id LIMIT 10) page'),
	('2% of the rows', 3, 'SELECT count(body) FROM shuffled WHERE id <scattered>'),
	('3 ids by a hash index', 300, 'SELECT count(body) FROM hashed WHERE id <few>'),
	('3 ids by a BRIN index', 10, 'SELECT count(body) FROM summed WHERE id <few>'),
	('a join into partitions', 20, 'SELECT count(body) FROM orders JOIN halves ON id = wanted
		WHERE n = 2000 AND id <thousands>'))
		AS works (work, calls, query),
	unnest('{constant,generic,subquery}'::text[]) WITH ORDINALITY AS forms (form, place)
ORDER BY work, place \gexec

-- The planner expects few rows. "id + 0" hides the column from its index.
SELECT format('CALL bench.compare(%L, 1, %L, %L, %L, %L, %L)',
	format('90%% of the %s rows by a subquery', source), 'ms',
	'slicing', format(query, source, 'id'), 'table scan', format(query, source, 'id + 0'))
FROM unnest('{plain,shuffled}'::text[]) AS source,
	(VALUES ('SELECT sum(owner) FROM plans.%s
		WHERE %s <@ (SELECT s FROM plans.lists WHERE name = ''most'')')) AS q (query) \gexec

SET client_min_messages = warning;
DROP SCHEMA plans CASCADE;
RESET client_min_messages;
