\i sql/include/helpers.sql

-- Input and output
SELECT input, pg_temp.try(format('SELECT %L::uint4', input)) AS result
FROM unnest(ARRAY['0', ' +7 ', '2147483648', '4294967295', '4294967296', '-1',
	'18446744073709551617', '', ' ', '1.0', '1 2', '0x10', 'abc']) AS input;
SELECT uint4_send('4294967294'), pg_column_size('1'::uint4);

-- Casts are checked both ways, and never cut a value to 32 bits.
SELECT expression, pg_temp.try('SELECT ' || expression) AS result
FROM unnest(ARRAY['32767::smallint::uint4', '(-1)::smallint::uint4',
	'2147483647::uint4', '(-1)::uint4', '4294967295::uint4', '4294967297::uint4',
	'2.5::uint4', '4294967295.5::uint4', '32767::uint4::smallint',
	'32768::uint4::smallint', '2147483647::uint4::integer',
	'2147483648::uint4::integer', '4294967295::uint4::bigint',
	'4294967295::uint4::numeric']) AS expression;

-- Arithmetic is that of bigint.
SELECT u + u AS twice, u - 4294967296 AS below, u / 2 AS half, -u AS negated,
	pg_typeof(u + 1) AS type
FROM (SELECT 4294967295::uint4) AS one (u);

CREATE TEMPORARY TABLE numbers (n bigint);
INSERT INTO numbers VALUES (-9223372036854775808), (-4294967295), (-2147483648),
	(-32768), (-1), (0), (1), (32767), (2147483647), (2147483648), (4294967295),
	(4294967296), (4294967297), (9223372036854775807);
CREATE TEMPORARY TABLE typed AS
SELECT n,
	CASE WHEN n BETWEEN 0 AND 4294967295 THEN n::uint4 END AS uint4,
	CASE WHEN n BETWEEN -32768 AND 32767 THEN n::int2 END AS int2,
	CASE WHEN n BETWEEN -2147483648 AND 2147483647 THEN n::int4 END AS int4,
	n AS int8
FROM numbers;

-- Every comparison with every type, both ways round, agrees with bigint's.
SELECT l, r, array_agg(pg_temp.try(format(
	'SELECT bool_and((a.%1$I %3$s b.%2$I) = (a.n %3$s b.n))
		AND bool_and(uint4_cmp(a.%1$I, b.%2$I) = btint8cmp(a.n, b.n))
	FROM typed AS a, typed AS b', l, r, op))) AS agrees
FROM unnest('{int2,int4,int8,uint4}'::text[]) AS l,
	unnest('{int2,int4,int8,uint4}'::text[]) AS r,
	unnest('{=,<>,<,<=,>,>=}'::text[]) AS op
WHERE 'uint4' IN (l, r) GROUP BY l, r ORDER BY l, r;

SELECT array_agg(uint4 ORDER BY uint4 DESC) AS sorted, min(uint4), max(uint4),
	sum(uint4), pg_typeof(max(uint4)) AS type,
	bool_and(uint4_hash(uint4) = hashint8(n)
		AND uint4_hash_extended(uint4, 7) = hashint8extended(n, 7)) AS hashes_agree
FROM typed WHERE uint4 IS NOT NULL;

-- Indexes serve literals of the signed types.
CREATE TEMPORARY TABLE ids (u uint4 PRIMARY KEY, h uint4);
INSERT INTO ids SELECT n, n FROM generate_series(0, 4294967295, 1431655) AS n;
CREATE INDEX ON ids USING hash (h);
VACUUM ANALYZE ids;
SET enable_bitmapscan = off;
SELECT condition, pg_temp.try('SELECT count(*) FROM ids WHERE ' || condition) AS count,
	pg_temp.plan('SELECT * FROM ids WHERE ' || condition) ->> 'Index Name' AS index
FROM unnest(ARRAY['u = 1431655', 'u = 4294965000', 'u < 5::smallint', 'u < -1',
	'u > 4293000000', 'u = 4294967296', 'u = ANY (''{0,4294965000,-1}''::bigint[])',
	'h = 1431655', 'h = 4294965000', 'h = 4294965000 - 4294967296']) AS condition;

-- Each join method, across types
CREATE FUNCTION pg_temp.join_by(method text) RETURNS TABLE (used boolean, count text)
LANGUAGE plpgsql AS $$
DECLARE
	query text := 'SELECT count(*) FROM typed AS a JOIN typed AS b ON a.uint4 = b.int4
		JOIN typed AS c ON a.uint4 = c.int8';
BEGIN
	PERFORM set_config('enable_' || name, (name = replace(lower(method), ' ', ''))::text, true)
	FROM unnest('{hashjoin,mergejoin,nestloop}'::text[]) AS name;
	RETURN QUERY SELECT pg_temp.plan_has(query, method), pg_temp.try(query);
END $$;
SELECT * FROM pg_temp.join_by('Hash Join');
SELECT * FROM pg_temp.join_by('Merge Join');

-- A constant read back from the catalog equals one that was just parsed.
CREATE INDEX high ON ids ((h = '4294965000'::uint4));
SELECT pg_temp.plan($$SELECT * FROM ids ORDER BY h = '4294965000'::uint4 LIMIT 1$$)
	#>> '{Plans,0,Index Name}' AS index;
