# The examples against plain SQL: as loaded, under concurrent writes, and after.
use strict;
use warnings;

use SlicingTest qw(query start_node);
use Test::More;

my $CLIENTS = 4;
my $node = start_node('main', settings => "deadlock_timeout = 100ms\n");

# An id of this client's own, in any of four ranges. Rows that only one client
# writes cannot deadlock, so any deadlock would be the sets' doing.
my $OWN_ID = "20000 + random(0, 3) * 1048576 + random(0, 60) * $CLIENTS + :client_id";

my $PRODUCT = q{('{shoes,coats,bags}'::text[])[:a % 4], 'brand ' || :b % 9,
	('{red,blue,green}'::text[])[(:a + :b) % 4], :a * :b};
my $BODY = q{concat_ws(' ', ('{fox,wolf,Lynx}'::text[])[:a % 4], 'w' || :b % 9,
	('{quick,sleeps,fox}'::text[])[:b % 4])};
my $EVENT = q{('{signup,visit,purchase}'::text[])[1 + :a % 3],
	date '2025-01-06' + :b % 2 * 8};

sub rows_differ
{
	my ($got, $expected) = @_;
	return "EXISTS ((($got) EXCEPT ALL ($expected))
		UNION ALL (($expected) EXCEPT ALL ($got)))";
}

sub search_check
{
	my ($sets, $tsquery) = @_;
	return [
		"$tsquery, page by page",
		qq{WITH RECURSIVE pages (ids) AS (
			SELECT ARRAY[-1::bigint] UNION ALL
			SELECT ARRAY(SELECT id FROM page($sets, 97, ids[cardinality(ids)]))
			FROM pages WHERE ids <> '{}')
		  SELECT array_agg(id) FROM pages, unnest(ids) id WHERE id >= 0},
		qq{SELECT array_agg(id ORDER BY id) FROM documents
		  WHERE to_tsvector('simple', body) @@ to_tsquery('simple', '$tsquery')}
	];
}

sub facet_check
{
	my ($chosen, $condition) = @_;
	return [
		"counts where $condition",
		"SELECT * FROM slicing_facets.counts('products', '$chosen')",
		qq{SELECT field, value, count(*) FROM products,
			unnest('{category,brand,colour,price}'::text[],
				ARRAY[category, brand, colour, (price - price % 100)::text])
				f (field, value)
		  WHERE value IS NOT NULL AND $condition GROUP BY 1, 2}
	];
}

