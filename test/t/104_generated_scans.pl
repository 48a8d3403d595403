# Generated queries with "id <@ set" must give the rows of "id = ANY (array)",
# on every shape of table and under random planner settings. SEED and ROUNDS in
# the environment give other queries, and more of them.
use strict;
use warnings;

use SlicingQueries qw(answers_of below one_of same_answers_ok seed_with);
use SlicingTest    qw(query start_node);
use Test::More;

seed_with(16);
my $node = start_node('main', settings => "autovacuum = off\n", bare => 1);
query($node, q{CREATE EXTENSION slicing VERSION '1.0.0'});

# Each table has the same rows: ids around zero and at the ends of their types,
# a few of them many times, in no order.
query(
	$node, q{
	CREATE TABLE source AS
	SELECT row_number() OVER (ORDER BY id)::int AS n, id::int,
		nullif(abs(id % 7), 6)::smallint AS tenant, (id % 1000 * 37 % 211)::bigint AS owner,
		CASE WHEN id >= 0 THEN id * 2 END::uint4 AS wide
	FROM (SELECT generate_series(-20::bigint, 3000)
		UNION ALL SELECT 777 FROM generate_series(1, 300)
		UNION ALL SELECT generate_series(32760, 32775)
		UNION ALL VALUES (2147483647), (-2147483648), (NULL)) ids (id)
	ORDER BY hashint8(id);
	CREATE PROCEDURE split(parent text, VARIADIC bounds text[]) LANGUAGE plpgsql AS $$
	BEGIN
		FOR i IN 1 .. cardinality(bounds) LOOP
			EXECUTE format('CREATE TABLE %s_%s PARTITION OF %1$s %3$s', parent, i,
				regexp_replace(regexp_replace(bounds[i], '^(FROM|IN|WITH)', 'FOR VALUES \1'),
					'\((\d+)%(\d+)\)', '(MODULUS \2, REMAINDER \1)'));
		END LOOP;
	END $$});

my %tables = (
	single => [ q{}, q{}, '(id)', '(owner)', '(wide DESC)' ],
	pairs => [ q{}, q{}, '(tenant, id)', '(owner DESC, id, n)' ],
	odd => [
		q{}, q{},
		'(id) INCLUDE (n) WHERE id < 1500',
		'((id / 2)) WHERE tenant > 1',
		'(wide, tenant)'
	],
	unsorted =>
	  [ q{}, q{}, 'USING hash (id)', 'USING hash (wide)', 'USING brin (owner, tenant)' ],
	ranges => [
		'RANGE (id)', q{
		CALL split('ranges', 'FROM (MINVALUE) TO (5)', 'FROM (5) TO (778)',
			'FROM (900) TO (2000) PARTITION BY LIST (id)', 'FROM (32767) TO (MAXVALUE)',
			'DEFAULT PARTITION BY RANGE (owner)');
		CALL split('ranges_3', 'IN (900, 1500)', 'IN (901)', 'DEFAULT');
		CALL split('ranges_5', 'FROM (0) TO (100)', 'DEFAULT')}, '(id)', '(owner)'
	],
	hashes => [
		'HASH (id)', q{
		CALL split('hashes', 'WITH (0%2) PARTITION BY HASH (wide)', 'WITH (1%4)',
			'WITH (3%4) PARTITION BY HASH (id)');
		CALL split('hashes_1', 'WITH (0%3)', 'WITH (1%3)', 'WITH (2%3)');
		CALL split('hashes_3', 'WITH (3%8)', 'WITH (7%8)')}, '(id)', '(tenant, owner)'
	],
	mixed => [
		'RANGE (tenant, id)', q{
		CALL split('mixed', 'FROM (0, 0) TO (1, 500)', 'FROM (1, 500) TO (2, MAXVALUE)',
			'FROM (2, MAXVALUE) TO (4, MINVALUE) PARTITION BY HASH (tenant)',
			'FROM (5, 9) TO (5, 2000)', 'DEFAULT PARTITION BY LIST (tenant)');
		CALL split('mixed_3', 'WITH (0%2)', 'WITH (1%2)');
		CALL split('mixed_5', 'IN (NULL, 4)', 'DEFAULT')}, '(tenant, id)'
	],
	nulls => [
		'RANGE (id, tenant)', q{
		CALL split('nulls', 'FROM (MINVALUE, MINVALUE) TO (777, 0)',
			'FROM (777, 0) TO (MAXVALUE, MAXVALUE)', 'DEFAULT')}, '(id)'
	]);
