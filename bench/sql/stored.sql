-- Operations on large stored sets.

\ir lib/lists.sql

CALL bench.record_size('table size', 'slicing', 'lists');
CALL bench.record_size('table size', 'roaring', 'lists_roaring');
CALL bench.record_size('table size', 'roaring-runs', 'lists_roaring_runs');

-- Building a set is timed up to reading its cardinality, which for both systems
-- is a look at its front. OFFSET 0 stops the planner from fusing the two.
\set from_pairs 'FROM choices JOIN %1$s AS a ON a.term = choices.a JOIN %1$s AS b ON b.term = choices.b WHERE choice <= 1000'
\set count_pairs 'SELECT sum(%2$s) ' :from_pairs

CALL bench.compare_on_lists('cardinality(a && b)', 1000, 'us', :'count_pairs',
	'cardinality(a.s && b.s)', 'rb_and_cardinality(a.s, b.s)');
CALL bench.compare_on_lists('a && b', 1000, 'us', :'count_pairs',
	'(SELECT cardinality(r) FROM (SELECT a.s && b.s OFFSET 0) AS built (r))',
	'(SELECT rb_cardinality(r) FROM (SELECT a.s & b.s OFFSET 0) AS built (r))');
CALL bench.compare_on_lists('a || b', 1000, 'us', :'count_pairs',
	'(SELECT cardinality(r) FROM (SELECT a.s || b.s OFFSET 0) AS built (r))',
	'(SELECT rb_cardinality(r) FROM (SELECT a.s | b.s OFFSET 0) AS built (r))');

CALL bench.compare_on_lists('cardinality(a && b && c && d)', 1000, 'us', $$
	SELECT sum(%2$s) FROM choices
	JOIN %1$s AS a ON a.term = choices.a JOIN %1$s AS b ON b.term = choices.b
	JOIN %1$s AS c ON c.term = choices.c JOIN %1$s AS d ON d.term = choices.d
	WHERE choice <= 1000 $$,
	'cardinality(a.s && b.s && c.s && d.s)',
	'rb_and_cardinality(a.s & b.s & c.s, d.s)');

-- Ten members spread over the whole range of the lists.
CREATE TABLE probes AS
SELECT a, ARRAY(
	SELECT floor(random() * top)::integer FROM generate_series(1, 10)
	WHERE choice > 0)::sliceset AS ours
FROM choices, (SELECT max(sliceset_max(s)) AS top FROM lists) AS lists
WHERE choice <= 2000;
\if :has_roaring
ALTER TABLE probes ADD theirs roaringbitmap;
UPDATE probes SET theirs = rb_build(ours::integer[]);
\endif
VACUUM (FULL, ANALYZE) probes;

CALL bench.compare_on_lists('10 members && a stored set', 2000, 'us',
	'SELECT sum(%2$s) FROM probes JOIN %1$s ON term = a',
	'coalesce(sliceset_max(ours && s), -1)', 'coalesce(rb_max(theirs & s), -1)');

\set points 'SELECT sum(%2$s) FROM choices JOIN %1$s ON term = a WHERE choice <= 2000'

CALL bench.compare_on_lists('cardinality(s)', 2000, 'us', :'points',
	'cardinality(s)', 'rb_cardinality(s)');
CALL bench.compare_on_lists('s @> x', 2000, 'us', :'points',
	'(s @> x)::integer', '(s @> x)::integer');
CALL bench.compare_on_lists('sliceset_rank(s, x)', 2000, 'us', :'points',
	'sliceset_rank(s, x)', 'rb_rank(s, x)');
CALL bench.compare_on_lists('next_geq(s, x)', 2000, 'us', :'points',
	'next_geq(s, x)', 'rb_min(rb_select(s, 1, 0, false, x))');
CALL bench.compare_on_lists('nth(s, n)', 2000, 'us', :'points',
	'nth(s, n)', 'rb_min(rb_select(s, 1, n - 1))');

-- The list that is nearest to 160 kB as a Roaring bitmap.
SELECT term AS filter_term, sliceset_max(s) AS filter_top FROM lists
ORDER BY abs(length(sliceset_to_roaring(s)) - 160000), term LIMIT 1 \gset
CREATE TABLE documents AS
SELECT floor(random() * :filter_top)::integer AS id
FROM generate_series(1, 50000);
VACUUM (FREEZE, ANALYZE) documents;

CALL bench.compare_on_lists('filter rows by a stored set', 50000, 'ns',
	'SELECT count(*) FROM documents WHERE (SELECT s FROM %1$s WHERE term = '
		|| :filter_term || ') @> id',
	NULL, NULL);

CALL bench.compare_on_lists('sliceset_union_agg of all lists', 1, 'ms',
	'SELECT %2$s FROM %1$s',
	'cardinality(sliceset_union_agg(s))', 'rb_cardinality(rb_or_agg(s))');

-- The new member is one that no list has.
SELECT max(sliceset_max(s)) + 1 AS new_member FROM lists \gset
CALL bench.compare_on_lists('UPDATE SET s = s + x', 100, 'ms', $$
	WITH updated AS (UPDATE %1$s SET s = %2$s WHERE term < 100 RETURNING term)
	SELECT count(*) FROM updated $$,
	's + ' || :new_member, 's | ' || :new_member);
VACUUM;

DROP TABLE probes, documents;
