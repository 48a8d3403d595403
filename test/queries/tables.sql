-- What the generated queries read, with the extension or over arrays.sql.

SELECT setseed(0.25);

-- Few values, so that sets meet and repeat; some sets are stored out of line.
CREATE FUNCTION draw() RETURNS bigint[] LANGUAGE sql AS $$
	SELECT CASE WHEN luck >= 0.07 THEN ARRAY(
		SELECT m FROM unnest('{1,2,3,65536,70000,4294967295}'::bigint[]) AS m
		WHERE random() < 0.45
		UNION
		SELECT n * 65536 FROM generate_series(1::bigint, 450) AS n
		WHERE luck > 0.93 AND random() < 0.9 ORDER BY 1) END
	FROM random() AS luck
$$;

CREATE TABLE t (
	id integer PRIMARY KEY, k integer, a sliceset, b sliceset, c sliceset,
	n bigint GENERATED ALWAYS AS (cardinality((a || b) && c)) STORED,
	g sliceset GENERATED ALWAYS AS (a - b || c) STORED);
INSERT INTO t SELECT id, nullif(id % 4, 0), draw(), draw(), draw()
FROM generate_series(1, 14) AS id;
CREATE TABLE u AS SELECT id * 2 AS id, k, c AS a, a AS b, b AS c FROM t WHERE id % 3 = 0;

CREATE INDEX ON t (cardinality(a && b));
CREATE INDEX ON t (cardinality((a || b) && c));
CREATE INDEX ON t (sliceset_min(a # b));
CREATE INDEX ON t (k) WHERE NOT sliceset_is_empty(a && b);
CREATE INDEX ON t (k) WHERE (a || b) &&& c;
CREATE INDEX ON t USING gin (a);
CREATE INDEX ON t USING gin ((a && b));
CREATE INDEX ON t USING gin ((a || b - c));
ANALYZE t, u;

-- The planner inlines these.
CREATE FUNCTION shared(r t) RETURNS bigint LANGUAGE sql IMMUTABLE
	AS 'SELECT cardinality(r.a && r.b)';
CREATE FUNCTION disjoint(r t) RETURNS boolean LANGUAGE sql IMMUTABLE
	AS 'SELECT sliceset_is_empty(r.a && r.b)';
CREATE FUNCTION merged(r t) RETURNS sliceset LANGUAGE sql IMMUTABLE
	AS 'SELECT r.a || r.b';
CREATE FUNCTION size_outside(x sliceset, y sliceset) RETURNS bigint
	LANGUAGE sql IMMUTABLE RETURN cardinality(x - y);
