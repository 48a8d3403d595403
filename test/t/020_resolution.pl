# An expression that the parser resolves without the extension, or with one of
# its releases, must resolve to the same operator or function with this one.
use strict;
use warnings;

use SlicingTest qw(query releases_of start_node);
use Test::More;

my $node = start_node('main', bare => 1, settings => 'autovacuum = off');

# The names are those that the extension shares with the server, and those for
# which the server has several numeric variants.
my $LIST = q{
	CREATE EXTENSION slicing;
	WITH operands (operand) AS (
		SELECT unnest($${int2,int4,int8,uint4,num,float4,float8,oid,int4_domain,
						 uint4_domain,'1'}$$::text[])
	), functions AS (
		SELECT proname, pronargs FROM pg_proc
		WHERE pronamespace = 'public'::regnamespace AND proname !~ '^uint4_'
		  AND proargtypes::regtype[] && '{uint4,uint4_operand}'
		UNION
		SELECT proname, pronargs FROM pg_proc
		WHERE proargtypes[0] = 'bigint'::regtype AND pronargs <= 2 AND proname IN (
			SELECT proname FROM pg_proc WHERE proargtypes[0] = 'numeric'::regtype)
		  AND proname ~ '^(abs|avg|sum|gcd|mod|generate_series|to_char|pg_size_pretty)$'
	), shapes (shape) AS (
		SELECT '%s ' || unnest('{+,-,*,/,%%,^,=,<>,<,<=,>,>=,#,&,<<}'::text[]) || ' %s'
		UNION ALL
		SELECT proname || (ARRAY['(%s)', '(%s, %s)'])[pronargs] FROM functions
		WHERE pronargs IN (1, 2)
		UNION ALL
		SELECT unnest(ARRAY['- %s', '@ %s', 'round(%s, %s)', 'log(%s, %s)',
			'coalesce(%s, %s)', 'nullif(%s, %s)', 'ARRAY[%s, %s]', '%s = ANY (ARRAY[%s])',
			'%s * span', 'day + %s', 'words || %s', 'set + %s', 'set - %s', 'set @> %s',
			'%s <@ set', 'next_geq(set, %s)', 'sliceset_contains(set, %s)',
			'sliceset(ARRAY[%s])'])
	)
	SELECT DISTINCT format(shape, a.operand, b.operand)
	FROM shapes, operands AS a, operands AS b WHERE shape IS NOT NULL
	UNION
	SELECT format(shape, a, b)
	FROM (SELECT '%s ' || unnest('{&&,||,-,#,+,@>,<@,&&&,=,<}'::text[]) || ' %s'
		  UNION ALL
		  SELECT unnest('{nth,next_geq,prev_leq,coalesce,greatest}'::text[]) || '(%s, %s)'
		  UNION ALL
		  SELECT unnest('{cardinality,unnest,sliceset}'::text[]) || '(%s)') AS shapes (shape),
		 LATERAL (SELECT $${set,"'{5}'",NULL,$1,int2,int4,int8,uint4,5,words,"ARRAY[int4]"}$$::text[])
			AS lists (operands),
		 unnest(operands) AS a, unnest(operands || '$2'::text) AS b
	WHERE b <> '$2' OR a = '$1'};

# An empty table, so that nothing is evaluated. The plan's output shows each cast,
# and so which operator or function was chosen. So do the types of parameters.
my $RESOLVE = q{
	CREATE DOMAIN int4_domain AS integer;
	CREATE DOMAIN uint4_domain AS uint4;
	CREATE TABLE t (int2 int2, int4 int4, int8 int8, uint4 uint4, num numeric,
		float4 float4, float8 float8, oid oid, int4_domain int4_domain,
		uint4_domain uint4_domain, span interval, day date, words text, set sliceset);
	CREATE FUNCTION resolved(expression text) RETURNS text LANGUAGE plpgsql AS $$
	DECLARE
		plan json;
	BEGIN
		IF strpos(expression, '$1') > 0 THEN
			DEALLOCATE ALL;
			EXECUTE format('PREPARE untyped AS SELECT %s FROM t', expression);
			RETURN (SELECT parameter_types FROM pg_prepared_statements);
		END IF;
		EXECUTE format('EXPLAIN (VERBOSE, FORMAT JSON) SELECT %s FROM t', expression)
			INTO plan;
		RETURN plan #>> '{0,Plan,Output}';
	EXCEPTION WHEN syntax_error_or_access_rule_violation OR data_exception THEN
		RETURN NULL;
	END $$};

my $expressions = query($node, $LIST);

# Returns how many expressions resolve before the change, and those that differ after.
sub differences
{
	my ($database, $install, $change, $condition) = @_;
	query($node, qq{CREATE DATABASE "$database"});
	return split /\|/, query(
		$node, qq{
		$install;
		$RESOLVE;
		CREATE TABLE before AS
		SELECT expression, plan
		FROM string_to_table(\$list\$$expressions\$list\$, E'\\n') AS expression,
			 resolved(expression) AS plan
		WHERE plan IS NOT NULL AND $condition;
		$change;
		SELECT count(*), string_agg(concat_ws(' ', expression, plan, 'became', after), E'\\n')
			FILTER (WHERE after IS DISTINCT FROM plan)
		FROM before, resolved(expression) AS after}, $database), 2;
}

my ($count, $changed) = differences(
	'bare',
	'CREATE SCHEMA stand_in; CREATE TYPE stand_in.uint4 AS (); CREATE TYPE stand_in.sliceset AS ();
	 SET search_path = public, stand_in',
	'CREATE EXTENSION slicing',
	q{expression !~ 'uint4|set'});
cmp_ok($count, '>', 1000, "$count expressions resolve without the extension");
is($changed, q{}, 'installing it changes none');

for my $release (releases_of('slicing'))
{
	($count, $changed) = differences($release, "CREATE EXTENSION slicing VERSION '$release'",
		'ALTER EXTENSION slicing UPDATE', 'true');
	cmp_ok($count, '>', 1500, "$count expressions resolve with $release");
	is($changed, q{}, 'updating changes none');
}

done_testing();
