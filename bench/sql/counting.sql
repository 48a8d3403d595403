-- Counting across the sets of 14 days, beside the union of the same sets.

\ir lib/days.sql

-- The members of at least 1, 2... 14 days, from the operators alone.
CREATE FUNCTION bench.reached(days text) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
	reached sliceset[] := array_fill('{}'::sliceset, '{14}');
	s sliceset;
BEGIN
	FOR s IN EXECUTE format('SELECT s FROM %I', days) LOOP
		FOR k IN REVERSE 14 .. 2 LOOP
			reached[k] := reached[k] || (reached[k - 1] && s);
		END LOOP;
		reached[1] := reached[1] || s;
	END LOOP;
	RETURN ARRAY(SELECT cardinality(members) FROM unnest(reached) AS members);
END $$;
CREATE TABLE known AS SELECT *, bench.reached(days) AS reached FROM densities;

-- The two queries have different answers, so each is NULL unless it has its own.
\set checked 'SELECT nullif(%s = %s, false) FROM %s'

SELECT format('CALL bench.compare(%L, 1, %L, %L, %L, %L, %L)',
	format('%s: at least %s of 14 days', label, k), 'ms',
	'slicing', format(:'checked', format('cardinality(sliceset_at_least_agg(s, %s))', k), reached[k], days),
	'union', format(:'checked', 'cardinality(sliceset_union_agg(s))', reached[1], days))
FROM known, unnest('{3,7,12}'::integer[]) AS k
ORDER BY factor DESC, k \gexec

-- With the rows of 4% and more, the plain queries take too long to repeat.
\set members '(SELECT day, unnest(s) AS id FROM days_05) AS members'
\set sets 'ARRAY(SELECT s FROM days_05 ORDER BY day)'

SELECT format('CALL bench.compare(%L, 1, %L, %L, %L, %L, %L)', '0.5%: ' || work, 'ms',
	'slicing', ours, 'unnest', plain)
FROM (VALUES
	('frequencies of 14 days',
		'SELECT sum(times ^ 2 * cardinality(members)) FROM sliceset_frequencies(' || :'sets' || ')',
		'SELECT sum(n ^ 2) FROM (SELECT count(*) AS n FROM ' || :'members' || ' GROUP BY id) AS users'),
	('regions of 14 days',
		'SELECT count(*) FROM sliceset_regions(' || :'sets' || ')',
		'SELECT count(DISTINCT days) FROM (SELECT bit_or(1 << day) AS days FROM '
			|| :'members' || ' GROUP BY id) AS users'),
	('half of each day at random',
		'SELECT sum(cardinality(sliceset_sample(s, cardinality(s) / 2, day))) FROM days_05',
		'SELECT sum(cardinality(half)) FROM days_05, LATERAL (SELECT sliceset_agg(id) AS half FROM '
			'(SELECT id FROM unnest(s) AS id ORDER BY random() LIMIT cardinality(s) / 2) AS drawn) AS halves')
) AS works (work, ours, plain) \gexec

DROP TABLE known;
