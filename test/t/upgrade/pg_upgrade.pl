# pg_upgrade carries sets and the objects that use them over from the
# installation that OLD_SERVER names.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use SlicingSchema qw(create_schema schema_ok);
use SlicingTest   qw(query start_node);
use Test::More;

my $old = start_node('old', install_path => $ENV{OLD_SERVER});
create_schema($old);
my $old_version = query($old, 'SHOW server_version_num');
$old->stop;

my $new = PostgreSQL::Test::Cluster->new('new');
$new->init;

command_ok(
	[
		'pg_upgrade', '--no-sync',
		"--old-bindir=$ENV{OLD_SERVER}/bin",
		'--old-datadir=' . $old->data_dir,
		'--new-datadir=' . $new->data_dir,
		'--socketdir=' . $new->host
	],
	'pg_upgrade succeeds');

$new->start;
my $new_version = query($new, 'SHOW server_version_num');
cmp_ok(int($new_version / 10000),
	'>', int($old_version / 10000),
	"it went from $old_version to $new_version");
schema_ok($new, 'after pg_upgrade');

done_testing();
