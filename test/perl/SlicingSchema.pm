# Makes and checks the objects of test/fixtures/schema.sql.
package SlicingSchema;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Utils;
use SlicingTest qw(create_shapes query stored_shapes_ok);
use Test::More;

our @EXPORT_OK = qw(create_schema schema_ok);

my $TAGGED = q{
	(SELECT i, i * 107374182 AS id, ARRAY[i % 5, 100 + i % 7] AS tags
	 FROM generate_series(1::bigint, 40) AS i) AS plain};

# Each check is a query on the objects, and the same question in plain SQL.
my @CHECKS = (
	[
		'generated columns',
		'SELECT name, size, low FROM stored',
		q{SELECT name, cardinality(members),
			ARRAY(SELECT m FROM unnest(members) m WHERE m <= 300) FROM shapes}
	],
	[
		'the hash index',
		q{SELECT (SELECT name FROM stored WHERE s = members::sliceset)
		  FROM shapes},
		'SELECT name FROM shapes'
	],
	[
		'the partial index',
		q{SELECT name FROM stored
		  WHERE s && '{0..70000}' AND sliceset_min(s) > 0},
		'SELECT name FROM shapes WHERE members[1] BETWEEN 1 AND 70000'
	],
	[
		'the GIN index',
		q{SELECT id FROM tagged WHERE tags && '{3,104}'},
		"SELECT id FROM $TAGGED WHERE tags && '{3,104}'"
	],
	[
		'the btree index',
		q{SELECT id FROM tagged WHERE tags < '{2,103}'::sliceset},
		"SELECT id FROM $TAGGED WHERE tags < '{2,103}'"
	],
	[
		'hash partitions and arrays of sets',
		qq{SELECT (SELECT history FROM tagged WHERE id = plain.id::uint4)
		   FROM $TAGGED},
		qq{SELECT ARRAY[ARRAY[i, i + 1, i + 2]::text, NULL] FROM $TAGGED}
	],
	[
		'a set too long for a list',
		'SELECT cardinality(s), sliceset_min(s), sliceset_max(s) FROM wide',
		'SELECT 20000000, 7, 20000006'
	],
	[
		'a view that joins on overlap',
		'SELECT * FROM overlapping',
		q{WITH m AS (SELECT name, unnest(members) AS member FROM shapes)
		  SELECT a.name, b.name, count(*) FROM m a JOIN m b USING (member)
		  WHERE a.name < b.name GROUP BY 1, 2}
	],
	[
		'a view with operators and named arguments',
		'SELECT * FROM pages',
		q{SELECT name, ARRAY(
			SELECT m FROM (SELECT m FROM unnest(members || 5::bigint) m
				WHERE m <> 0 GROUP BY m ORDER BY m DESC LIMIT 3) top ORDER BY m)
		  FROM shapes}
	],
	[
		'a materialized aggregate',
		'SELECT * FROM ids_by_tag',
		qq{SELECT tag, array_agg(id ORDER BY id)
		   FROM $TAGGED, unnest(tags) AS tag GROUP BY tag}
	]);

sub create_schema
{
	my ($node, $database) = @_;
	create_shapes($node, $database);
	query($node, slurp_file('test/fixtures/schema.sql'), $database);
	return;
}

sub sorted_rows
{
	my ($node, $sql, $database) = @_;
	my $rows = query($node, "SET enable_seqscan = off; $sql", $database);
	return [ sort split /\n/, $rows ];
}

sub schema_ok
{
	my ($node, $label, $database) = @_;
	stored_shapes_ok($node, 'stored', "$label: the sets", $database);
	for my $check (@CHECKS)
	{
		my ($what, @queries) = @{$check};
		my ($got, $expected) = map { sorted_rows($node, $_, $database) } @queries;
		is_deeply($got, $expected, "$label: $what");
	}
	for my $violation (
		q{INSERT INTO stored VALUES ('forbidden', '{123456789}')},
		q{INSERT INTO tagged VALUES (1, '{}')})
	{
		my (undef, undef, $error) =
		  $node->psql($database // 'postgres', $violation);
		like($error, qr/violates check constraint/, "$label: a check holds");
	}
	return;
}

1;
