\set ECHO none
-- Seeded sets of every shape, as rows, as sorted arrays and as slicesets. The
-- first two are made without the extension and are the reference.

SELECT setseed(0.125) AS unused \gset

-- Each row draws runs of up to longest members from first..first + width - 1.
CREATE TEMPORARY TABLE shape_members AS
SELECT DISTINCT name, start + step AS member
FROM (
	SELECT name, first + floor(random() * (width - longest + 1))::bigint AS start,
		floor(random() * longest)::integer AS steps
	FROM (VALUES
		('one', 77, 1, 1, 1),
		('few', 0, 1000, 10, 1),
		('scattered', 0, 4294967296, 700, 1),
		('sparse', 0, 400000, 600, 1),
		('clustered', 0, 200000, 1500, 6),
		('busy', 65536, 65536, 6000, 1),
		('dense', 65536, 65536, 40000, 1),
		('runs', 0, 300000, 25, 400),
		('signed border', 2147450880, 65536, 2000, 3),
		('top', 4294867296, 100000, 300, 20),
		('mixed', 0, 65536, 20, 1),
		('mixed', 65536, 65536, 10, 300),
		('mixed', 131072, 65536, 2500, 2),
		('mixed', 4294967290, 6, 30, 1)
	) AS recipes (name, first, width, draws, longest),
	generate_series(1, draws)
) AS runs, generate_series(0, steps) AS step
UNION ALL
SELECT 'full chunk', generate_series(65530, 131080)
UNION ALL
SELECT 'borders', unnest('{0,255,256,65535,65536,131071,131072,2147483647,
	2147483648,4294901759,4294901760,4294967295}'::bigint[]);

CREATE TEMPORARY TABLE shapes AS
SELECT name, members, members::sliceset AS s
FROM (
	SELECT name, array_agg(member ORDER BY member) FROM shape_members GROUP BY name
	UNION ALL
	SELECT 'empty', '{}'
) AS lists (name, members);
ANALYZE shape_members, shapes;
\set ECHO all
