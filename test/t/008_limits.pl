# A few bytes of input buy no unbounded work: with little memory and time, each
# of these is answered or refused.
use strict;
use warnings;

use SlicingTest qw(as_type cap_memory query set_types start_node);
use Test::More;

my $FULL = q{'{0..4294967295}'::sliceset};

my $node = start_node('main', settings => "statement_timeout = '20s'");
query(
	$node, as_type(
		$_, q{
		CREATE TABLE sliceset_rows (s sliceset);
		CREATE INDEX ON sliceset_rows USING gin (s);
		INSERT INTO sliceset_rows SELECT ARRAY[i] FROM generate_series(1, 100) AS i})
) for set_types();
query(
	$node, q{
	CREATE TABLE ids AS SELECT generate_series(1, 1000) AS id;
	CREATE INDEX ON ids (id)});
cap_memory($node, 96);

# The result of a query, or else its SQLSTATE.
sub outcome
{
	my ($sql) = @_;
	my (undef, $output, $error) =
	  $node->psql('postgres', "\\set VERBOSITY sqlstate\n$sql");
	return $error =~ /ERROR:  (\w+)/ ? $1 : $output . $error;
}

is(outcome(q{SELECT length(repeat('x', 200000000))}),
	'53200', 'the cap on memory is in force');

for my $case (
	[ 'the full set as bigint[]',  "SELECT ${FULL}::bigint[]",  '54000' ],
	[ 'the full set as uint4[]',   "SELECT ${FULL}::uint4[]",   '54000' ],
	[ 'the full set in GIN', "INSERT INTO sliceset_rows VALUES ($FULL)", '54000' ],
	[
		'the full set as text',
		"SELECT cardinality(${FULL}::text::sliceset)", 2**32
	],
	[
		'the full set as Roaring',
		"SELECT cardinality(sliceset_from_roaring(sliceset_to_roaring($FULL)))",
		2**32
	],
	[
		'a long range beside many populous ones',
		'SELECT cardinality(rest) FROM (
			SELECT sliceset64_range(0, 1::bigint << 50) - sliceset64_agg((k << 32) + 2 * j)
			FROM generate_series(0::bigint, 2999) k, generate_series(0, 299) j OFFSET 0) r (rest)',
		(1 << 50) + 1 - 3000 * 300
	],
	(   map {
			[
				"long ranges after a populous one, in the frame $_",
				"SELECT max(n) FROM (SELECT cardinality(sliceset64_union_agg(s) OVER (ROWS $_)) AS n
				FROM (SELECT sliceset64_agg(2 * j) FROM generate_series(0, 299) j UNION ALL
					SELECT sliceset64_range(0, 5000000000 + i) FROM generate_series(1, 10000) i) sets (s)) counts",
				5_000_010_001
			]
		} '1 PRECEDING', 'UNBOUNDED PRECEDING'),
	[ 'the first member of the full set', "SELECT unnest($FULL) LIMIT 1", 0 ],
	[
		'the full set shifted',
		"SELECT cardinality(sliceset_shift($FULL, 1) && $FULL)", 2**32 - 1
	],
	[
		'a page of four billion members',
		"SELECT cardinality(sliceset_page($FULL, 4000000000, skip => 7))",
		4000000000
	],
	[
		'the full set as a GIN query',
		"SET enable_seqscan = off; SELECT count(*) FROM sliceset_rows WHERE s && $FULL",
		100
	],
	[
		'the full set as a filter on a btree',
		"SET enable_seqscan = off; SELECT count(*) FROM ids WHERE id <@ $FULL",
		1000
	],
	[
		'statistics on the full set',
		"CREATE TEMP TABLE huge AS SELECT $FULL - i FROM generate_series(1, 30) i;"
		  . 'ANALYZE huge; SELECT count(*) FROM huge',
		30
	],
	[
		'200,000 copies of the full range',
		q{SELECT cardinality((repeat('0..4294967295,', 200000) || 0)::sliceset)},
		2**32
	],
	[
		'200,000 different long ranges',
		q{SELECT cardinality(string_agg(format('%s..%s', i * 7919 % 200000,
			4294967295 - i), ',')::sliceset) FROM generate_series(0, 199999) i},
		2**32
	],
	[
		'one member in each chunk, in descending order',
		q{SELECT cardinality(sliceset_agg(i * 65536))
		  FROM generate_series(65535::bigint, 0, -1) i},
		65536
	],
	[
		'a range across each border between chunks',
		q{SELECT cardinality(string_agg(format('%s..%s', i * 65536 - 5000,
			i * 65536 + 4999), ',')::sliceset)
		  FROM generate_series(1::bigint, 65535) i},
		655350000
	],
	[
		'the union of 300 sets of long runs',
		q{SELECT cardinality(sliceset_union_agg(sliceset_range(i, 4000000000)))
		  FROM generate_series(1, 300) i},
		4000000000
	],
	[
		'the xor of sets with a member in each chunk',
		q{SELECT cardinality(sliceset_xor_agg(sliceset_shift(s, k)))
		  FROM generate_series(0, 4) k, (SELECT sliceset_agg(i * 65536) AS s
			FROM generate_series(0::bigint, 65535) i) spread},
		5 * 65536
	],
	[
		'a Roaring header that promises 65,536 containers',
		q{SELECT sliceset_from_roaring('\x3a30000000000100')}, '22P03'
	],
	[
		'a member of a million digits',
		q{SELECT repeat('9', 1000000)::sliceset}, '22003'
	],
	[
		'a million opening braces',
		q[SELECT repeat('{', 1000000)::sliceset], '22P02'
	])
{
	my ($name, $sql, $expected) = @{$case};
	is(outcome(as_type($_, $sql)), $expected, "$_: $name") for set_types();
}

