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
	CREATE TABLE hashed AS TABLE items;
	CREATE INDEX ON hashed USING hash (id);
	CREATE TABLE parted (LIKE items) PARTITION BY RANGE (id);
	CREATE TABLE parted_low PARTITION OF parted FOR VALUES FROM (-99) TO (15000);
	CREATE TABLE parted_high PARTITION OF parted DEFAULT;
	INSERT INTO parted TABLE items;
	CREATE INDEX ON parted (id);
	CREATE FUNCTION wanted_ids() RETURNS sliceset STABLE LANGUAGE plpgsql
	AS $$ BEGIN RETURN '{10,20,30,40,50,51}'; END $$;
	CREATE TABLE wanted AS SELECT '{10,20,30,40,50,51}'::sliceset AS ids;
	VACUUM ANALYZE});

# Runs a statement that must wait for changes to its rows, and so rechecks them.
sub after_waiting_ok
{
	my ($what, $sql, $expected, $plan) = @_;
	my ($table) = $sql =~ /(items|hashed|parted)/;
	$plan //= 'Sliceset Index Scan';
	query($node,
		"TRUNCATE $table; INSERT INTO $table SELECT generate_series(1, 20000), 0;
		ANALYZE $table");
	like(query($node, "EXPLAIN $sql"), qr/$plan/, "$what has a $plan");

	my ($writer, $waiter) = map { $node->background_psql('postgres') } 1 .. 2;
	$writer->query_safe(
		qq{BEGIN;
		UPDATE $table SET stock = 5 WHERE id = 10;
		UPDATE $table SET id = -20 WHERE id = 20;
		DELETE FROM $table WHERE id IN (30, 51);
		UPDATE $table SET id = 51 WHERE id = 50});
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

after_waiting_ok(
	'a listed subquery',
	q{SELECT * FROM hashed WHERE id <@ (TABLE wanted) FOR UPDATE},
	'10:5 40:0 51:0', 'Sliceset Choice');
after_waiting_ok(
	'a listed join',
	q{UPDATE hashed SET stock = stock + 1 FROM wanted WHERE ids @> id OR id = 9
	  RETURNING id, stock},
	'9:1 10:6 40:1 51:1', 'Sliceset Choice');
after_waiting_ok(
	'a listed constant',
	q{DELETE FROM items WHERE id <@ '{10,20,30,50}' OR id = 40 RETURNING id, stock},
	'10:5 40:0', 'BitmapOr');
after_waiting_ok(
	'pruning by a function',
	q{UPDATE parted SET stock = stock + 1 WHERE id <@ wanted_ids() RETURNING id, stock},
	'10:6 40:1 51:1', 'InitPlan');
after_waiting_ok(
	'a walk that ends in the table',
	q{SELECT * FROM (SELECT * FROM items
		WHERE id <@ (SELECT '{0..19,30..99999}'::sliceset) FOR UPDATE OFFSET 0) locked
	  WHERE id % 10 < 2 AND id BETWEEN -20 AND 55},
	'1:0 10:5 11:0 31:0 40:0 41:0 51:0');

# VACUUM needs each page of an index to itself, and those of a TOAST index too.
query(
	$node, q{
	CREATE TABLE swept AS SELECT n AS id, n / 500 AS day, 0 AS filler
	FROM generate_series(1, 20000) n;
	CREATE INDEX ON swept (id);
	CREATE INDEX ON swept (day, id);
	CREATE TABLE stored AS SELECT k, sliceset_agg(n * 37) AS s
	FROM generate_series(0, 9) k, generate_series(1, 30000) n GROUP BY k;
	ANALYZE swept, stored});
my $reader = $node->background_psql('postgres');
my $round = 0;
for my $condition (
	q{id <@ '{5,50,500}'},
	q{id <@ '{1..900}' ORDER BY id DESC},
	q{day <@ (SELECT '{1..20}'::sliceset) ORDER BY day},
	q{day <@ '{1,3}' AND id > 600},
	q{id <@ (SELECT s FROM stored WHERE k = 0)},
	q{id <@ (SELECT s FROM stored WHERE k = 0) OR id = 7})
{
	$round++;
	query($node,
		"DELETE FROM swept WHERE id > 20000 - 1000 * $round;
		DELETE FROM stored WHERE k = $round");
	like(
		$reader->query_safe(
			"BEGIN; EXPLAIN SELECT * FROM swept WHERE $condition;
			DECLARE c NO SCROLL CURSOR FOR SELECT * FROM swept WHERE $condition; FETCH 2 c"),
		qr/Sliceset/,
		"a cursor runs our node for $condition");
	is( $node->psql(
			'postgres',
			"SET statement_timeout = '20s';
			VACUUM (TRUNCATE false, INDEX_CLEANUP on) swept, stored"),
		0,
		'and VACUUM does not wait for it');
	$reader->query_safe('FETCH ALL c; COMMIT');
}
$reader->quit;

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
