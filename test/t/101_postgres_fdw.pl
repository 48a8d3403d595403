# Tables partitioned over two more servers, by range of ids.
use strict;
use warnings;

use SlicingNetwork qw(start_loopback_node start_relay);
use SlicingShards qw(answers_ok create_tables fill_tables list_traffic_ok packed_traffic_ok);
use SlicingTest qw(query);
use Test::More;

my $head = start_loopback_node('head',
	"enable_partitionwise_aggregate = on\nenable_partitionwise_join = on\n");
query($head, 'CREATE EXTENSION slicing; CREATE EXTENSION postgres_fdw');
create_tables($head, 'PARTITION BY RANGE (part)');
fill_tables($head);
query(
	$head, q{
	CREATE TABLE pairs (part integer, a integer, b integer, shared bigint)
	PARTITION BY RANGE (part)});

my %ranges = (low => 'FROM (0) TO (4)', high => 'FROM (4) TO (4096)');
my %shards;
for my $name (sort keys %ranges)
{
	my $shard = $shards{$name} = start_loopback_node($name);
	my $port = start_relay($shard);
	query($shard, 'CREATE EXTENSION slicing');
	create_tables($shard);
	query(
		$shard, q{
		CREATE INDEX ON tagged (id);
		CREATE VIEW pairs AS
		SELECT part, a.tag AS a, b.tag AS b, cardinality(a.ids && b.ids) AS shared
		FROM sets a JOIN sets b USING (part)});
	query(
		$head, qq{
		CREATE SERVER $name FOREIGN DATA WRAPPER postgres_fdw OPTIONS (
			host '127.0.0.1', port '$port', dbname 'postgres', extensions 'slicing',
			batch_size '1000', fetch_size '10000', use_remote_estimate 'true');
		CREATE USER MAPPING FOR CURRENT_USER SERVER $name});
	query(
		$head, qq{
		CREATE FOREIGN TABLE ${_}_$name PARTITION OF $_
		FOR VALUES $ranges{$name} SERVER $name OPTIONS (table_name '$_')})
	  for qw(tagged sets pairs);
}
query(
	$head, q{
	INSERT INTO tagged SELECT * FROM local;
	INSERT INTO sets SELECT part, tag, sliceset_agg(id) FROM local GROUP BY 1, 2});
query($_, 'ANALYZE') for values %shards;

# Tests that both servers are sent SQL that matches.
sub shipped_ok
{
	my ($what, $sql, $pattern) = @_;
	my $plan = query($head, "EXPLAIN (VERBOSE, COSTS OFF) $sql");
	my @remote = $plan =~ /Remote SQL: (.*)/g;
	note $remote[0];
	is(scalar(grep { /$pattern/ } @remote), 2, "shipped: $what") or diag $plan;
	return;
}

my $by_part = q{
	SELECT sliceset_union_agg(ids) FROM (
		SELECT sliceset_agg(id) AS ids FROM tagged WHERE tag = 2 GROUP BY part) parts};
my $both = 'SELECT sum(shared) FROM pairs WHERE a = 2 AND b = 5';

shipped_ok('an overlap', q{SELECT tag FROM sets WHERE ids && '{1,2}'},
	qr/WHERE.*&&&/);
shipped_ok('a membership test', q{SELECT tag FROM tagged WHERE id <@ '{1,2}'},
	qr/WHERE.*<@/);
shipped_ok(
	'operators in a condition',
	q{SELECT tag FROM sets WHERE cardinality(ids - '{1}'::sliceset || ids) > 9},
	qr/WHERE.*sliceset_eval_count/);
shipped_ok('a test for 64-bit members', q{SELECT tag FROM tagged WHERE id <@ '{-1,2}'::sliceset64},
	qr/WHERE.*<@.*sliceset64/);
shipped_ok('sliceset_agg', $by_part, qr/sliceset_agg.*GROUP BY/);
shipped_ok("sliceset_${_}_agg",
	"SELECT sliceset_${_}_agg(ids) FROM sets GROUP BY part",
	qr/sliceset_${_}_agg.*GROUP BY/)
  for qw(union intersect xor);
shipped_ok(
	'a join on overlap',
	'SELECT a.tag FROM sets a JOIN sets b USING (part) WHERE a.ids && b.ids',
	qr/JOIN.*&&&/);

is( query($head, $by_part),
	query($head, 'SELECT array_agg(id ORDER BY id) FROM local WHERE tag = 2'),
	'aggregates of each partition add up');
is( query($head, $both),
	query(
		$head, q{
		SELECT count(*) FROM local a JOIN local b USING (id)
		WHERE a.tag = 2 AND b.tag = 5}),
	'so do counts');

query(
	$head, q{
	CREATE TABLE allowed AS SELECT '{6,4294967295}'::sliceset AS ids;
	CREATE FUNCTION allowed() RETURNS sliceset STABLE LANGUAGE sql AS 'TABLE allowed'});
is( query($head, "SELECT count(*) FROM $_ AS spread WHERE id <@ allowed()"),
	query($head, 'SELECT count(*) FROM local WHERE id IN (6, 4294967295)'),
	"a function that gives the set keeps its search_path, in $_"
) for 'tagged', '(TABLE tagged_low UNION ALL TABLE tagged_high)', '(SELECT DISTINCT * FROM tagged)';

my $build = $by_part =~ s/tag = 2/tag = %d/r;
list_traffic_ok($head, $build);
query($head, "ALTER SERVER $_ OPTIONS (ADD options '-c slicing.text_output=packed')")
  for keys %shards;
packed_traffic_ok($head, $build, $both);

answers_ok($head, 'postgres_fdw');

$shards{high}->stop;
my ($status, $answer, $error) = $head->psql('postgres', $by_part);
like($error, qr/could not connect to server "high"/, 'a stopped server: an error');
is($answer, q{}, 'and no answer');

done_testing();
