# Describes what a database's catalogs hold, in a form that leaves out only what
# depends on the order in which its objects were made.
package SlicingCatalog;

use strict;
use warnings;

use Exporter    qw(import);
use SlicingTest qw(query);

our @EXPORT_OK = qw(catalog_differences catalog_of);

# Objects that initdb did not make have this OID or a higher one.
my $FIRST_USER_OID = 16_384;

# A line for each row of any catalog that was written after initdb, with every
# column but transaction ids and planner figures; a line for each catalog's count
# of the other rows; and the name behind each OID.
my $DESCRIBE = qq{
	CREATE FUNCTION pg_temp.describe(initdb_xid bigint) RETURNS SETOF text
	LANGUAGE plpgsql AS \$\$
	DECLARE
		catalog record;
	BEGIN
		FOR catalog IN
			SELECT c.oid, relname, bool_or(attname = 'oid') AS has_oid,
				   string_agg(format(
					   CASE WHEN atttypid = ANY ('{oid,oid[],oidvector,pg_node_tree}'::regtype[])
							THEN '%L || ''=<'' || %I::text || ''>'''
							ELSE '%L || ''='' || quote_literal(%I::text)' END,
					   attname, attname), ', ' ORDER BY attnum) AS columns
			FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
			WHERE relnamespace = 'pg_catalog'::regnamespace AND relkind = 'r'
			  AND NOT relisshared AND relname !~ '^pg_statistic(_ext_data)?\$'
			  AND attnum > 0 AND atttypid <> 'xid'::regtype
			  AND attname !~ '^rel(filenode|pages|tuples|all.*)\$'
			GROUP BY 1, 2
		LOOP
			RETURN QUERY EXECUTE format(
				'SELECT replace(concat_ws('' '', %L, %s), chr(10), '' '') FROM %1\$I
				 WHERE xmin::text::bigint > \$1
				 UNION ALL
				 SELECT concat(%1\$L, '' untouched='', count(*)) FROM %1\$I
				 WHERE xmin::text::bigint <= \$1',
				catalog.relname, catalog.columns) USING initdb_xid;
			CONTINUE WHEN NOT catalog.has_oid OR catalog.relname = 'pg_enum';
			RETURN QUERY EXECUTE format(
				'SELECT concat(oid, '' '', identity)
				 FROM %I, pg_identify_object(tableoid, oid, 0) WHERE oid >= $FIRST_USER_OID',
				catalog.relname);
		END LOOP;
	END \$\$};

# Returns the lines of a database, as they are after $change, which is undone.
sub catalog_of
{
	my ($node, $database, $change) = @_;
	$change //= q{};
	my @lines = split /\n/, query(
		$node, qq{
		BEGIN;
		SET search_path = pg_catalog;
		$change;
		$DESCRIBE;
		SELECT pg_temp.describe(xmin::text::bigint) FROM pg_database
		WHERE datname = 'template0';
		ROLLBACK}, $database);
	my %names = map { /\A(\d+) (.*)/ } @lines;
	my $named = sub { $_[0] =~ s{(?<![\w.])(\d+)}{$names{$1} // $1}ger };
	return [
		map {
			s/ :(?:location|stmt_location|stmt_len) -?\d+//gr
			  =~ s/=<(.*?)>(?= \w+=|\z)/'=<' . $named->($1) . '>'/ger
			  =~ s/pg_toast_(\d+)/'pg_toast_' . ($names{$1} \/\/ $1)/ger
			  =~ s/temp_\d+/temp/gr
		} grep { /\Apg_/ } @lines
	];
}

# The lines that only one side has, each behind that side's name.
sub catalog_differences
{
	my (%sides) = @_;
	my %holders;
	for my $side (keys %sides)
	{
		$holders{$_}{$side} = 1 for @{ $sides{$side} };
	}
	return join "\n", map { join(q{}, keys %{ $holders{$_} }) . ": $_" }
	  grep { keys %{ $holders{$_} } == 1 } sort keys %holders;
}

1;
