# Runs the SQL examples of Markdown pages on the server that PGHOST names.
#
# Each page has a database and a psql session of its own, in which its "sql"
# blocks run in order.
#
# - A "text" block right after one is the output that psql must print, apart
#   from blank lines, trailing blanks and row counts.
# - A statement on one line may end in "-- => VALUE": columns joined by "|",
#   rows by ", ", and NULL spelled out.
# - An error fails the example, unless its output shows it.
# - "<!-- example: requires EXTENSION -->" before a block skips the block where
#   that extension is absent, and "<!-- example: not run, REASON -->" always.

use strict;
use warnings;

use IPC::Run qw(run);
use Test::More;

my $DATABASE  = 'manual';
my $SEPARATOR = '--- end of step ---';

# Returns what psql prints for a script, messages included.
sub psql
{
	my ($database, $script) = @_;
	my $output;
	run [ qw(psql -X -q -d), $database ], '<', \$script, '>&', \$output;
	return $output;
}

sub is_available
{
	my ($extension) = @_;
	return psql('postgres', 'SELECT name FROM pg_available_extensions') =~
	  /^ \Q$extension\E$/m;
}

# Returns the page's examples, each with its line, directive, SQL and output.
sub read_examples
{
	my ($page) = @_;
	open my $file, '<', $page or BAIL_OUT("cannot read $page: $!");
	my $text = do { local $/ = undef; <$file> };
	close $file;

	my $directive = qr/^[ ]*<!--[ ]example:[ ]([^\n]*?)[ ]-->\s*?/mx;
	my $body      = qr/\n(.*?)^[ ]*```$/msx;
	my @examples;
	while ($text =~ /$directive?^[ ]*```sql$body(?:\s*```text$body)?/gmx)
	{
		my %example = (directive => $1 // q{}, sql => $2, output => $3);
		$example{line} = substr($text, 0, $-[2]) =~ tr/\n//;
		push @examples, \%example;
	}
	return @examples;
}

# Splits an example into steps: SQL, and the output expected of it, if any.
sub steps_of
{
	my ($page, $example) = @_;
	my $line = $example->{line};
	return { %{$example}, name => "$page:$line" } if defined $example->{output};

	my @steps = ({ name => "$page:$line", sql => q{} });
	for my $text (split /^/, $example->{sql})
	{
		$line++;
		if (my ($sql, $value) = $text =~ /^(.*;)\s*-- => ?(.*)/)
		{
			push @steps,
			  { name => "$page:$line", sql => as_value($sql), output => $value },
			  { name => "$page:" . ($line + 1), sql => q{} };
		}
		else
		{
			$steps[-1]{sql} .= $text;
		}
	}
	return grep { $_->{sql} =~ /^\s*(?!--)\S/m } @steps;
}

sub as_value
{
	my ($sql) = @_;
	my $options = q{format=unaligned tuples_only=on null=NULL recordsep=', '};
	return $sql =~ s/;$/ \\g ($options)\n/r;
}

sub skip_reason
{
	my ($directive) = @_;
	return if $directive eq q{};
	return $directive if $directive =~ /^not run, ./;
	my ($extension) = $directive =~ /^requires (\w+)$/
	  or BAIL_OUT("unknown directive: $directive");
	return is_available($extension) ? () : "$extension is not installed";
}

sub normalized
{
	my ($output) = @_;
	my @lines = map { s/\s+$//r } split /\n/, $output;
	return join "\n", grep { $_ ne q{} && !/^\(\d+ rows?\)$/ } @lines;
}

sub check_step
{
	my ($step, $printed) = @_;
	return fail("$step->{name} was reached") if !defined $printed;
	return unlike($printed, qr/ERROR:|FATAL:|error:|invalid command/,
		"$step->{name} runs")
	  if !defined $step->{output};

	# A page need not repeat the statement that an error points into.
	$printed =~ s/^LINE \d+: .*\n *\^\n//mg if $step->{output} !~ /^LINE/m;
	return is(
		normalized($printed),
		normalized($step->{output}),
		"$step->{name} prints what the page shows");
}

sub check_page
{
	my ($page) = @_;
	my @steps;
	for my $example (read_examples($page))
	{
		if (my $reason = skip_reason($example->{directive}))
		{
			Test::More->builder->skip("$page:$example->{line}: $reason");
			next;
		}
		push @steps, steps_of($page, $example);
	}
	return if !@steps;

	my $script = join q{}, map { "$_->{sql}\\echo $SEPARATOR\n" } @steps;
	$script = "CREATE EXTENSION slicing;\n$script"
	  if $script !~ /CREATE EXTENSION (?:IF NOT EXISTS )?slicing/i;
	psql('postgres',
		"DROP DATABASE IF EXISTS $DATABASE; CREATE DATABASE $DATABASE");
	my @printed = split /^\Q$SEPARATOR\E\n/m, psql($DATABASE, $script), -1;
	my $unfinished = pop @printed;
	check_step($_, shift @printed) for @steps;
	diag($unfinished) if $unfinished;
	return;
}

check_page($_) for @ARGV;
done_testing();
