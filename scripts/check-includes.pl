#!/usr/bin/env perl
# Usage: scripts/check-includes.pl FILE...
#
# Checks the includes of C files under src against the order in src/layers.txt.
# It runs in the project's root.

use strict;
use warnings;

use Cwd            qw(abs_path);
use File::Basename qw(dirname);
use File::Spec;

my $LAYERS = 'src/layers.txt';

sub lines_of
{
	my ($file) = @_;
	open my $handle, '<', $file or die "$0: $file: $!\n";
	my @lines = <$handle>;
	close $handle;
	return @lines;
}

my (%depth_of, $gap);
my @layers = grep { !/^#/ } lines_of($LAYERS);
for my $depth (0 .. $#layers)
{
	my @patterns = split q{ }, $layers[$depth];
	$gap //= $depth if !@patterns;
	$depth_of{$_} = $depth for map { glob "src/$_" } @patterns;
}

sub problem_of_include
{
	my ($folder, $quote, $name) = @_;
	my ($path) = grep { -f } "$folder/$name", "src/$name";
	if (!defined $path)
	{
		my $is_servers = $quote eq q{"} || $name eq 'postgres.h';
		return $is_servers && $depth_of{$folder} > $gap ? 'is not part of the core' : ();
	}
	my $target = dirname(File::Spec->abs2rel(abs_path($path)));
	return "is in no folder of $LAYERS" if !defined $depth_of{$target};
	return $depth_of{$target} < $depth_of{$folder} ? 'points upward' : ();
}

sub problems_of
{
	my ($file) = @_;
	my $folder = dirname($file);
	return "$file: add its folder to $LAYERS\n" if !defined $depth_of{$folder};

	my ($number, @problems) = (0);
	for my $line (lines_of($file))
	{
		$number++;
		my ($quote, $name) = $line =~ /^\s*#\s*include\s*(["<])([^">]+)/ or next;
		push @problems,
		  map { "$file:$number: $name $_\n" } problem_of_include($folder, $quote, $name);
	}
	return @problems;
}

my @problems = map { problems_of($_) } grep { m{\Asrc/} } map { File::Spec->abs2rel($_) } @ARGV;
print @problems;
exit(@problems ? 1 : 0);
