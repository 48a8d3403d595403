# The dumps, binary values and pinned answers of every release still hold.
# test/fixtures/README.md describes the files.
use strict;
use warnings;

use Cwd qw(abs_path);
use PostgreSQL::Test::Utils;
use SlicingSchema qw(schema_ok);
use SlicingTest   qw(create_shapes query start_node);
use Test::More;

my $node = start_node('main', bare => 1);

# Returns [label, the source's text, the fixture's path] for each source.
sub fixtures_of
{
	my ($kind, $suffix) = @_;
	my @fixtures;
	for my $source (glob "test/fixtures/sources/*/*.$kind.sql")
	{
		my ($name) = $source =~ m{([^/.]+)[^/]*\z};
		my @files = glob "test/fixtures/[0-9]*/$name.$suffix";
		ok(@files, "scripts/make-fixtures has pinned $source");
		push @fixtures, map { [ $_, slurp_file($source), abs_path($_) ] } @files;
	}
	return @fixtures;
}

query($node, slurp_file($_->[2])) for fixtures_of('objects', 'sql');
create_shapes($node);
schema_ok($node, 'restored');

for my $fixture (fixtures_of('binary', 'copy'))
{
	my ($label, $rows, $path) = @{$fixture};
	is( query(
			$node, qq{
			CREATE TEMP TABLE sent AS $rows;
			CREATE TEMP TABLE received (LIKE sent);
			COPY received FROM '$path' (FORMAT binary);
			SELECT count(*) > 0,
				   count(*) FILTER (WHERE s.line IS NULL OR r.line IS NULL)
			FROM (SELECT sent::text AS line FROM sent) s
			FULL JOIN (SELECT received::text AS line FROM received) r USING (line)}),
		't|0',
		"the values of $label");
}

for my $fixture (fixtures_of('answers', 'txt'))
{
	my ($label, $queries, $path) = @{$fixture};
	is(query($node, $queries) . "\n", slurp_file($path), "the answers of $label");
}

done_testing();
