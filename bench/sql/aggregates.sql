-- Building sets from ten million rows, beside count, which is the cost of
-- reading them. The ids are distinct, and about a tenth of their range.

SELECT setseed(0.75) AS unused \gset
SET work_mem = '1GB';
CREATE UNLOGGED TABLE sorted_rows AS
SELECT (10 * n + floor(random() * 10))::integer AS id,
	floor(random() * 1000)::integer AS bucket
FROM (SELECT generate_series(0, 9999999) AS n) AS numbers;
CREATE UNLOGGED TABLE shuffled_rows AS SELECT * FROM sorted_rows ORDER BY random();
RESET work_mem;
VACUUM (FREEZE, ANALYZE) sorted_rows, shuffled_rows;

-- A scan of a large table otherwise starts wherever the last one was.
SET synchronize_seqscans = off;

SELECT format('CALL bench.compare(%L, 1, %L, %L, %L, %L, %L, %L, %L)', work, 'ms',
	'slicing', format(query, 'cardinality(sliceset_agg(id))'),
	'roaring', format(query, 'rb_cardinality(rb_build_agg(id))'),
	'count', format(query, 'count(id)'))
FROM (VALUES
	('sliceset_agg, sorted', 'SELECT %s FROM sorted_rows'),
	('sliceset_agg, shuffled', 'SELECT %s FROM shuffled_rows'),
	('sliceset_agg, shuffled into 1,000 groups',
		'SELECT sum(n * bucket) FROM '
		'(SELECT bucket, %s AS n FROM shuffled_rows GROUP BY bucket) AS groups')
) AS works (work, query) \gexec

DROP TABLE sorted_rows, shuffled_rows;