for my $name (sort keys %tables)
{
	my ($key, $partitions, @indexes) = @{ $tables{$name} };
	query(
		$node, join q{;},
		"CREATE TABLE $name (LIKE source)" . ($key && " PARTITION BY $key"),
		$partitions,
		"INSERT INTO $name TABLE source",
		map { "CREATE INDEX ON $name $_" } @indexes);
}
query(
	$node, q{
	CREATE TABLE inherited (LIKE source);
	CREATE TABLE heir_1 (CHECK (id < 1000)) INHERITS (inherited);
	CREATE TABLE heir_2 (CHECK (id >= 1000)) INHERITS (inherited);
	INSERT INTO heir_1 SELECT * FROM source WHERE id < 1000;
	INSERT INTO heir_2 SELECT * FROM source WHERE id >= 1000 OR id IS NULL;
	CREATE INDEX ON heir_1 (id);
	CREATE VIEW united AS
	TABLE ranges UNION ALL TABLE heir_1 UNION ALL SELECT * FROM pairs WHERE n % 2 = 0;
	CREATE TABLE guarded AS TABLE source;
	CREATE INDEX ON guarded (id);
	CREATE INDEX ON guarded USING hash (owner);
	ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;

	-- No table has a key that the last set has and its array lacks.
	CREATE TABLE sets (k int PRIMARY KEY, a bigint[], s sliceset);
	INSERT INTO sets SELECT row_number() OVER (), a, a FROM (
		VALUES ('{}'::bigint[]), (NULL), ('{3}'), ('{0,1,5}'), ('{2,4,777,778}'),
			('{2,900,901,1500,32767,32768,2147483647,2147483648,4294967294}'),
			(ARRAY(SELECT generate_series(760, 910))), (ARRAY(SELECT generate_series(4000, 9000, 50)))
		UNION ALL
		SELECT array_agg(x) FROM unnest('{2,7,90}'::int[]) step, generate_series(0, 3100) x
		WHERE hashint4(x) % step = 0 GROUP BY step) arrays (a);
	INSERT INTO sets SELECT 12, array_agg(DISTINCT x), '{0..4294967295}'
	FROM source, unnest(ARRAY[id, id / 2, tenant, owner, wide::bigint]) x WHERE x >= 0;
	CREATE FUNCTION stored_s(int) RETURNS sliceset STABLE PARALLEL SAFE LANGUAGE plpgsql
	AS 'BEGIN RETURN (SELECT s FROM sets WHERE k = $1); END';
	CREATE FUNCTION stored_a(int) RETURNS bigint[] STABLE
	RETURN (SELECT a FROM sets WHERE k = $1);
	CREATE FUNCTION known_s(int) RETURNS sliceset IMMUTABLE RETURN stored_s($1) || (SELECT '{}'::sliceset);
	CREATE FUNCTION known_a(int) RETURNS bigint[] IMMUTABLE RETURN (SELECT stored_a($1));
	CREATE POLICY some_rows ON guarded USING (owner <@ stored_s(9) OR id <@ '{1..800}');

	CREATE FUNCTION plan_of(query text, given anyelement) RETURNS text LANGUAGE plpgsql AS $$
	DECLARE
		plan text;
	BEGIN
		EXECUTE format('PREPARE planned (%s) AS %s', pg_typeof(given), query);
		EXECUTE format('EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) EXECUTE planned (%L)', given)
		INTO plan;
		DEALLOCATE planned;
		RETURN plan;
	END $$;

	-- Runs a query under settings, with a set for $1, and undoes what it wrote.
	CREATE FUNCTION run(settings text, query text, given anyelement) RETURNS text
	LANGUAGE plpgsql AS $$
	DECLARE
		answer text;
	BEGIN
		EXECUTE settings;
		EXECUTE format('PREPARE tested (%s) AS %s', pg_typeof(given), query);
		EXECUTE format('EXECUTE tested (%L)', given) INTO STRICT answer;
		RAISE SQLSTATE 'UNDO0';
	EXCEPTION WHEN OTHERS THEN
		DEALLOCATE ALL;
		IF SQLSTATE <> 'UNDO0' THEN
			RAISE;
		END IF;
		RETURN answer;
	END $$;

	CREATE ROLE reader;
	GRANT ALL ON ALL TABLES IN SCHEMA public TO reader;
	VACUUM ANALYZE;
	UPDATE pairs SET n = n WHERE n % 5 = 0});

