# Audience questions over a tenth of all 2^32 ids and over all of them, on Citus
# or else on the partitions of one server. See docs/scaling.md.
use strict;
use warnings;

use List::Util qw(max);
use PostgreSQL::Test::Utils;
use SlicingCitus qw(citus_version count_traffic_of start_citus);
use SlicingNetwork qw(bytes_sent_during);
use SlicingTest qw(query start_node);
use Test::More;

my $PASSES     = $ENV{BENCH_PASSES} || 5;
my $SHARDS     = 32;
my $MAX_GROWTH = 12;
my %RANGES     = (tenth => 410, whole => 4096);
my @SIZES      = qw(tenth whole);

# Neither size fits in the server's own buffers, so both are read alike.
my $SETTINGS = "shared_buffers = 16MB\nautovacuum = off\nmax_parallel_workers_per_gather = 0\n";

# "known" has the days and the k of known_count.
my @QUESTIONS = (
	{   name  => 'Union of 7 days, as a set',
		sql   => 'SELECT cardinality(sliceset_union_agg(users)) FROM %1$s',
		known => '7, 1',
		sends_sets => 1
	},
	{   name => 'Union of 7 days, counted',
		sql  => 'SELECT sum(n) FROM (SELECT cardinality(sliceset_union_agg(users)) AS n
			FROM %1$s GROUP BY part) AS parts',
		known => '7, 1'
	},
	{   name => 'On both of 2 days, counted',
		sql  => 'SELECT sum(cardinality(a.users && b.users))
			FROM %1$s a JOIN %1$s b USING (part) WHERE a.day = 0 AND b.day = 1',
		known => '2, 2'
	},
	{   name => 'On 3 of 7 days, counted',
		sql  => 'SELECT sum(n) FROM (SELECT cardinality(sliceset_at_least_agg(users, 3)) AS n
			FROM %1$s GROUP BY part) AS parts',
		known => '7, 3'
	});

# Of the process that evaluates it. Linux alone has this file.
my $PEAK_KILOBYTES =
  q{substring(pg_read_file('/proc/self/status', 0, 4096, true) FROM 'VmHWM:\s*(\d+)')::bigint};

my $citus = $ENV{BENCH_WITHOUT_CITUS} ? q{} : citus_version();
my ($head, @workers);

sub start_servers
{
	if ($citus eq q{})
	{
		note "Citus is not in use: running on $SHARDS partitions of one server";
		$head = start_node('single',
			settings => "${SETTINGS}enable_partitionwise_aggregate = on\n"
			  . "enable_partitionwise_join = on\n");
		query($head, slurp_file('bench/scale/sets.sql'));
		return;
	}
	note "Citus $citus, with $SHARDS shards on two workers";

	# With one connection to each worker, that connection's peak is the worker's.
	($head, @workers) = start_citus(
		"${SETTINGS}citus.shard_count = $SHARDS\ncitus.max_adaptive_executor_pool_size = 1");
	query($head, slurp_file('bench/scale/sets.sql'));
	query(
		$head, q{
		SELECT create_reference_table('patterns');
		SELECT create_distributed_table('parts', 'part')});
	return;
}

sub create_sets
{
	my ($table) = @_;
	my $columns = '(part integer, day integer, users sliceset, PRIMARY KEY (part, day))';
	my $partition = "CREATE UNLOGGED TABLE ${table}_%1\$d PARTITION OF $table
		FOR VALUES WITH (MODULUS $SHARDS, REMAINDER %1\$d);";
	query(
		$head,
		@workers
		? "CREATE UNLOGGED TABLE $table $columns;
		   SELECT create_distributed_table('$table', 'part', colocate_with => 'parts')"
		: join q{}, "CREATE TABLE $table $columns PARTITION BY HASH (part);",
		map { sprintf $partition, $_ } 0 .. $SHARDS - 1);
	query(
		$head, qq{
		INSERT INTO $table
		SELECT part, (pattern - part) & 7, sliceset_shift(users, part::bigint << 20)
		FROM parts, patterns WHERE part < $RANGES{$table} AND (pattern - part) & 7 < 7;
		VACUUM (FREEZE, ANALYZE) $table});
	note query(
		$head, qq{
		SELECT format('$table: %s ids, %s members in %s sets, %s MB', count(*) / 7 << 20,
			sum(cardinality(users)), count(*), round(sum(pg_column_size(users)) / 1e6))
		FROM $table});
	return;
}

# Asks in a new session, whose connections to the workers are already open.
sub measure
{
	my ($sql) = @_;
	my $output = query(
		$head, qq{
		SELECT count(*) FROM parts \\gset
		\\timing on
		$sql;
		\\timing off
		SELECT $PEAK_KILOBYTES;
		SELECT max($PEAK_KILOBYTES) FROM parts WHERE part < 256});
	my %run;
	@run{qw(answer ms head worker)} = $output =~ /\A(\d+)\nTime: ([\d.]+) ms.*\n?(\d*)\n?(\d*)/;
	return \%run;
}

sub median
{
	my @values = @_;
	return (sort { $a <=> $b } @values)[ $#values / 2 ];
}

sub summarise
{
	my ($question, $size) = @_;
	my @runs = @{ $question->{runs}{$size} };
	my $known = query($head, "SELECT known_count($RANGES{$size}, $question->{known})");

	is_deeply([ map { $_->{answer} } @runs ], [ ($known) x @runs ], "$question->{name}, $size: $known");
	my %summary = (ms => median(map { $_->{ms} } @runs));
	for my $process (qw(head worker))
	{
		$summary{$process} = max(map { $_->{$process} || 0 } @runs) / 1024;
	}
	return \%summary if !@workers;

	$summary{bytes} = bytes_sent_during(sub { query($head, sprintf $question->{sql}, $size) });
	cmp_ok($summary{bytes}, '<', 1000 * $SHARDS, "$question->{name}, $size: sends no set")
	  if !$question->{sends_sets};
	return \%summary;
}

sub table_rows
{
	my ($question) = @_;
	my %summaries = map { $_ => summarise($question, $_) } @SIZES;
	my $growth    = $summaries{whole}{ms} / $summaries{tenth}{ms};
	my @rows;
	for my $size (@SIZES)
	{
		my %of = %{ $summaries{$size} };
		push @rows, sprintf '%-28s %-6s %9.1f %9.0f %10s %12s', $question->{name}, $size,
		  @of{qw(ms head)},
		  @workers ? (sprintf('%.0f', $of{worker}), sprintf '%.1f', $of{bytes} / 1000) : (q{-}) x 2;
	}
	$rows[-1] .= sprintf ' %7.1f%s', $growth, $growth > $MAX_GROWTH ? "  above $MAX_GROWTH" : q{};
	return @rows;
}

start_servers();
create_sets($_) for @SIZES;
for (1 .. $PASSES)
{
	for my $question (@QUESTIONS)
	{
		push @{ $question->{runs}{$_} }, measure(sprintf $question->{sql}, $_) for @SIZES;
	}
}

# The relays are slow, so bytes are counted after the timing.
count_traffic_of($head, @workers) if @workers;
note join "\n",
  sprintf('%-28s %-6s %9s %9s %10s %12s %7s',
	'question', 'ids', 'ms', 'head MiB', 'worker MiB', 'kB sent', 'growth'),
  map { table_rows($_) } @QUESTIONS;

done_testing();
