# The data and the questions that the tests of several servers share.
package SlicingShards;

use strict;
use warnings;

use Exporter qw(import);
use SlicingNetwork qw(bytes_sent_during);
use SlicingTest qw(as_type query);
use Test::More;

our @EXPORT_OK =
  qw(answers_ok create_tables fill_tables list_traffic_ok packed_traffic_ok);

my $ROWS = $ENV{SLICING_ROWS} // 60_000;

# Each is a question to the spread tables, and the same in plain SQL to "local".
my @QUESTIONS = (
	(   map {
			[   "sliceset_agg of $_",
				"SELECT sliceset_agg((id % 30000)::$_) FROM tagged WHERE tag = 3",
				'SELECT array_agg(DISTINCT id % 30000) FROM local WHERE tag = 3'
			]
		} qw(smallint integer bigint uint4)),
	[   'members of 64 bits',
		'SELECT sliceset64_agg((id - 6) * 2147483647) FROM tagged WHERE tag = 2',
		'SELECT array_agg(DISTINCT (id - 6) * 2147483647) FROM local WHERE tag = 2'
	],
	[   'sets by group',
		'SELECT tag, sliceset_agg(id) FROM tagged GROUP BY 1 ORDER BY 1',
		'SELECT tag, array_agg(id ORDER BY id) FROM local GROUP BY 1 ORDER BY 1'
	],
	[   'a union',
		'SELECT sliceset_union_agg(ids) FROM sets WHERE tag IN (2, 3)',
		'SELECT array_agg(DISTINCT id) FROM local WHERE tag IN (2, 3)'
	],
	[   'a symmetric difference',
		'SELECT sliceset_xor_agg(ids) FROM sets WHERE tag IN (2, 3)',
		q{SELECT ARRAY(SELECT id FROM local WHERE tag IN (2, 3)
			GROUP BY id HAVING count(*) = 1 ORDER BY id)}
	],
	(   map {
			[   "the members of at least $_ sets",
				"SELECT sliceset_at_least_agg(ids, $_) FROM sets",
				"SELECT ARRAY(SELECT id FROM local GROUP BY id HAVING count(*) >= $_ ORDER BY id)"
			]
		} 1 .. 3),
	[   'the members of two sets that lie on different servers',
		q{SELECT sliceset_at_least_agg(sliceset_shift(ids, part * -1048576::bigint), 2)
		  FROM sets WHERE tag = 3},
		q{SELECT ARRAY(SELECT id % 1048576 FROM local WHERE tag = 3
			GROUP BY 1 HAVING count(*) >= 2 ORDER BY 1)}
	],
	[   'an intersection to which most servers add no row',
		q{SELECT sliceset_intersect_agg(ids) FROM sets
		  WHERE tag IN (2, 3) AND ids @> 6},
		q{SELECT ARRAY(SELECT id FROM local WHERE tag IN (2, 3) AND part = 0
			GROUP BY id HAVING count(*) = 2 ORDER BY id)}
	],
	[   'aggregates of no rows',
		q{SELECT sliceset_agg(tag), sliceset_union_agg(ids), sliceset_xor_agg(ids),
			sliceset_intersect_agg(ids), sliceset_at_least_agg(ids, 1)
		  FROM sets WHERE tag < 0},
		q{SELECT '{}', '{}', '{}', NULL, '{}'}
	],
	[   'the count of an intersection',
		q{SELECT sum(cardinality(a.ids && b.ids))
		  FROM sets a JOIN sets b USING (part) WHERE a.tag = 2 AND b.tag = 5},
		q{SELECT count(*) FROM local a JOIN local b USING (id)
		  WHERE a.tag = 2 AND b.tag = 5}
	],
	[   'a chain of intersections',
		q{SELECT sliceset_union_agg(a.ids && b.ids && c.ids)
		  FROM sets a JOIN sets b USING (part) JOIN sets c USING (part)
		  WHERE a.tag = 2 AND b.tag = 3 AND c.tag = 5},
		q{SELECT ARRAY(SELECT id FROM local WHERE tag IN (2, 3, 5)
			GROUP BY id HAVING count(*) = 3 ORDER BY id)}
	],
	[   'an overlap as a condition',
		q{SELECT DISTINCT tag FROM sets WHERE ids && '{1..4,4294967295}' ORDER BY 1},
		q{SELECT DISTINCT tag FROM local
		  WHERE id BETWEEN 1 AND 4 OR id = 4294967295 ORDER BY 1}
	],
	[   'rows by a set',
		q{SELECT id, tag FROM tagged WHERE id <@ '{1..9,4294967295}' ORDER BY 1, 2},
		q{SELECT id, tag FROM local
		  WHERE id BETWEEN 1 AND 9 OR id = 4294967295 ORDER BY 1, 2}
	]);

