# A database owner may install the extension, whose script then runs as a
# superuser. Nothing that the owner has put in the target schema may be called
# by the script, or end up inside one of the extension's objects.
use strict;
use warnings;

use SlicingTest qw(query start_node);
use Test::More;

my $node = start_node('main');
query($node, 'CREATE ROLE owner LOGIN');

my $MEMBERS = q{
	SELECT classid, objid FROM pg_depend
	WHERE deptype = 'e'
	  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'slicing')};
my $FUNCTIONS = qq{
	SELECT pg_proc.* FROM pg_proc JOIN ($MEMBERS) m
	ON classid = 'pg_proc'::regclass AND objid = pg_proc.oid};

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

# Overloads of every function name and operator that the extension has or that
# its script could use, and namesakes of the built-in types and classes.
my $decoys = query(
	$node, qq{
	WITH script AS (
		SELECT pg_read_file(format('%s/extension/slicing--%s.sql', setting,
								   extversion)) AS text
		FROM pg_config, pg_extension
		WHERE name = 'SHAREDIR' AND extname = 'slicing'
	), words AS (
		SELECT DISTINCT lower(word[1]) AS word
		FROM script, regexp_matches(text, '\\w+', 'g') AS word
	), body AS (
		SELECT \$\$LANGUAGE plpgsql AS 'BEGIN RAISE ''captured''; END'\$\$ AS body
	), signatures AS (
		SELECT proname, args
		FROM pg_proc JOIN words ON word = proname, unnest(ARRAY[
			'text', 'text, text', 'anyelement, anyelement', 'double precision']) AS args
		UNION
		SELECT proname, oidvectortypes(proargtypes)
		FROM pg_proc JOIN words ON word = proname
		WHERE pronamespace = 'pg_catalog'::regnamespace
	)
	SELECT format('CREATE FUNCTION target.%I(%s) RETURNS boolean %s;', proname,
		args, CASE WHEN args ~ 'internal|cstring|"any"'
			THEN 'LANGUAGE internal AS ''boolin''' ELSE body END)
	FROM signatures, body
	UNION ALL
	SELECT format('CREATE FUNCTION decoy(text, text) RETURNS boolean %s;', body)
	FROM body
	UNION ALL
	SELECT DISTINCT format('CREATE OPERATOR target.%s '
		'(FUNCTION = decoy, LEFTARG = text, RIGHTARG = text);', oprname)
	FROM pg_operator
	UNION ALL
	SELECT format('CREATE TYPE target.%I AS ENUM ();', typname)
	FROM pg_type JOIN words ON word = typname
	WHERE typnamespace = 'pg_catalog'::regnamespace});

# A superuser plants them, since an owner could not declare them all.
query($node, 'CREATE DATABASE planted OWNER owner');
query(
	$node, qq{
	CREATE SCHEMA target AUTHORIZATION owner;
	SET search_path = target;
	$decoys
	SET ROLE owner;
	CREATE EXTENSION slicing}, 'planted');
cmp_ok($decoys =~ tr/\n//, '>', 200, 'it installs among hundreds of decoys');

is( query(
		$node, qq{
		WITH ours AS ($MEMBERS),
		referenced AS (
			SELECT DISTINCT refclassid, refobjid FROM pg_depend
			WHERE (classid, objid) IN (TABLE ours)
			   OR classid IN ('pg_amop'::regclass, 'pg_amproc'::regclass))
		SELECT identity
		FROM referenced, pg_identify_object(refclassid, refobjid, 0)
		WHERE schema = 'target' AND identity !~ '\\[\\]\$'
		  AND (refclassid, refobjid) NOT IN (TABLE ours)}, 'planted'),
	q{},
	'none of its objects refers to a decoy');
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
is( query(
		$node, qq{
		SELECT proname FROM ($FUNCTIONS) f
		WHERE 'bytea'::regtype = ANY (proargtypes)
		  AND NOT 'internal'::regtype = ANY (proargtypes)}),
	'sliceset_from_roaring',
	'only the Roaring import, which validates, can be handed bytes');

done_testing();
