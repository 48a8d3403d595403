# Changes to a table with facets are followed, refused, or make queries fail.
use strict;
use warnings;

use SlicingFacets qw(add_items exact_ok fails_ok query_stores start_facets_node);
use SlicingTest   qw(query);
use Test::More;

my $node = start_facets_node('main');
add_items($node, 't', 1800, 1);
query(
	$node, q{
	CREATE TABLE colours AS SELECT DISTINCT colour FROM t WHERE colour IS NOT NULL;
	ALTER TABLE colours ADD PRIMARY KEY (colour)});

my $items = 'SELECT i.* FROM generate_series(%d, %d) n, item_for(n) i';
my $low   = 'FOR VALUES FROM (MINVALUE) TO (500)';

my @followed = (
	'UPDATE t SET id = id + 5000 WHERE id BETWEEN 400 AND 420',
	qq{COPY t FROM STDIN;\n7001\tc1\t{t1}\t2.0\tw40\n-7\t\\N\t{}\t1\tw1\n\\.\n},
	sprintf(
		"MERGE INTO t USING ($items) AS s ON s.id = t.id
		WHEN MATCHED AND s.id %% 2 = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET tags = s.tags
		WHEN NOT MATCHED THEN INSERT VALUES (s.*)", 1480, 1520),
	"ALTER TABLE t ADD CONSTRAINT known FOREIGN KEY (colour) REFERENCES colours
		ON UPDATE CASCADE ON DELETE SET NULL;
	UPDATE colours SET colour = 'c9' WHERE colour = 'c1'; DELETE FROM colours WHERE colour = 'c3';
	ALTER TABLE t DROP CONSTRAINT known",
	"ALTER TABLE t ADD CONSTRAINT known FOREIGN KEY (colour) REFERENCES colours ON DELETE CASCADE;
	DELETE FROM colours WHERE colour = 'c4'; ALTER TABLE t DROP CONSTRAINT known",
	'TRUNCATE t_low',
	sprintf("INSERT INTO t_low $items", 1, 99),
	"BEGIN; DELETE FROM t WHERE id < 5; SAVEPOINT s; SELECT slicing_facets.fold('t'); ROLLBACK TO s; COMMIT",
	'BEGIN; TRUNCATE t; ROLLBACK',
	q{CREATE FUNCTION fold() RETURNS trigger LANGUAGE plpgsql
		AS $$BEGIN PERFORM slicing_facets.fold('t'); RETURN NULL; END$$;
	CREATE TRIGGER z BEFORE TRUNCATE ON t_low EXECUTE FUNCTION fold(); TRUNCATE t_low;}
	  . sprintf("INSERT INTO t $items", 5, 50),
	'ALTER TABLE t RENAME colour TO hue; UPDATE t SET hue = NULL WHERE id = 7; ALTER TABLE t RENAME hue TO colour',
	'ALTER TABLE t RENAME TO s; DELETE FROM s WHERE id = 9; ALTER TABLE s RENAME TO t',
	'SET session_replication_role = replica; DELETE FROM t WHERE id = 600',
	'VACUUM FULL t',
	'ALTER TABLE t DETACH PARTITION t_low',
	"DELETE FROM t_low WHERE id < 20; ALTER TABLE t ATTACH PARTITION t_low $low",
	'ALTER TABLE t DETACH PARTITION t_low CONCURRENTLY',
	"DROP TABLE t_low; CREATE TABLE t_low PARTITION OF t $low PARTITION BY HASH (id);
	CREATE TABLE t_even PARTITION OF t_low FOR VALUES WITH (MODULUS 2, REMAINDER 0);
	CREATE TABLE t_odd PARTITION OF t_low FOR VALUES WITH (MODULUS 2, REMAINDER 1);"
	  . sprintf("INSERT INTO t $items", 1, 99),
	'DROP TABLE t_odd',
	"DROP TABLE t_low; CREATE TABLE t_low PARTITION OF t $low;" . sprintf("INSERT INTO t $items", 1, 99),
	'ALTER TABLE t_low SET UNLOGGED; DELETE FROM t WHERE id = 30; ALTER TABLE t_low SET LOGGED',
	"SELECT slicing_facets.remove('t', '{price,tag}'); DELETE FROM t WHERE id = 31;
	SELECT slicing_facets.add('t', item_fields() - 'colour' - 'word')");
for my $change (@followed)
{
	query($node, $change);
	exact_ok($node, 't', $change =~ s/\s+/ /gr);
}

sub stale_until_repaired_ok
{
	my ($table, $change) = @_;
	query($node, $change);
	fails_ok($node, "SELECT slicing_facets.$_('$table')", qr/55000.*HINT.*verify/s, "$_: $change")
	  for qw(counts matching);
	return query($node,
		"SELECT field, value, missing, extra FROM slicing_facets.verify('$table', repair => true)
		WHERE field IN ('colour', 'm') ORDER BY 2");
}

query($node, "UPDATE t SET colour = 'c0' WHERE id = 8; SELECT slicing_facets.fold('t')");
is( stale_until_repaired_ok(
		't', "ALTER TABLE t_low DISABLE TRIGGER ALL; UPDATE t SET colour = 'c5' WHERE id = 8;"
		  . 'ALTER TABLE t_low ENABLE TRIGGER ALL'),
	"colour|c0|{}|{8}\ncolour|c5|{8}|{}",
	'verify lists the write that was missed');
exact_ok($node, 't', 'and repairs it');
stale_until_repaired_ok('t', 'DROP TRIGGER slicing_facets_truncate ON t_low; TRUNCATE t_low');
exact_ok($node, 't', 'a dropped trigger is made again');

fails_ok($node, 'ALTER TABLE t ALTER price TYPE float8', qr/0A000/, 'a new column type');
fails_ok($node, 'ALTER TABLE t DROP price',              qr/2BP01/, 'dropping a column');
fails_ok(
	$node,
	"BEGIN; ALTER TABLE t DROP CONSTRAINT t_pkey; SELECT slicing_facets.counts('t')",
	qr/55000.*no unique index/s,
	'a key without its index');

query(
	$node, q{
	CREATE TYPE mood AS ENUM ('low');
	CREATE TEXT SEARCH CONFIGURATION words (COPY = simple);
	CREATE FUNCTION band(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 10 / $1';
	CREATE UNLOGGED TABLE u (id integer PRIMARY KEY DEFERRABLE, m mood, n integer);
	INSERT INTO u VALUES (1, 'low', 1), (2, NULL, 2);
	SELECT slicing_facets.add('u',
		'{"m": "m", "band": "band(n)", "word": "to_tsvector(''words'', n::text)"}');
	ALTER TYPE mood ADD VALUE 'high';
	UPDATE u SET id = 3 - id});
is(query($node, q{SELECT slicing_facets.matching('u', '{"m": "low"}')}), '{2}', 'swapped keys');
fails_ok($node, 'INSERT INTO u VALUES (3, NULL, 0)', qr/22012/, 'a failing expression fails the writer');
stale_until_repaired_ok('u', $_)
  for "ALTER TYPE mood RENAME VALUE 'low' TO 'flat'",
  "CREATE OR REPLACE FUNCTION band(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 0'",
  'ALTER TEXT SEARCH CONFIGURATION words DROP MAPPING FOR uint';
is(query($node, "SELECT * FROM slicing_facets.counts('u')"),
	"band|0|2\nm|flat|1", 'the repairs use the new definitions');
fails_ok(
	$node,
	"BEGIN; CREATE TABLE heir () INHERITS (u); SELECT slicing_facets.counts('u')",
	qr/55000.*inherit/s, 'a table that inherits');

query(
	$node, q{
	CREATE SCHEMA "My Lib";
	CREATE FUNCTION "My Lib".step(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 1';
	CREATE FUNCTION wrapped(n integer, more integer DEFAULT 0) RETURNS tsvector LANGUAGE sql IMMUTABLE
	AS $$SELECT to_tsvector('public.words', '"' || "My Lib".step(n) + more)$$;
	CREATE TEXT SEARCH CONFIGURATION unrelated (COPY = simple);
	CREATE DOMAIN checked AS integer;
	CREATE TABLE w (id integer PRIMARY KEY, b bytea);
	SELECT slicing_facets.add('w', $${"n": "wrapped(id)", "id": "id::checked",
		"b": "coalesce(b::text, '\\\x00'::bytea::text)"}$$);
	ALTER TEXT SEARCH CONFIGURATION unrelated DROP MAPPING FOR uint});
is( query(
		$node, "SET bytea_output = escape; INSERT INTO w VALUES (1);
		SELECT value FROM slicing_facets.counts('w', fields => '{b}')"),
	'\x00',
	"neither another configuration nor the writer's settings matter");
stale_until_repaired_ok('w', $_)
  for q{CREATE OR REPLACE FUNCTION "My Lib".step(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 2'},
  'ALTER TEXT SEARCH CONFIGURATION words ADD MAPPING FOR uint WITH simple',
  query($node, "SELECT replace(pg_get_functiondef('wrapped'::regproc), 'DEFAULT 0', 'DEFAULT 5')");
is(query($node, "SELECT value FROM slicing_facets.counts('w', fields => '{n}')"), 7, 'each was repaired');
fails_ok(
	$node, "INSERT INTO w VALUES (-1); ALTER DOMAIN checked ADD CHECK (VALUE > 0);
	SELECT slicing_facets.verify('w')", qr/23514/, 'verify finds a queued row that has come to fail');
query($node, "DROP TABLE w; SELECT slicing_facets.verify('u', repair => true)");

SKIP:
{
	skip 'virtual columns came with 18', 1 if $node->pg_version < 18;
	fails_ok(
		$node, q{
		CREATE TABLE v (id integer PRIMARY KEY, g integer GENERATED ALWAYS AS (id * 2)) PARTITION BY LIST (id);
		CREATE TABLE v1 PARTITION OF v (g GENERATED ALWAYS AS (id * 3)) DEFAULT;
		SELECT slicing_facets.add('v', '{"g": "g"}')}, qr/42P17.*same fields/s,
		'a partition with a virtual column of its own');
}

$node->stop('immediate');
$node->start;
fails_ok($node, "SELECT slicing_facets.counts('u')", qr/55000.*unlogged/s, 'an unlogged table after a crash');

my $stored_tables = q{
	SELECT count(DISTINCT source) FROM (SELECT source FROM slicing_facets.manifests
		UNION ALL SELECT source FROM slicing_facets.blocks UNION ALL SELECT source FROM slicing_facets.queue
		UNION ALL SELECT source FROM slicing_facets.survivors) AS stored};
is(query_stores($node, $stored_tables), 2, 'two tables have sets');
query($node, 'INSERT INTO u VALUES (9); DROP TABLE u');
is(query_stores($node, $stored_tables), 1, 'a dropped table takes its own along');
query($node, "DELETE FROM t WHERE id = 700; SELECT slicing_facets.remove('t')");
is(query_stores($node, $stored_tables), 0, 'remove leaves no sets');
is(query($node, "SELECT count(*) FROM pg_trigger WHERE tgname LIKE 'slicing%'"), 0, 'and no trigger');

done_testing();
