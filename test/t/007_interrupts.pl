# A cancel or an error in mid-operation leaks nothing, and leaves no cached set
# half-read.
use strict;
use warnings;

use SlicingTest qw(as_type query set_types start_node);
use Test::More;

my %ROUNDS = (sliceset => 8, sliceset64 => 3);

my $node = start_node('main');

# Row k holds the multiples of k below three million, which makes the answers a
# matter of arithmetic. The sets are large enough to be stored out of line.
query(
	$node, q{
	CREATE TABLE multiples AS
	SELECT k, (SELECT sliceset_agg(m) FROM generate_series(0, 2999999, k) m) AS s
	FROM unnest('{11,13,17}'::integer[]) AS k;
	CREATE TABLE wide_multiples AS SELECT k, s::sliceset64 FROM multiples;
	CREATE VIEW memory AS SELECT sum(total_bytes) FROM pg_backend_memory_contexts});

# Each is true of every row of "multiples".
my %claims = (
	'point queries' => q{
		s @> (k * 170000) AND NOT s @> (k * 90000 + 1)
		AND nth(s, 100001) = k * 100000 AND next_geq(s, k * 5000 - 1) = k * 5000},
	'operators' => q{
		sliceset_max((s || '{1}') - sliceset_shift(s, k) # '{1}') = 0},
	'fused counts' => q{
		cardinality(s && (SELECT m.s FROM multiples m WHERE m.k = 11) && s)
		= 2999999 / lcm(k, 11) + 1},
	'conversions' => q{
		s::bigint[]::sliceset = s AND s::text::sliceset = s
		AND sliceset_from_roaring(sliceset_to_roaring(s)) = s},
	'aggregates' => q{
		(SELECT sliceset_agg(m * 7919 % 20000) FROM generate_series(1, 20000) m)
		= sliceset_range(0, 19999)
		AND (SELECT sliceset_max(sliceset_intersect_agg(m.s)) FROM multiples m)
		= 2999999 / 2431 * 2431},
	'windows' => q{
		(SELECT min(cardinality(u)) FROM (
			SELECT sliceset_union_agg(m.s) OVER (ORDER BY m.k) AS u
			FROM multiples m) running) = 272728},
	'counts across sets' => q{
		(SELECT cardinality(sliceset_at_least_agg(m.s, 3)) FROM multiples m) = 1235
		AND (SELECT min(cardinality(u)) FILTER (WHERE u) FROM (
			SELECT sliceset_at_least_agg(m.s, 2) OVER (ORDER BY m.k ROWS 1 PRECEDING) AS u
			FROM multiples m) sliding) = 2999999 / 221 + 1
		AND (SELECT max(times) FROM sliceset_frequencies(ARRAY[s, s])) = 2
		AND (SELECT count(*) FROM sliceset_regions(ARRAY[s, '{0,1}'])) = 3},
	'parts of a set' => q{
		sliceset_sample(s, 1000, k) <@ s AND sliceset_next_absent(s, k) = k + 1
		AND (SELECT count(*) FROM sliceset_split(s, 20)) = 3
		AND upper(s::int8multirange) > 2999999 - k},
	'bit strings' => q{s::varbit::sliceset = s},
	'unnest' => q{
		(SELECT sum(m) FROM (SELECT unnest(s) AS m LIMIT 10000) first)
		= k * 49995000::bigint});

# PL/pgSQL keeps an expression, with its cached sets, to the transaction's end.
# So after catching the cancel, it asks the very call that was cut short.
sub create_check
{
	my ($type, $claim) = @_;
	my $sql = qq{
		CREATE OR REPLACE FUNCTION holds() RETURNS boolean LANGUAGE plpgsql AS \$\$
		DECLARE
			k integer;
			s sliceset;
		BEGIN
			FOR k, s IN SELECT m.k, m.s FROM multiples m LOOP
				IF ($claim) IS NOT TRUE THEN
					RETURN false;
				END IF;
			END LOOP;
			RETURN true;
		END \$\$;

		CREATE OR REPLACE FUNCTION holds_after_cancel() RETURNS boolean
		LANGUAGE plpgsql AS \$\$
		BEGIN
			WHILE holds() LOOP END LOOP;
			RETURN false;
		EXCEPTION WHEN query_canceled THEN
			RETURN holds();
		END \$\$};
	$sql =~ s/\bmultiples/wide_multiples/g if $type eq 'sliceset64';
	query($node, as_type($type, $sql));
	return;
}

# Runs a script three times in one session, so that the server's own caches are
# warm, and returns the last output, all messages and the last growth in bytes.
sub run_repeatedly
{
	my ($script) = @_;
	my (undef, $output, $messages) = $node->psql(
		'postgres',
		"$script RESET statement_timeout; TABLE memory;\n" x 3,
		on_error_stop => 0);
	my @sizes = $output =~ /^(\d+)$/mg;
	return ($output, $messages, $sizes[2] - $sizes[1]);
}

sub survives_cancels_ok
{
	my ($type, $name) = @_;
	my $work = "$type, $name";
	create_check($type, $claims{$name});
	my ($output, $messages, $growth) = run_repeatedly(
		join q{},
		map {
			"SET statement_timeout = ${\ (5 + $_)}; SELECT holds_after_cancel();\n"
		} 1 .. $ROUNDS{$type});

	# On a busy machine, a timeout can come before there is a block to catch it.
	$messages =~ s/^(.*statement timeout|CONTEXT: .*|PL\/pgSQL .*)\n?//mg;
	like($output, qr/\A(?!.*f).*t/s, "$work: right answers after a cancel");
	is($messages, q{}, "$work: no leaked pin, relation or snapshot");
	cmp_ok($growth, '<', 32768, "$work: no leaked memory");
	return;
}

for my $type (set_types())
{
	survives_cancels_ok($type, $_)
	  for grep { $type eq 'sliceset' || $_ ne 'bit strings' } sort keys %claims;
}

my %failures = (
	'a literal that ends badly' =>
	  q{SELECT (left(s::text, -1) || ',x')::sliceset FROM multiples},
	'an array that ends badly' =>
	  'SELECT (s::bigint[] || -1::bigint)::sliceset FROM multiples',
	'a Roaring value cut short' => q{
		SELECT sliceset_from_roaring(substr(sliceset_to_roaring(s), 1, 300000))
		FROM multiples},
	'an aggregate whose last row is out of range' =>
	  'SELECT sliceset_agg(m * 9973) FROM generate_series(50000, -1, -1) m');
for my $failure (sort keys %failures)
{
	my (undef, $messages, $growth) = run_repeatedly("$failures{$failure};\n" x 4);
	is(scalar(() = $messages =~ /(?:ERROR|WARNING): /g),
		12, "$failure: one error each time");
	cmp_ok($growth, '<', 32768, "$failure: no leaked memory");
}

done_testing();
