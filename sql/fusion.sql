\i sql/include/helpers.sql
\i sql/include/shapes.sql

CREATE TEMPORARY TABLE t AS
WITH chosen AS (
	SELECT s FROM shapes WHERE name IN ('empty', 'mixed', 'busy', 'full chunk', 'clustered')
	UNION ALL SELECT NULL)
SELECT a.s AS a, b.s AS b, c.s AS c, (SELECT s FROM shapes WHERE name = 'dense') AS d
FROM chosen AS a, chosen AS b, chosen AS c;

-- The planner cannot see through this, so "opaque(a && b)" is built in full.
CREATE FUNCTION pg_temp.opaque(s sliceset) RETURNS sliceset LANGUAGE plpgsql
AS 'BEGIN RETURN s; END';

-- What each expression becomes, and that its value stays. [x] marks the inner
-- results.
SELECT plain AS expression,
	pg_temp.plan(format('SELECT %s FROM t', plain)) #>> '{Output,0}' AS planned,
	pg_temp.try(format('SELECT bool_and((%s) IS NOT DISTINCT FROM (%s)) FROM t',
		plain, replace(replace(marked, '[', 'pg_temp.opaque('), ']', ')'))) AS same
FROM unnest(ARRAY['cardinality([a && b])', 'cardinality([a || b])', 'cardinality([a - b])',
	'cardinality([a # b])', 'cardinality([sliceset_union(a, b)])',
	'[[a && b] && c] && d', '[[a || b] || c] || d', '[a # b] # c', '[a - b] - c',
	'[a && b] && [c && d]', 'a || [b || c]', '[a || b] && c',
	'cardinality([[[a && b] && c] && d])', 'cardinality([a && [b && c]])',
	'cardinality([[a || b] || c])', 'cardinality([[a # b] # c])', 'cardinality([[a - b] - c])',
	'cardinality([[[a || b] || c] && d])', '[a && b]::boolean', '[[a && b] && c]::boolean',
	'[a && [b && c]]::boolean', '[a || b]::boolean', 'sliceset_is_empty([a && b])',
	'[a && NULL] && c', 'a - [b - c]', 'cardinality([[[a || b] && c] - d])',
	'sliceset_min([a # b])', 'sliceset_max([[a || b] - c])', 'nth([a && d], 70)',
	'sliceset_rank([a - b], 70000)', 'next_geq([a && d], 70000)', 'prev_leq([a || b], 70000)',
	'sliceset_page([a && d], 20)', 'sliceset_page([a || b], 9, 5, 70000, true)',
	'[a || b] @> 70000', '7::uint4 <@ [a - b]', '[a || b] @> [c && d]', '[a # b] <@ c',
	'[a || b] &&& c', 'sliceset_is_empty([a - b])']) AS marked,
	translate(marked, '[]', '()') AS plain;

-- An aggregate that is only counted builds no set.
SELECT plain AS expression,
	pg_temp.plan(format('SELECT %s FROM t', plain)) #>> '{Output,0}' LIKE '%count_agg%' AS counts,
	pg_temp.try(format('SELECT bool_and(fused IS NOT DISTINCT FROM built) '
		'FROM (SELECT %s AS fused, %s AS built FROM t) AS answers',
		plain, replace(replace(marked, '[', 'pg_temp.opaque('), ']', ')'))) AS same
FROM unnest(ARRAY['sliceset_union_agg(a)', 'sliceset_xor_agg(b)', 'sliceset_intersect_agg(d)',
		'sliceset_at_least_agg(a, 40)', 'sliceset_agg(cardinality(a))']) AS aggregate,
	unnest(ARRAY['', ' OVER (ROWS UNBOUNDED PRECEDING)', ' OVER (ROWS 3 PRECEDING)']) AS frame,
	format('cardinality([%s%s])', aggregate, frame) AS marked,
	translate(marked, '[]', '()') AS plain
ORDER BY 1;

-- && as a condition
SELECT condition,
	pg_temp.plan('SELECT 1 FROM t WHERE ' || condition) ->> 'Filter' AS planned
FROM unnest(ARRAY['a && b', 'NOT a && b', 'a && b OR c && d', $$a && '{1}'$$,
	'CASE WHEN a && b THEN true END', 'a']) AS condition;
