# The library works under the catalog of each release, as it must until ALTER
# EXTENSION UPDATE, and what was made there gives the same answers afterwards.
use strict;
use warnings;

use File::Temp;
use PostgreSQL::Test::Utils;
use SlicingSchema qw(create_schema schema_ok session_schema_ok);
use SlicingTest   qw(query releases_of start_node);
use Test::More;

my $node = start_node('main', bare => 1);

my $COUNT = q{
	SELECT sum(cardinality((s || '{1}') && ('{1..9}'::sliceset - 2))) FROM groups
	WHERE id <@ '{1,2}'::sliceset};

# Of 1 to 9, the first group has 2, 4, 6 and 8, and the second 3, 6 and 9.
my $COUNTED = 8;

# Through files, since the test library prints all that it sends and receives.
sub run_script
{
	my ($psql, $script) = @_;
	my ($input, $output) = map { File::Temp->new } 1 .. 2;
	append_to_file($input->filename, "$script;");
	$psql->query_safe("\\o '$output' \\i '$input' \\o");
	return slurp_file($output->filename) =~ s/\n\z//r;
}

for my $release (releases_of('slicing'))
{
	query($node, qq{CREATE DATABASE "$release"});
	query($node, "CREATE EXTENSION slicing VERSION '$release'", $release);
	create_schema($node, $release, $release);

	# This session outlives the update, with whatever it has cached.
	my $psql    = $node->background_psql($release);
	my $session = sub { run_script($psql, @_) };
	session_schema_ok($session, "under $release", $release);
	is($session->("PREPARE counted AS $COUNT; EXECUTE counted"),
		$COUNTED, 'a statement is prepared');

	is($session->('BEGIN; ALTER EXTENSION slicing UPDATE; EXECUTE counted; ROLLBACK'),
		$COUNTED, 'it runs within an update');
	is($session->('EXECUTE counted'), $COUNTED, 'and after that is rolled back');

	query($node, 'ALTER EXTENSION slicing UPDATE', $release);
	is($session->('EXECUTE counted'), $COUNTED, 'and after an update by another session');
	session_schema_ok($session, "updated from $release, in an old session", $release);
	$psql->quit;
	schema_ok($node, "updated from $release", $release, $release);

	query($node, qq{REINDEX DATABASE "$release"; REFRESH MATERIALIZED VIEW ids_by_tag},
		$release);
	schema_ok($node, "updated from $release and rebuilt", $release, $release);
}

done_testing();
