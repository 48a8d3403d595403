# Keys and values of unusual kinds, and the arguments of counts.
use strict;
use warnings;

use SlicingFacets qw(start_facets_node);
use SlicingTest qw(query);
use Test::More;

my $node = start_facets_node('main');
query(
	$node, q{
	SET DateStyle = 'German'; SET TimeZone = 'Asia/Tokyo'; SET extra_float_digits = -5;
	CREATE TABLE v (id bigint PRIMARY KEY, at timestamptz, span interval, x float8,
		ns numeric[], flag boolean, n smallint, long text);
	INSERT INTO v VALUES
		(-9223372036854775808, '2024-02-01 12:00Z', '1 day', 0, '{1.0,1.00}', true, 2, repeat('ab', 100000)),
		(0, '2024-03-01 12:00Z', '24 hours', '-0', '{1.00,NULL}', false, 3, '');
	SELECT slicing_facets.add('v', (SELECT jsonb_object(a, a)
		FROM CAST('{at,span,x,ns,flag,n,long}' AS text[]) a));
	INSERT INTO v VALUES (9223372036854775807, NULL, '1 day', 'NaN', '{}', true, 3, NULL)});

my ($low, $high) = qw(-9223372036854775808 9223372036854775807);
my %matches = (
	'{"at": {"max": "2024-02-01 12:00"}}' => "{$low}",
	'{"at": null}' => "{$high}",
	'{"span": "1440 minutes"}' => "{$low,0,$high}",
	'{"x": 0}' => "{$low,0}",
	'{"x": {"min": 1}}' => "{$high}",
	'{"ns": 1}' => "{$low,0}",
	'{"ns": {"not": [null]}, "flag": true}' => "{$low}",
	'{"n": {"min": 2.5, "max": 1e30}}' => "{0,$high}",
	'{"n": [2.5, 99999]}' => '{}',
	'{"long": ""}' => '{0}',
	'{"long": {"min": "a"}}' => "{$low}");
my %counts = (
	q{fields => '{at}'} => 'at=2024-02-01 12:00:00+00:1 at=2024-03-01 12:00:00+00:1',
	q{fields => '{span,flag}', top => 1} => 'flag=true:2 span=1 day:3',
	q{fields => '{ns}'} => qr/\Ans=1\.00?:2\z/,
	q{within => '{0,5}', fields => '{n}'} => 'n=3:1',
	q{'{"n": 3, "flag": true}', fields => '{n,flag,span}', multi_select => true} =>
	  'flag=false:1 flag=true:1 n=2:1 n=3:1 span=1 day:1');

for my $moment ('queued', 'folded')
{
	local $ENV{PGOPTIONS} = '-c DateStyle=SQL -c TimeZone=America/Lima -c IntervalStyle=iso_8601';
	is(query($node, "SELECT slicing_facets.matching('v', '$_')"), $matches{$_}, "$moment: $_")
	  for sort keys %matches;
	for my $arguments (sort keys %counts)
	{
		my $expected = $counts{$arguments};
		like(
			query(
				$node, "SELECT string_agg(field || '=' || value || ':' || count, ' ')
				FROM slicing_facets.counts('v', $arguments)"),
			ref $expected ? $expected : qr/\A\Q$expected\E\z/,
			"$moment: $arguments");
	}
	query($node, "SELECT slicing_facets.fold('v')");
}

# Texts that end at every byte near a block's end, sets of several blocks, and lists with long gaps.
query(
	$node, q{
	SET slicing_facets.segment_rows = 1048576;
	CREATE TABLE large AS SELECT id, CASE WHEN id <= 120 THEN repeat('x', 7950 + id) END AS long,
		abs(hashint4(id) % 3) AS common, CASE WHEN id % 37 = 0 THEN id % 900 END AS rare
	FROM generate_series(1, 200000) AS id;
	ALTER TABLE large ADD PRIMARY KEY (id);
	SET client_min_messages = warning;
	SELECT slicing_facets.add('large', jsonb_build_object('common', 'common', 'rare', 'rare', 'long', 'long')
		|| (SELECT jsonb_object_agg('only ' || n, format('CASE id WHEN %s THEN long END', n))
			FROM generate_series(80, 104) AS n))});
for my $moment ('built', 'merged')
{
	is( query(
			$node, q{
			WITH plain AS (
				SELECT field, value, sliceset64_agg(id) AS keys, count(*) FILTER (WHERE common <> 1)
				FROM large, LATERAL (VALUES ('common', common::text), ('rare', rare::text), ('long', long),
					(CASE WHEN id BETWEEN 80 AND 104 THEN 'only ' || id END, long)) AS f (field, value)
				WHERE field IS NOT NULL AND value IS NOT NULL GROUP BY 1, 2)
			SELECT count(*), count(*) FILTER (WHERE plain.count IS DISTINCT FROM coalesce(c.count, 0)
				OR keys <> slicing_facets.matching('large', jsonb_build_object(field, value)))
			FROM plain FULL JOIN slicing_facets.counts('large', '{"common": [0, 2]}') AS c USING (field, value)}),
		(3 + 900 + 120 + 25) . '|0',
		"$moment: entries that cross blocks");
	query(
		$node, "SET slicing_facets.segment_rows = 1048576;
		UPDATE large SET common = (common + 1) % 3 WHERE id % 2 = 0; SELECT slicing_facets.fold('large')")
	  if $moment eq 'built';
}

done_testing();
