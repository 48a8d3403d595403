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

-- No family lists an operator of the server's, which would keep the planner from
-- combining that operator's conditions with those of other types.
SELECT count(*) AS operators, count(*) FILTER (WHERE amopopr < 16384) AS built_in
FROM pg_amop JOIN pg_opfamily AS family ON family.oid = amopfamily
WHERE opfname = 'uint4_ops';

-- What follows from an equality with a uint4 can use an index on a signed type.
CREATE TEMPORARY TABLE signed (i integer PRIMARY KEY, b bigint, s smallint);
INSERT INTO signed SELECT n, n, n FROM generate_series(-3000, 3000) AS n;
CREATE INDEX ON signed USING hash (b);
ANALYZE signed;
SELECT condition, pg_temp.try(query) AS count, jsonb_path_query_array(pg_temp.plan(query),
	'strict $.** ? (@."Relation Name" == "signed")."Index Name"') AS index
FROM unnest(ARRAY['u = i AND u = 0', 'b = u AND 0::smallint = u', 'u = i AND u = 1431655',
		'u = i AND u = 0 AND u = 1::bigint']) AS condition,
	concat('SELECT count(s) FROM ids, signed WHERE ', condition) AS query;

-- A partial index is proved from constants of different types.
CREATE INDEX some_ids ON ids (h) WHERE u > 4290000000 AND u <> 7;
SELECT pg_temp.plan('SELECT h FROM ids WHERE u > 4290000001 AND h < 9 ORDER BY h')
	->> 'Index Name' AS index;

-- Hash partitions are pruned by a signed value, and foreign keys cross the types.
CREATE TEMPORARY TABLE parts (u uint4) PARTITION BY HASH (u);
CREATE TEMPORARY TABLE part0 PARTITION OF parts FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TEMPORARY TABLE part1 PARTITION OF parts FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO parts SELECT u FROM ids;
SELECT pg_temp.try(query) AS count, pg_temp.plan_has(query, 'Append') AS reads_both
FROM unnest('{1431655,4294965000}'::text[]) AS id,
	concat('SELECT count(*) FROM parts WHERE u = ', id) AS query;
CREATE TEMPORARY TABLE refs (i integer REFERENCES ids);
INSERT INTO refs VALUES (0);
UPDATE refs SET i = 1431655;
SELECT left(pg_temp.try('UPDATE refs SET i = -1 RETURNING i'), 5) AS refused;

-- Each query gives the same with a uint4 as with a bigint, so none is listed.
CREATE TEMPORARY TABLE as_uint4 AS SELECT unnest('{7,4000000000}'::uint4[]) AS i;
CREATE TEMPORARY TABLE as_bigint AS SELECT i::bigint FROM as_uint4;
CREATE FUNCTION pg_temp.rows_of(query text, relation text) RETURNS text
RETURN pg_temp.try(format('WITH t AS (TABLE %s) SELECT array_agg(q::text ORDER BY q::text)
	FROM (%s) AS q', relation, query));
WITH expressions (expression) AS (
	SELECT format(shape, op, other)
	FROM unnest('{+,-,*,/,=,<>,<,<=,>,>=}'::text[]) AS op,
		unnest('{7.0,2.5::float8,2.5::real,-2,''2'',i}'::text[]) AS other,
		unnest('{i %s %s,%2$s %1$s i}'::text[]) AS shape
	WHERE op <> '*' OR other <> 'i'
	UNION ALL
	SELECT name || '(i)'
	FROM unnest('{sqrt,cbrt,ln,log,log10,round,trunc,ceil,ceiling,floor,sign,abs,to_json,
		to_jsonb}'::text[]) AS name
	UNION ALL
	SELECT unnest(ARRAY['i % 2.5', 'i % 3', '9.5 % i', 'mod(i, 2.5)', 'i ^ 2', 'i ^ 0.5', '1 ^ i',
		'power(i, 2)', 'i::float8', 'i::real', 'i IN (7.0, 2.5)', 'to_jsonb(ARRAY[i])',
		'row_to_json(t)', $$jsonb_build_object('i', i)$$,
		'count(*) OVER (ORDER BY i RANGE BETWEEN 3999999993 PRECEDING AND 1 FOLLOWING)'])
), queries (query) AS (
	SELECT format('SELECT %s, pg_typeof(%1$s) FROM t', expression) FROM expressions
	UNION ALL
	SELECT unnest(ARRAY['SELECT i FROM t JOIN signed USING (i)',
		'SELECT i FROM signed NATURAL JOIN t',
		'SELECT i FROM t LEFT JOIN signed USING (i)',
		'SELECT i FROM t FULL JOIN (VALUES (7::smallint), (8::smallint)) AS v (i) USING (i)',
		'SELECT i FROM t UNION SELECT 8', 'SELECT 7 EXCEPT SELECT i FROM t',
		'SELECT coalesce(nullif(i, 7), 0), greatest(i, 9), ARRAY[1, i] FROM t',
		'SELECT CASE WHEN i > 7 THEN i ELSE 0 END, lag(i, 1, 0) OVER (ORDER BY i) FROM t',
		'SELECT jsonb_agg(i), jsonb_object_agg(i::bigint, i) FROM t'])
)
SELECT count(*) AS queries, string_agg(query || ': ' || answer, E'\n')
	FILTER (WHERE answer !~ '^{' OR answer <> pg_temp.rows_of(query, 'as_bigint')) AS differing
FROM queries, pg_temp.rows_of(query, 'as_uint4') AS answer;

SELECT expression, split_part(pg_temp.try('SELECT ' || expression), E'\n', 1) AS result
FROM unnest(ARRAY['2.5::float8::uint4', '4e9::real::uint4', '(-1)::float8::uint4',
	$$'4294967295'::jsonb::uint4$$, $$'4294967296'::jsonb::uint4$$,
	'coalesce(NULL::uint4, -1)', '7::uint4 IN (7, -1)', '7::uint4 = ANY (ARRAY[7, -1])',
	'json_build_object(7::uint4, 1)']) AS expression;
