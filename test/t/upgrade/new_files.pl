# The steps of docs/install.md, on a running server that has the build of an
# earlier release. NEW_FILES holds this version's, to be copied over OLD_FILES.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SlicingSchema qw(create_schema schema_ok);
use SlicingTest   qw(query start_node);
use Test::More;

my $VERSIONS = q{
	SELECT installed_version, default_version FROM pg_available_extensions
	WHERE name = 'slicing'};

my $node = start_node('main');
my ($release) = split /\|/, query($node, $VERSIONS);
create_schema($node, 'postgres', $release);
query($node, 'ANALYZE');

system_or_bail(qw(cp -R --remove-destination), "$ENV{NEW_FILES}/.", $ENV{OLD_FILES});
my (undef, $current) = split /\|/, query($node, $VERSIONS);
isnt($current, $release, "the files of $current replace those of $release");
schema_ok($node, "what $release wrote, before the update", 'postgres', $release);

query($node, 'ALTER EXTENSION slicing UPDATE');
is(query($node, $VERSIONS), "$current|$current", 'the update needs no restart');
schema_ok($node, "what $release wrote, after the update", 'postgres', $release);

done_testing();
