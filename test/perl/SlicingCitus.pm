# A Citus coordinator and two workers on loopback.
package SlicingCitus;

use strict;
use warnings;

use Exporter qw(import);
use SlicingNetwork qw(start_loopback_node start_relay);
use SlicingTest qw(query start_node);

our @EXPORT_OK = qw(citus_version count_traffic_of start_citus);

# The empty string if Citus is not installed.
sub citus_version
{
	my $probe   = start_node('probe', bare => 1);
	my $version = query($probe,
		q{SELECT default_version FROM pg_available_extensions WHERE name = 'citus'});
	$probe->stop;
	return $version;
}

# Returns the coordinator and then the workers, all with the extension.
#
# Citus would report on itself to its makers, and its background work would
# add to the traffic that is counted. Without TLS the count is of plain bytes.
sub start_citus
{
	my ($settings) = @_;
	my ($coordinator, @workers) = map {
		start_loopback_node(
			$_, qq{
			shared_preload_libraries = 'citus'
			citus.enable_statistics_collection = off
			citus.distributed_deadlock_detection_factor = -1
			citus.recover_2pc_interval = -1
			citus.node_conninfo = 'sslmode=disable'
			citus.local_hostname = '127.0.0.1'
			max_connections = 40
			$settings
			})
	} qw(coordinator worker1 worker2);
	query($_, 'CREATE EXTENSION citus') for $coordinator, @workers;
	query($coordinator,
		sprintf q{SELECT citus_set_coordinator_host('127.0.0.1', %d)},
		$coordinator->port);
	query($coordinator, sprintf q{SELECT citus_add_node('127.0.0.1', %d)}, $_->port)
	  for @workers;
	query($coordinator, 'CREATE EXTENSION slicing');
	return ($coordinator, @workers);
}

# Makes the coordinator reach the workers through relays from here on.
sub count_traffic_of
{
	my ($coordinator, @workers) = @_;
	my $ports = join ', ', map { sprintf '(%d, %d)', $_->port, start_relay($_) } @workers;

	# A second statement could deadlock with the sync that the first one starts.
	query(
		$coordinator, qq{
		SELECT citus_update_node(nodeid, nodename, relay)
		FROM pg_dist_node JOIN (VALUES $ports) AS ports (nodeport, relay) USING (nodeport)});
	$coordinator->poll_query_until('postgres',
		'SELECT bool_and(metadatasynced) FROM pg_dist_node WHERE groupid > 0')
	  or die "Citus did not take the workers' new ports\n";
	return;
}

1;
