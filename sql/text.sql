\i sql/include/helpers.sql
\i sql/include/shapes.sql
\pset format unaligned
\pset tuples_only on

CREATE FUNCTION pg_temp.read(input text) RETURNS text
RETURN pg_temp.try(format('SELECT %L::sliceset', input));

-- All of these are {1,2,3,9}, so none is listed.
SELECT input, pg_temp.read(input) FROM unnest(ARRAY[
	'{1,2,3,9}', '{9, 3, 1, 2, 3}', '{1..3,9}', '{ 1 .. 2 , 2..3 , 9..9 }',
	'[1,2,3,9]', '1,2,3,9', '9, 1..3', '{+1,02,0000000000000000000003,9}',
	'{"1","2","3","9"}', '["1..3", " 9 "]', $$['1', '2', '3', '9']$$, '"1","2",3,9',
	'"{1,2,3,9}"', $$ '[1,2,3,9]' $$, E'\t{\r\n  1,\r\n  2,\r\n  3,\r\n  9\r\n}\r\n',
	E'1,\n2,\f3,\x0b9\n', E'1\r\n2\r\n\r\n3\r\n9\r\n', E'1,2\n3,9\n', E'"1"\n"2"\n"3"\n"9"',
	E'1\t2\t3\t9', '1;2;3;9;', '[1 2 3 9]', '{1,2,3,9,}', E'1.0\n2.0\n3.0\n9.0',
	array_prepend(9, '[0:2]={1,2,3}')::text,
	'\x3a3000000100000000000300100000000100020003000900']) AS input
WHERE pg_temp.read(input) <> '{1,2,3,9}';

-- A byte-order mark and a no-break space, whatever the database's encoding
SELECT convert_from('\xefbbbf7b312cc2a0327d', getdatabaseencoding())::sliceset;

SELECT input, pg_temp.read(input) FROM unnest(ARRAY['{}', '[ ]', '"{}"', '5', '"5"',
	'-0', '{4294967295,2147483648,0}', '{4294967293..4294967295}',
	'{9998..10001,99999999..100000001}']) AS input;

-- Out of range
SELECT pg_temp.read(input) FROM unnest(ARRAY['{-1}', '{1, 4294967296}',
	'{1,4294967296,3,4,5}', '{0..18446744073709551617}', repeat('9', 100)]) AS input;

-- Ambiguous or malformed
SELECT pg_temp.read(input) FROM unnest(ARRAY['', ' ', '1-5', '{1:5}', '[1,5)', E'id\n1\n2',
	'1|2', '1.5', '1e3', '0x1F', '1_000', '12 345', '{1,,2}', '{[1,4),[9,10)}', '{,}', '{1,NULL}',
	'{{1},{2}}', '{1', '{1]', '1}', '{1}}', '{1} 2', '(1,2)', '{5..1}', '{1..}',
	'{1...5}', '{1..2..3}', '{"1}', '"1,2"', '"{1}', '{-}', '\x3a30', 'abc',
	'{' || repeat('1,', 100) || 'x}']) AS input;

-- Read as the commas stand. The first three get a warning.
SELECT input, input::sliceset FROM unnest(ARRAY['12,045', '1,001, 1,002, 12,345',
	'11,0;12,0', '007,010', '1,234,567']) AS input;

SELECT split_part(pg_temp.read(repeat('1, ', 1000000) || 'x'), E'\n', 2);

-- From PostgreSQL 16 on, bad input can be tested for without an error.
DO $$
BEGIN
	IF current_setting('server_version_num')::integer >= 160000 THEN
		ASSERT pg_input_is_valid('{1}', 'sliceset') AND pg_input_is_valid('1', 'uint4');
		ASSERT ARRAY(
			SELECT (pg_input_error_info(input, type)).sql_error_code
			FROM (VALUES ('{1', 'sliceset'), ('{-1}', 'sliceset'), ('ss:/w', 'sliceset'),
				('x', 'uint4'), ('-1', 'uint4')) AS inputs (input, type)
		) = '{22P02,22003,22P02,22P02,22003}';
	END IF;
END $$;

-- Output is that of bigint[], and reads back.
SELECT count(*), bool_and(s::text = members::text), bool_and(s::text::sliceset = s),
	bool_and(to_json(members)::text::sliceset = s)
FROM shapes;

-- The packed form is the binary form in base64, of any length modulo 3.
SET slicing.text_output = packed;
SELECT count(DISTINCT length(sliceset_send(s)) % 3),
	bool_and(s::text = 'ss:' || replace(encode(sliceset_send(s), 'base64'), E'\n', '')),
	bool_and(s::text::sliceset::bigint[] = members),
	bool_and((' "ss:' || encode(sliceset_send(s), 'base64') || E'"\r\n')::sliceset = s),
	bool_and(rtrim(s::text, '=')::sliceset = s)
FROM shapes;
SELECT s::text AS packed FROM shapes WHERE name = 'mixed' \gset
RESET slicing.text_output;
SELECT left(pg_temp.read(input), 5) FROM unnest(ARRAY['ss:', 'ss:/w==',
	left(:'packed', -8), :'packed' || 'AAAA', :'packed' || '===',
	overlay(:'packed' PLACING '*' FROM 50)]) AS input;

-- It takes over above ten million members.
SELECT left(sliceset_range(1, 10000000)::text, 6), left(sliceset_range(0, 10000000)::text, 3);
SET slicing.text_output = hex;

-- The binary form, through COPY: a bytea column goes out and comes in as sets.
CREATE TEMPORARY TABLE received (name text, s sliceset);
CREATE FUNCTION pg_temp.receive(query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE format($copy$COPY (%s) TO PROGRAM 'cat >sliceset.bin' (FORMAT binary)$copy$, query);
	COPY received FROM PROGRAM 'cat sliceset.bin; rm sliceset.bin' (FORMAT binary);
	RETURN 'accepted';
EXCEPTION WHEN invalid_binary_representation THEN
	RETURN SQLERRM;
END $$;
SELECT pg_temp.receive('SELECT name, s FROM shapes');
SELECT count(*), bool_and(received.s::bigint[] = members) FROM received JOIN shapes USING (name);
SELECT pg_temp.receive(format($$SELECT '', %L::bytea$$, damaged))
FROM shapes, sliceset_send(s) AS bytes,
	unnest(ARRAY['', set_byte(bytes, 0, 255), bytes || '\x00',
		substr(bytes, 1, length(bytes) - 1), substr(bytes, 1, 3)]) AS damaged
WHERE name = 'few';
