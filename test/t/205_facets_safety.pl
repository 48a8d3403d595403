# Who may do what with facets, as whom expressions run, and what add and filters refuse.
use strict;
use warnings;

use SlicingFacets qw(add_items fails_ok start_facets_node);
use SlicingTest   qw(query);
use Test::More;

my $node = start_facets_node('main');
add_items($node, 't', 100, 1);

query($node, 'CREATE ROLE reader; GRANT SELECT (colour) ON t TO reader');
is( query($node, "SET ROLE reader; SELECT sum(count) FROM slicing_facets.counts('t', fields => '{colour}')"),
	query($node, 'SELECT count(colour) FROM t'), 'a reader of one column');
fails_ok($node, "SET ROLE reader; SELECT slicing_facets.$_", qr/42501/, "a reader may not call $_")
  for "counts('t')", q{counts('t', '{"price": 1}', fields => '{colour}')},
  "counts('t', within => '{1}', fields => '{colour}')", "matching('t')", "remove('t')", "fold('t')",
  "verify('t')", q{add('t', '{"a": "id"}')};
is(query($node, 'SET ROLE reader; TABLE slicing_facets.status'), q{}, 'nor see the status');
fails_ok(
	$node, "BEGIN; GRANT SELECT ON t TO reader; ALTER TABLE t ENABLE ROW LEVEL SECURITY;
	SET ROLE reader; SELECT slicing_facets.counts('t')", qr/42501.*row-level/s, 'row security');
fails_ok($node, "SET ROLE pg_read_all_data; TABLE slicing_facets.$_", qr/55000/, "no query reads the $_")
  for qw(blocks manifests queue);
fails_ok($node, "REFRESH MATERIALIZED VIEW slicing_facets.queue $_", qr/0A000/, "a store is not emptied $_")
  for 'WITH DATA', 'WITH NO DATA';
fails_ok(
	$node, 'BEGIN; CREATE TABLE lent (id integer PRIMARY KEY); GRANT TRIGGER ON lent TO reader;
	SET ROLE reader; CREATE TRIGGER mine AFTER UPDATE ON lent FOR EACH ROW
	EXECUTE FUNCTION slicing_facets.declare_fields()', qr/42501.*must be owner/,
	'the right to make triggers is not enough');

# The superuser writes, folds and reads. The function tells whose rights and path it had.
query(
	$node, q{
	CREATE ROLE owner;
	CREATE SCHEMA home AUTHORIZATION owner;
	SET ROLE owner;
	CREATE FUNCTION home.who(integer) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
	BEGIN
		ASSERT current_user = 'owner' AND current_setting('search_path') = 'pg_catalog, pg_temp';
		IF $1 < 0 THEN
			PERFORM set_config('role', 'none', false);
		END IF;
		RETURN current_user;
	END $$;
	CREATE TABLE home.owned (id integer PRIMARY KEY);
	INSERT INTO home.owned VALUES (1);
	RESET ROLE;
	SELECT slicing_facets.add('home.owned', '{"who": "home.who(id)"}');
	INSERT INTO home.owned SELECT generate_series(2, 50);
	INSERT INTO home.owned VALUES (51)});
is( query(
		$node, "SELECT * FROM slicing_facets.verify('home.owned');
		SELECT * FROM slicing_facets.counts('home.owned')"),
	'who|owner|51',
	'expressions run as the owner, under a fixed path');
fails_ok($node, 'INSERT INTO home.owned VALUES (-1)', qr/42501/, 'and cannot get back to the caller');

is( query(
		$node, <<'END'),
CREATE TABLE "a'; ""b" ("k'""; --" smallint PRIMARY KEY, "c') --" text);
INSERT INTO "a'; ""b" VALUES (1, $$'); DROP TABLE t; --\$$), (2, 'other');
SELECT slicing_facets.add($$"a'; ""b"$$, jsonb_build_object($$f'"\); --$$, $$"c') --" || '\'''$$),
	key => $$k'"; --$$) \gset
SELECT * FROM slicing_facets.counts($$"a'; ""b"$$,
	jsonb_build_object($$f'"\); --$$, $$'); DROP TABLE t; --\\'$$));
END
	q{f'"\); --|'); DROP TABLE t; --\\\\'|1}, 'names, values and filters stay text');

query(
	$node, q{
	CREATE TABLE keyless (n integer NOT NULL, maybe integer UNIQUE, name text NOT NULL UNIQUE);
	CREATE VIEW seen AS TABLE t});
my %errors = (
	q{add('keyless', '{"a": "n"}')}                 => '42P16.*no primary key',
	q{add('keyless', '{"a": "n"}', 'n')}            => '42P16.*no unique index',
	q{add('keyless', '{"a": "n"}', 'maybe')}        => '42P16.*NOT NULL',
	q{add('keyless', '{"a": "n"}', 'name')}         => '42804',
	q{add('keyless', '{"a": "n"}', 'ctid')}         => '42703',
	q{add('seen', '{"a": "id"}')}                   => '42809',
	q{add('t_low', '{"a": "id"}')}                  => '0A000',
	q{add(NULL, '{"a": "id"}')}                     => '22004',
	q{add('t', '[]')}                               => '22023',
	q{add('t', '{"a": 1}')}                         => '22023',
	q{add('t', '{"a": "random()"}')}                => '42P17',
	q{add('t', '{"a": "title::date"}')}             => '42P17',
	q{add('t', '{"a": "(SELECT 1)"}')}              => '0A000',
	q{add('t', '{"a": "count(*)"}')}                => '42803',
	q{add('t', '{"a": "nullif(id::uint4, 7)"}')}    => '0A000.*not built in',
	q{add('t', '{"a": "id::uint4 IS DISTINCT FROM 7"}')}     => '0A000.*not built in',
	q{add('t', '{"a": "CASE id::uint4 WHEN 7 THEN 1 END"}')} => '0A000.*not built in',
	q{add('t', '{"a": "t"}')}                       => '0A000',
	q{add('t', '{"a": "1; SELECT 2"}')}             => '42601',
	q{add('t', '{"a": "1 FROM keyless"}')}          => '42601',
	q{add('t', '{"colour": "id"}')}                 => '42710',
	q{counts('keyless')}                            => '42704',
	q{counts('t', '[]')}                            => '22023',
	q{counts('t', top => -1)}                       => '22023',
	q{counts('t', '{"nope": 1}')}                   => '22023.*"colour"',
	q{counts('t', fields => '{nope}')}              => '22023.*"colour"',
	q{counts('t', '{"tag": {"any": 1}}')}           => '22023.*"all", "not"',
	q{counts('t', '{"tag": [["t1"]]}')}             => '22023',
	q{counts('t', '{"price": "dear"}')}             => '22P02.*field "price"',
	q{remove('t', '{nope}')}                        => '22023',
	q{counts('t', jsonb_build_object('tag', array_fill(1, '{10001}')))} => '54000',
	q{matching('t', jsonb_build_object('tag', repeat('x', 2000000)))}   => '54000');
fails_ok($node, "SELECT slicing_facets.$_", qr/$errors{$_}/s, $_) for sort keys %errors;

is( query(
		$node, q{
		CREATE TABLE audit (tag text);
		CREATE FUNCTION audit() RETURNS event_trigger LANGUAGE plpgsql
		AS 'BEGIN INSERT INTO audit VALUES (tg_tag); END';
		CREATE EVENT TRIGGER audit ON ddl_command_end EXECUTE FUNCTION audit();
		SELECT slicing_facets.add('t', '{"a": "id"}') \gset
		SELECT count(*) > 0 FROM audit}),
	't',
	"a user's event trigger keeps its search_path");
is( query(
		$node, "SELECT DISTINCT proparallel FROM pg_proc WHERE pronamespace = 'slicing_facets'::regnamespace"),
	'u',
	"no field's function runs in a parallel query");

# The script runs as a superuser, in schemas that the database's owner controls.
query($node, 'CREATE DATABASE theirs OWNER owner');
is( query(
		$node, q{
		SET ROLE owner;
		CREATE SCHEMA slicing_facets;
		CREATE DOMAIN slicing_facets.sliceset64 AS integer;
		CREATE DOMAIN slicing_facets.bytea AS integer;
		CREATE DOMAIN public.jsonb AS integer;
		CREATE EXTENSION slicing_facets CASCADE;
		CREATE TABLE t (id uint4 PRIMARY KEY);
		INSERT INTO t VALUES (4294967295);
		SELECT slicing_facets.add('t', '{"id": "id"}') \gset
		SELECT slicing_facets.matching('t'), count(*) FROM pg_depend
		JOIN pg_type ON refclassid = 'pg_type'::regclass AND refobjid = pg_type.oid
		WHERE typtype = 'd' AND typowner = 'owner'::regrole AND deptype = 'n';
		DROP EXTENSION slicing_facets CASCADE;
		INSERT INTO t VALUES (1)}, 'theirs'),
	'{4294967295}|0',
	'an owner installs it among namesakes, uses it and drops it');
fails_ok(
	$node, "CREATE DATABASE old;\n\\c old\n"
	  . "CREATE EXTENSION slicing VERSION '1.0.0'; CREATE EXTENSION slicing_facets",
	qr/55000.*UPDATE/s, 'it asks for an update of slicing');

done_testing();