# Makes tagged(part, id, tag) and sets(part, tag, ids), with a suffix to each.
sub create_tables
{
	my ($node, $suffix) = @_;
	$suffix //= q{};
	query(
		$node, qq{
		CREATE TABLE tagged (part integer, id bigint, tag integer) $suffix;
		CREATE TABLE sets (part integer, tag integer, ids sliceset) $suffix});
	return;
}

# Ids in five ranges and at the very top. Tag t is on about one id in t.
sub fill_tables
{
	my ($node) = @_;
	query(
		$node, qq{
		CREATE TABLE local AS
		SELECT (id >> 20)::integer AS part, id, tag
		FROM generate_series(1::bigint, $ROWS) n,
			LATERAL (SELECT n % 5 * 2097152 + n / 5) i (id),
			unnest('{2,3,5,100}'::integer[]) tag
		WHERE hashint8(id * tag) % tag = 0 OR id = 6
		UNION ALL VALUES (4095, 4294967295, 3), (4095, 4294967295, 7);
		ANALYZE local});
	return;
}

sub answers_ok
{
	my ($node, $label) = @_;
	for my $question (@QUESTIONS)
	{
		my ($what, $spread, $plain) = @{$question};
		my $expected = query($node, $plain);
		my $wide = as_type('sliceset64', $spread) =~ s/\bids\b/ids::sliceset64/gr;
		ok(query($node, $spread) eq $expected, "$label: $what");
		ok(query($node, $wide) eq $expected, "$label: $what, as sliceset64");
	}
	return;
}

# Notes the figures that docs/scaling.md gives, for the tags 2 and 100 in place
# of %d, and returns the first.
sub traffic
{
	my ($node, $what, $sql) = @_;
	my %bytes;
	for my $tag (2, 100)
	{
		$bytes{$tag} = bytes_sent_during(sub { query($node, $sql =~ s/%d/$tag/r) });
		note "$what, for ", query($node, "SELECT count(*) FROM local WHERE tag = $tag"),
		  " ids: $bytes{$tag} bytes";
	}
	return $bytes{2};
}

sub traffic_of_rows
{
	my ($node) = @_;
	return traffic($node, 'rows', 'SELECT id FROM tagged WHERE tag = %d');
}

# $build makes the set of the tag %d.
sub list_traffic_ok
{
	my ($node, $build) = @_;
	return cmp_ok(traffic($node, 'lists', $build), '<', traffic_of_rows($node) / 2,
		'sets are smaller than their rows');
}

# $count counts an intersection. The others are more queries like $build.
sub packed_traffic_ok
{
	my ($node, $build, $count, %others) = @_;
	my $rows   = traffic_of_rows($node);
	my $packed = traffic($node, 'packed sets', $build);

	cmp_ok($packed, '<', $rows / 20, 'packed sets are far smaller than their rows');
	cmp_ok(traffic($node, $_, $others{$_}), '<', $rows / 15, "so is $_")
	  for sort keys %others;
	cmp_ok(traffic($node, 'a count', $count), '<', $packed / 2, 'a count sends no set');
	return;
}

1;
