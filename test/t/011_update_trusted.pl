# A database owner may update the extension, whose script then runs as a
# superuser. Nothing that the owner has put in its schema may be called by the
# script, or be taken for one of the new objects.
use strict;
use warnings;

use SlicingCatalog qw(catalog_differences catalog_of);
use SlicingDecoys  qw(decoys_in_use plant_decoys);
use SlicingTest    qw(query releases_of start_node);
use Test::More;

my $node = start_node('main', settings => 'autovacuum = off');
query($node, 'CREATE ROLE owner');
plant_decoys($node, 'planted');

# Makes a database with the decoys, where the owner installs the extension.
sub install
{
	my ($database, $options) = @_;
	query($node, qq{CREATE DATABASE "$database" OWNER owner TEMPLATE planted});
	query($node, "SET ROLE owner; CREATE EXTENSION slicing SCHEMA target $options",
		$database);
	return;
}

# A command that makes a namesake, for each function, operator and type.
my $NAMESAKES = q{
	SELECT CASE classid
		WHEN 'pg_proc'::regclass THEN format(
			$$CREATE FUNCTION %s RETURNS boolean LANGUAGE internal AS 'boolin'$$, identity)
		WHEN 'pg_type'::regclass THEN format('CREATE DOMAIN %s AS bytea', identity)
		ELSE (SELECT format(
			$$CREATE FUNCTION target.mine(%s) RETURNS boolean LANGUAGE internal AS 'boolin'; $$ ||
			'CREATE OPERATOR target.%s (FUNCTION = target.mine, %s RIGHTARG = %s)',
			concat_ws(', ', nullif(oprleft, 0)::regtype, oprright::regtype), oprname,
			'LEFTARG = ' || nullif(oprleft, 0)::regtype || ',', oprright::regtype)
			FROM pg_operator WHERE oid = objid)
		END
	FROM pg_depend, pg_identify_object(classid, objid, 0)
	WHERE deptype = 'e' AND schema = 'target' AND identity !~ '\[\]$'
	  AND classid = ANY ('{pg_proc,pg_operator,pg_type}'::regclass[])};

# Says what went wrong, unless the namesake stops the update. One that needs a
# type of the update's cannot be there before it.
my $TRY = q{
	CREATE FUNCTION pg_temp.try(namesake text) RETURNS text LANGUAGE plpgsql AS $$
	DECLARE
		is_planted boolean := false;
	BEGIN
		EXECUTE namesake;
		is_planted := true;
		SET LOCAL ROLE owner;
		ALTER EXTENSION slicing UPDATE;
		RAISE 'the update went through';
	EXCEPTION
		WHEN duplicate_function OR duplicate_object THEN
			RETURN CASE WHEN NOT is_planted THEN namesake || ': ' || SQLERRM END;
		WHEN OTHERS THEN
			RETURN CASE WHEN is_planted OR SQLSTATE <> '42704'
						THEN namesake || ': ' || SQLERRM END;
	END $$};

install('fresh', q{});
my @namesakes = split /\n/, query($node, $NAMESAKES, 'fresh');

for my $release (releases_of('slicing'))
{
	install($release, "VERSION '$release'");

	my %is_old = map { $_ => 1 } split /\n/, query($node, $NAMESAKES, $release);
	my @tries =
	  map { "SELECT pg_temp.try(\$try\$$_\$try\$);" } grep { !$is_old{$_} } @namesakes;
	is(query($node, "$TRY; @tries", $release) =~ s/^\n//mgr,
		q{}, 'none of ' . @tries . " new objects adopts a namesake from $release");

	query($node, 'SET ROLE owner; ALTER EXTENSION slicing UPDATE', $release);
	is(decoys_in_use($node, $release),
		q{}, "the owner updates $release among decoys, and it refers to none");
	is( catalog_differences(
			fresh   => catalog_of($node, 'fresh'),
			updated => catalog_of($node, $release)),
		q{},
		'the objects and their owners are those of a fresh install');
}

done_testing();
