# Seeded random queries give the same rows with fusion, without it, and in a
# database where the same names work on plain arrays.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use SlicingQueries qw(answers_of below one_of same_answers_ok seed_with);
use SlicingTest    qw(as_type query start_node);
use Test::More;

my $QUERIES_PER_SHAPE = $ENV{QUERIES} // 120;

my %OPERATIONS =
  ('&&' => 'intersect', '||' => 'union', q{-} => 'except', q{#} => 'xor');

# Each of these takes the names of the sets in reach. <<s>> is a set that stands
# as a condition, which takes a function over arrays.

sub operator { return one_of('&&', sort keys %OPERATIONS) }
sub number   { return one_of(0, 1, 2, 3, 65536, 70000, -1, 'NULL::integer') }

sub set_of
{
	my ($depth, @sets) = @_;
	if ($depth == 0)
	{
		return one_of(@sets) if below(8) > 0;
		return one_of(map { "'{$_}'::sliceset" } q{}, '1', '2,3,70000');
	}
	my $operator = operator();
	my @operands = (set_of($depth - 1, @sets), set_of(below($depth), @sets));
	@operands = reverse @operands if below(3) == 0;
	return "($operands[0] $operator $operands[1])" if below(8) > 0;
	return "sliceset_$OPERATIONS{$operator}($operands[0], $operands[1])";
}

sub any_set
{
	my (@sets) = @_;
	return set_of(one_of(1, 1, 2, 2, 3), @sets);
}

sub count_of
{
	my (@sets) = @_;
	my $s = any_set(@sets);
	return one_of(
		("cardinality($s)") x 3,
		"sliceset_min($s)",
		"sliceset_max($s)",
		sub { one_of(qw(nth next_geq prev_leq sliceset_rank)) . "($s, ${\ number()})" },
		sub { "size_outside($s, ${\ one_of(@sets)})" });
}

sub page_of
{
	my (@sets) = @_;
	my $options = one_of(
		q{}, ', 1',
		', descending => true',
		sub { ", 1, ${\ number()}, ${\ one_of(qw(true false NULL))}" });
	return "sliceset_page(${\ any_set(@sets)}, ${\ below(4)}$options)";
}

sub test_of
{
	my (@sets) = @_;
	my $s = any_set(@sets);
	return one_of(q{}, q{}, 'NOT ')
	  . one_of(
		("<<$s>>") x 2,
		"sliceset_is_empty($s)",
		sub { "($s ${\ one_of('&&&', '@>', '<@')} ${\ set_of(below(2), @sets)})" },
		sub { "($s @> ${\ number()})" },
		sub { "(${\ number()} <@ $s)" },
		sub { "(${\ count_of(@sets)} > ${\ below(3)})" });
}

sub value_of
{
	my (@sets) = @_;
	my @makers = (\&count_of, \&count_of, \&test_of, \&any_set, \&page_of);
	return $makers[ below(scalar @makers) ]->(@sets);
}

# Spellings that fusing or inlining could make alike, and what contains them.
my @NEAR_TWINS = (
	[
		'cardinality(a && b)', 'sliceset_intersect_count(a, b)',
		'shared(t)',           '(a && b)'
	],
	[
		'<<a && b>>', '(a &&& b)', 'sliceset_is_empty(a && b)', 'disjoint(t)'
	],
	[ 'merged(t)', '(a || b || c)', 'cardinality(a || b)', 'n' ],
	[ '(a - b)', 'size_outside(a, b)', 'sliceset_except_count(a, b)', 'k' ]);

sub use_of
{
	my ($grouped) = @_;
	return one_of($grouped, "($grouped IS NULL)", "NOT $grouped")
	  if $grouped =~ /^(<<|disjoint|sliceset_is_empty)|&&&/;
	return one_of($grouped, "($grouped IS NULL)", "cardinality($grouped)",
		"<<$grouped>>", "sliceset_min($grouped || $grouped)")
	  if $grouped =~ /^(\(|merged)/;
	return one_of($grouped, "($grouped IS NULL)", "($grouped >= 1)");
}

sub grouping_by
{
	my ($x, $y) = @_;
	return one_of("ROLLUP ($x, $y)", "CUBE ($x, $y)", "$x, ROLLUP ($y)",
		"GROUPING SETS (($x), ($y))", "$x, $y");
}

sub aggregate_of
{
	my (@sets) = @_;
	return 'sliceset_agg(k)' if below(6) == 0;
	my $name = one_of(qw(union union xor intersect));
	return "sliceset_${name}_agg(${\ set_of(below(2), @sets)})";
}

sub counted
{
	my ($s) = @_;
	return one_of($s, "cardinality($s)", "cardinality($s && '{1,2,65536}')");
}

sub frame
{
	return one_of(
		'ORDER BY id', 'PARTITION BY k', 'ORDER BY k',
		'PARTITION BY id % 2 ORDER BY id ROWS 1 PRECEDING',
		'ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING',
		'ORDER BY id ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING',
		'ORDER BY k GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW',
		'ORDER BY id ROWS 3 PRECEDING EXCLUDE CURRENT ROW',
		sub {
			"ORDER BY id ROWS BETWEEN ${\ below(7)} PRECEDING AND ${\ below(3)} FOLLOWING";
		});
}

my @T    = qw(a b c g);
my @BOTH = qw(t.a t.b u.a u.c);

my %shapes = (
	'plain expressions' => sub {
		"SELECT id, ${\ value_of(@T)}, ${\ value_of(@T)} FROM t WHERE "
		  . one_of('true', sub { test_of(@T) });
	},
	'grouping sets over near twins' => sub {
		my @twins = @{ $NEAR_TWINS[ below(scalar @NEAR_TWINS) ] };
		my ($x, $y) = map { one_of(@twins) } 1, 2;
		my $having = one_of('true', "$x IS NULL", "$y IS NOT NULL");
		"SELECT ${\ use_of($x)}, ${\ use_of($y)}, count(*) FROM t "
		  . "GROUP BY ${\ grouping_by($x, $y)} HAVING $having";
	},
	'grouping sets over any expressions' => sub {
		my ($x, $y) = map { "(${\ value_of(@T)} IS NULL OR k = $_)" } 1, 2;
		($x, $y) = map { count_of('a') . ' + k' } 1, 2 if below(2);
		"SELECT $x, $y, ${\ counted(aggregate_of(@T))} FROM t "
		  . "WHERE ${\ test_of(@T)} GROUP BY ${\ grouping_by($x, $y)}";
	},
	'grouping sets over columns, with HAVING' => sub {
		"SELECT a, b, ${\ value_of(qw(a b))}, max(${\ count_of(@T)}) FROM t "
		  . "GROUP BY ${\ grouping_by(qw(a b))} "
		  . "HAVING (${\ test_of(qw(a b))}) IS NOT FALSE";
	},
	'grouping sets over a member and its cast' => sub {
		"SELECT m, m::bigint, ${\ any_set(qw(a b))} @> m FROM u, unnest(ARRAY[k]) AS m "
		  . "GROUP BY a, b, ${\ grouping_by(qw(m m::bigint))}";
	},
	'grouping sets around and within subqueries' => sub {
		my @outputs = map { "${\ any_set(@T)} AS $_" } qw(x y);
		one_of(
			sub {
				"SELECT x, ${\ value_of(qw(x y))} FROM (SELECT $outputs[0], "
				  . "$outputs[1] FROM t) s GROUP BY ${\ grouping_by(qw(x y))}";
			},
			sub {
				'SELECT * FROM (SELECT a, b, sliceset_intersect_count(a, b) AS n '
				  . 'FROM t GROUP BY a, b, ROLLUP (3)) s '
				  . "WHERE cardinality(a && b) >= ${\ below(2)} OR ${\ test_of(qw(a b))}";
			});
	},
	'DISTINCT' => sub {
		my $x = value_of(@T);
		one_of(
			sub { "SELECT DISTINCT $x, ${\ value_of(@T)} FROM t" },
			"SELECT DISTINCT ON (1) $x, id FROM t ORDER BY 1, id",
			sub { "SELECT count(DISTINCT $x), ${\ counted(aggregate_of(@T))} FROM t" });
	},
	'windows' => sub {
		my $filter = one_of(q{}, q{}, 'FILTER (WHERE id % 3 > 0)');
		my ($x, $y) = map { counted(aggregate_of(@T) . " $filter OVER w") } 1, 2;
		"SELECT id, $x, $y, rank() OVER (ORDER BY ${\ value_of(@T)}) "
		  . "FROM t WINDOW w AS (${\ frame()})";
	},
	'outer joins' => sub {
		my $join = one_of(qw(LEFT RIGHT FULL));
		one_of(
			sub {
				"SELECT t.id, ${\ value_of(@BOTH)} FROM t $join JOIN u "
				  . "ON t.k = u.k AND ${\ test_of(@BOTH)}";
			},
			sub {
				"SELECT t.id, v, ${\ value_of(qw(a x))} FROM t $join JOIN "
				  . "(SELECT id, coalesce(${\ any_set(qw(a b))}, '{1}'::sliceset) AS x, "
				  . "${\ value_of(qw(a b))} AS v FROM u) s USING (id)";
			},
			sub {
				"SELECT x, ${\ value_of('x')} FROM (SELECT a && b AS x FROM t) l "
				  . "$join JOIN (SELECT a || b AS x FROM u) r USING (x) GROUP BY ROLLUP (x)";
			});
	},
	'subqueries' => sub {
		my $fence = one_of(q{}, 'OFFSET 0');
		one_of(
			sub {
				"SELECT ${\ value_of(qw(x c))} FROM (SELECT ${\ any_set(@T)} AS x, c "
				  . "FROM t $fence) s WHERE ${\ test_of(qw(x c))}";
			},
			sub {
				"SELECT id FROM t WHERE ${\ one_of(q{}, 'NOT')} "
				  . "EXISTS (SELECT FROM u WHERE ${\ test_of(@BOTH)} $fence)";
			},
			sub {
				"SELECT id, ${\ value_of('a', '(SELECT b FROM u WHERE id = 6)')}, "
				  . "(SELECT ${\ counted(aggregate_of(qw(u.a u.b)))} FROM u "
				  . 'WHERE u.k <= t.k) FROM t';
			},
			sub { "SELECT id FROM t WHERE id <@ ${\ any_set(@T)} OR k <@ ${\ any_set('a')}" });
	},
	'expression and partial indexes' => sub {
		my $q = one_of(map { "'{$_}'::sliceset" } '1', '2,3', '65536,70000');
		'SELECT id, n, g FROM t WHERE ' . one_of(
			"<<a && b && $q>>", "<<$q && (a && b)>>", "(a && b) @> $q",
			"<<(a || b - c) && $q>>", '(a || b - c) @> 2', "<<a && ($q || g)>>",
			'k > 1 AND <<a && b>>', 'k > 0 AND (a || b) &&& c',
			sub { 'cardinality(a && b) = ' . below(3) },
			sub { 'cardinality((a || b) && c) > ' . below(3) },
			sub { 'sliceset_min(a # b) <= ' . number() });
	});

my $node = start_node('main');
query($node, 'CREATE DATABASE arrays');
query($node, slurp_file('test/queries/arrays.sql'), 'arrays');
query($node, slurp_file('test/queries/tables.sql'), $_) for qw(postgres arrays);
query($node, 'CREATE DATABASE wide');
query($node, as_type('sliceset64', 'CREATE EXTENSION slicing;' . slurp_file('test/queries/tables.sql')),
	'wide');

seed_with(1);
my $fused = 0;
for my $shape (sort keys %shapes)
{
	my @marked = map { $shapes{$shape}->() } 1 .. $QUERIES_PER_SHAPE;
	my @ours   = map { s/<</((/gr =~ s/>>/)::boolean)/gr } @marked;
	my @plain  = map { s/<</sliceset_to_boolean(/gr =~ s/>>/)/gr } @marked;
	my $scans  = 'SET enable_seqscan = ' . ($shape =~ /index/ ? 'off' : 'on');
	my $expected = answers_of($node, 'arrays', $scans, @plain);
	my @wide     = map { as_type('sliceset64', $_) } @ours;
	my %plans;

	same_answers_ok(\@wide, answers_of($node, 'wide', $scans, @wide),
		$expected, "$shape, on sliceset64");

	for my $fusion (qw(on off))
	{
		my $prelude = "$scans; SET slicing.enable_fusion = $fusion";
		same_answers_ok(\@ours, answers_of($node, 'postgres', $prelude, @ours),
			$expected, "$shape, with fusion $fusion");
		$plans{$fusion} = answers_of($node, 'postgres', $prelude,
			map { "EXPLAIN (VERBOSE, COSTS OFF) $_" } @ours[ 0 .. 19 ]);
	}
	$fused += grep { $plans{on}[$_] ne $plans{off}[$_] } 0 .. 19;
}
cmp_ok($fused, '>', 10 * keys %shapes, 'fusion changes most of the plans');

done_testing();
