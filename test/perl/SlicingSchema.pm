# Makes and checks the objects of test/fixtures/sources.
package SlicingSchema;

use strict;
use warnings;
use version;

use Exporter qw(import);
use PostgreSQL::Test::Utils;
use SlicingChecks qw(checks_ok);
use SlicingTest   qw(create_shapes query);

our @EXPORT_OK = qw(create_schema schema_ok session_schema_ok);

# The sources of one kind that a release can run; by default, all of them.
sub sources
{
	my ($kind, $release) = @_;
	my @sources = grep {
		!defined $release
		  || version->parse(m{sources/([^/]+)}) <= version->parse($release)
	} glob "test/fixtures/sources/*/*.$kind.sql";
	die "there are no sources of $kind\n" if !@sources;
	return @sources;
}

sub create_schema
{
	my ($node, $database, $release) = @_;
	create_shapes($node, $database);
	query($node, slurp_file($_), $database) for sources('objects', $release);
	return;
}

sub session_schema_ok
{
	my ($session, $label, $release) = @_;
	checks_ok($session, $_, $label) for sources('checks', $release);
	return;
}

sub schema_ok
{
	my ($node, $label, $database, $release) = @_;
	session_schema_ok(sub { query($node, @_, $database) }, $label, $release);
	return;
}

1;
