-- Prints what was measured, and writes it to build/bench/sql.csv.

SELECT current_setting('server_version') AS server, slicing_kernel() AS kernel,
	string_agg(extname || ' ' || extversion, ', ' ORDER BY extname) AS extensions
FROM pg_extension WHERE extname <> 'plpgsql';

\echo A ratio above 1 is in favour of slicing.
SELECT CASE WHEN theirs.position = min(theirs.position) OVER (PARTITION BY work)
		THEN work ELSE '' END AS work,
	theirs.system, round(theirs.value::numeric, 2) AS value, theirs.unit,
	CASE WHEN theirs.system <> 'slicing'
		THEN round((theirs.value / ours.value)::numeric, 2) END AS ratio
FROM bench.results AS theirs
LEFT JOIN (SELECT work, value FROM bench.results WHERE system = 'slicing')
	AS ours USING (work)
ORDER BY min(theirs.position) OVER (PARTITION BY work), theirs.position;

\copy (SELECT work, system, value, unit FROM bench.results ORDER BY position) TO 'build/bench/sql.csv' (FORMAT csv, HEADER)
