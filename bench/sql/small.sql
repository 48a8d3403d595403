-- Sets of ten members, stored in the row. "near" draws them from 1,000 values,
-- like tags; "far" draws them from 100 million, like ids.

SELECT setseed(0.25) AS unused, bench.has('roaring') AS has_roaring \gset

CREATE FUNCTION pg_temp.ten_below(top integer) RETURNS integer[] VOLATILE
RETURN ARRAY(SELECT floor(random() * top)::integer FROM generate_series(1, 10));

CREATE TEMPORARY TABLE small_arrays AS
SELECT spread, pg_temp.ten_below(top) AS a, pg_temp.ten_below(top) AS b,
	floor(random() * top)::integer AS x
FROM (VALUES ('near', 1000), ('far', 100000000)) AS spreads (spread, top),
	generate_series(1, 100000);

SELECT format('CREATE TABLE %I AS SELECT %s(a) AS a, %2$s(b) AS b, x '
		'FROM small_arrays WHERE spread = %L',
	concat_ws('_', 'small', spread, system), builder, spread)
FROM unnest('{near,far}'::text[]) AS spread,
	(VALUES ('slicing', 'sliceset'), ('roaring', 'rb_build'))
		AS systems (system, builder)
WHERE bench.has(system) \gexec
VACUUM (FREEZE, ANALYZE);

-- A result that is a set is only counted, so that nothing else is timed.
SELECT format('CALL bench.compare(%L, 100000, %L, %L, %L, %L, %L)',
	format('10 members, %s: %s', spread, ours), 'ns',
	'slicing', format('SELECT %s FROM small_%s_slicing', format(total, ours), spread),
	'roaring', format('SELECT %s FROM small_%s_roaring', format(total, theirs), spread))
FROM unnest('{near,far}'::text[]) AS spread,
LATERAL (VALUES
	('count(%s)', 'a && b', 'a & b'),
	('count(%s)', 'a || b', 'a | b'),
	('count(%s)', 'a - b', 'a - b'),
	('count(%s)', 'a # b', 'a # b'),
	('count(%s)', 'a + x', 'a | x'),
	('count(%s)', 'a - x', 'a - x'),
	('sum(%s)', 'cardinality(a && b)', 'rb_and_cardinality(a, b)'),
	('sum(%s)', 'cardinality(a)', 'rb_cardinality(a)'),
	('count(*) FILTER (WHERE %s)', 'a &&& b', 'a && b'),
	('count(*) FILTER (WHERE %s)', 'a @> b', 'a @> b'),
	('count(*) FILTER (WHERE %s)', 'a @> x', 'a @> x'),
	('count(*) FILTER (WHERE %s)', 'a = b', 'a = b')
) AS operations (total, ours, theirs) \gexec

DROP TABLE IF EXISTS small_near_slicing, small_far_slicing,
	small_near_roaring, small_far_roaring;