SELECT count(*) FILTER (WHERE a && b) = count(*) FILTER (WHERE cardinality(a && b) > 0),
	count(*) FILTER (WHERE a && b), count(*) FILTER (WHERE NOT a && b)
FROM t;

-- A chain longer than a function may have arguments
SELECT pg_temp.try(format('SELECT cardinality(%s) FROM (SELECT 0 AS z OFFSET 0) AS zero',
	string_agg(format('sliceset_range(z + %s, %1$s + 1000)', n), op))) AS cardinality
FROM generate_series(1, 250) AS n, unnest('{&&,||}'::text[]) AS op GROUP BY op ORDER BY op;

-- Volatile operands run once each, from left to right.
CREATE FUNCTION pg_temp.loud(s sliceset) RETURNS sliceset LANGUAGE plpgsql
AS $$BEGIN RAISE NOTICE '%', s; RETURN s; END$$;
SELECT cardinality(pg_temp.loud('{}') && pg_temp.loud('{2}') && pg_temp.loud('{3}'));
SELECT 1 WHERE pg_temp.loud('{1}') && pg_temp.loud(NULL) && pg_temp.loud('{3}');

SELECT pg_temp.loud('{1}') || '{2}' @> pg_temp.loud('{2}') AS has,
	nth(pg_temp.loud('{3}') || '{4}', cardinality(pg_temp.loud('{5,6}')));

-- Views, generated columns and indexes keep what was written.
CREATE TEMPORARY TABLE kept (a sliceset, b sliceset, c sliceset,
	n bigint GENERATED ALWAYS AS (cardinality(a && b && c)) STORED);
INSERT INTO kept SELECT sliceset_range(0, n), sliceset_range(5, 50), sliceset_range(n / 2, 99)
FROM generate_series(1, 200) AS n;
CREATE TEMPORARY VIEW chained AS SELECT a && b && c AS s FROM kept WHERE a && b;
CREATE INDEX by_count ON kept (cardinality(a && b && c)) WHERE a && b;
ANALYZE kept;
SELECT pg_get_viewdef('chained') LIKE '%_many%' AS view_is_rewritten;
SELECT pg_get_indexdef('by_count'::regclass, 1, false) AS key;
SET enable_bitmapscan = off;
\set by_count 'SELECT n FROM kept WHERE cardinality(a && b && c) = 3 AND a && b'
SELECT pg_temp.plan(:'by_count') ->> 'Index Name' AS index;
:by_count;
SELECT count(*) FROM chained WHERE cardinality(s) = 3;

-- A test stays an operator wherever that could reach an index.
CREATE INDEX by_both ON kept USING gin ((a && b));
CREATE INDEX by_either ON kept USING gin (sliceset_union(a, c));
CREATE INDEX by_c ON kept USING gin (c);
SET enable_bitmapscan = on;
SET enable_indexscan = off;
SET enable_seqscan = off;
DROP INDEX by_count;
SELECT condition, jsonb_path_query_first(pg_temp.plan(query)::jsonb, '$.**."Index Name"') AS index,
	pg_temp.try(query) AS count
FROM unnest(ARRAY[$$a && b && '{50}'$$, $$'{50}' && (a && b)$$,
		$$a && b && '{49,50}' && (SELECT '{50}'::sliceset)$$, '(a && b) @> 50',
		$$(a || c) && '{200}'$$, $$c && ((SELECT '{0}'::sliceset) || '{1}')$$]) AS condition,
	format('SELECT count(*) FROM kept WHERE %s', condition) AS query;

-- So it does with another table's set, a constant in the key, or any grouping.
CREATE INDEX by_low ON kept USING gin ((b && '{1..9}'));
CREATE DOMAIN pg_temp.amount AS bigint;
SELECT query, jsonb_path_query_first(pg_temp.plan(query)::jsonb, '$.**."Index Name"') AS index
FROM unnest(ARRAY[
	$$SELECT FROM kept, kept AS other WHERE other.n = 0 AND kept.c && ('{0}' && other.c)$$,
	$$SELECT FROM kept WHERE b && '{1..9}' && '{7}'$$,
	$$SELECT FROM kept WHERE c && '{0}' GROUP BY n::pg_temp.amount$$,
	$$SELECT FROM kept WHERE c && '{0}' GROUP BY ROLLUP ((SELECT n), a || b)$$]) AS query;
