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

done_testing();
