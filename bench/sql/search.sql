-- The start of a search's result: a mixed expression over four long lists.

SELECT setseed(0.625) AS unused, bench.has('roaring') AS has_roaring \gset

CREATE TABLE long_lists (term integer PRIMARY KEY, s sliceset NOT NULL);
\copy long_lists FROM PROGRAM 'build/bench/print-lists "$BENCH_LONG_LISTS"'
\if :has_roaring
CREATE TABLE long_roaring (term integer PRIMARY KEY, s roaringbitmap NOT NULL);
INSERT INTO long_roaring SELECT term, rb_runoptimize(rb_build(s::integer[])) FROM long_lists;
\endif

CREATE TABLE searches AS
SELECT floor(random() * terms)::integer AS a, floor(random() * terms)::integer AS b,
	floor(random() * terms)::integer AS c, floor(random() * terms)::integer AS d,
	floor(random() * top)::integer AS x
FROM (SELECT count(*), max(sliceset_max(s)) FROM long_lists) AS sizes (terms, top),
	generate_series(1, 100);
VACUUM (FREEZE, ANALYZE) long_lists, searches;
ANALYZE;

SELECT format('CALL bench.compare(%L, 100, %L, %L, %L, %L, %L)', 'search: ' || work, 'us',
	'slicing', format(query, format(ours, '((a.s || b.s) && c.s) - d.s'), 'long_lists'),
	'roaring', format(query, format(theirs, '((a.s | b.s) & c.s) - d.s'), 'long_roaring'))
FROM (VALUES
	('first page', 'sliceset_max(sliceset_page(%s, 20))', 'rb_max(rb_select(%s, 20))'),
	('sliceset_min', 'sliceset_min(%s)', 'rb_min(%s)'),
	('next_geq', 'next_geq(%s, x)', 'rb_min(rb_select(%s, 1, 0, false, x))'),
	('cardinality', 'cardinality(%s)', 'rb_andnot_cardinality((a.s | b.s) & c.s, d.s)')
) AS works (work, ours, theirs), (VALUES ($$
	SELECT sum(%1$s) FROM searches
	JOIN %2$s AS a ON a.term = searches.a JOIN %2$s AS b ON b.term = searches.b
	JOIN %2$s AS c ON c.term = searches.c JOIN %2$s AS d ON d.term = searches.d$$))
	AS queries (query) \gexec

DROP TABLE IF EXISTS long_lists, long_roaring, searches;
