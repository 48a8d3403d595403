# Sets reach a streaming replica on another kernel, and logical subscribers.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use SlicingSchema qw(create_schema schema_ok);
use SlicingTest   qw(create_shapes kernels_of query start_node stored_shapes_ok);
use Test::More;

my $primary = start_node('primary', allows_streaming => 'logical');
$primary->backup('base');
my $replica = PostgreSQL::Test::Cluster->new('replica');
$replica->init_from_backup($primary, 'base', has_streaming => 1);
$replica->append_conf('postgresql.conf', 'slicing.kernel = scalar');
$replica->start;

create_schema($primary);
$primary->wait_for_catchup($replica, 'replay', $primary->lsn('flush'));

is( query($primary, 'SELECT slicing_kernel()'),
	(kernels_of($primary))[-1],
	'the primary writes with the best kernel');
is(query($replica, 'SELECT slicing_kernel()'),
	'scalar', 'the replica reads with the scalar kernel');
stored_shapes_ok($replica, 'stored', 'the replica has the same sets');
$replica->promote;
schema_ok($replica, 'promoted replica');
$replica->stop;

my $subscriber = start_node('subscriber', settings => 'slicing.kernel = scalar');
create_shapes($subscriber);

for my $format (qw(text binary))
{
	my $table = "sent_as_$format";
	query($_, "CREATE TABLE $table (id uint4, name text, s sliceset, w sliceset64)")
	  for $primary, $subscriber;

	# With no key, the subscriber finds rows by comparing whole sets.
	query(
		$primary, qq{
		ALTER TABLE $table REPLICA IDENTITY FULL;
		INSERT INTO $table SELECT 4294967295, name, s FROM stored WHERE name < 'm';
		CREATE PUBLICATION $table FOR TABLE $table});
	my $source = $primary->connstr('postgres');
	my $binary = $format eq 'binary' ? 'true' : 'false';
	query(
		$subscriber, qq{
		CREATE SUBSCRIPTION $table CONNECTION \$\$$source\$\$
		PUBLICATION $table WITH (binary = $binary)});
	$subscriber->wait_for_subscription_sync($primary, $table);

	query(
		$primary, qq{
		INSERT INTO $table SELECT 0, name, s + 99 FROM stored WHERE name >= 'm';
		INSERT INTO $table VALUES (1, 'doomed', '{0..4294967295}');
		UPDATE $table SET id = 2147483648, w = sliceset64_shift(s::sliceset64, -70000);
		UPDATE $table t SET s = stored.s FROM stored
		WHERE t.name = stored.name AND t.name >= 'm';
		DELETE FROM $table WHERE name = 'doomed'});
	$primary->wait_for_catchup($table);
	stored_shapes_ok($subscriber, $table,
		"logical replication in $format keeps sets");
	is(query($subscriber, "SELECT DISTINCT id FROM $table"),
		2147483648, "logical replication in $format keeps uint4");

	my $wide = "SELECT md5(w::bigint[]::text) FROM $table ORDER BY name";
	is(query($subscriber, $wide), query($primary, $wide), 'and sliceset64');
}

done_testing();
