\i sql/include/helpers.sql
\i sql/include/shapes.sql

CREATE TEMPORARY TABLE runs AS
SELECT name, min(member) AS first, max(member) AS last
FROM (SELECT *, member - row_number() OVER (PARTITION BY name ORDER BY member) AS run FROM shape_members) AS m
GROUP BY name, run;

-- Split
SELECT bits, count(*) AS parts, count(*) FILTER (WHERE found = expected) AS agree
FROM (SELECT name, bits, part, p.members::bigint[] AS found
	FROM shapes, unnest('{9,17,32}'::integer[]) AS bits, sliceset_split(s, bits) AS p) AS ours
FULL JOIN (SELECT name, bits, member >> bits AS part, array_agg(member ORDER BY member) AS expected
	FROM shape_members, unnest('{9,17,32}'::integer[]) AS bits GROUP BY 1, 2, 3) AS plain
	USING (name, bits, part)
GROUP BY bits ORDER BY bits;
SELECT bits, part, members
FROM unnest('{0,16,31,63}'::integer[]) AS bits, sliceset_split('{0,5,4294967295}', bits);
SELECT count(*), min(cardinality(members)), max(part) FROM sliceset_split(sliceset_range(0, 4294967295), 20);
SELECT sliceset_split(sliceset_range(0, 4294967295), 1) LIMIT 2;
SELECT bits, pg_temp.try(format($$SELECT sliceset_split('{}', %s)$$, bits)) FROM unnest('{-1,64}'::integer[]) AS bits;

-- The next absent integer, from before, within and after each run
SELECT count(*) AS runs, count(*) FILTER (WHERE
	sliceset_next_absent(s, first) IS NOT DISTINCT FROM after
	AND sliceset_next_absent(s, (first + last) / 2) IS NOT DISTINCT FROM after
	AND sliceset_next_absent(s, last + 1) IS NOT DISTINCT FROM after
	AND (first = 0 OR sliceset_next_absent(s, first - 1) = first - 1)) AS agree
FROM runs JOIN shapes USING (name), nullif(last + 1, 4294967296) AS after
WHERE first % 16 = 0 OR last > first + 9;
SELECT x, sliceset_next_absent('{}', x) AS of_none, sliceset_next_absent('{0..2}', x) AS of_some,
	sliceset_next_absent('{0..4294967294}', x) AS of_most, sliceset_next_absent('{0..4294967295}', x) AS of_all
FROM unnest('{-9223372036854775808,-1,1,4294967295,4294967296,9223372036854775807}'::bigint[]) AS x;

-- Multiranges: the same bytes as the server makes, and back
SELECT name, ROW(s::int8multirange)::record *= ROW(expected)::record AS to_ranges, expected::sliceset = s AS from_ranges
FROM shapes, LATERAL (
	SELECT coalesce(range_agg(int8range(first, last, '[]')), '{}') FROM runs WHERE runs.name = shapes.name
) AS plain (expected)
ORDER BY name;
SELECT '{0..4294967295}'::sliceset::int8multirange, '{(-1,2], [4294967295,4294967296)}'::int8multirange::sliceset;
SELECT ranges, pg_temp.try(format('SELECT %L::int8multirange::sliceset', ranges))
FROM unnest(ARRAY['{[-1,5)}', '{[1,2),[5,4294967296]}', '{[5,)}', '{(,5)}',
	'{[-9223372036854775808,9223372036854775807)}']) AS ranges;

-- Bit strings
SELECT name, s::varbit = expected AS to_bits, expected::sliceset = s AS from_bits,
	(expected || B'0000000000')::sliceset = s AS padded
FROM shapes, LATERAL (
	SELECT coalesce(string_agg(repeat('0', (first - before)::integer) || repeat('1', (last - first + 1)::integer),
		'' ORDER BY first), '')::varbit
	FROM (SELECT *, lag(last + 1, 1, 0) OVER (ORDER BY first) AS before FROM runs WHERE runs.name = shapes.name) AS r
) AS plain (expected)
WHERE 1000000 > ALL (members) ORDER BY name;
SELECT B'0100000011'::sliceset, '{0,3,8}'::sliceset::bit varying, '{0,3,8}'::sliceset::bit varying(5);
SELECT pg_temp.try($$SELECT '{2147483640}'::sliceset::varbit$$);

SELECT castsource::regtype, casttarget::regtype, castcontext FROM pg_cast
WHERE 'sliceset'::regtype IN (castsource, casttarget)
	AND ARRAY[castsource, casttarget]::regtype[] && '{bit,varbit,int8multirange}'
ORDER BY castsource::regtype::text, casttarget::regtype::text;

-- Samples, against the steps of the manual in numeric arithmetic
CREATE FUNCTION pg_temp.stir(x numeric, shift integer, factor numeric) RETURNS numeric
RETURN ((((x - 2::numeric ^ 63)::bigint # div(x, 2::numeric ^ shift)::bigint) + 2::numeric ^ 63) * factor)
	% 2::numeric ^ 64;
CREATE TEMPORARY TABLE randoms AS
SELECT seed, draw, pg_temp.stir(pg_temp.stir(pg_temp.stir(
	(seed + draw * 11400714819323198485) % 2::numeric ^ 64,
	30, 13787848793156543929), 27, 10723151780598845931), 31, 1) AS bits
FROM unnest('{0,42,-9223372036854775808}'::bigint[]) AS seed, generate_series(1, 200) AS draw;
SELECT count(*) AS samples, count(*) FILTER (WHERE
	sliceset_sample(s, size, seed)::bigint[] = drawn
	AND (s - sliceset_sample(s, n - size, seed))::bigint[] = drawn) AS agree
FROM shapes, cardinality(members) AS n, least(40, (n - 1) / 2) AS size,
	(SELECT DISTINCT seed FROM randoms) AS seeds, LATERAL (
		SELECT array_agg(members[rank + 1] ORDER BY rank) FROM (
			SELECT rank FROM randoms,
				div(bits, 2::numeric ^ (64 - length(ltrim((n - 1)::bit(32)::text, '0')))) AS rank
			WHERE randoms.seed = seeds.seed AND rank < n
			GROUP BY rank ORDER BY min(draw) LIMIT size) AS ranks
	) AS plain (drawn)
WHERE n > 2;
SELECT size, pg_temp.try(format($$SELECT sliceset_sample('{1,2,3}', %s, 1)$$, size))
FROM unnest('{-1,0,3,9223372036854775807}'::bigint[]) AS size;
SELECT sliceset_sample('{}', 5, 1) AS of_none,
	cardinality(sliceset_sample('{0..4294967295}', 4294967290, 1)) AS most_of_all;

-- Each of 20 members is in about a quarter of 4,000 samples of 5. The deviation is 27.
SELECT count(*) AS members, min(times) > 900 AND max(times) < 1100 AS is_even
FROM (SELECT member, count(*) AS times
	FROM generate_series(1, 4000) AS seed, unnest(sliceset_sample('{1..10,70000..70008,4294967295}', 5, seed)) AS member
	GROUP BY member) AS drawn;
