# Checks a page's tables of equivalents on the server that PGHOST names. In a
# table headed by a peer, each expression on the left must give what the one on
# the right gives, on every row of a table of random sets.

use strict;
use warnings;

use IPC::Run qw(run);
use Test::More;

my %PEERS = (
	pg_roaringbitmap => { extension => 'roaringbitmap', make => 'rb_build',   type => 'sliceset' },
	roaringbitmap64  => { extension => 'roaringbitmap', make => 'rb64_build', type => 'sliceset64' },
	intarray         => { extension => 'intarray',      make => q{},          type => 'sliceset' },);

# Small members make every predicate come out both ways.
my $SETUP = <<'SQL';
CREATE EXTENSION slicing;
SELECT setseed(0.5);
CREATE FUNCTION draw(bound integer) RETURNS integer
	RETURN floor(random() * bound);
CREATE FUNCTION draw_set(bound integer) RETURNS integer[]
	RETURN ARRAY(SELECT DISTINCT draw(bound)
		FROM generate_series(0, draw(12)) ORDER BY 1);
CREATE TABLE inputs AS
SELECT id, draw_set(bound) AS a, draw_set(bound) AS b, draw(bound) AS x,
	draw_set(bound) || draw_set(bound) AS list,
	draw(bound / 2)::bigint AS lo, bound / 2 + draw(bound)::bigint AS hi,
	1 + draw(5) AS n, draw(4) AS k
FROM generate_series(1, 400) id,
	LATERAL (SELECT (ARRAY[3, 8, 30, 100000])[1 + id / 100 % 4]) AS t (bound);
UPDATE inputs SET lo = -1 - lo WHERE id % 5 = 0;
UPDATE inputs SET hi = -hi WHERE id % 7 = 0;
UPDATE inputs SET lo = 4294967290 + k, hi = 4294967294 + n WHERE id % 11 = 0;
UPDATE inputs SET a = '{}' WHERE id % 13 = 0;
UPDATE inputs SET a = NULL WHERE id % 17 = 0;
UPDATE inputs SET b = NULL, x = NULL WHERE id % 19 = 0;
UPDATE inputs SET lo = NULL WHERE id % 23 = 0;
UPDATE inputs SET hi = NULL WHERE id % 29 = 0;
SQL

sub psql
{
	my ($script) = @_;
	my $output;
	my $succeeded = run [qw(psql -XqAt -v ON_ERROR_STOP=1)], '<', \$script,
	  '>&', \$output;
	BAIL_OUT($output) if !$succeeded;
	return $output;
}

# An expression's value for each input row, or for each pair if it aggregates.
sub evaluate
{
	my ($expression, $make, $condition) = @_;
	my $grouping = $expression =~ /_agg\(/ ? 'GROUP BY id / 2' : q{};
	my $key      = $grouping               ? 'id / 2'          : 'id';
	my $values   = psql(<<"SQL");
SET roaringbitmap.output_format = 'array';
SELECT $key, $expression
FROM (SELECT id, $make(a) AS a, $make(b) AS b, x, list, lo, hi, n, k
	FROM inputs WHERE $condition) AS sets
$grouping ORDER BY 1;
SQL

	# The peer prints the upper half of the members as negative numbers.
	return $make eq 'rb_build' ? $values =~ s/(?<=[{,])(-\d+)/$1 + 2**32/ger : $values;
}

sub expressions_in
{
	my ($cell) = @_;
	return map { s/\\\|/|/gr } $cell =~ /`([^`]+)`/g;
}

sub check_table
{
	my ($name, $table) = @_;
	my ($extension, $make, $type) = @{ $PEERS{$name} }{qw(extension make type)};
	if (!psql("SELECT 1 FROM pg_available_extensions WHERE name = '$extension'"))
	{
		Test::More->builder->skip("$extension is not installed");
		return;
	}
	psql("CREATE EXTENSION IF NOT EXISTS $extension");
	for my $row (grep { /^\| `/ } split /\n/, $table)
	{
		my (undef, $peer_cell, $our_cell, $note) = split /(?<!\\)\|/, $row;
		my ($ours) = expressions_in($our_cell);

		# A row holds for NULL arguments too, unless its note says otherwise.
		my $condition = $note =~ /NULL/ ? 'inputs IS NOT NULL' : 'true';
		my $values    = evaluate($ours, $type, $condition);
		ok(evaluate($_, $make, $condition) eq $values, "${name}'s $_ is $ours")
		  for expressions_in($peer_cell);
	}
	check_wide_exchange() if $type eq 'sliceset64';
	return;
}

# Dense and sparse members around the ends of bigint, zero and 2^32.
sub check_wide_exchange
{
	return is(psql(<<'SQL'), "24|24|24|24\n", 'sets pass to and from roaringbitmap64');
SELECT count(*),
	count(*) FILTER (WHERE sliceset64_from_roaring(theirs::bytea)::bigint[] = members),
	count(*) FILTER (WHERE rb64_runoptimize(theirs)::text::sliceset64::bigint[] = members),
	count(*) FILTER (WHERE sliceset64_to_roaring(members::sliceset64)::roaringbitmap64 = theirs)
FROM unnest('{-9223372036854775808,0,4294967296,9223372036854775807}'::numeric[]) AS middle,
	unnest('{1,3,70,70000,5e9,1e15}'::numeric[]) AS step,
	LATERAL (SELECT array_agg(x::bigint ORDER BY x)
		FROM generate_series(middle - 5000 * step, middle + 5000 * step, step) AS x
		WHERE x BETWEEN -9223372036854775808 AND 9223372036854775807) AS lists (members),
	rb64_build(members) AS theirs;
SQL
}

my $page = do { local $/ = undef; <> };
psql($SETUP);
for my $name (sort keys %PEERS)
{
	my ($table) = $page =~ /^\| $name \| slicing \|(.*?)\n\n/ms
	  or BAIL_OUT("the page has no table for $name");
	check_table($name, $table);
}
done_testing();
