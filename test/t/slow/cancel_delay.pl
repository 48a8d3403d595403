# Every long operation answers a cancel within 100 ms. Each is cut short by
# statement_timeout at several points of its run, and timed by the server.
# OPERATIONS, a regular expression, chooses among them.
use strict;
use warnings;

use List::Util qw(max min);
use PostgreSQL::Test::Utils;
use SlicingTest qw(create_evens query start_node);
use Test::More;

my $LIMIT_MS = 100;
my $POINTS   = 6;
my $TRIES    = 3;

my $node = start_node('main', settings => "log_line_prefix = '%n '");
create_evens($node);
query(
	$node, q{
	CREATE VIEW ten_million AS SELECT s && '{0..19999999}' AS s FROM evens;
	CREATE UNLOGGED TABLE inputs (shuffled bigint[], roaring bytea);
	ALTER TABLE inputs ALTER shuffled SET STORAGE external, ALTER roaring SET STORAGE external;
	INSERT INTO inputs
	SELECT shuffled, sliceset_to_roaring(s)
	FROM evens, (SELECT array_agg(i * 2654435761 % 4294967296) AS shuffled
				 FROM generate_series(1::bigint, 10000000) i) made});

my %operations = (
	'intersection'   => 'pg_column_size(s && s) FROM evens',
	'union'          => q{pg_column_size(s || '{1}') FROM evens},
	'xor'            => q{pg_column_size(s # '{0..4294967295}') FROM evens},
	'count'          => 'sliceset_xor_count(s, s) FROM evens',
	'fused count'    => 'cardinality((s && s) || s) FROM evens',
	'subset'         => 's @> s FROM evens',
	'equality'       => 's = s FROM evens',
	'order'          => 's < s FROM evens',
	'hash'           => 'sliceset_hash(s) FROM evens',
	'one more'       => 'pg_column_size(s + 1) FROM evens',
	'shift'          => 'pg_column_size(sliceset_shift(s, 12345)) FROM evens',
	'page'           => 'pg_column_size(sliceset_page(s, 2000000000)) FROM evens',
	'stats'          => 'count(*) FROM evens, sliceset_stats(s)',
	'union_agg'      => 'pg_column_size(sliceset_union_agg(s)) FROM evens, generate_series(1, 2)',
	'intersect_agg'  => 'pg_column_size(sliceset_intersect_agg(s)) FROM evens, generate_series(1, 3)',
	'sliceset_agg'   => 'pg_column_size(sliceset_agg(m)) FROM (SELECT unnest(shuffled) m FROM inputs) rows',
	'binary output'  => 'length(sliceset_send(s)) FROM evens',
	'packed text'    => 'pg_column_size(sliceset_in(sliceset_out(s))) FROM evens',
	'list output'    => 'sliceset_out(s) IS NULL FROM ten_million',
	'list input'     => 'pg_column_size(sliceset_in(sliceset_out(s))) FROM ten_million',
	'to an array'    => q{cardinality((s && '{0..199999999}')::bigint[]) FROM evens},
	'from an array'  => 'pg_column_size(shuffled::sliceset) FROM inputs',
	'Roaring export' => 'length(sliceset_to_roaring(s)) FROM evens',
	'Roaring import' => 'pg_column_size(sliceset_from_roaring(roaring)) FROM inputs');

# Milliseconds from the start of the work to its end or its cancel, by the log.
sub time_taken
{
	my ($work, $timeout) = @_;
	my $log_start = -s $node->logfile;
	$node->psql(
		'postgres',
		"SET statement_timeout = $timeout; SET log_statement = 'all';"
		  . "SET log_duration = on; SELECT $work",
		stderr => \my $error);
	my $event = qr/^([\d.]+) /m;
	my ($start, $end) = slurp_file($node->logfile, $log_start) =~
	  /${event}LOG:  statement: SELECT.*?$event(?:LOG:  duration|ERROR:  cancel)/s
	  or BAIL_OUT("$work failed: $error");
	return int(1000 * ($end - $start));
}

# The machine's other work can only add to a delay, so the least one counts.
sub delay_at
{
	my ($work, $timeout) = @_;
	my $delay = 9**9;
	for (1 .. $TRIES)
	{
		$delay = min($delay, max(0, time_taken($work, $timeout) - $timeout));
		last if $delay < $LIMIT_MS;
	}
	return $delay;
}

my $chosen = $ENV{OPERATIONS} || q{.};
for my $name (sort grep { /$chosen/ } keys %operations)
{
	my $whole = time_taken($operations{$name}, 0);
	my @delays =
	  map { delay_at($operations{$name}, 20 + int($whole * $_ / $POINTS)) }
	  0 .. $POINTS - 1;
	cmp_ok(max(@delays), '<', $LIMIT_MS,
		"$name, which takes $whole ms, stops after @delays ms");
}

done_testing();
