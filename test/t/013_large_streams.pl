# Sets that exceed both shared_buffers and the memory of a session are counted
# through a window, whatever else lies among their TOAST rows.
use strict;
use warnings;

use SlicingTest qw(cap_memory query start_node);
use Test::More;

my $CHUNKS = 3000;
my $node   = start_node('main', settings => 'shared_buffers = 4MB');

# Each set is 24 MB of bitmaps: the multiples of 2, 4 or 8 in every chunk. The
# last one fills the holes that a vacuum has left.
query(
	$node, qq{
	CREATE UNLOGGED TABLE sets (step integer, s sliceset);
	CREATE FUNCTION multiples(step integer, chunks bigint) RETURNS sliceset
	RETURN (SELECT sliceset_union_agg(sliceset_shift(chunk, key * 65536))
		FROM (SELECT sliceset_agg(n) FROM generate_series(0, 65535, step) n) one (chunk),
			generate_series(0, chunks - 1) AS key);
	INSERT INTO sets SELECT step, multiples(step, $CHUNKS) FROM unnest('{2,4}'::integer[]) step;
	INSERT INTO sets SELECT -n, s FROM multiples(2, 2) s, generate_series(1, 400) n;
	DELETE FROM sets WHERE step < 0 AND step % 2 = 0;
	VACUUM sets;
	INSERT INTO sets VALUES (8, multiples(8, $CHUNKS));
	CREATE VIEW three AS SELECT a.s AS a, b.s AS b, c.s AS c FROM sets a, sets b, sets c
	WHERE (a.step, b.step, c.step) = (2, 4, 8)});

cap_memory($node, 16);
my $eighth = $CHUNKS * 65536 / 8;
for my $ahead (0, 16)
{
	is( query(
			$node, qq{
			SET slicing.cache_size = 0;
			SET effective_io_concurrency = $ahead;
			SELECT cardinality(a && c), cardinality(b || c), cardinality((a - b) || c),
				b \@> c, sliceset_max(a - b) FROM three}),
		join(q{|}, $eighth, 2 * $eighth, 3 * $eighth, 't', 8 * $eighth - 2),
		"72 MB of sets are counted in 16 MB, with effective_io_concurrency $ahead");
}

my (undef, undef, $error) =
  $node->psql('postgres', 'SELECT length(sliceset_send(a)) FROM three');
like($error, qr/out of memory/, 'a whole set would not fit');

done_testing();
