# What docs/caveats.md says of restores, with the commands that it gives.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SlicingTest qw(query start_node);
use Test::More;

my $node   = start_node('main', bare => 1, settings => 'autovacuum = off');
my $folder = PostgreSQL::Test::Utils::tempdir;
my $page   = slurp_file('docs/caveats.md');

# Restores a dump of a database as another, and returns the messages.
sub copy_database
{
	my ($from, $to, $filter, @options) = @_;
	my $dump = "$folder/dump.sql";
	system_or_bail('pg_dump', @options, "--file=$dump", $node->connstr($from));
	my ($script) = run_command([ 'sh', '-c', "cd '$folder' && $filter" ]);
	query($node, "CREATE DATABASE $to");
	return ($node->psql($to, $script, on_error_stop => 0))[2];
}

# Each view's query, with an implied = and with the page's replacement.
my @FORMS = (
	[ 'a IS DISTINCT FROM b FROM pairs',   'ARRAY[a] <> ARRAY[b] FROM pairs' ],
	[ 'nullif(a, b) FROM pairs',           'CASE WHEN a = b THEN NULL ELSE a END FROM pairs' ],
	[ 'CASE a WHEN b THEN 1 END FROM pairs', 'CASE WHEN a = b THEN 1 END FROM pairs' ],
	[
		'x.b FROM pairs AS x JOIN pairs AS y USING (a)',
		'x.b FROM pairs AS x JOIN pairs AS y ON x.a = y.a'
	]);

sub create_views
{
	my ($database, $schema, $side) = @_;
	my $views = join q{;}, map { "CREATE VIEW v$_ AS SELECT $FORMS[$_][$side]" } keys @FORMS;
	my $changed = ('old.a IS DISTINCT FROM new.a', 'ARRAY[old.a] <> ARRAY[new.a]')[$side];
	query($node, "CREATE DATABASE $database");
	query(
		$node, qq{
		CREATE EXTENSION slicing SCHEMA $schema;
		CREATE TABLE pairs AS
		WITH sets AS (SELECT unnest(ARRAY['{}', '{1}', NULL]::sliceset[]) AS s)
		SELECT x.s AS a, y.s AS b FROM sets AS x, sets AS y;
		CREATE TRIGGER changed BEFORE UPDATE ON pairs FOR EACH ROW WHEN ($changed)
			EXECUTE FUNCTION suppress_redundant_updates_trigger();
		$views}, $database);
	return;
}

sub contents_of
{
	my ($database) = @_;
	my $views = join q{}, map { "TABLE v$_ ORDER BY 1;" } keys @FORMS;
	return query($node, "$views SELECT tgname FROM pg_trigger", $database);
}

create_views('implied',  'public',     0);
create_views('spelled',  'public',     1);
create_views('built_in', 'pg_catalog', 0);

my @failures =
  copy_database('implied', 'broken', 'cat dump.sql') =~ /operator does not exist/g;
is(scalar @failures, @FORMS + 1, 'each implied = fails to restore');

my ($sed) = $page =~ /^ *(sed .*) \| psql$/m or BAIL_OUT('the page has no sed command');
for my $way (
	[ 'a spelled-out =',     'spelled',  'cat dump.sql' ],
	[ 'schema pg_catalog',   'built_in', 'cat dump.sql' ],
	[ 'a path for the dump', 'implied',  $sed ])
{
	my ($name, $from, $filter) = @{$way};
	is(copy_database($from, "${from}_copy", $filter), q{}, "with $name, all is restored");
	is(contents_of("${from}_copy"), contents_of('implied'), 'and means the same');
}

# Compares shares, since the planner's size of a freshly loaded table is rough.
sub estimate_is_near
{
	my ($database, $condition, $label) = @_;
	my $share = query($node, "SELECT avg(CASE WHEN $condition THEN 1 ELSE 0 END) FROM tagged",
		$database);
	my ($some, $all) =
	  query($node, "EXPLAIN SELECT FROM tagged WHERE $condition; EXPLAIN TABLE tagged", $database)
	  =~ /rows=(\d+)/g;
	return cmp_ok(abs($some / $all / $share - 1), '<', 0.25, "$label, $condition is estimated");
}

query($node, 'CREATE DATABASE analyzed');
query(
	$node, q{
	CREATE EXTENSION slicing;
	CREATE DOMAIN tags AS sliceset;
	CREATE TABLE tagged (s tags);
	INSERT INTO tagged SELECT ARRAY[n % 3, 10 + n % 1000] FROM generate_series(1, 12000) n;
	ANALYZE}, 'analyzed');

if ($node->pg_version >= 18)
{
	like(
		copy_database('analyzed', 'restored', 'cat dump.sql', '--statistics'),
		qr/could not determine element type/,
		'the server drops the statistics on members');
}
else
{
	# Leaves what a restore by a later server does.
	my $clear = join q{, },
	  map { "stakind$_ = CASE WHEN stakind$_ <= 3 THEN stakind$_ ELSE 0 END" } 1 .. 5;
	query($node, 'CREATE DATABASE restored TEMPLATE analyzed');
	query($node, "UPDATE pg_statistic SET $clear WHERE starelid = 'tagged'::regclass",
		'restored');
}
estimate_is_near('restored', $_, 'restored')
  for 's @> 1', '2 <@ s', q{s && '{0,2}'}, q{s @> '{1}'::sliceset}, q{s <@ '{1..2000}'};

my ($listing) = $page =~ /^(SELECT DISTINCT format\('ANALYZE.*?;)$/ms
  or BAIL_OUT('the page has no query that lists the tables');
query($node, query($node, $listing, 'restored'), 'restored');
estimate_is_near('restored', 's @> 500', 'analyzed again');

done_testing();
