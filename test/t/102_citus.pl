# A Citus coordinator and two workers, with tables distributed by range of ids.
use strict;
use warnings;

use SlicingCitus qw(citus_version count_traffic_of start_citus);
use SlicingShards qw(answers_ok create_tables fill_tables packed_traffic_ok);
use SlicingTest qw(query);
use Test::More;

my $version = citus_version();
if ($version eq q{})
{
  SKIP: { skip 'Citus is not installed', 1; }
	done_testing();
	exit;
}
note "Citus $version";

my ($coordinator, @workers) = start_citus('citus.shard_count = 8');
count_traffic_of($coordinator, @workers);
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
on_workers_ok('sliceset_at_least_agg',
	'SELECT sliceset_at_least_agg(ids, 2) FROM sets', $partial);
on_workers_ok('sliceset64_agg', 'SELECT sliceset64_agg(-id) FROM tagged', $partial);
on_workers_ok('an intersection', $both,
	qr/^Query: SELECT sum\(.*sliceset_intersect_count/s);
on_workers_ok(
	'sets built in place',
	'INSERT INTO sets SELECT part, tag, sliceset_agg(id) FROM tagged GROUP BY 1, 2',
	qr/^Query: INSERT INTO .*sliceset_agg/);

answers_ok($coordinator, 'Citus');
packed_traffic_ok($coordinator, $build, $both,
	'a stored set' => 'SELECT ids FROM sets WHERE tag = %d',
	'a state with counts' => 'SELECT sliceset_at_least_agg(ids, 2) FROM sets WHERE tag = %d');

is( query($coordinator, 'SELECT ids, ids::text, ARRAY[ids] FROM sets WHERE tag = 7'),
	'{4294967295}|{4294967295}|{"{4294967295}"}',
	'a client still sees lists');

$workers[1]->stop;
my ($status, $answer, $error) = $coordinator->psql('postgres', sprintf $build, 2);
like($error, qr/ERROR: +connection to the remote node/, 'a stopped worker: an error');
is($answer, q{}, 'and no answer');

done_testing();
