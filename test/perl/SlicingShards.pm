# The data and the questions that the tests of several servers share.
package SlicingShards;

use strict;
use warnings;

use Exporter qw(import);
use SlicingNetwork qw(bytes_sent_during);
use SlicingTest qw(query);
use Test::More;

our @EXPORT_OK = qw(answers_ok create_tables fill_tables traffic_ok);

my $ROWS = $ENV{SLICING_ROWS} // 60_000;

# Each is a question to the spread tables, and the same in plain SQL to "local".
my @QUESTIONS = (
	(   map {
			[   "sliceset_agg of $_",
				"SELECT sliceset_agg((id % 30000)::$_) FROM tagged WHERE tag = 3",
				'SELECT array_agg(DISTINCT id % 30000) FROM local WHERE tag = 3'
			]
		} qw(smallint integer bigint uint4)),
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
	[   'an intersection to which most servers add no row',
		q{SELECT sliceset_intersect_agg(ids) FROM sets
		  WHERE tag IN (2, 3) AND ids @> 6},
		q{SELECT ARRAY(SELECT id FROM local WHERE tag IN (2, 3) AND part = 0
			GROUP BY id HAVING count(*) = 2 ORDER BY id)}
	],
	[   'aggregates of no rows',
		q{SELECT sliceset_agg(tag), sliceset_union_agg(ids), sliceset_xor_agg(ids),
			sliceset_intersect_agg(ids) FROM sets WHERE tag < 0},
		q{SELECT '{}', '{}', '{}', NULL}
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
	my ($node, $label, $settings) = @_;
	for my $question (@QUESTIONS)
	{
		my ($what, $spread, $plain) = @{$question};
		ok(query($node, "$settings; $spread") eq query($node, $plain),
			"$label: $what");
	}
	return;
}

# Tests how many bytes the other servers send, and shows the figures that
# docs/scaling.md gives. $build makes the set of the tag %d, $count counts an
# intersection, and $pack makes the servers send packed sets.
sub traffic_ok
{
	my ($node, $build, $count, $pack) = @_;
	my %bytes;
	my $measure = sub {
		my ($what, $sql) = @_;
		$bytes{$what} = bytes_sent_during(sub { query($node, $sql) });
		note "$what: $bytes{$what} bytes";
	};
	for my $tag (2, 100)
	{
		note "tag $tag: ",
		  query($node, "SELECT count(*) FROM local WHERE tag = $tag"), ' ids';
		$measure->("rows of $tag", "SELECT id FROM tagged WHERE tag = $tag");
		$measure->("lists of $tag", sprintf $build, $tag);
	}
	$pack->();
	$measure->("packed sets of $_", sprintf $build, $_) for 2, 100;
	$measure->('a count', $count);

	cmp_ok($bytes{'lists of 2'}, '<', $bytes{'rows of 2'} / 2,
		'sets are smaller than their rows');
	cmp_ok($bytes{'packed sets of 2'}, '<', $bytes{'rows of 2'} / 20,
		'packed, they are far smaller');
	cmp_ok($bytes{'a count'}, '<', $bytes{'packed sets of 2'} / 2,
		'a count sends no set');
	return;
}

1;
