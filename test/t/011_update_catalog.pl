# An update from any release gives the catalog of a fresh install, and keeps
# what a program written for that release can name.
use strict;
use warnings;

use SlicingCatalog qw(catalog_differences catalog_of);
use SlicingTest    qw(query releases_of start_node);
use Test::More;

my $node = start_node('main', bare => 1, settings => 'autovacuum = off');

# A cast has a line for each context that it serves, and may gain more. Nothing
# refers to a cast's OID.
my $INTERFACE = q{
	SELECT concat_ws(' ', pg_describe_object(classid, objid, 0), objid,
		CASE WHEN classid = 'pg_proc'::regclass THEN
			pg_get_function_arguments(objid) || ' ' || pg_get_function_result(objid)
		END)
	FROM pg_depend WHERE deptype = 'e' AND classid <> 'pg_cast'::regclass
	UNION ALL
	SELECT concat_ws(' ', pg_describe_object(classid, objid, 0), castfunc,
		generate_series(1, strpos('eai', castcontext::text)))
	FROM pg_depend JOIN pg_cast ON classid = 'pg_cast'::regclass AND objid = oid
	WHERE deptype = 'e'};

my @extensions = map { s/\.control\z//r } glob '*.control';
for my $extension (grep { releases_of($_) } @extensions)
{
	my $create = "CREATE EXTENSION $extension CASCADE";
	query($node, "CREATE DATABASE $extension");
	query($node, $create, $extension);
	my $fresh = catalog_of($node, $extension);

	for my $release (releases_of($extension))
	{
		my $database = "$extension $release";
		query($node, qq{CREATE DATABASE "$database"});
		query($node, "$create VERSION '$release'", $database);

		# The comment comes from the control file, and the release had its own.
		query($node, "COMMENT ON EXTENSION $extension IS 'of $release'", $database);
		my @before = split /\n/, query($node, $INTERFACE, $database);
		query($node, "ALTER EXTENSION $extension UPDATE", $database);

		is( catalog_differences(
				fresh   => $fresh,
				updated => catalog_of($node, $database)),
			q{},
			"$database, updated, has the catalog of a fresh install");

		# The OIDs are compared too, since users' objects refer to them.
		my %is_kept = map { $_ => 1 } split /\n/, query($node, $INTERFACE, $database);
		is_deeply([ grep { !$is_kept{$_} } @before ],
			[], 'and keeps its ' . @before . ' objects, with their arguments');
	}
}

# The comparison notices each kind of thing that an update might get wrong.
my $unchanged = catalog_of($node, 'slicing');
my $SIZE      = 'FUNCTION public.cardinality(public.sliceset)';
my $FAMILY    = 'OPERATOR FAMILY public.uint4_ops USING btree';
for my $mistake (
	[ pg_proc        => "ALTER $SIZE COST 12345" ],
	[ pg_proc        => "ALTER $SIZE SUPPORT public.sliceset_unnest_support" ],
	[ pg_proc        => "REVOKE ALL ON $SIZE FROM PUBLIC" ],
	[ pg_description => "COMMENT ON $SIZE IS 'another'" ],
	[ pg_description => q{COMMENT ON EXTENSION slicing IS 'another'} ],
	[ pg_depend      => "ALTER EXTENSION slicing DROP $SIZE" ],
	[ pg_operator    => 'ALTER OPERATOR public.= (public.uint4, bigint) SET (JOIN = NONE)' ],
	[ pg_amop        => "ALTER $FAMILY DROP OPERATOR 1 (public.uint4, smallint)" ],
	[ pg_amproc      => "ALTER $FAMILY DROP FUNCTION 1 (public.uint4, smallint)" ],
	[ pg_depend      => q{UPDATE pg_depend SET deptype = 'n' WHERE classid = 'pg_amop'::regclass} ],
	[ pg_type        => q{UPDATE pg_type SET typcategory = 'Q' WHERE typname = 'sliceset'} ],
	[ pg_cast        => q{DELETE FROM pg_cast WHERE castsource = 'money'::regtype} ],
	[ pg_aggregate   => q{UPDATE pg_aggregate SET aggtransspace = 7 WHERE agginitval = '{}'} ])
{
	my ($catalog, $change) = @{$mistake};
	like(
		catalog_differences(
			before => $unchanged,
			after  => catalog_of($node, 'slicing', $change)),
		qr/^\w+: $catalog /m,
		"it would notice: $change");
}

done_testing();