# For each example: statements that write, and checks. The first check covers
# every set, and also runs amid the writes.
my %EXAMPLES = (
	search => {
		table => 'documents',
		fold => q{SELECT slicing_facets.fold('documents')},
		writes => [
			"INSERT INTO documents VALUES (:id, $BODY)
			 ON CONFLICT (id) DO UPDATE SET body = excluded.body",
			'UPDATE documents SET id = :other WHERE id = :id
			 AND NOT EXISTS (SELECT FROM documents WHERE id = :other)',
			'DELETE FROM documents WHERE id IN (:other, :other + 4)'
		],
		contended => "UPDATE documents SET body = $BODY WHERE id = 1 + :a % 2",
		checks => [
			[   'every set',
				q{SELECT value, unnest(word(value)) FROM slicing_facets.counts('documents')},
				q{SELECT DISTINCT word, id FROM documents,
					string_to_table(lower(body), ' ') word}
			],
			search_check(q{word('FOX') && word('quick')}, 'fox & quick'),
			search_check(
				q{(word('fox') || word('wolf')) - word('sleeps')},
				'(fox | wolf) & !sleeps'),
			search_check(q{word('owl') || word('unheard')}, 'owl | unheard')
		]
	},
	facets => {
		table => 'products',
		fold => q{SELECT slicing_facets.fold('products')},
		writes => [
			"INSERT INTO products VALUES (:id, $PRODUCT) ON CONFLICT DO NOTHING",
			"UPDATE products SET (category, brand, colour, price) = ($PRODUCT)
			 WHERE id IN (:other, :other + 4, :other + 8)",
			'DELETE FROM products WHERE id = :other'
		],
		contended =>
		  'UPDATE products SET price = (price + 70) % 900 WHERE id = 1 + :a % 2',
		checks => [
			facet_check('{}', 'true'),
			[   'the sets of colours',
				q{SELECT value, unnest(slicing_facets.matching('products', jsonb_build_object(field, value)))
				  FROM slicing_facets.counts('products', fields => '{colour}')},
				'SELECT colour, id FROM products WHERE colour IS NOT NULL'
			],
			facet_check(
				'{"category": ["shoes"], "colour": ["red", "blue"]}',
				q{category = 'shoes' AND colour IN ('red', 'blue')}),
			facet_check(
				'{"brand": ["brand 1", "none"], "price": ["100"]}',
				q{brand = 'brand 1' AND price BETWEEN 100 AND 199})
		]
	},
	audiences => {
		table => 'events',
		fold => 'CALL fold_changes()',
		writes => [
			"INSERT INTO events (kind, day, user_id)
			 VALUES ($EVENT, :id), ($EVENT, :other), ($EVENT, :a % 3)",
			"UPDATE events SET (kind, day) = ($EVENT) WHERE user_id = :id",
			'DELETE FROM events
			 WHERE id = (SELECT min(id) FROM events WHERE user_id = :other)'
		],
		contended => "DELETE FROM events WHERE id = (
			SELECT max(id) FROM events WHERE (kind, day, user_id) = ($EVENT, :a % 3))",
		checks => [
			[   'every set',
				'SELECT kind, day, unnest(users) FROM daily_users',
				'SELECT DISTINCT kind, day, user_id FROM events'
			],
			[   'an audience',
				q{SELECT unnest(audience('visit', '2025-01-06', '2025-01-19')
					- audience('purchase', '2025-01-06', '2025-01-19'))},
				q{SELECT user_id FROM events WHERE day <= '2025-01-19' GROUP BY 1
				  HAVING bool_or(kind = 'visit') AND NOT bool_or(kind = 'purchase')}
			],
			[   'regulars',
				q{SELECT unnest(regulars('visit', '2025-01-13', '2025-01-19', 3))},
				q{SELECT user_id FROM events
				  WHERE kind = 'visit' AND day BETWEEN '2025-01-13' AND '2025-01-19'
				  GROUP BY 1 HAVING count(DISTINCT day) >= 3}
			],
			[   'active days',
				q{SELECT * FROM active_days('visit', '2025-01-13', '2025-01-19')},
				q{SELECT days, count(*) FROM (
					SELECT count(DISTINCT day) AS days FROM events
					WHERE kind = 'visit' AND day BETWEEN '2025-01-13' AND '2025-01-19'
					GROUP BY user_id) users GROUP BY 1}
			],
			[   'the two arms of a split',
				q{SELECT unnest(users) FROM ab_split(audience('visit', '-infinity', 'infinity'), 1)},
				q{SELECT DISTINCT user_id FROM events WHERE kind = 'visit'}
			],
			[   'retention',
				q{SELECT * FROM retention(audience('signup', '2025-01-06', '2025-01-12'),
					'visit', '2025-01-13', 4)},
				q{SELECT (day - '2025-01-13') / 7, count(DISTINCT user_id) FROM events
				  WHERE kind = 'visit' AND day BETWEEN '2025-01-13' AND '2025-02-09'
					AND user_id IN (SELECT user_id FROM events
						WHERE kind = 'signup' AND day <= '2025-01-12')
				  GROUP BY 1}
			]
		]
	});

sub checks_ok
{
	my ($name, $moment) = @_;
	for my $check (@{ $EXAMPLES{$name}{checks} })
	{
		my ($what, $got, $expected) = @{$check};
		is( query(
				$node, 'SELECT ' . rows_differ($got, $expected) . ", EXISTS ($got)"),
			'f|t',
			"$name, $moment: $what");
	}
	return;
}

# Transactions of several statements meet the same sets in every order.
sub write_concurrently
{
	my ($name) = @_;
	my $example = $EXAMPLES{$name};
	my $pick = "\\set id $OWN_ID\n\\set other $OWN_ID
		\\set a random(0, 23)\n\\set b random(0, 23)\n";
	my $writes = join q{}, map { "$pick$_;\n" } @{ $example->{writes} }[ 0, 1, 0, 2 ];
	my $differ = rows_differ(@{ $example->{checks}[0] }[ 1, 2 ]);
	$node->pgbench(
		"--no-vacuum --client=$CLIENTS --transactions=150 --random-seed=1",
		0,
		[qr{processed: 600/600}],
		[qr/\A(?:pgbench: setting random seed to 1\n)?\z/],
		"$name, concurrent writes",
		{   "${name}_commit\@50" => "BEGIN;\n${writes}COMMIT;",
			"${name}_rollback\@5" => "BEGIN;\n${writes}ROLLBACK;",
			"${name}_contend\@30" => "$pick$example->{contended};",
			"${name}_fold\@12" => "$example->{fold};",
			"${name}_read\@1" => "SELECT 1 / (NOT $differ)::integer;"
		});
	return;
}

for my $name (sort keys %EXAMPLES)
{
	local $ENV{PGOPTIONS} = "-c search_path=$name,public";
	my $table = $EXAMPLES{$name}{table};
	query($node, "\\i examples/$name.sql");
	checks_ok($name, 'as loaded');

	write_concurrently($name);
	query($node, "DELETE FROM $table WHERE id % 50 = 7");
	checks_ok($name, 'with changes waiting');
	query($node, $EXAMPLES{$name}{fold});
	checks_ok($name, 'folded');

	query($node, "TRUNCATE $table");
	is(query($node, $EXAMPLES{$name}{checks}[0][1]), q{}, "$name, truncated");
}
ok(!$node->log_contains(qr/deadlock detected/), 'no deadlock');

done_testing();
