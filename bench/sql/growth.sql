-- The same work on ten times the data: one id in fifty, of a range ten times as
-- long. The answers differ, so each query only says that it found something.

SELECT setseed(0.375) AS unused \gset
CREATE UNLOGGED TABLE growth_rows_1 AS
SELECT floor(random() * 25e6)::integer AS id FROM generate_series(1, 500000);
CREATE UNLOGGED TABLE growth_rows_10 AS
SELECT floor(random() * 250e6)::integer AS id FROM generate_series(1, 5000000);
CREATE TABLE growth_sets AS
SELECT 1 AS scale, sliceset_agg(id) AS a, sliceset_agg(id # 21845) AS b FROM growth_rows_1
UNION ALL
SELECT 10, sliceset_agg(id), sliceset_agg(id # 21845) FROM growth_rows_10;
VACUUM (FREEZE, ANALYZE) growth_rows_1, growth_rows_10, growth_sets;

-- Every call fetches its arguments.
SET slicing.cache_size = 0;

SELECT format('CALL bench.compare(%L, %s, %L, %L, %L, %L, %L)',
	'growth: ' || work, calls, unit,
	'slicing', format(query, 1, calls), 'ten times the data', format(query, 10, calls))
FROM (VALUES
	('sliceset_agg, shuffled', 1, 'ms',
		'SELECT cardinality(sliceset_agg(id)) > 0 FROM growth_rows_%s'),
	('count of the same rows', 1, 'ms', 'SELECT count(id) > 0 FROM growth_rows_%s'),
	('a || b', 50, 'us', 'SELECT count(a || b) > 0
		FROM growth_sets, generate_series(1, %2$s) WHERE scale = %1$s'),
	('cardinality(a && b)', 50, 'us', 'SELECT sum(cardinality(a && b)) > 0
		FROM growth_sets, generate_series(1, %2$s) WHERE scale = %1$s'),
	('s @> x', 20000, 'us', 'SELECT count(*) FILTER (WHERE a @> id) > 0
		FROM growth_sets, (TABLE growth_rows_%1$s LIMIT %2$s) AS ids WHERE scale = %1$s')
) AS works (work, calls, unit, query) \gexec

DROP TABLE growth_rows_1, growth_rows_10, growth_sets;
