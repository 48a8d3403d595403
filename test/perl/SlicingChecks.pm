# Runs a file of checks. Its first paragraph prepares them, and each other is:
#
#   -- what it shows
#   -- plan: a pattern that the first query's EXPLAIN VERBOSE matches, if any
#   any commands, which are rolled back;
#   a query on the extension's objects;
#   the same question in plain SQL;
#
# The two must give the same rows, in any order, and at least one. Sequential
# scans are off.
package SlicingChecks;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Utils;
use Test::More;

our @EXPORT_OK = qw(checks_ok);

my $DIVIDER = '<<next>>';

sub read_check
{
	my ($paragraph) = @_;
	my ($what)      = $paragraph =~ /\A-- (.*)/;
	my ($plan)      = $paragraph =~ /^-- plan: (.*)/m;
	my @commands    = split /;$/m, $paragraph =~ s/^--.*\n|\s+\z//mgr;
	die "a check needs a title and two queries:\n$paragraph\n"
	  if !defined $what || @commands < 2;
	my ($query, $reference) = splice @commands, -2;
	return {
		what   => $what,
		plan   => $plan,
		script => join(";\n",
			@commands,
			(map { "SELECT '$DIVIDER'; $_" } $query, $reference,
				"EXPLAIN (VERBOSE, COSTS OFF) $query"),
			"ROLLBACK TO prepared;\n")
	};
}

sub sorted_rows
{
	my ($output) = @_;
	return [ sort grep { $_ ne q{} } split /\n/, $output ];
}

# $session is a function that runs a psql script and returns its output.
sub checks_ok
{
	my ($session, $file, $label) = @_;
	my ($preparation, @paragraphs) = split /\n\n/, slurp_file($file);
	my @checks = map { read_check($_) } @paragraphs;
	my $script = join "\n", 'BEGIN; SET LOCAL enable_seqscan = off;',
	  $preparation, 'SAVEPOINT prepared;', (map { $_->{script} } @checks),
	  'ROLLBACK;';
	my (undef, @outputs) = split /^$DIVIDER$/m, $session->($script);

	for my $check (@checks)
	{
		my ($got, $expected, $plan) = splice @outputs, 0, 3;
		die "$file: no rows are expected of $check->{what}\n"
		  if !@{ sorted_rows($expected) };
		is_deeply(sorted_rows($got), sorted_rows($expected),
			"$label: $check->{what}");
		like($plan, qr/$check->{plan}/, "$label: the plan for $check->{what}")
		  if defined $check->{plan};
	}
	return;
}

1;
