-- Questions about the users of 14 days, at three densities.

\ir lib/days.sql

SELECT format('CALL bench.record_size(%L, %L, %L)', label || ': table size', system, days || suffix)
FROM densities, (VALUES ('slicing', ''), ('roaring', '_roaring')) AS systems (system, suffix) \gexec

\set running 'SELECT sum(n) FROM (SELECT %s OVER (ORDER BY day %s)) AS n FROM %%1$s) AS rows'
\set pairs 'SELECT sum(%s) FROM %%1$s AS a JOIN %%1$s AS b ON b.day = a.day + 1'
\set fours :pairs ' JOIN %%1$s AS c ON c.day = a.day + 2 JOIN %%1$s AS d ON d.day = a.day + 3'

CALL bench.compare_on_days('union of all days',
	'SELECT cardinality(sliceset_union_agg(s)) FROM %1$s',
	'SELECT rb_or_cardinality_agg(s) FROM %1$s');

SELECT format('CALL bench.compare_on_days(%L, %L, %L)', work,
	format(:'running', 'cardinality(sliceset_union_agg(s)', frame),
	format(:'running', '(rb_or_cardinality_agg(s)', frame))
FROM (VALUES ('running union', ''), ('union of the last 7 days', 'ROWS 6 PRECEDING'))
	AS works (work, frame) \gexec

CALL bench.compare_on_days('cardinality(a && b)',
	format(:'pairs', 'cardinality(a.s && b.s)'),
	format(:'pairs', 'rb_and_cardinality(a.s, b.s)'));
CALL bench.compare_on_days('cardinality(((a || b) && c) - d)',
	format(:'fours', 'cardinality(((a.s || b.s) && c.s) - d.s)'),
	format(:'fours', 'rb_andnot_cardinality((a.s | b.s) & c.s, d.s)'));
CALL bench.compare_on_days('sliceset_page(a && b, 20)',
	format(:'pairs', 'sliceset_max(sliceset_page(a.s && b.s, 20))'),
	format(:'pairs', 'rb_max(rb_select(a.s & b.s, 20))'));
