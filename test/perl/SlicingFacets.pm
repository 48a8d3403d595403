# What the tests of slicing_facets share: a table, and plain queries as the reference.
package SlicingFacets;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Utils;
use SlicingTest qw(query start_node);
use Test::More;

our @EXPORT_OK = qw(add_items exact_ok fails_ok query_stores start_facets_node);

# Small segments make a few thousand rows go through every kind of merge.
sub start_facets_node
{
	my ($name, %options) = @_;
	my $settings = "slicing_facets.segment_rows = 256\nslicing_facets.fold_after = 16\n";
	my $node = start_node($name, %options, settings => $settings . ($options{settings} // q{}));
	query($node, 'CREATE EXTENSION slicing_facets');
	query($node, slurp_file('test/queries/facets.sql'));
	return $node;
}

# Makes a table with so many rows and with facets, in partitions if asked.
sub add_items
{
	my ($node, $table, $count, $is_partitioned) = @_;
	my $columns = '(LIKE item, PRIMARY KEY (id))';
	query(
		$node, $is_partitioned
		? "CREATE TABLE $table $columns PARTITION BY RANGE (id);
		   CREATE TABLE ${table}_low PARTITION OF $table FOR VALUES FROM (MINVALUE) TO (500);
		   CREATE TABLE ${table}_high PARTITION OF $table FOR VALUES FROM (500) TO (MAXVALUE)"
		: "CREATE TABLE $table $columns");
	query(
		$node, "INSERT INTO $table SELECT i.* FROM generate_series(1, $count) n, item_for(key_for(n)) i;
		SELECT slicing_facets.add('$table', item_fields())");
	return;
}

sub exact_ok
{
	my ($node, $table, $label, $database) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;
	return is(
		query(
			$node, "SELECT check_facets('$table'), count(*) FROM slicing_facets.verify('$table')",
			$database),
		'exact|0', $label);
}

# The stores are closed to queries, until a superuser opens them.
sub query_stores
{
	my ($node, $sql) = @_;
	return query(
		$node, "BEGIN; UPDATE pg_class SET relispopulated = true
		WHERE relnamespace = 'slicing_facets'::regnamespace; $sql; ROLLBACK");
}

# Tests that the statements fail with a message that matches. It includes the SQLSTATE.
sub fails_ok
{
	my ($node, $sql, $pattern, $label) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;
	$node->psql('postgres', "\\set VERBOSITY verbose\n$sql", stderr => \my $error);
	return like($error, $pattern, $label);
}

1;
