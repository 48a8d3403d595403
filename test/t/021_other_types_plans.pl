# A type of somebody else's that has joined integer_ops keeps its plans beside
# the extension, and gets them back when release 1.0.0 is updated.
use strict;
use warnings;

use SlicingTest qw(query start_node);
use Test::More;

my $node = start_node('main', bare => 1);
query(
	$node, q{
	CREATE TYPE ticket;
	CREATE FUNCTION ticket_in(cstring) RETURNS ticket
		LANGUAGE internal IMMUTABLE STRICT AS 'int4in';
	CREATE FUNCTION ticket_out(ticket) RETURNS cstring
		LANGUAGE internal IMMUTABLE STRICT AS 'int4out';
	CREATE TYPE ticket (INPUT = ticket_in, OUTPUT = ticket_out, LIKE = integer);
	CREATE FUNCTION is_ticket(integer, ticket) RETURNS boolean
		LANGUAGE internal IMMUTABLE STRICT AS 'int4eq';
	CREATE FUNCTION compare(integer, ticket) RETURNS integer
		LANGUAGE internal IMMUTABLE STRICT AS 'btint4cmp';
	CREATE OPERATOR = (LEFTARG = integer, RIGHTARG = ticket, FUNCTION = is_ticket,
		MERGES, RESTRICT = eqsel);
	ALTER OPERATOR FAMILY integer_ops USING btree
		ADD OPERATOR 3 = (integer, ticket), FUNCTION 1 compare(integer, ticket);
	CREATE TABLE orders (id integer PRIMARY KEY, paid_with integer)});

# The index serves this only if the planner joins the two equalities.
sub plan_of_lookup
{
	return query($node,
		q{EXPLAIN (COSTS OFF) SELECT FROM orders WHERE paid_with = '7'::ticket AND id = paid_with}
	);
}

my $alone = plan_of_lookup();
like($alone, qr/orders_pkey/, 'without the extension, the index is used');

query($node, 'CREATE EXTENSION slicing');
is(plan_of_lookup(), $alone, 'a fresh install leaves the plan alone');

query(
	$node, q{
	DROP EXTENSION slicing;
	CREATE EXTENSION slicing VERSION '1.0.0';
	CREATE TABLE ids (u uint4 PRIMARY KEY) PARTITION BY HASH (u);
	CREATE TABLE ids0 PARTITION OF ids FOR VALUES WITH (MODULUS 2, REMAINDER 0);
	CREATE TABLE ids1 PARTITION OF ids FOR VALUES WITH (MODULUS 2, REMAINDER 1);
	CREATE INDEX ON ids USING hash (u);
	INSERT INTO ids SELECT generate_series(0, 4000000000, 1000000);
	CREATE TABLE refs (i integer REFERENCES ids);
	INSERT INTO refs SELECT generate_series(0, 2000000000, 4000000)});
unlike(plan_of_lookup(), qr/orders_pkey/, '1.0.0 loses the index');

query($node, 'ALTER EXTENSION slicing UPDATE');
is(plan_of_lookup(), $alone, 'the update brings it back');

my @METHODS = qw(nestloop hashjoin mergejoin);
for my $method (@METHODS)
{
	my $only = join q{}, map { "SET enable_$_ = off;" } grep { $_ ne $method } @METHODS;
	is( query(
			$node, qq{
			$only SET enable_seqscan = off;
			SELECT (SELECT count(*) FROM ids JOIN refs ON u = i),
				   (SELECT count(*) FROM ids WHERE u IN (SELECT i FROM refs)),
				   (SELECT count(*) FROM ids, refs AS a, refs AS b
					WHERE u = a.i AND u = b.i::bigint),
				   (SELECT count(*) FROM ids WHERE u = ANY ('{-1,0,4000000000}'::bigint[]))}),
		'501|501|501|2',
		"tables and indexes made with 1.0.0 join across types by $method");
}
is(query($node, 'UPDATE refs SET i = 1000000 WHERE i = 0 RETURNING i'),
	'1000000', 'and their foreign key is still checked');

done_testing();
