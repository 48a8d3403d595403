# A database owner may install the extension, whose script then runs as a
# superuser. Nothing that the owner has put in the target schema may be called
# by the script, or end up inside one of the extension's objects.
use strict;
use warnings;

use SlicingDecoys qw(decoys_in_use plant_decoys);
use SlicingTest   qw(query start_node);
use Test::More;

my $node = start_node('main');
query($node, 'CREATE ROLE owner LOGIN');

my $FUNCTIONS = q{
	SELECT pg_proc.* FROM pg_proc
	JOIN pg_depend ON classid = 'pg_proc'::regclass AND objid = pg_proc.oid
	WHERE deptype = 'e'
	  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'slicing')};

# Runs SQL as the owner of a new database, and returns the error, if any.
sub as_owner_of
{
	my ($database, $sql) = @_;
	query($node, "CREATE DATABASE $database OWNER owner");
	my (undef, undef, $error) = $node->psql(
		$database,
		"CREATE SCHEMA target; SET search_path = target; $sql",
		extra_params => ['--username=owner']);
	return $error;
}

is(as_owner_of('plain', 'CREATE EXTENSION slicing; DROP EXTENSION slicing'),
	q{}, 'a database owner installs and drops the extension');

cmp_ok(plant_decoys($node, 'planted'), '>', 200, 'there are hundreds of decoys');
query($node, 'SET ROLE owner; CREATE EXTENSION slicing SCHEMA target', 'planted');
is(decoys_in_use($node, 'planted'), q{}, 'it installs among them, and refers to none');
is( query(
		$node, q{
		SET ROLE owner;
		SET search_path = target;
		SELECT sliceset_page(sliceset_agg(i) && '{2..9}'::sliceset, 2)
		FROM generate_series(1, 5) AS i}, 'planted'),
	'{2,3}',
	'and it works there');

# An object of the very same name must stop the script, not be adopted by it.
my %namesakes = (
	function => q{CREATE FUNCTION slicing_kernel() RETURNS text RETURN 'mine'},
	domain   => 'CREATE DOMAIN sliceset AS bytea',
	table    => 'CREATE TABLE uint4 ()');
like(
	as_owner_of("namesake_$_", "$namesakes{$_}; CREATE EXTENSION slicing"),
	qr/already exists/,
	"a planted $_ of the same name stops the install"
) for sort keys %namesakes;

is( query(
		$node, qq{
		SELECT oid::regprocedure FROM ($FUNCTIONS) f
		WHERE prosecdef OR prosqlbody IS NULL AND prolang NOT IN (
			SELECT oid FROM pg_language WHERE lanname IN ('c', 'internal'))}),
	q{},
	'no function runs as its owner, or looks up names when it is called');
is( query(
		$node, q{
		SELECT castsource::regtype FROM pg_cast
		WHERE castmethod = 'b'
		  AND casttarget IN ('sliceset'::regtype, 'sliceset[]'::regtype)}),
	q{},
	'no cast takes bytes for a set unchecked');
is( query(
		$node, qq{
		SELECT proname FROM ($FUNCTIONS) f
		WHERE prorettype = 'internal'::regtype
		  AND NOT 'internal'::regtype = ANY (proargtypes)}),
	q{},
	'SQL cannot get hold of a pointer');

# Each of these validates the sets in its argument, and is tested for that.
my $VALIDATING = '^sliceset(64)?_(from_roaring|at_least_agg_(step|combine|final|count))$';
is( query(
		$node, qq{
		SELECT proname FROM ($FUNCTIONS) f
		WHERE 'bytea'::regtype = ANY (proargtypes)
		  AND NOT 'internal'::regtype = ANY (proargtypes)
		  AND proname !~ '$VALIDATING'}),
	q{},
	'only functions that validate can be handed bytes');

done_testing();
