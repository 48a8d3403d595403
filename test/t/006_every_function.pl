# Calls every function and aggregate in the catalog with every combination of
# awkward arguments. Each call must give a proper error or a result, and a set
# that it gives must pass the validator.
use strict;
use warnings;

use SlicingTest qw(create_stored_shapes query start_node);
use Test::More;

my $node = start_node('main');
create_stored_shapes($node);

query(
	$node, q{
	CREATE TABLE stored_wide AS
	SELECT name, sliceset64_shift(s::sliceset64, -70000) AS s FROM stored;
	CREATE TABLE samples (type regtype, expression text);
	INSERT INTO samples
	SELECT 'sliceset', format('(SELECT s FROM stored WHERE name = %L)', name)
	FROM stored WHERE name IN ('empty', 'edges', 'runs', 'mixed');

	INSERT INTO samples
	SELECT 'sliceset64', format('(SELECT s FROM stored_wide WHERE name = %L)', name)
	FROM stored_wide WHERE name IN ('empty', 'edges', 'mixed');

	INSERT INTO samples
	SELECT '"any"'::regtype, unnest(ARRAY[
		'NULL', '1', $$'{1}'$$, $$'\x01'::bytea$$, $$ARRAY['{1}'::sliceset]$$,
		$$'{0..70000}'::sliceset, (SELECT s FROM stored WHERE name = 'bitmap')$$,
		$$VARIADIC ARRAY['{1}'::sliceset, NULL]$$, 'VARIADIC ARRAY[1]',
		$$'{-1}'::sliceset64$$, $$'{1}'::sliceset, '{1}'::sliceset64$$]);

	INSERT INTO samples
	SELECT type::regtype, format('%L::%s', literal, type)
	FROM (VALUES
		('sliceset', ARRAY['{4294800000..4294967295}']),
		('sliceset64', ARRAY['{-9223372036854775808,9223372036854775000..9223372036854775807}']),
		('sliceset64[]', ARRAY['{}', '{NULL}', '{{"{-9..70000}",NULL},{"{}","{5,4294967296}"}}']),
		('text', ARRAY['$1 - $2', '($1 || $2) && $3', '$1 $2']),
		('boolean', '{true,false}'),
		('smallint', '{-32768,0,32767}'),
		('integer', '{-2147483648,0,2147483647}'),
		('bigint', '{-9223372036854775808,-1,1,4294967295,9223372036854775807}'),
		('numeric', '{-0.4,4294967295.5,1e100,NaN,-Infinity}'),
		('text', '{7,-1,x}'),
		('oid', '{0}'),
		('real', '{-1,4e9,NaN}'),
		('double precision', '{-0.4,4294967295.5,1e300,NaN}'),
		('jsonb', '{7,-1,null}'),
		('uint4_operand', '{0,4294967295}'),
		('uint4_float_operand', '{0,1e308,NaN}'),
		('uint4_numeric_operand', '{0,2.5,NaN}'),
		('uint4', '{0,2147483648,4294967295}'),
		('smallint[]', ARRAY['{}', '{1,NULL}', '{-1}', '{{2,1},{1,32767}}']),
		('integer[]', ARRAY['{}', '{1,NULL}', '{-1}', '[5:6]={9,2147483647}']),
		('bigint[]', ARRAY['{}', '{1,NULL}', '{4294967296}', '{4294967295,0}']),
		('uint4[]', ARRAY['{}', '{1,NULL}', '{4294967295,0,0}']),
		('sliceset[]', ARRAY['{}', '{NULL}', '{{"{1..70000}",NULL},{"{}","{5,4294967295}"}}']),
		('int8multirange', ARRAY['{}', '{(,)}', '{[-1,0)}', '{[0,3),[9,4294967296)}']),
		('bit varying', ARRAY['', '0', '000000001']),
		('bytea', ARRAY['', '\x3a30000000000000', '\x3a300000ffffffff']),
		('cstring', ARRAY['', '[', '7', '{1..0}', '4294967296'])
	) AS literals (type, list), unnest(list || NULL::text) AS literal;

	CREATE FUNCTION argument_lists(types regtype[]) RETURNS SETOF text
	LANGUAGE plpgsql AS $$
	BEGIN
		IF cardinality(types) = 0 THEN
			RETURN NEXT NULL;
		ELSE
			RETURN QUERY SELECT concat_ws(', ', expression, rest)
			FROM samples, argument_lists(types[2:]) AS rest WHERE type = types[1];
		END IF;
	END $$;

	-- Returns what is wrong with a call, or NULL.
	CREATE FUNCTION fault(call text, result regtype) RETURNS text
	LANGUAGE plpgsql SET slicing.text_output = packed AS $$
	DECLARE
		printed text;
	BEGIN
		BEGIN
			EXECUTE format('SELECT (%s)::text FROM generate_series(1, 2) LIMIT 1',
						   call) INTO printed;
		EXCEPTION WHEN data_exception OR program_limit_exceeded
				OR feature_not_supported OR datatype_mismatch THEN
			RETURN NULL;
		END;
		IF result IN ('sliceset'::regtype, 'sliceset64'::regtype) THEN
			EXECUTE format('SELECT $1::%s', result) USING printed;
		END IF;
		RETURN NULL;
	EXCEPTION WHEN OTHERS THEN
		RETURN format('%s: %s %s', call, SQLSTATE, SQLERRM);
	END $$;

	CREATE VIEW functions AS
	SELECT proname, prorettype::regtype,
		   ARRAY(SELECT unnest(proargtypes)::regtype) AS types
	FROM pg_proc JOIN pg_depend ON classid = 'pg_proc'::regclass AND objid = oid
	WHERE deptype = 'e' AND NOT 'internal'::regtype = ANY (proargtypes)
	  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'slicing')});

is( query(
		$node,
		'SELECT unnest(types) FROM functions EXCEPT SELECT type FROM samples'),
	q{},
	'every type of argument has samples');

my ($calls, $faults) = split /\|/, query(
	$node, q{
	SELECT count(*),
		   string_agg(fault(format('%I(%s)', proname, list), prorettype), E'\n')
	FROM functions, argument_lists(types) AS list
	WHERE cardinality(types) < 6 OR md5(list) < '04'}), 2;
cmp_ok($calls, '>', 3000, "the catalog yields $calls calls");
is($faults, q{}, 'each gives a valid result or a proper error');

done_testing();
