# Facets under snapshots that overlap other transactions in a chosen order.
use strict;
use warnings;

use SlicingFacets qw(add_items exact_ok fails_ok start_facets_node);
use SlicingTest qw(query);
use Test::More;

my $node = start_facets_node('main', settings => "max_prepared_transactions = 2\n");
add_items($node, 't', 1000);
my $session = $node->background_psql('postgres');

# What another session does after ours has its snapshot, and what ours does then.
my $fold = "SELECT slicing_facets.fold('t')";
my $refill = 'INSERT INTO t SELECT i.* FROM generate_series(1, 600) n, item_for(n) i';
my @orders = (
	[ "DELETE FROM t WHERE id < 100; $fold", 'SELECT' ],
	[ "DELETE FROM t WHERE id < 200; $fold", $fold ],
	[ "DELETE FROM t WHERE id < 900; $fold", 'TRUNCATE t' ],
	[ $refill, 'ALTER TABLE t ADD extra float8 DEFAULT random(); ALTER TABLE t DROP extra' ],
	[ "TRUNCATE t; $refill", 'SELECT' ],
	[   "SELECT slicing_facets.remove('t'); DELETE FROM t WHERE id < 50",
		"SELECT slicing_facets.add('t', item_fields())"
	]);
for my $order (@orders)
{
	my ($theirs, $ours) = @{$order};
	$session->query_safe('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
	query($node, $theirs);
	$session->query_safe($ours);
	is($session->query_safe("SELECT check_facets('t')"), 'exact', "$theirs, then $ours");
	$session->query_safe('COMMIT');
	exact_ok($node, 't', 'and afterwards');
}
$session->quit;

query($node, "BEGIN; DELETE FROM t WHERE id = 60; PREPARE TRANSACTION 'late'");
query($node, "DELETE FROM t WHERE id = 61; $fold");
query($node, "COMMIT PREPARED 'late'");
exact_ok($node, 't', 'a writer that commits after a later one was folded');

query(
	$node, q{
	CREATE FUNCTION look() RETURNS trigger LANGUAGE plpgsql
	AS 'BEGIN PERFORM check_facets(TG_RELID); RETURN NULL; END';
	CREATE TRIGGER a_look AFTER DELETE ON t FOR EACH ROW EXECUTE FUNCTION look();
	DELETE FROM t WHERE id IN (70, 71);
	DROP TRIGGER a_look ON t});
exact_ok($node, 't', 'a trigger that fires before ours');

my $read_and_write = 'BEGIN ISOLATION LEVEL SERIALIZABLE;'
  . "SELECT count(*) FROM slicing_facets.counts('t'); INSERT INTO t (id, tags) VALUES (%d, '{}');";
query($node, sprintf "$read_and_write PREPARE TRANSACTION 'first'", 7001);
fails_ok($node, sprintf("$read_and_write COMMIT", 7002), qr/40001/, 'write skew through counts');
query($node, "ROLLBACK PREPARED 'first'");

query(
	$node, q{
	CREATE TABLE slow AS SELECT generate_series(1, 100) AS id;
	ALTER TABLE slow ADD PRIMARY KEY (id);
	CREATE FUNCTION nap(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 1 FROM pg_sleep($1)'});
fails_ok($node, q{SET statement_timeout = 300; SELECT slicing_facets.add('slow', '{"a": "nap(id)"}')},
	qr/57014/, 'a cancel');
is( query(
		$node, "SELECT count(*) FROM pg_trigger WHERE tgrelid = 'slow'::regclass
		UNION SELECT count(*) FROM slicing_facets.status WHERE table_name = 'slow'::regclass"),
	'0', 'leaves nothing behind');

done_testing();
