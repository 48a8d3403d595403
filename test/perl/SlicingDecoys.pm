# Objects that a database owner might put in the extension's schema, in the hope
# that a script calls them as a superuser or builds them into its own.
package SlicingDecoys;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Utils;
use SlicingTest qw(query);

our @EXPORT_OK = qw(decoys_in_use plant_decoys);

# Overloads of every function name and operator that the extension has or that
# its scripts could use, and namesakes of the built-in types. The pairs of types
# are those for which a query on the catalogs has no exact operator.
my $DECOYS = q{
	WITH words AS (SELECT unnest(:'words'::text[]) AS word),
	pairs AS (
		SELECT 'text' AS one, 'text' AS other
		UNION
		SELECT pair[side], pair[3 - side]
		FROM unnest('{regtype,regclass,regproc,regprocedure,regoperator,regnamespace,integer}'
					::text[]) AS type,
			 LATERAL (VALUES (ARRAY['oid', type])) AS pairs (pair), generate_series(1, 2) AS side
	), signatures AS (
		SELECT proname, args
		FROM pg_proc JOIN words ON word = proname, unnest(ARRAY[
			'text', 'text, text', 'anyelement, anyelement', 'double precision']) AS args
		UNION
		SELECT proname, oidvectortypes(proargtypes)
		FROM pg_proc JOIN words ON word = proname
		WHERE pronamespace = 'pg_catalog'::regnamespace
		UNION
		SELECT 'decoy', one || ', ' || other FROM pairs
		EXCEPT
		SELECT proname, oidvectortypes(proargtypes) FROM pg_proc
		WHERE pronamespace = 'public'::regnamespace
	)
	SELECT format('CREATE FUNCTION target.%I(%s) RETURNS boolean %s;', proname, args,
		CASE WHEN args ~ 'internal|cstring|"any"' THEN $$LANGUAGE internal AS 'boolin'$$
			 ELSE $$LANGUAGE plpgsql AS 'BEGIN RAISE ''captured''; END'$$ END)
	FROM signatures
	UNION ALL
	SELECT DISTINCT format('CREATE OPERATOR target.%s '
		'(FUNCTION = target.decoy, LEFTARG = %s, RIGHTARG = %s);', oprname, one, other)
	FROM pg_operator, pairs WHERE one = 'text' OR oprname IN ('=', '<>')
	UNION ALL
	SELECT format('CREATE TYPE target.%I AS ENUM ();', typname)
	FROM pg_type JOIN words ON word = typname
	WHERE typnamespace = 'pg_catalog'::regnamespace};

# Makes a database for the role "owner", with decoys in the schema "target", and
# returns their number. The database "postgres" must have the extension.
sub plant_decoys
{
	my ($node, $database) = @_;
	my %words = map { (qq{"\L$_"}, 1) }
	  map { slurp_file($_) =~ /\w+/g } glob 'sql/slicing--*.sql';
	my $words  = join q{,}, sort keys %words;
	my $decoys = query($node, "\\set words '{$words}'\n$DECOYS");

	# A superuser plants them, since an owner could not declare them all.
	query($node, "CREATE DATABASE $database OWNER owner");
	query($node, "CREATE SCHEMA target AUTHORIZATION owner; $decoys", $database);
	return $decoys =~ tr/\n//;
}

# The objects of that schema that the extension's depend on, but that are not its own.
sub decoys_in_use
{
	my ($node, $database) = @_;
	return query(
		$node, q{
		WITH ours AS (
			SELECT classid, objid FROM pg_depend
			WHERE deptype = 'e'
			  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'slicing')
		), referenced AS (
			SELECT DISTINCT refclassid, refobjid FROM pg_depend
			WHERE (classid, objid) IN (TABLE ours)
			   OR classid IN ('pg_amop'::regclass, 'pg_amproc'::regclass))
		SELECT identity
		FROM referenced, pg_identify_object(refclassid, refobjid, 0)
		WHERE schema = 'target' AND identity !~ '\[\]$'
		  AND (refclassid, refobjid) NOT IN (TABLE ours)}, $database);
}

1;
