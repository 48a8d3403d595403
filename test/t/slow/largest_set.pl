# The largest possible set can be built, stored, queried, dumped and restored
# under a cap on memory. The even numbers make every chunk a bitmap.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SlicingTest qw(cap_memory create_evens query start_node);
use Test::More;

my $node = start_node('main',
	settings => "statement_timeout = '5min'\nmax_wal_size = 4GB");

cap_memory($node, 3072);
create_evens($node);
my $size = query($node, 'SELECT pg_column_size(s) FROM evens');
ok($size > 2**29 && $size < 2**29 + 2**20, "it is stored in $size bytes");

sub answers_ok
{
	my ($label, $database) = @_;

	cap_memory($node, 16);
	is( query(
			$node, q{
			SELECT cardinality(s), s @> 4294967294, s @> 4294967295,
				   nth(s, 2000000001), next_geq(s, 3000000001),
				   sliceset_rank(s, 99), s && '{2147483647..2147483651}'
			FROM evens;
			SET slicing.cache_size = 0;
			SELECT cardinality(a.s && b.s), cardinality(a.s || b.s)
			FROM evens a, evens b}, $database),
		"2147483648|t|f|4000000000|3000000002|50|{2147483648,2147483650}\n"
		  . '2147483648|2147483648',
		"$label: point queries and counts need under 16 MB");

	cap_memory($node, 3072);
	is( query(
			$node, q{
			SELECT s || sliceset_shift(s, 1) = '{0..4294967295}' FROM evens;
			SELECT s &&& sliceset_shift(s, 1) FROM evens;
			SELECT cardinality(sliceset_union_agg(s + 1)) FROM evens}, $database),
		"t\nf\n2147483649",
		"$label: it and the odd numbers make up the full set");
	return;
}

answers_ok('stored');

my $folder = PostgreSQL::Test::Utils::tempdir;
cap_memory($node, 4096);
query($node, 'CREATE DATABASE restored');
$node->command_ok([ 'pg_dump', "--file=$folder/dump", 'postgres' ], 'it dumps');
$node->command_ok(
	[ qw(psql -Xq -v ON_ERROR_STOP=1 restored -f), "$folder/dump" ],
	'it restores');
answers_ok('restored', 'restored');

cap_memory($node, 4096);
query(
	$node, qq{
	COPY evens TO '$folder/binary' (FORMAT binary);
	TRUNCATE evens;
	COPY evens FROM '$folder/binary' (FORMAT binary)});
answers_ok('after binary COPY');

# A sliceset64 has a limit of its own, which leaves room for its packed form.
cap_memory($node, 8192);
sub widened_by
{
	my ($ids) = @_;
	my (undef, $count, $error) = $node->psql(
		'postgres', qq{\\set VERBOSITY sqlstate
		SELECT cardinality(both_ranges) FROM (
			SELECT s::sliceset64 || sliceset64_shift((s && sliceset_range(1, $ids))::sliceset64, 4294967296)
			FROM evens OFFSET 0) AS wide (both_ranges)});
	return $count . $error;
}
is(widened_by(2_000_000_000), 2**31 + 1_000_000_000, 'a sliceset64 may take 751 MB');
like(widened_by($_), qr/54000/, 'but neither 775 MB nor more than a value can hold')
  for 2_200_000_000, 4_294_967_295;

done_testing();
