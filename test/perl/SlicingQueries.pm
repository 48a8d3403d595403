# Runs generated queries, and compares their answers. The choices follow a seed,
# and are the same under every Perl.
package SlicingQueries;

use strict;
use warnings;

use Exporter    qw(import);
use SlicingTest qw(query);
use Test::More;

our @EXPORT_OK = qw(answers_of below one_of same_answers_ok seed_with);

my $state = 1;

# SEED in the environment gives other queries than the usual ones.
sub seed_with
{
	my ($seed) = @_;
	$state = 1 + ($ENV{SEED} // $seed) % 2_147_483_646;
	return;
}

sub below
{
	my ($bound) = @_;
	$state = $state * 48_271 % 2_147_483_647;
	return int($state / 7) % $bound;
}

# Picks one, and calls it if it is code.
sub one_of
{
	my (@choices) = @_;
	my $choice = $choices[ below(scalar @choices) ];
	return ref $choice eq 'CODE' ? $choice->() : $choice;
}

# For each query, a line with its sorted rows or its error. Each is run as a
# statement of its own, after the SQL of the prelude.
sub answers_of
{
	my ($node, $database, $prelude, @queries) = @_;
	my $script = q{
		CREATE FUNCTION pg_temp.answer(query text) RETURNS text LANGUAGE plpgsql AS $$
		DECLARE
			r record;
			rows text[] := '{}';
		BEGIN
			FOR r IN EXECUTE query LOOP
				rows := rows || r::text;
			END LOOP;
			RETURN 'rows: ' || array_to_string(
				ARRAY(SELECT unnest(rows) COLLATE "C" ORDER BY 1), ' ');
		EXCEPTION WHEN OTHERS THEN
			RETURN 'error: ' || translate(SQLERRM, E'\n', ' ');
		END $$;};
	$script .= "$prelude;\n";
	$script .= "SELECT pg_temp.answer(\$query\$$_\$query\$);\n" for @queries;
	return [ grep { /^(?:rows|error): ?/ } split /\n/,
		query($node, $script, $database) ];
}

# Fails on an error in either list too, and shows the shortest query at fault.
sub same_answers_ok
{
	my ($queries, $got, $expected, $label) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;
	my @wrong = grep {
		($expected->[$_] // q{}) !~ /^rows/ || ($got->[$_] // q{}) ne $expected->[$_]
	} 0 .. $#{$queries};
	my ($shown) =
	  sort { length $queries->[$a] <=> length $queries->[$b] } @wrong;
	return is(scalar @wrong, 0, $label)
	  || diag(
		sprintf "%s\n     got %.600s\nexpected %.600s",
		$queries->[$shown], $got->[$shown], $expected->[$shown]);
}

1;