my $SETS = 12;

# In a query, "x <<set>>" tests membership, and "#" in the set stands for a
# column of "sets".
sub membership
{
	my (@more) = @_;
	my $k = 1 + below($SETS);
	my $column = one_of(qw(id id id id id tenant tenant owner wide), '(id / 2)');
	my $set = one_of(("known_#($k)") x 3,
		("(SELECT # FROM sets WHERE k = $k)") x 2,
		"stored_#($k)", '$1', '$1', @more);
	return "$column <<$set>>";
}

sub plain
{
	return one_of(
		'tenant = ' . below(7),
		'tenant IN (1, 3, 5)',
		'tenant IS NULL',
		'tenant > 1',
		'owner = ' . below(211),
		'owner IN (0, 37, 74)',
		'id = ' . one_of(3, 777, 901),
		'id IN (1, 5, 777, 1500)',
		'id > ' . below(3000),
		'id < ' . below(1500),
		'id <> 777',
		'(tenant, id) >= (2, 900)',
		'(id, n) < (777, 900)',
		'n % 3 = 0',
		'now() IS NOT NULL');
}

sub condition
{
	my (@more) = @_;
	my ($one, $other) = (membership(@more), membership(@more));
	return one_of(
		$one,
		$one,
		"$one AND " . plain(),
		"$one AND " . plain() . ' AND ' . plain(),
		"$one AND $other",
		"($one OR $other)",
		"($one OR " . plain() . ')',
		"($one AND " . plain() . " OR $other AND " . plain() . ')',
		"tenant <<known_#(4)>> AND id <<\$1>>",
		"$one AND NOT $other");
}

