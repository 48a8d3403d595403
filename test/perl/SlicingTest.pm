# What the TAP tests share.
package SlicingTest;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

our @EXPORT_OK = qw(
  as_type cap_memory create_evens create_shapes create_stored_shapes kernels_of query
  releases_of set_types start_node stored_shapes_ok
);

# Starts a server with the extension in its database "postgres". The options
# are those of init(), with "settings" for postgresql.conf, "install_path" for
# another installation, and "bare" to leave the extension out.
sub start_node
{
	my ($name, %options) = @_;
	my $node = PostgreSQL::Test::Cluster->new($name, %options{install_path});
	$node->init(%options);
	$node->append_conf('postgresql.conf',
		"log_statement = none\njit = off\n" . ($options{settings} // q{}));
	$node->start;
	query($node, 'CREATE EXTENSION slicing') if !$options{bare};
	return $node;
}

sub query
{
	my ($node, $sql, $database) = @_;
	return $node->safe_psql($database // 'postgres', $sql);
}

sub set_types { return qw(sliceset sliceset64) }

# SQL that was written for sliceset, with the names of either type.
sub as_type
{
	my ($type, $sql) = @_;
	return $sql =~ s/\bsliceset(?![a-z0-9])/$type/gr;
}

# The released versions of an extension.
sub releases_of
{
	my ($extension) = @_;
	my @releases = map { /--(.*)\.sql\z/ } glob "sql/released/$extension--*.sql";
	return grep { !/--/ } @releases;
}

# The kernels that this CPU has, the best one last.
sub kernels_of
{
	my ($node) = @_;
	return grep {
		$node->psql('postgres', "LOAD 'slicing'; SET slicing.kernel = $_",
			stderr => \my $refusal) == 0
	} qw(scalar neon avx2 avx512);
}

# Limits the private memory of each session that starts from now on.
sub cap_memory
{
	my ($node, $megabytes) = @_;
	my ($pid) = slurp_file($node->data_dir . '/postmaster.pid') =~ /^(\d+)/;
	system_or_bail('prlimit', "--pid=$pid",
		'--data=' . ($megabytes << 20) . q{:});
	return;
}

# Makes shapes(name, members), the reference: plain arrays, from plain SQL.
sub create_shapes
{
	my ($node, $database) = @_;
	query($node, slurp_file('test/fixtures/shapes.sql'), $database);
	return;
}

# Adds stored(name, s), with a set for each shape.
sub create_stored_shapes
{
	my ($node, $database) = @_;
	create_shapes($node, $database);
	query(
		$node, q{
		CREATE TABLE stored (name text PRIMARY KEY, s sliceset NOT NULL);
		INSERT INTO stored SELECT name, members FROM shapes}, $database);
	return;
}

# Makes evens(s), which holds the largest of all sets: the even numbers.
sub create_evens
{
	my ($node) = @_;
	query(
		$node, q{
		CREATE UNLOGGED TABLE evens AS
		SELECT sliceset_union_agg(sliceset_shift(chunk, key * 65536)) AS s
		FROM (SELECT sliceset_agg(i) AS chunk
			  FROM generate_series(0, 65535, 2) AS i) first,
			 generate_series(0::bigint, 65535) AS key});
	return;
}

# Tests that a table holds a set for each shape, with the right members and the
# bytes of the same set built afresh.
sub stored_shapes_ok
{
	my ($node, $table, $label, $database) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;
	return is(
		query(
			$node, qq{
			SELECT count(*) > 0, string_agg(name, ', ') FILTER (WHERE (
				s::bigint[] = members
				AND cardinality(s) = cardinality(members)
				AND sliceset_send(s) = sliceset_send(members::sliceset))
				IS NOT TRUE)
			FROM shapes FULL JOIN $table USING (name)}, $database),
		't|', $label);
}

1;
