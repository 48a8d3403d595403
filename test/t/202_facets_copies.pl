# Facets survive dump and restore, and follow a table on a logical subscriber.
use strict;
use warnings;

use SlicingFacets qw(add_items exact_ok start_facets_node);
use SlicingTest qw(query);
use Test::More;

my $node = start_facets_node('publisher', allows_streaming => 'logical');
add_items($node, 'plain', 1800);
add_items($node, 'parted', 1800, 1);

my $dump = $node->basedir . '/dump';
$node->command_ok([ 'pg_dump', '--format=custom', "--file=$dump", 'postgres' ], 'dump');
for my $jobs (1, 4)
{
	query($node, "CREATE DATABASE copy$jobs");
	$node->command_ok([ 'pg_restore', "--jobs=$jobs", "--dbname=copy$jobs", $dump ], "restore by $jobs");
	for my $table (qw(plain parted))
	{
		query($node, "SELECT write_at_random('$table') FROM generate_series(1, 9)", "copy$jobs");
		exact_ok($node, $table, "$table, restored by $jobs", "copy$jobs");
	}
}

my $subscriber = start_facets_node('subscriber');
add_items($subscriber, $_, 0, $_ eq 'parted') for qw(plain parted);
query($node, 'CREATE PUBLICATION everything FOR ALL TABLES');
my $origin = $node->connstr . ' dbname=postgres';
query($subscriber, "CREATE SUBSCRIPTION copy CONNECTION '$origin' PUBLICATION everything");
$subscriber->poll_query_until('postgres', "SELECT bool_and(srsubstate = 'r') FROM pg_subscription_rel")
  or BAIL_OUT('the subscriber did not catch up');
query($node, "SELECT write_at_random('plain'), write_at_random('parted') FROM generate_series(1, 30);" x 3);
query($node, 'TRUNCATE parted_low');
$node->wait_for_catchup('copy');
for my $table (qw(plain parted))
{
	my $count = "SELECT cardinality(slicing_facets.matching('$table'))";
	is(query($subscriber, $count), query($node, "SELECT count(*) FROM $table"), "$table: the rows arrived");
	exact_ok($subscriber, $table, "$table: on the subscriber");
}

done_testing();