my $ALL = q{'{-9223372036854775808..9223372036854775807}'::sliceset64};
for my $case (
	[ "cardinality($ALL)",                                      '22003' ],
	[ "${ALL}::bigint[]",                                       '54000' ],
	[ "${ALL}::sliceset",                                       '22003' ],
	[ "sliceset64_to_roaring($ALL)",                            '54000' ],
	[ "sliceset64_sample($ALL, 1000000000000, 1)",              '54000' ],
	[ "sliceset64_sample('{0..2000000000000}', 1000000000000, 1)", '54000' ],
	[ "cardinality(sliceset64_sample($ALL, 1000, 1))",          1000 ],
	[ "${ALL}::text::sliceset64 = $ALL",                        't' ],
	[ "${ALL}::int8multirange",                                 '{[-9223372036854775808,)}' ],
	[ "unnest($ALL) LIMIT 1",                                   '-9223372036854775808' ],
	[ "(sliceset64_split($ALL, 1)).part LIMIT 1",               '-4611686018427387904' ],
	[ "sliceset64_min(sliceset64_shift($ALL, 9223372036854775807))", -1 ],
	[ "cardinality(sliceset64_page($ALL, 9000000000000, 7))",   '9000000000000' ],
	[ "count(*) FROM sliceset64_rows WHERE s && $ALL",          100 ],
	[ "count(*) FROM ids WHERE id <@ $ALL",                     1000 ],
	[ "count(*) FROM sliceset64_regions(ARRAY[$ALL, $ALL - 5])", 2 ],
	[ "$ALL - sliceset64_at_least_agg($ALL - i % 2, 200) FROM generate_series(1, 300) i", '{0,1}' ],
	[ "$ALL - sliceset64_xor_agg($ALL - i) FROM generate_series(1, 3) i", '{1,2,3}' ])
{
	my ($query, $expected) = @{$case};
	is(outcome("SET enable_seqscan = off; SELECT $query"), $expected, $query =~ s/\Q$ALL/ALL/gr);
}
is( outcome(
		"CREATE TEMP TABLE huge AS SELECT $ALL - i AS s FROM generate_series(1, 30) i;"
		  . "ANALYZE huge; SELECT count(*) FROM huge WHERE s && '{7}' AND s <@ $ALL"),
	29,
	'statistics on nearly all of bigint');

is( outcome(
		q{DO $$
		DECLARE
			s sliceset := (SELECT sliceset_agg(i) FROM generate_series(0, 65535, 2) i);
		BEGIN
			FOR power IN 16..31 LOOP
				s := s || sliceset_shift(s, 1::bigint << power);
			END LOOP;
		EXCEPTION WHEN out_of_memory THEN
			ASSERT cardinality(s) = sliceset_max(s) / 2 + 1;
			CREATE TABLE survived AS SELECT 'intact';
		END $$;
		TABLE survived}),
	'intact',
	'running out of memory is an ordinary error');

done_testing();