RESET enable_indexscan;
RESET enable_seqscan;

-- Without fusion, ON CONFLICT still finds its index.
CREATE TEMPORARY TABLE once (a sliceset, b sliceset);
CREATE UNIQUE INDEX ON once (cardinality(a && b));
SET slicing.enable_fusion = off;
SELECT pg_temp.plan('SELECT cardinality(a && b) FROM t') #>> '{Output,0}' AS planned;
INSERT INTO once VALUES ('{1}', '{1}'), ('{2}', '{2,3}')
ON CONFLICT (cardinality(a && b)) DO NOTHING RETURNING *;
RESET slicing.enable_fusion;

-- A predicate is spelled alike in its index and in a query.
CREATE UNIQUE INDEX ON once (b) WHERE NOT sliceset_is_empty(a && '{1..9}' && '{7..20}');
INSERT INTO once VALUES ('{7,8}', '{7,8}'), ('{9}', '{7,8}')
ON CONFLICT (b) WHERE NOT sliceset_is_empty(a && '{1..9}' && '{7..20}') DO NOTHING RETURNING *;

-- A set that is grouped by stays whole.
SELECT a && b AS s, cardinality(a && b), a && b && '{1}' AS chain, (a && b)::boolean AS any
FROM (VALUES ('{1,2}'::sliceset, '{1,2,3}'::sliceset), ('{5}', '{6}')) AS pairs (a, b)
GROUP BY ROLLUP (a && b) ORDER BY 1;

-- Fusing adds no cast that a grouping set could take for its own.
SELECT id, id::bigint, (a || b) @> id AS has
FROM (VALUES (1, '{1}'::sliceset, '{2}'::sliceset), (5, '{1}', '{2}')) AS pairs (id, a, b)
GROUP BY GROUPING SETS ((a, b, id), (a, b, id::bigint)) ORDER BY 1, 2;

-- A test that is grouped by reads as null in the total, negated or not.
\set pairs '(VALUES (''{1,2}''::sliceset, ''{2,3}''::sliceset), (''{5}'', ''{6}'')) AS pairs (a, b)'
SELECT sliceset_is_empty(a && b) AS apart, NOT sliceset_is_empty(a && b) AS meet, count(*)
FROM :pairs GROUP BY ROLLUP (sliceset_is_empty(a && b)) ORDER BY 1;
SELECT count(*) FROM :pairs WHERE a @> 1
GROUP BY ROLLUP (sliceset_is_empty(a && b)) HAVING NOT sliceset_is_empty(a && b);

-- The fused functions take nothing but sets.
CREATE DOMAIN pg_temp.tags AS sliceset;
SELECT pg_temp.try(format($$SELECT %s FROM CAST('{1,2}' AS sliceset) AS s$$, call)) AS result
FROM unnest(ARRAY['sliceset_union_many(s, s + 3, (s + 4)::pg_temp.tags)',
	'sliceset_xor_many_count(s::pg_temp.tags, s, s)', $$sliceset_union_many(s, '\x01'::bytea)$$,
	$$sliceset_intersect_many(s, s, '{1}')$$, 'sliceset_union_many_count(s, 7)',
	'sliceset_union_many(s, VARIADIC ARRAY[s])',
	'cardinality(sliceset_intersect_many(s, 7))',
	'sliceset_intersect_many(s, 7)::boolean', $$cardinality(sliceset_eval('$1 - $2', s, 7))$$,
	$$sliceset_eval('$1 || $2 || $3', s, s) && s$$, $$sliceset_eval_any('$1 | $2', s, s)$$]) AS call;

-- A total is null for the grouped expression alone, not for its other spelling.
SELECT sliceset_intersect_count(x::sliceset, y::sliceset) AS grouped,
	cardinality(x::sliceset && y::sliceset) AS other
FROM (VALUES (ARRAY[1, 2], ARRAY[2, 3]), (ARRAY[1, 2], ARRAY[2, 3])) AS pairs (x, y)
GROUP BY x, y, ROLLUP (1) ORDER BY 1;
