# A Citus coordinator and two workers, with tables distributed by range of ids.
use strict;
use warnings;

use SlicingNetwork qw(start_loopback_node start_relay);
use SlicingShards qw(answers_ok create_tables fill_tables traffic_ok);
use SlicingTest qw(query start_node);
use Test::More;

my $probe = start_node('probe', bare => 1);
my $version = query($probe,
	q{SELECT default_version FROM pg_available_extensions WHERE name = 'citus'});
$probe->stop;
if ($version eq q{})
{
  SKIP: { skip 'Citus is not installed', 1; }
	done_testing();
	exit;
}
note "Citus $version";

# Citus would report on itself to its makers, and its background work would
# add to the traffic that is counted. Without TLS the count is of plain bytes.
my ($coordinator, @workers) = map {
	start_loopback_node(
		$_, q{
		shared_preload_libraries = 'citus'
		citus.enable_statistics_collection = off
		citus.distributed_deadlock_detection_factor = -1
		citus.recover_2pc_interval = -1
		citus.node_conninfo = 'sslmode=disable'
		citus.local_hostname = '127.0.0.1'
		citus.shard_count = 8
		max_connections = 40
		})
} qw(coordinator worker1 worker2);
query($_, 'CREATE EXTENSION citus') for $coordinator, @workers;
query($coordinator,
	sprintf q{SELECT citus_set_coordinator_host('127.0.0.1', %d)},
	$coordinator->port);
query($coordinator,
	sprintf q{SELECT citus_add_node('127.0.0.1', %d)}, start_relay($_))
  for @workers;

query($coordinator, 'CREATE EXTENSION slicing');
create_tables($coordinator);
fill_tables($coordinator);
query(
	$coordinator, q{
	SELECT create_distributed_table('tagged', 'part');
	SELECT create_distributed_table('sets', 'part', colocate_with => 'tagged');
	INSERT INTO tagged SELECT * FROM local;
	CREATE INDEX ON tagged (id);
	CREATE INDEX ON sets USING gin (ids) WHERE tag = 100;
	INSERT INTO sets SELECT part, tag, sliceset_agg(id) FROM tagged GROUP BY 1, 2;
	ANALYZE tagged, sets});
is( query(
		$coordinator, q{
		SELECT bool_or(result = '0'), count(DISTINCT nodeport) FILTER (WHERE result <> '0')
		FROM run_command_on_placements('sets', 'SELECT count(*) FROM %s')}),
	't|2',
	'some shards are empty, and both workers hold sets');

# Tests that the workers' query, or their plan for it, matches.
sub on_workers_ok
{
	my ($what, $sql, $pattern) = @_;
	my $plan = query($coordinator, "EXPLAIN (VERBOSE, COSTS OFF) $sql");
	my ($task) = $plan =~ /(Query: .*)/s;
	note $plan;
	return like($task, $pattern, "on the workers: $what");
}

my $build = 'SELECT sliceset_agg(id) FROM tagged WHERE tag = %d';
my $both = q{
	SELECT sum(cardinality(a.ids && b.ids))
	FROM sets a JOIN sets b USING (part) WHERE a.tag = 2 AND b.tag = 5};
my $partial = qr/^Query: SELECT (?:tag, )?(?:pg_catalog\.)?worker_partial_agg/;

on_workers_ok("sliceset_agg of $_", "SELECT sliceset_agg(id::$_) FROM tagged",
	$partial)
  for qw(smallint integer bigint uint4);
on_workers_ok("sliceset_${_}_agg",
	"SELECT tag, sliceset_${_}_agg(ids) FROM sets GROUP BY tag", $partial)
  for qw(union intersect xor);
on_workers_ok('an intersection', $both,
	qr/^Query: SELECT sum\(.*sliceset_intersect_count/s);
on_workers_ok(
	'sets built in place',
	'INSERT INTO sets SELECT part, tag, sliceset_agg(id) FROM tagged GROUP BY 1, 2',
	qr/^Query: INSERT INTO .*sliceset_agg/);

answers_ok($coordinator, 'as lists', q{});

sub pack_sets
{
	for my $worker (@workers)
	{
		query($worker,
			q{LOAD 'slicing'; ALTER SYSTEM SET slicing.text_output = packed});
		$worker->reload;
		$worker->poll_query_until('postgres',
			q{SELECT '{}'::sliceset::text <> '{}'})
		  or BAIL_OUT('a worker did not take the setting');
	}
	return;
}
traffic_ok($coordinator, $build, $both, \&pack_sets);
answers_ok($coordinator, 'packed', q{});

$workers[1]->stop;
my ($status, $answer, $error) = $coordinator->psql('postgres', sprintf $build, 2);
like($error, qr/ERROR: +connection to the remote node/, 'a stopped worker: an error');
is($answer, q{}, 'and no answer');

done_testing();
