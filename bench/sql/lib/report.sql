-- Prints what was measured, and writes it to build/bench/sql.csv.

SELECT current_setting('server_version') AS server, slicing_kernel() AS kernel,
	string_agg(extname || ' ' || extversion, ', ' ORDER BY extname) AS extensions
FROM pg_extension WHERE extname <> 'plpgsql';

\echo A ratio above 1 is in favour of slicing.
WITH lines AS (
	SELECT work, system, unit, min(position) AS position,
		min(value) FILTER (WHERE connection = 'first')::numeric AS first,
		min(value) FILTER (WHERE connection = 'again')::numeric AS again,
		min(value) FILTER (WHERE connection = 'warm')::numeric AS warm
	FROM bench.results GROUP BY work, system, unit)
SELECT CASE WHEN theirs.position = min(theirs.position) OVER works
		THEN theirs.work ELSE '' END AS work,
	theirs.system, round(theirs.first, 2) AS first, round(theirs.again, 2) AS again,
	round(theirs.warm, 2) AS warm, theirs.unit,
	concat_ws(' / ', round(theirs.first / ours.first, 2),
		round(theirs.again / ours.again, 2), round(theirs.warm / ours.warm, 2)) AS ratios
FROM lines AS theirs
LEFT JOIN lines AS ours
	ON ours.work = theirs.work AND ours.system = 'slicing' AND theirs.system <> 'slicing'
WINDOW works AS (PARTITION BY theirs.work)
ORDER BY min(theirs.position) OVER works, theirs.position;

\copy (SELECT work, system, value, unit, connection FROM bench.results ORDER BY position) TO 'build/bench/sql.csv' CSV HEADER
