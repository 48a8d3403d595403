# Sets and the objects that use them survive pg_dump and COPY.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SlicingSchema qw(create_schema schema_ok);
use SlicingTest   qw(query start_node stored_shapes_ok);
use Test::More;

my $node   = start_node('main', bare => 1);
my $folder = PostgreSQL::Test::Utils::tempdir;

# The extension is in a schema of its own, which a restore does not search.
sub create_database
{
	my ($name) = @_;
	query(
		$node, qq{
		CREATE DATABASE $name;
		ALTER DATABASE $name SET search_path = public, "Set Types"});
	return;
}

create_database('original');
query(
	$node, q{
	CREATE SCHEMA "Set Types";
	CREATE EXTENSION slicing SCHEMA "Set Types"}, 'original');
create_schema($node, 'original');

my @psql    = qw(psql -Xq -v ON_ERROR_STOP=1 -f);
my @restore = qw(pg_restore --exit-on-error);
for my $method (
	[ plain    => ['--format=plain'],                [@psql] ],
	[ inserts  => [qw(--format=plain --inserts)],    [@psql] ],
	[ custom   => ['--format=custom'],               [@restore] ],
	[ parallel => [qw(--format=directory --jobs=2)], [ @restore, '--jobs=2' ] ])
{
	my ($name, $options, $loader) = @{$method};
	create_database($name);
	$node->command_ok(
		[ 'pg_dump', @{$options}, "--file=$folder/$name", 'original' ],
		"$name: dumps");
	my ($program, @arguments) = @{$loader};
	$node->command_ok(
		[ $program, "--dbname=$name", @arguments, "$folder/$name" ],
		"$name: restores");
	schema_ok($node, $name, $name);
}

for my $format (qw(binary csv))
{
	query(
		$node, qq{
		COPY stored (name, s) TO '$folder/sets' (FORMAT $format);
		CREATE TABLE sets_$format (name text, s sliceset);
		COPY sets_$format FROM '$folder/sets' (FORMAT $format);
		COPY (SELECT * FROM tagged) TO '$folder/tagged' (FORMAT $format);
		CREATE TABLE tagged_$format (LIKE tagged);
		COPY tagged_$format FROM '$folder/tagged' (FORMAT $format)},
		'original');
	stored_shapes_ok($node, "sets_$format", "$format COPY keeps sets",
		'original');
	is( query($node, "TABLE tagged_$format ORDER BY id", 'original'),
		query($node, 'TABLE tagged ORDER BY id', 'original'),
		"$format COPY keeps uint4, domains and arrays of sets");
}

query($node, 'ALTER EXTENSION slicing SET SCHEMA public', 'original');
schema_ok($node, 'moved to another schema', 'original');

done_testing();
