-- The posting lists, one a row, as each system stores them, and seeded random
-- choices among them. Loaded by the first part that includes this file.

SELECT to_regclass('lists') IS NULL AS is_first,
	bench.has('roaring') AS has_roaring \gset
\if :is_first

CREATE TABLE lists (term integer PRIMARY KEY, s sliceset NOT NULL);
\copy lists FROM PROGRAM 'build/bench/print-lists "$BENCH_LISTS"'

\if :has_roaring
CREATE TABLE lists_roaring (term integer PRIMARY KEY, s roaringbitmap NOT NULL);
INSERT INTO lists_roaring SELECT term, rb_build(s::integer[]) FROM lists;
CREATE TABLE lists_roaring_runs (LIKE lists_roaring INCLUDING ALL);
INSERT INTO lists_roaring_runs SELECT term, rb_runoptimize(s) FROM lists_roaring;
\endif

-- Four lists, a value within the first one, and a position in it.
SELECT setseed(0.5) AS unused, count(*) AS list_count FROM lists \gset
CREATE TABLE choices AS
SELECT choice, a, b, c, d,
	floor(random() * sliceset_max(s))::integer AS x,
	1 + floor(random() * cardinality(s))::integer AS n
FROM (
	SELECT choice,
		floor(random() * :list_count)::integer AS a,
		floor(random() * :list_count)::integer AS b,
		floor(random() * :list_count)::integer AS c,
		floor(random() * :list_count)::integer AS d
	FROM generate_series(1, 10000) AS choice
) AS picked JOIN lists ON term = a
ORDER BY choice;

VACUUM (FREEZE, ANALYZE);

-- Compares one query, whose %1$s is the table of lists, %2$s is an expression
-- and %3$s is the type. pg_roaringbitmap runs with and without run containers.
CREATE PROCEDURE bench.compare_on_lists(
	work text, calls bigint, unit text, query text, ours text, theirs text)
LANGUAGE sql AS $$
	CALL bench.compare(work, calls, unit,
		'slicing', format(query, 'lists', ours, 'sliceset'),
		'roaring', format(query, 'lists_roaring', theirs, 'roaringbitmap'),
		'roaring-runs',
			format(query, 'lists_roaring_runs', theirs, 'roaringbitmap'));
$$;

\endif
