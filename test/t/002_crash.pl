# After a crash during concurrent writes, sets and their indexes hold exactly
# what was committed. Each transaction adds to a set and logs the same members
# in an ordinary table.
use strict;
use warnings;

use IPC::Run;
use PostgreSQL::Test::Utils;
use SlicingTest qw(query start_node);
use Test::More;

my $node = start_node('main', settings => 'wal_consistency_checking = gin');
query(
	$node, q{
	CREATE TABLE log AS
	SELECT id, m::bigint AS member
	FROM generate_series(1, 4) AS id, generate_series(id, 400000, 37) AS m;
	CREATE TABLE large AS SELECT id, sliceset_agg(member) AS s FROM log GROUP BY id;
	CREATE TABLE small (members bigint[], s sliceset);
	CREATE INDEX ON small USING gin (s) WITH (gin_pending_list_limit = 64);
	CREATE INDEX ON small USING hash (s)});

my $script = PostgreSQL::Test::Utils::tempdir . '/write.sql';
append_to_file(
	$script, q{
\set id random(1, 4)
\set low random(0, 49)
\set high random(50, 4294967295)
BEGIN;
UPDATE large SET s = s + :low + :high WHERE id = :id;
INSERT INTO log VALUES (:id, :low), (:id, :high);
INSERT INTO small VALUES (ARRAY[:low, :high], ARRAY[:low, :high]);
COMMIT;
});

my $committed = 0;
for my $round (1 .. 3)
{
	my $writers = IPC::Run::start(
		[
			qw(pgbench --no-vacuum --client=4 --time=120), "--file=$script",
			$node->connstr('postgres')
		],
		'>&',
		\my $output);
	$committed += 150;
	$node->poll_query_until('postgres',
		"SELECT count(*) >= $committed FROM small")
	  or BAIL_OUT('the writers made no progress');
	$committed = query($node, 'SELECT count(*) FROM small');
	$node->stop('immediate');
	$writers->finish;

	my $log_start = -s $node->logfile;
	$node->start;
	like(
		slurp_file($node->logfile, $log_start),
		qr/automatic recovery in progress/,
		"crash $round: the server recovers");
	cmp_ok(query($node, 'SELECT count(*) FROM small'),
		'>=', $committed, "crash $round: no commit is lost");
	is( query(
			$node, q{
			SELECT count(*) FROM large
			WHERE s::bigint[] = ARRAY(
				SELECT DISTINCT member FROM log WHERE id = large.id ORDER BY 1)}),
		4,
		"crash $round: large sets match the log");
	is( query(
			$node, q{
			SET enable_seqscan = off;
			SELECT (SELECT count(*) FROM small WHERE s @> m)
			FROM generate_series(0, 49) AS m;
			SELECT count(*) FROM small a
			WHERE (SELECT count(*) FROM small WHERE s = a.members::sliceset) > 0}),
		query(
			$node, q{
			SELECT (SELECT count(*) FROM small WHERE m = ANY (members))
			FROM generate_series(0, 49) AS m;
			SELECT count(*) FROM small}),
		"crash $round: the indexes match the arrays");
}

done_testing();
