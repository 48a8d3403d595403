# Facets stay exact under random concurrent writers, folds and crashes, and on a standby.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use SlicingFacets qw(add_items exact_ok start_facets_node);
use SlicingTest qw(query);
use Test::More;

my $node = start_facets_node('primary', allows_streaming => 1, settings => "deadlock_timeout = 50ms\n");
add_items($node, 'plain', 2000);
add_items($node, 'parted', 2000, 1);
$node->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($node, 'base', has_streaming => 1);
$standby->start;

my $run = 0;

sub run_clients
{
	my ($label, $transactions, @scripts) = @_;
	my %files = map { ('200_script_' . $run++ => $_) } @scripts;
	$node->pgbench("--no-vacuum --client=4 --transactions=$transactions",
		0, [qr/processed: (\d+)\/\1\b/], [qr/\A\z/], $label, \%files);
	return;
}

for my $table (qw(plain parted))
{
	my $write = "SELECT write_at_random('$table');";
	my $check = "SELECT check_facets('$table');";
	run_clients(
		"$table: readers among writers", 25,
		($write x 4) x 4,
		"BEGIN; $write $check $write COMMIT;",
		"BEGIN; $write $write ROLLBACK;",
		"BEGIN ISOLATION LEVEL REPEATABLE READ; $write SELECT pg_sleep(0.02); $check COMMIT;",
		"BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT slicing_facets.fold('$table'); $check COMMIT;",
		"SELECT slicing_facets.fold('$table');");
	exact_ok($node, $table, "$table: after the writers");
	$node->wait_for_catchup($standby);
	exact_ok($standby, $table, "$table: on the standby");
	$node->stop('immediate');
	$node->start;
	exact_ok($node, $table, "$table: after a crash");
}

query($node, 'CREATE SEQUENCE ids START 10000');
run_clients(
	'serializable writers fold without failing', 200,
	"BEGIN ISOLATION LEVEL SERIALIZABLE; INSERT INTO plain SELECT * FROM item_for(nextval('ids')); COMMIT;");
cmp_ok(query($node, "SELECT backlog FROM slicing_facets.status WHERE table_name = 'plain'::regclass"),
	'<', 400, 'the queue bounds itself');
exact_ok($node, 'plain', 'after serializable writers');
unlike(slurp_file($node->logfile), qr/could not fold/, 'no fold failed');

done_testing();
