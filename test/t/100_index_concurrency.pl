# What the indexes do when another session, or a timeout, comes between.
use strict;
use warnings;

use SlicingTest qw(query start_node);
use Test::More;

my $node = start_node('main', settings => "autovacuum = off\n");
query(
	$node, q{
	CREATE TABLE items AS SELECT generate_series(1, 20000) AS id, 0 AS stock;
	CREATE UNIQUE INDEX ON items (id);
	CREATE TABLE wanted AS SELECT '{10,20,30,40,50,51}'::sliceset AS ids;
	VACUUM ANALYZE items, wanted});

# Runs a statement that must wait for changes to its rows, and so rechecks them.
sub after_waiting_ok
{
	my ($what, $sql, $expected) = @_;
	like(query($node, "EXPLAIN $sql"), qr/Sliceset Index Scan/, "$what walks");
	query($node, 'TRUNCATE items; INSERT INTO items SELECT generate_series(1, 20000), 0');

	my ($writer, $waiter) = map { $node->background_psql('postgres') } 1 .. 2;
	$writer->query_safe(
		q{BEGIN;
		UPDATE items SET stock = 5 WHERE id = 10;
		UPDATE items SET id = -20 WHERE id = 20;
		DELETE FROM items WHERE id IN (30, 51);
		UPDATE items SET id = 51 WHERE id = 50});
	$waiter->query_until(
		qr/sent/, qq{\\echo sent
		CREATE TEMPORARY TABLE result AS WITH r AS ($sql) TABLE r;\n});
	$node->poll_query_until('postgres', 'SELECT bool_or(NOT granted) FROM pg_locks')
	  or BAIL_OUT("$what did not wait");
	$writer->query_safe('COMMIT');
	is( $waiter->query_safe(
			q{SELECT string_agg(id || ':' || stock, ' ' ORDER BY id) FROM result}),
		$expected,
		"$what sees the changed rows");
	$_->quit for $writer, $waiter;
	return;
}

after_waiting_ok(
	'FOR UPDATE',
	q{SELECT * FROM items WHERE id <@ '{10,20,30,40,50,51}' FOR UPDATE},
	'10:5 40:0 51:0');
after_waiting_ok(
	'a range and a filter',
	q{SELECT * FROM items WHERE id <@ (TABLE wanted) AND id < 51 AND stock = 0
	  FOR UPDATE},
	'40:0');
after_waiting_ok(
	'UPDATE with a join',
	q{UPDATE items SET stock = stock + 1 FROM wanted WHERE ids @> id
	  RETURNING id, stock},
	'10:6 40:1 51:1');

# Each transaction looks for the row that the other then adds.
my @sessions =
  map { $node->background_psql('postgres', on_error_stop => 0) } 0 .. 1;
$sessions[$_]->query_safe(
	"BEGIN ISOLATION LEVEL SERIALIZABLE;
	SELECT count(*) FROM items WHERE id <@ '{7, 3000$_}'")
  for 0 .. 1;
$sessions[0]->query_safe('INSERT INTO items VALUES (30001, 0); COMMIT');
like(
	scalar $sessions[1]->query("INSERT INTO items VALUES (30000, 0);\n\\echo :SQLSTATE\n"),
	qr/40001/,
	'a member that was not found counts as read');
$_->quit for @sessions;

# A GIN walk gives up when a cancel waits. That must never pass for its end.
query(
	$node, q{
	CREATE TABLE tagged AS
	SELECT sliceset_range(n * 1000, n * 1000 + 999) AS s FROM generate_series(1, 500) n;
	CREATE INDEX ON tagged USING gin (s)});
my $count = q{SELECT count(*) FROM tagged WHERE s && '{0..4294967295}';};
my (undef, $answers, $errors) = $node->psql(
	'postgres',
	"SET enable_seqscan = off;\n"
	  . join("\n", map { "SET statement_timeout = $_; $count" } 1 .. 12, 0),
	on_error_stop => 0);
like($errors, qr/statement timeout/, 'a walk can be cancelled');
like($answers, qr/\A500(?:\n500)*\z/, 'and gives no partial answer');

done_testing();
