-- Ten million users, each with an activity p = random()^4. Each of 14 days has a
-- user with probability p times a factor. The tables days_20, days_4 and days_05
-- are named for the share of users in a set, and each has a twin NAME_roaring.
-- Loaded by the first part that includes this file.

SELECT to_regclass('densities') IS NULL AS is_first,
	bench.has('roaring') AS has_roaring \gset
\if :is_first

CREATE TABLE densities (label text, days text, factor float8);
INSERT INTO densities
VALUES ('20%', 'days_20', 1), ('4%', 'days_4', 0.2), ('0.5%', 'days_05', 0.025);

-- Drawing for each user and day takes minutes, so the days of a user are drawn
-- in one row. One draw serves all three densities.
SELECT setseed(0.125) AS unused \gset
SELECT format('CREATE UNLOGGED TABLE drawn_days AS SELECT %s FROM ('
		'SELECT id, %s FROM (SELECT generate_series(0, 9999999) AS id, '
		'random() ^ 4 + 1e-300 AS p) AS users OFFSET 0) AS draws',
	(SELECT string_agg(format('sliceset_agg(id) FILTER (WHERE draw_%s < %s::float8) AS %s_%1$s',
		day, factor, days), ', ') FROM densities, generate_series(1, 14) AS day),
	(SELECT string_agg(format('random() / p AS draw_%s', day), ', ')
		FROM generate_series(1, 14) AS day)) \gexec

SELECT format('CREATE TABLE %I (day integer PRIMARY KEY, s sliceset NOT NULL)', days),
	format('INSERT INTO %I SELECT day, s FROM drawn_days, LATERAL (VALUES %s) AS days (day, s)',
		days, (SELECT string_agg(format('(%s, %s_%1$s)', day, days), ', ')
			FROM generate_series(1, 14) AS day))
FROM densities \gexec
DROP TABLE drawn_days;

\if :has_roaring
SELECT format('CREATE TABLE %s_roaring (day integer PRIMARY KEY, s roaringbitmap NOT NULL)', days),
	format('INSERT INTO %s_roaring SELECT day, rb_build(s::integer[]) FROM %1$I', days)
FROM densities \gexec
\endif
VACUUM (FREEZE, ANALYZE);

-- Compares at each density two queries, whose %1$s is the table of days.
CREATE PROCEDURE bench.compare_on_days(work text, ours text, theirs text)
LANGUAGE plpgsql AS $$
DECLARE
	density densities;
BEGIN
	FOR density IN TABLE densities LOOP
		CALL bench.compare(density.label || ': ' || work, 1, 'ms',
			'slicing', format(ours, density.days),
			'roaring', format(theirs, density.days || '_roaring'));
	END LOOP;
END $$;

\endif
