\i sql/include/helpers.sql
\i sql/include/shapes.sql

-- The shapes have every kind of chunk, and the parts add up.
SELECT level, kind, sum(count) > 0 AS is_used
FROM shapes, sliceset_stats(s) GROUP BY level, kind ORDER BY level, kind;
SELECT count(*), bool_and(bytes = length(sliceset_send(s))) AS bytes_add_up,
	bool_and(in_chunks = cardinality(shapes.members)) AS members_add_up,
	bool_and(chunks = (SELECT count(DISTINCT m >> 16) FROM unnest(members) AS m))
		AS chunks_add_up
FROM shapes, LATERAL (
	SELECT sum(bytes) FILTER (WHERE level <> 'block') AS bytes,
		sum(stats.members) FILTER (WHERE level = 'chunk') AS in_chunks,
		sum(count) FILTER (WHERE level = 'chunk') AS chunks
	FROM sliceset_stats(s) AS stats) AS sums;

-- Arrays and rows, both ways
SELECT count(*), bool_and(s::bigint[] = members) AS to_bigint,
	bool_and(s::uint4[] = members::uint4[]) AS to_uint4,
	bool_and(members::uint4[]::sliceset = s) AS from_uint4,
	bool_and(ARRAY(SELECT unnest(s)) = members) AS unnested,
	bool_and(ARRAY(SELECT m FROM unnest(s) AS m) = members) AS unnested_in_from,
	bool_and(ARRAY(SELECT m FROM unnest(members || members) AS m ORDER BY random())
		::sliceset = s) AS from_shuffled
FROM shapes;
SELECT count(*), bool_and(s::integer[] = members::integer[]) AS to_integer,
	bool_and(members::integer[]::sliceset = s) AS from_integer
FROM shapes WHERE 2147483648 > ALL (members);

SELECT expression, pg_temp.try('SELECT ' || expression) AS result
FROM unnest(ARRAY[$$'{32767,0,5}'::smallint[]::sliceset$$,
	$$'{{4,3},{2,3}}'::integer[]::sliceset$$, $$'[5:6]={2,1}'::bigint[]::sliceset$$,
	$$('{1,NULL,2}'::integer[])[3:3]::sliceset$$, 'sliceset(ARRAY[2,1])',
	'NULL::integer[]::sliceset', 'ARRAY[1,NULL]::sliceset',
	'ARRAY[-1::smallint]::sliceset', 'ARRAY[1,-2147483648]::sliceset',
	'ARRAY[4294967297]::sliceset', $$'{2147483647}'::sliceset::integer[]$$,
	$$'{1,2147483648}'::sliceset::integer[]$$, $$array_dims('{}'::sliceset::bigint[])$$,
	$$array_dims('{7,9}'::sliceset::uint4[])$$, $$'{}'::sliceset::boolean$$,
	$$'{0}'::sliceset::boolean$$, $$ARRAY['{1,2}','{}']::sliceset[]$$]) AS expression;

-- Arrays are assigned without a cast, and a null element in place stops that.
CREATE TEMPORARY TABLE assigned (s sliceset);
INSERT INTO assigned VALUES (ARRAY[3, 1]), (ARRAY[4294967295]);
DO $$
DECLARE
	elements integer[] := '{NULL,8}';
BEGIN
	elements[1] := 9;
	INSERT INTO assigned VALUES (elements);
END $$;
TABLE assigned;

-- Roaring. The first bitmap is written out from the format's specification.
SELECT sliceset_from_roaring(
	'\x3a300000 02000000 0000 0100 ffff 0000 18000000 1c000000 0100 0500 ffff');
SELECT sliceset_to_roaring('{1,5,4294967295}'), sliceset_to_roaring('{}');
SELECT count(*), bool_and(sliceset_from_roaring(sliceset_to_roaring(s)) = s) FROM shapes;
SELECT split_part(pg_temp.try(format('SELECT sliceset_from_roaring(%L)', bytes)), E'\n', 1)
FROM unnest(ARRAY['', '\x3a30000001000000', '\x3a3000000000000000', '\x0000000000000000',
	'\x0100000000000000 00000000 3a300000 01000000 0000 0000 10000000 0700',
	'\x0100000000000000 01000000 3a300000 01000000 0000 0000 10000000 0700']) AS bytes;

-- A wrapped bitmap is refused with a way to unwrap it, and that way works.
SELECT sliceset_to_roaring('{7}') AS seven \gset
SELECT split_part(pg_temp.try(format('SELECT sliceset_from_roaring(%L)', bytes)), E'\n', 3)
FROM CAST(:'seven' AS bytea) AS seven, unnest(ARRAY['\x0112' || seven,
	'\x00000012' || seven || '\xffffffff',
	'\x0402 00000000' || seven || '\x01000000' || seven,
	encode(seven, 'base64')::bytea, encode(seven, 'hex')::bytea]) AS bytes;
SELECT sliceset_from_roaring(substring('\x0112' || seven FROM 3)),
	sliceset_from_roaring(substring('\x00000012' || seven || '\xffffffff' FROM 5 FOR 18))
FROM CAST(:'seven' AS bytea) AS seven;

-- No cast lets bytes in unchecked.
SELECT castsource::regtype, casttarget::regtype, castcontext, castmethod FROM pg_cast
WHERE 'sliceset'::regtype IN (castsource, casttarget)
ORDER BY castsource::regtype::text COLLATE "C", casttarget::regtype::text COLLATE "C";
