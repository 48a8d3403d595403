# pg_upgrade carries sets and the objects that use them over from the
# installation that OLD_SERVER names, with the extension at any version, and the
# extension can be updated afterwards.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use SlicingSchema qw(create_schema schema_ok);
use SlicingTest   qw(query releases_of start_node);
use Test::More;

my $VERSION_QUERY = q{SELECT extversion FROM pg_extension WHERE extname = 'slicing'};

my $old      = start_node('old', install_path => $ENV{OLD_SERVER});
my $current  = query($old, $VERSION_QUERY);
my @versions = ((grep { $_ ne $current } releases_of('slicing')), $current);
for my $version (@versions)
{
	query($old, qq{CREATE DATABASE "$version"});
	query($old, "CREATE EXTENSION slicing VERSION '$version'", $version);
	create_schema($old, $version, $version);

	# From 18, pg_upgrade brings statistics along.
	query($old, 'ANALYZE', $version);
}
my $old_major = int(query($old, 'SHOW server_version_num') / 10_000);
my $checksums = query($old, 'SHOW data_checksums');
$old->stop;

# The two must agree on checksums, which are the default from 18.
my $new = PostgreSQL::Test::Cluster->new('new');
$new->init(
	extra => [
		  $checksums eq 'on'     ? '--data-checksums'
		: $new->pg_version >= 18 ? '--no-data-checksums'
		:                          ()
	]);

command_ok(
	[
		'pg_upgrade', '--no-sync',
		"--old-bindir=$ENV{OLD_SERVER}/bin",
		'--old-datadir=' . $old->data_dir,
		'--new-datadir=' . $new->data_dir,
		'--socketdir=' . $new->host
	],
	'pg_upgrade succeeds')
  or diag map { slurp_file($_) =~ /^.*error:(?:.*\n){1,12}/mg }
  glob $new->data_dir . '/pg_upgrade_output.d/*/log/*.log';

$new->start;
my $new_major = int(query($new, 'SHOW server_version_num') / 10_000);
cmp_ok($new_major, '>', $old_major, "it went from $old_major to $new_major");
for my $version (@versions)
{
	is(query($new, $VERSION_QUERY, $version), $version, "it kept version $version");
	schema_ok($new, "$version after pg_upgrade", $version, $version);
	next if $version eq $current;

	query($new, 'ALTER EXTENSION slicing UPDATE', $version);
	is(query($new, $VERSION_QUERY, $version), $current, "which updates to $current");
	schema_ok($new, "$version after pg_upgrade and an update", $version, $version);
}

done_testing();
