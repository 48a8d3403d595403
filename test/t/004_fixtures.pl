# The dumps, binary values and hash values of every release still hold.
use strict;
use warnings;

use Cwd qw(abs_path);
use PostgreSQL::Test::Utils;
use SlicingSchema qw(schema_ok);
use SlicingTest   qw(create_shapes query start_node stored_shapes_ok);
use Test::More;

my $node = start_node('main', bare => 1);

for my $folder (map { abs_path($_) } glob 'test/fixtures/*/')
{
	my ($release) = $folder =~ m{([^/]+)\z};
	query($node, qq{CREATE DATABASE "$release"});
	query($node, slurp_file("$folder/dump.sql"), $release);
	create_shapes($node, $release);
	schema_ok($node, "dump of $release", $release);
	is( query(
			$node, q{
			SELECT count(DISTINCT kind) FROM stored, sliceset_stats(s)
			WHERE level = 'chunk' AND members > 0}, $release),
		6,
		"it has all six kinds of chunk");

	query(
		$node, qq{
		CREATE TABLE received (name text, s sliceset, smallest uint4);
		COPY received FROM '$folder/values.copy' (FORMAT binary)}, $release);
	stored_shapes_ok($node, 'received', "binary sets of $release", $release);
	is( query($node, 'SELECT smallest FROM received ORDER BY name', $release),
		query($node, 'SELECT members[1] FROM shapes ORDER BY name', $release),
		"binary uint4 values of $release");

	is( query($node, slurp_file('test/fixtures/hashes.sql'), $release) . "\n",
		slurp_file("$folder/hashes.txt"),
		"hash values of $release");
}

done_testing();
