# Writers do not wait for one another, the queue stays short, and add copes with writers.
use strict;
use warnings;

use SlicingFacets qw(add_items exact_ok start_facets_node);
use SlicingTest   qw(query);
use Test::More;

my $node = start_facets_node('main', settings => "max_prepared_transactions = 1\n");
add_items($node, 't', 1000);
my $session = $node->background_psql('postgres');

my $inserted = 10_000;
my $backlog  = "SELECT backlog FROM slicing_facets.status WHERE table_name = 't'::regclass";

# Each in a transaction of its own, which the given statements end.
sub insert_rows
{
	my ($count, $ending) = @_;
	my @inserts = map { 'BEGIN; INSERT INTO t SELECT * FROM item_for(' . $inserted++ . "); $ending;" } 1 .. $count;
	query($node, join "\n", "SET lock_timeout = '5s';", @inserts);
	return;
}

for my $held ("UPDATE t SET colour = 'c1' WHERE id < 100", "SELECT slicing_facets.fold('t')")
{
	$session->query_safe("BEGIN; $held");
	insert_rows(60, 'COMMIT');
	exact_ok($node, 't', "writers go on beside an open $held");
	$session->query_safe('COMMIT');
}
cmp_ok(query($node, $backlog), '>=', 60, 'an open fold keeps the queue as it is');

for my $ending ('COMMIT', "PREPARE TRANSACTION 'p'; COMMIT PREPARED 'p'")
{
	insert_rows(300, $ending);
	cmp_ok(query($node, $backlog), '<', 100, "writers that $ending keep it short");
}
exact_ok($node, 't', 'after their folds');

# One writer is in the middle of its transaction as add begins, and one arrives during it.
query($node, 'CREATE TABLE busy (LIKE t INCLUDING ALL); INSERT INTO busy TABLE t');
$session->query_safe('BEGIN; DELETE FROM busy WHERE id < 300');
my @waiters = map { $node->background_psql('postgres') } 1 .. 2;
my @statements = ("SELECT slicing_facets.add('busy', item_fields())", 'INSERT INTO busy SELECT * FROM item_for(5)');
for my $place (0, 1)
{
	$waiters[$place]->query_until(qr/begun/, "\\echo begun\n$statements[$place];\n");
	$node->poll_query_until('postgres', "SELECT count(*) > $place FROM pg_locks WHERE NOT granted")
	  or BAIL_OUT("$statements[$place] did not wait");
}
$session->query_safe('COMMIT');
$_->query_safe('SELECT') for @waiters;
is(query($node, q{SELECT slicing_facets.matching('busy', within => '{0..300}')}),
	'{5,300}', 'add misses neither writer');
exact_ok($node, 'busy', 'nor any other row');

# The field stops at a lock, in the middle of the table.
query(
	$node, q{
	CREATE TABLE long AS SELECT generate_series(1, 250000) AS id;
	ALTER TABLE long ADD PRIMARY KEY (id);
	CREATE FUNCTION pause() RETURNS integer LANGUAGE plpgsql AS
		'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN 0; END';
	CREATE FUNCTION pause(integer) RETURNS integer LANGUAGE plpgsql IMMUTABLE AS
		'BEGIN RETURN public.pause(); END'});
$session->query_safe('SELECT pg_advisory_lock(1)');
$waiters[0]->query_until(
	qr/begun/, qq{\\echo begun
	SELECT slicing_facets.add('long', '{"a": "CASE id WHEN 150000 THEN pause(id) END"}');\n});
ok( $node->poll_query_until(
		'postgres', "SELECT tuples_total = 250000 AND tuples_done BETWEEN 140000 AND 150000
		FROM pg_stat_progress_create_index WHERE relid = 'long'::regclass"),
	'add shows its progress');
$session->query_safe('SELECT pg_advisory_unlock(1)');
$_->quit for $session, @waiters;
$node->psql('postgres', q{SELECT slicing_facets.add('long', '{"b": "id % 2"}')}, stderr => \my $notices);
like($notices, qr/ 1\d{5} of 250000 rows.* 250000 of 250000 rows/s, 'and tells it');

done_testing();
