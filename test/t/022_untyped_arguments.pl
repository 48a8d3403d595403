# What docs/caveats.md says of arguments without a type.
use strict;
use warnings;

use SlicingTest qw(query start_node);
use Test::More;

my $node = start_node('main');
query(
	$node, q{
	CREATE FUNCTION is_ambiguous(expression text) RETURNS boolean LANGUAGE plpgsql AS $$
	BEGIN
		EXECUTE 'PREPARE untyped AS SELECT ' || expression;
		DEALLOCATE untyped;
		RETURN false;
	EXCEPTION WHEN ambiguous_function THEN
		RETURN true;
	END $$});

# Operators' and aggregates' own functions are not in the manual.
is( query(
		$node, q{
		SELECT string_agg(DISTINCT proname, ' ' ORDER BY proname)
		FROM pg_proc JOIN pg_depend ON classid = 'pg_proc'::regclass AND objid = oid,
			 LATERAL (SELECT string_agg('$' || n, ', ')
					  FROM generate_series(1, pronargs) AS n) AS parameters (list)
		WHERE deptype = 'e' AND pronamespace = 'public'::regnamespace
		  AND proname !~ '^uint4|_step$|_window_|_count_agg$'
		  AND NOT proargtypes::regtype[] && '{internal,cstring,uint4_operand}'
		  AND provariadic <> '"any"'::regtype
		  AND is_ambiguous(format('%I(%s)', proname, list))}),
	'cardinality sliceset sliceset64 sliceset64_contained sliceset64_contains '
	  . 'sliceset_contained sliceset_contains unnest',
	'only these functions need a cast');

is( query(
		$node, q{
		PREPARE typed AS
		SELECT cardinality($1::sliceset), unnest($2::sliceset), $3::sliceset, 4 <@ $4;
		EXECUTE typed('{9}', '{9}', '{9}', '{4}')}),
	'1|9|{9}|t',
	'which settles it');

is( query(
		$node, q{
		PREPARE one AS SELECT sliceset_agg($1), cardinality(sliceset_agg($1));
		EXECUTE one('4000000000');
		EXECUTE one(NULL);
		SELECT sliceset_agg(n::text) = sliceset_range(1, 9999) FROM generate_series(1, 9999) n}),
	"{4000000000}|1\n{}|0\nt",
	'sliceset_agg reads an untyped value as a bigint');
for my $refusal ([ '-1', qr/out of range/ ], [ '{1}', qr/invalid input syntax/ ])
{
	my ($value, $message) = @{$refusal};
	like(($node->psql('postgres', "SELECT sliceset_agg('$value')"))[2],
		$message, "and refuses $value");
}

# Another extension's set type, as far as the parser cares.
query(
	$node, q{
	CREATE SCHEMA other;
	CREATE FUNCTION other.has(integer, bytea) RETURNS boolean RETURN true;
	CREATE OPERATOR other.<@ (LEFTARG = integer, RIGHTARG = bytea, FUNCTION = other.has)});
is( query(
		$node, q{
		SET search_path = public, other;
		SELECT is_ambiguous('2 <@ $1'), is_ambiguous('2 <@ $1::bytea');
		SET search_path = other;
		SELECT public.is_ambiguous('2 <@ $1')}),
	"t|f\nf",
	'a namesake operator needs a cast, or a search path without ours');

done_testing();
