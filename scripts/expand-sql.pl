#!/usr/bin/env perl
# Usage: scripts/expand-sql.pl [--from=VERSION] PART...
#
# Joins the parts of sql/install into plain DDL: the install script, or with
# --from the script that updates that release. A line that starts with "@" opens
# a block, which "@end" closes. Blocks nest.
#
#   @table NAME        a row of column names and then rows of values, with " | "
#                      between cells
#   @for NAME          the body for each row, with ${column} filled in
#   @for NAME as x     the same with ${x.column}, for a table within itself
#   @since VERSION     new in that release: for the install and update scripts
#   @update VERSION    what that release changes: for the update script alone
#   @redefine VERSION  as @since, but the update script says CREATE OR REPLACE,
#                      unless the block lies within one that is new
#
# Everything else goes into the install script alone.

use strict;
use warnings;

use Getopt::Long qw(GetOptions);
use version;

my $from;
GetOptions('from=s' => \$from) or die "usage: $0 [--from=VERSION] PART...\n";

my %tables;

# Takes the lines of a block off the list, and its "@end".
sub take_body
{
	my ($lines, $opening) = @_;
	my ($depth, @body) = (1);
	while (defined(my $line = shift @{$lines}))
	{
		$depth += $line =~ /^\@end$/ ? -1 : $line =~ /^@/ ? 1 : 0;
		return @body if $depth == 0;
		push @body, $line;
	}
	die "$0: nothing ends $opening";
}

sub read_table
{
	my ($name, @lines) = @_;
	my ($columns, @rows) = map { [ split /\s+\|\s+/, s/^\s+|\s+$//gr ] } @lines;
	for my $row (@rows)
	{
		die "$0: a row of $name does not fit its columns: @{$row}\n"
		  if @{$row} != @{$columns};
		my %cells;
		@cells{ @{$columns} } = map { $_ eq q{""} ? q{} : $_ } @{$row};
		push @{ $tables{$name} }, \%cells;
	}
	return;
}

# A cell may name a column of an enclosing loop, whose cells are in $scope.
sub repeat
{
	my ($is_wanted, $scope, $name, $prefix, @body) = @_;
	for my $row (@{ $tables{$name} // die "$0: there is no table $name\n" })
	{
		my %cells = map { ("$prefix$_" => fill_in($row->{$_}, $scope)) } keys %{$row};
		expand($is_wanted, { %{$scope}, %cells }, map { fill_in($_, \%cells) } @body);
	}
	return;
}

sub fill_in
{
	my ($text, $cells) = @_;
	return $text =~ s{(\$\{([\w.]+)\})}{$cells->{$2} // $1}ger;
}

sub is_news
{
	my ($release) = @_;
	return defined $from && version->parse($release) > version->parse($from);
}

sub expand
{
	my ($is_wanted, $scope, @lines) = @_;
	while (defined(my $line = shift @lines))
	{
		if ($line !~ /^@/)
		{
			die "$0: unknown column in $line" if $line =~ /\$\{/;
			print $line                       if $is_wanted;
			next;
		}
		my ($directive, $name, $alias) = $line =~ /^@(\w+) (\S+)(?: as (\w+))?$/;
		my @body    = take_body(\@lines, $line);
		my %actions = (
			table => sub { read_table($name, @body) },
			for   => sub { repeat($is_wanted, $scope, $name, $alias ? "$alias." : q{}, @body) },
			redefine => sub {
				expand(!defined $from || is_news($name), $scope,
					map { !$is_wanted ? s/^CREATE /CREATE OR REPLACE /r : $_ } @body);
			},
			since  => sub { expand(!defined $from || is_news($name), $scope, @body) },
			update => sub { expand(is_news($name), $scope, @body) });
		($actions{ $directive // q{} } // die "$0: cannot read $line")->();
	}
	return;
}

expand(!defined $from, {}, <>);
close STDOUT or die "$0: $!\n";
