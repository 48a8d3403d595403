-- The planner knows the set types whatever they are called and wherever they
-- are, and sees through a domain over one.
\i sql/include/helpers.sql
BEGIN;
CREATE SCHEMA renamed;
CREATE SCHEMA moved;
SET LOCAL search_path = renamed, public, moved;
SET LOCAL max_parallel_workers_per_gather = 0;

CREATE TABLE narrow AS
SELECT id, ARRAY[id * 500, id * 500 + 7, id * 500 + 9]::sliceset AS a, ARRAY[id % 4]::sliceset AS b
FROM generate_series(1, 10000) AS id;
CREATE TABLE wide AS SELECT id, a::sliceset64 AS a, b::sliceset64 AS b FROM narrow;
CREATE TABLE narrow_wanted AS
SELECT sliceset_agg(n * 50000) AS q, '{5,250}'::sliceset AS ids FROM generate_series(1, 100) AS n;
CREATE TABLE wide_wanted AS SELECT q::sliceset64 AS q, ids::sliceset64 AS ids FROM narrow_wanted;
CREATE INDEX ON narrow USING gin (a);
CREATE INDEX ON wide USING gin (a);
CREATE INDEX ON narrow (id);
CREATE INDEX ON wide (id);
CREATE TABLE ranged (id integer) PARTITION BY RANGE (id);
CREATE TABLE hashed (id integer) PARTITION BY HASH (id);
DO $$ BEGIN
	FOR n IN 0..3 LOOP
		EXECUTE format('CREATE TABLE ranged_%s PARTITION OF ranged FOR VALUES FROM (%s) TO (%s)',
			n, 100 * n, 100 * n + 100);
		EXECUTE format('CREATE TABLE hashed_%s PARTITION OF hashed '
			'FOR VALUES WITH (MODULUS 4, REMAINDER %1$s)', n);
	END LOOP;
END $$;
INSERT INTO ranged SELECT generate_series(0, 399);
INSERT INTO hashed SELECT generate_series(0, 399);
ANALYZE narrow, wide, narrow_wanted, wide_wanted, ranged, hashed;

CREATE VIEW observed AS
SELECT width, name, pg_temp.try(query) AS answer,
	-- Our calls, the GIN pieces and the indexes, in the order of the plan.
	ARRAY(SELECT found[1] FROM regexp_matches(plan::text,
		'(sliceset\w+(?=\()|&&&|(?<=")\w+_idx)', 'g') AS found
		WHERE found[1] NOT LIKE '%partition_member') AS uses,
	jsonb_array_length(jsonb_path_query_array(plan,
		'strict $.** ? (@."Actual Loops" == 0)')) AS pruned,
	CASE WHEN name = 'estimate' THEN plan #>> '{Plans,0,Plan Rows}' END AS estimate
FROM unnest('{narrow,wide}'::text[]) AS width, (VALUES
	('gin', $$SELECT count(*) FROM %1$s WHERE a && '{500,1007}'$$),
	('pieces', 'SELECT count(*) FROM %1$s WHERE a && (SELECT q FROM %1$s_wanted)'),
	('count', 'SELECT sum(cardinality(a || b)) FROM %1$s'),
	('formula', 'SELECT sum(nth((a || b) - b, 1)) FROM %1$s'),
	('grouped', 'SELECT max(n) FROM (SELECT cardinality(b || b) AS n FROM %1$s '
		'GROUP BY b || b) AS groups'),
	('rollup', 'SELECT count(n) FROM (SELECT cardinality(b || b) AS n FROM %1$s '
		'GROUP BY ROLLUP (b || b)) AS groups'),
	('estimate', 'SELECT count(*) FROM %1$s WHERE b @> 1'),
	('btree', 'SELECT count(*) FROM %1$s WHERE (SELECT ids FROM %1$s_wanted) @> id'),
	('ranged', 'SELECT count(*) FROM ranged WHERE id <@ (SELECT ids FROM %1$s_wanted)'),
	('hashed', $$SELECT count(*) FROM hashed
		WHERE id <@ (SELECT ids - '{5}' FROM %1$s_wanted)$$)) AS queries (name, template),
	format(template, width) AS query, pg_temp.plan(query, 'ANALYZE, VERBOSE') AS plan;
SET LOCAL random_page_cost = 1;
CREATE TABLE at_first AS TABLE observed;
TABLE at_first ORDER BY width, name;
CREATE VIEW changes AS TABLE observed EXCEPT TABLE at_first;

SAVEPOINT installed;
ALTER TYPE sliceset RENAME TO bitmap;
ALTER TYPE sliceset64 RENAME TO sliceset;
TABLE changes;
ROLLBACK TO installed;

ALTER TYPE sliceset SET SCHEMA moved;
ALTER TYPE sliceset64 SET SCHEMA moved;
TABLE changes;
ROLLBACK TO installed;

ALTER EXTENSION slicing SET SCHEMA moved;
TABLE changes;
ROLLBACK TO installed;

CREATE DOMAIN tags AS sliceset;
CREATE DOMAIN tags64 AS sliceset64;
CREATE DOMAIN nested AS tags64;
ALTER TABLE narrow ALTER a TYPE tags, ALTER b TYPE tags;
ALTER TABLE narrow_wanted ALTER q TYPE tags, ALTER ids TYPE tags;
ALTER TABLE wide ALTER a TYPE nested, ALTER b TYPE nested;
ALTER TABLE wide_wanted ALTER q TYPE nested, ALTER ids TYPE nested;
ANALYZE narrow, wide;
TABLE changes;
ROLLBACK;