sub statement
{
	my $table = one_of(sort(keys %tables), qw(single pairs inherited united guarded));
	my $digest = 'count(*) || \':\' || coalesce(sum(hashint4(n)), 0)';
	my $where = condition();
	my $order = one_of('id', 'id', 'tenant, id', 'owner DESC, id', 'wide, tenant');
	my $sorted = one_of($order, join q{,}, map { / DESC/ ? s/ DESC//r : "$_ DESC" } split /,/, $order);
	my $keys = $order =~ s/ DESC//r;
	my $joined = condition(('o.#') x 12);
	my $outer = '(SELECT * FROM sets WHERE k % 4 = ' . below(4) . ') o';
	return one_of(
		("SELECT $digest FROM $table WHERE $where") x 3,
		'SELECT ' . one_of('count(*)', 'count(id)', 'sum(hashtext(t::text))',
			$table eq 'united' ? () : 'max(tableoid) IS NULL')
		  . " FROM $table t WHERE $where",
		"SELECT count(*) FROM sets o WHERE " . one_of('EXISTS', 'NOT EXISTS')
		  . " (SELECT FROM $table WHERE $joined)",
		'SELECT ' . one_of($digest, 'count(*)') . " FROM $table WHERE "
		  . one_of('id', 'wide', '(id / 2)')
		  . ' <<stored_#(' . one_of(9, 12) . ')>> AND ' . plain(),
		(   "SELECT $digest FROM " . one_of(qw(ranges hashes mixed nulls united)) . ' WHERE '
			  . one_of(qw(id id tenant wide)) . ' <<$1>>'
			  . one_of(q{}, ' AND ' . plain(), ' OR ' . plain())) x 2,
		"SELECT concat(min(id), ':', max(id)) FROM $table WHERE $where",
		(   "SELECT md5(ARRAY(SELECT ($keys)::text FROM $table WHERE $where
			ORDER BY $sorted LIMIT " . one_of(3, 150, 'ALL') . ')::text)') x 4,
		"SELECT $digest || ':' || sum(k) FROM $outer "
		  . one_of('JOIN', 'LEFT JOIN') . " $table ON $joined",
		"SELECT string_agg((SELECT $digest FROM $table WHERE $joined), ' ' ORDER BY k)
		FROM $outer",
		"SELECT $digest FROM (VALUES (3), (777), (901), (5000)) v (x)
		LEFT JOIN $table ON id = x AND $where",
		"SELECT $digest FROM (VALUES (3), (777), (901)) v (x)
		LEFT JOIN $table ON id = x WHERE id IS NULL OR $where",
		"SELECT $digest || ':' || count(mark) FROM $outer LEFT JOIN LATERAL
		(SELECT n, coalesce(tenant, k) AS mark FROM $table WHERE $joined) l ON n % 2 = 0",
		"WITH r AS MATERIALIZED (SELECT n FROM $table WHERE $where)
		SELECT $digest FROM (TABLE r UNION ALL SELECT n FROM single WHERE $where) u",
		"SELECT string_agg(d, ' ' ORDER BY d) FROM (SELECT concat(tenant, ':', count(*)) AS d
		FROM $table WHERE $where GROUP BY ROLLUP (tenant, " . membership() . ')) g',
		$table eq 'united' ? ()
		: ( "SELECT $digest FROM (SELECT n FROM $table WHERE $where FOR UPDATE) r",
			"WITH r AS (UPDATE $table SET n = -n WHERE $where RETURNING n) SELECT $digest FROM r"));
}

sub settings
{
	my @settings = (
		'plan_cache_mode = force_' . one_of(qw(generic generic custom)) . '_plan',
		map { "enable_$_ = off" } grep { below(5) == 0 }
		  qw(seqscan seqscan indexscan indexonlyscan bitmapscan sort hashjoin material
		  partition_pruning));
	push @settings, 'random_page_cost = ' . one_of(0.1, 1) if below(2);
	push @settings, 'work_mem = 64' if below(4) == 0;
	push @settings, 'enable_partitionwise_aggregate = on' if below(6) == 0;
	push @settings,
	  map { "$_ = 0" }
	  qw(parallel_setup_cost parallel_tuple_cost min_parallel_table_scan_size
	  min_parallel_index_scan_size)
	  if below(10) == 0;
	return join q{}, map { "SET LOCAL $_; " } @settings;
}

sub with_sets
{
	my ($text, $column) = @_;
	$text =~ s/(\w+|\(id \/ 2\)) <<(.*?)>>/below(4) ? "$1 <@ $2" : "$2 @> $1"/ge;
	return $text =~ s/#/$column/gr;
}

# Of the empty array even NULL is no element, so the test is made strict.
sub with_arrays
{
	my ($text, $column) = @_;
	$text =~ s/(\w+|\(id \/ 2\)) <<(.*?)>>/(CASE WHEN $1 IS NOT NULL AND $2 IS NOT NULL
		THEN $1::bigint IN (SELECT unnest($2)) END)/g;
	return $text =~ s/#/$column/gr;
}

# Returns queries on one column of "sets", the answers that another column's arrays
# give, and commands for their plans.
sub generate
{
	my ($count, $s, $array) = @_;
	my (@queries, @references, @plans);
	for (1 .. $count * ($ENV{ROUNDS} // 1))
	{
		my ($text, $settings, $k) = (statement(), settings(), 1 + below($SETS));
		my ($sets, $arrays) = (with_sets($text, $s), with_arrays($text, $array));
		push @queries, "SELECT run('$settings', \$\$$sets\$\$, stored_$s($k))";
		push @references, "SELECT run('', \$\$$arrays\$\$, stored_$array($k))";
		push @plans,
		  "BEGIN; $settings SELECT plan_of(\$\$$sets\$\$, stored_$s($k)); ROLLBACK;";
	}
	return (\@queries, answers_of($node, 'postgres', 'SET ROLE reader', @references), \@plans);
}

sub answers_ok
{
	my ($queries, $expected, $label) = @_;
	return same_answers_ok($queries,
		answers_of($node, 'postgres', 'SET ROLE reader', @{$queries}), $expected, $label);
}

my ($queries, $expected, $explains) = generate(400, qw(s a));

# The first release's catalog lacks functions that some plans would use.
answers_ok([ @{$queries}[ 0 .. 99 ] ], $expected, 'sets give the rows of arrays before the update');
query($node, 'ALTER EXTENSION slicing UPDATE');
answers_ok($queries, $expected, 'and after it');

# The comparison is worth only as much as the plans that it reached.
my $plans = query($node, join "\n", 'SET ROLE reader;', @{$explains});
my %features = (
	'a walk' => qr/Sliceset Index Scan/,
	'a backward walk' => qr/"Index Cond": [^\n]*\n\s*"Scan Direction": "Backward"/,
	'a walk that ends in the table' => qr/"Table Scans": [1-9]/,
	'a choice' => qr/Sliceset Choice/,
	'a listed constant' => qr/"Index Cond": "[^\n]*ANY \('\{[^\n]*(?:2,4,777,778|0,1,5)\}/,
	'a union of bitmaps' => qr/BitmapOr/,
	'pruning at the start' => qr/"Subplans Removed": [1-9]/,
	'workers' => qr/"Workers Launched": [1-9]/);
ok($plans =~ $features{$_}, "some plan has $_") for sort keys %features;

# The same sets as sliceset64, with members below zero and beyond every column's type.
query(
	$node, q{
	ALTER TABLE sets ADD b bigint[], ADD w sliceset64;
	UPDATE sets SET b = ARRAY(
		SELECT unnest(a) UNION SELECT -x FROM unnest(a) x WHERE x % 3 > 0 OR k = 12
		UNION SELECT unnest('{-9223372036854775808,-4294967293,-2147483648,-65533,4294967299,
			9223372036854775807}'::bigint[]) WHERE k % 2 = 0)
	WHERE a IS NOT NULL;
	UPDATE sets SET w = CASE k WHEN 12 THEN '{(,)}'::int8multirange::sliceset64 ELSE b::sliceset64 END;
	CREATE FUNCTION stored_w(int) RETURNS sliceset64 STABLE PARALLEL SAFE LANGUAGE plpgsql
	AS 'BEGIN RETURN (SELECT w FROM sets WHERE k = $1); END';
	CREATE FUNCTION stored_b(int) RETURNS bigint[] STABLE RETURN (SELECT b FROM sets WHERE k = $1);
	CREATE FUNCTION known_w(int) RETURNS sliceset64 IMMUTABLE RETURN (SELECT stored_w($1));
	CREATE FUNCTION known_b(int) RETURNS bigint[] IMMUTABLE RETURN (SELECT stored_b($1));
	ANALYZE sets});
($queries, $expected, $explains) = generate(200, qw(w b));
answers_ok($queries, $expected, 'so does sliceset64');
$plans = query($node, join "\n", 'SET ROLE reader;', @{$explains});
ok($plans =~ $features{$_}, "some plan for sliceset64 has $_")
  for 'a walk', 'a choice', 'a union of bitmaps', 'pruning at the start';

done_testing();
