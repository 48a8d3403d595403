-- Beside what PostgreSQL ships: sorted arrays with intarray, and a table with a
-- row for each posting. To keep the table's load short, the lists are cut to
-- the first tenth of the documents.

\ir lib/lists.sql

SELECT max(sliceset_max(s)) / 10 AS top FROM lists \gset
CREATE TABLE tenth_sets AS
SELECT term, s && sliceset_range(0, :top) AS s FROM lists;
CREATE TABLE tenth_arrays AS SELECT term, s::integer[] FROM tenth_sets;
CREATE UNLOGGED TABLE tenth_rows AS
SELECT term, unnest(s) AS doc FROM tenth_arrays;
ALTER TABLE tenth_sets ADD PRIMARY KEY (term);
ALTER TABLE tenth_arrays ADD PRIMARY KEY (term);
ALTER TABLE tenth_rows ADD PRIMARY KEY (term, doc);
VACUUM (FREEZE, ANALYZE) tenth_sets, tenth_arrays, tenth_rows;

CALL bench.record_size('a tenth: table size', 'slicing', 'tenth_sets');
CALL bench.record_size('a tenth: table size', 'intarray', 'tenth_arrays');
CALL bench.record_size('a tenth: table size', 'rows', 'tenth_rows');

CREATE PROCEDURE pg_temp.compare(
	work text, calls integer, sets text, arrays text, rows text)
LANGUAGE plpgsql AS $$
DECLARE
	query text := 'SELECT sum((%s)) FROM choices WHERE choice <= ' || calls;
	lookup text := CASE WHEN sets LIKE '%r.s%'
		THEN 'SELECT %s FROM %s AS l, %2$s AS r WHERE l.term = a AND r.term = b'
		ELSE 'SELECT %s FROM %s AS l WHERE l.term = a' END;
BEGIN
	CALL bench.compare('a tenth: ' || work, calls, 'us',
		'slicing', format(query, format(lookup, sets, 'tenth_sets')),
		'intarray', format(query, format(lookup, arrays, 'tenth_arrays')),
		'rows', format(query, rows));
END $$;

CALL pg_temp.compare('cardinality(a && b)', 200, 'cardinality(l.s && r.s)',
	'cardinality(l.s OPERATOR(intarray.&) r.s)',
	'SELECT count(*) FROM tenth_rows AS l JOIN tenth_rows AS r USING (doc)
		WHERE l.term = a AND r.term = b');
CALL pg_temp.compare('cardinality(a || b)', 200, 'cardinality(l.s || r.s)',
	'cardinality(l.s OPERATOR(intarray.|) r.s)',
	'SELECT count(DISTINCT doc) FROM tenth_rows WHERE term IN (a, b)');
CALL pg_temp.compare('cardinality(s)', 1000, 'cardinality(l.s)',
	'cardinality(l.s)', 'SELECT count(*) FROM tenth_rows WHERE term = a');
CALL pg_temp.compare('s @> x', 2000, '(l.s @> x / 10)::integer',
	'(intarray.idx(l.s, x / 10) > 0)::integer',
	'SELECT count(*) FROM tenth_rows WHERE term = a AND doc = x / 10');

DROP TABLE tenth_sets, tenth_arrays, tenth_rows;
