# Servers that reach one another over loopback, and a count of their traffic.
package SlicingNetwork;

use strict;
use warnings;

use Carp qw(croak);
use Exporter qw(import);
use IO::Select;
use IO::Socket::INET;
use List::Util qw(sum0);
use POSIX ();
use PostgreSQL::Test::Utils;
use SlicingTest qw(query start_node);
use Socket qw(IPPROTO_TCP TCP_NODELAY);

our @EXPORT_OK = qw(bytes_sent_during start_loopback_node start_relay);

my $LOOPBACK = '127.0.0.1';
my $PASSWORD = join q{}, map { sprintf '%08x', rand 2**32 } 1 .. 4;
my $TRAFFIC = PostgreSQL::Test::Utils::tempdir() . '/traffic';
my @relays;

# Any local user can reach a port, so it asks for a password. The servers find
# it in their environment when they connect to one another.
sub start_loopback_node
{
	my ($name, $settings) = @_;
	local $ENV{PGPASSWORD} = $PASSWORD;
	my $node = start_node(
		$name,
		bare => 1,
		extra => ['--auth-host=scram-sha-256'],
		settings => "listen_addresses = '$LOOPBACK'\n" . ($settings // q{}));
	query($node, "ALTER ROLE CURRENT_USER PASSWORD '$PASSWORD'");
	return $node;
}

# Copies bytes between the clients and the server until the test ends. The
# traffic file gets a line with the length of each read from the server.
sub relay
{
	my ($listener, $port, $test_pid) = @_;
	my $sockets = IO::Select->new($listener);
	my %other_end;
	local $SIG{PIPE} = 'IGNORE';
	while (getppid() == $test_pid)
	{
		for my $socket ($sockets->can_read(1))
		{
			if ($socket == $listener)
			{
				my $client = $listener->accept or next;
				my $server = IO::Socket::INET->new("$LOOPBACK:$port") or next;
				$_->setsockopt(IPPROTO_TCP, TCP_NODELAY, 1) for $client, $server;
				@other_end{ $client, $server } = ($server, $client);
				$sockets->add($client, $server);
				next;
			}
			my $other = $other_end{$socket} or next;
			if (sysread $socket, my $bytes, 1 << 20)
			{
				append_to_file($TRAFFIC, length($bytes) . "\n")
				  if ($socket->peerport // 0) == $port;
				print {$other} $bytes;
				next;
			}
			delete @other_end{ $socket, $other };
			$sockets->remove($socket, $other);
			$_->close for $socket, $other;
		}
	}
	return;
}

# Returns a loopback port that leads to the node.
sub start_relay
{
	my ($node) = @_;
	my $listener = IO::Socket::INET->new(LocalAddr => $LOOPBACK, Listen => 64)
	  or croak "could not listen on loopback: $!";
	my $test_pid = $$;
	my $pid = fork // croak "could not fork: $!";
	if ($pid == 0)
	{
		# The child must not run the END blocks, which stop the servers.
		local @SIG{qw(INT TERM)} = ('DEFAULT') x 2;
		my $ended = eval { relay($listener, $node->port, $test_pid); 1 };
		POSIX::_exit($ended ? 0 : 1);
	}
	push @relays, $pid;
	return $listener->sockport;
}

# What the servers behind all relays sent, the protocol's own bytes included.
sub bytes_sent_during
{
	my ($action) = @_;
	unlink $TRAFFIC;
	$action->();
	return -e $TRAFFIC ? sum0(split /\n/, slurp_file($TRAFFIC)) : 0;
}

END
{
	kill 'TERM', @relays;
}

1;
