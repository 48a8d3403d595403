-- Statistics, and how close the planner's row counts come to the true ones.
CREATE SCHEMA index_estimates;
SET search_path = index_estimates, public;

-- Every boolean operator has both estimators.
SELECT oid::regoperator FROM pg_operator
WHERE 'sliceset'::regtype IN (oprleft, oprright) AND oprresult = 'boolean'::regtype
	AND (oprrest = 0 OR oprjoin = 0);

CREATE FUNCTION plan_of(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
	plan jsonb;
BEGIN
	EXECUTE 'EXPLAIN (FORMAT JSON) SELECT * FROM ' || query INTO plan;
	RETURN plan -> 0 -> 'Plan';
END
$$;

-- Shows an estimate only if it is off by more than a factor of two.
CREATE FUNCTION judge(query text, OUT actual bigint, OUT estimate text)
LANGUAGE plpgsql AS $$
DECLARE
	planned float8 := plan_of(query) ->> 'Plan Rows';
BEGIN
	EXECUTE 'SELECT count(*) FROM ' || query INTO actual;
	estimate := CASE WHEN planned / greatest(actual, 1) BETWEEN 0.5 AND 2
		THEN 'close' ELSE planned::text END;
END
$$;

-- Tags with Zipf's distribution, and two that always come together. ANALYZE
-- reads all 30,000 rows, so its result does not vary.
CREATE TABLE posts WITH (autovacuum_enabled = off) AS
SELECT id, CASE WHEN id % 10 <> 0 THEN (
		SELECT sliceset_agg(floor(20000 ^ (
			(hashint4(id * 32 + n)::bigint + 2147483648) / 2 ^ 32))::integer)
		FROM generate_series(1, id % 17) n)
		|| CASE WHEN id % 9 = 0 THEN '{30001,30002}' ELSE '{}' END::sliceset
	END AS tags,
	floor(1000 * ((hashint4(id)::bigint + 2147483648) / 2 ^ 32) ^ 4)::integer
		AS author
FROM generate_series(1, 30000) id;
CREATE UNIQUE INDEX ON posts (id);
CREATE INDEX ON posts USING gin (tags);

-- Before ANALYZE, a constant's size still counts.
SELECT (plan_of($$posts WHERE tags && '{1}'$$) -> 'Plan Rows')
	< (plan_of($$posts WHERE tags && '{1..50}'$$) -> 'Plan Rows') AS overlap,
	(plan_of($$posts WHERE tags @> '{1}'$$) -> 'Plan Rows')
	> (plan_of($$posts WHERE tags @> '{1..50}'$$) -> 'Plan Rows') AS contains;
SELECT * FROM judge($$posts WHERE id <@ '{1..700}'$$);

ANALYZE posts;

-- The recorded shares are the true ones.
SELECT count(*) AS common_members,
	max(abs(share - (SELECT count(*) FROM posts WHERE tags @> member) / 27000.0))
		< 1e-6 AS exact
FROM pg_stats,
	unnest(most_common_elems::text::bigint[], most_common_elem_freqs[:1000])
		e (member, share)
WHERE tablename = 'posts' AND attname = 'tags';
SELECT elem_count_histogram[1] AS smallest, elem_count_histogram[51] AS median,
	elem_count_histogram[101] AS largest,
	round(elem_count_histogram[102]::numeric, 2) AS mean
FROM pg_stats WHERE tablename = 'posts' AND attname = 'tags';
SELECT min(c), percentile_disc(0.5) WITHIN GROUP (ORDER BY c), max(c),
	round(avg(c), 2)
FROM posts, cardinality(tags) c;

SELECT condition, j.*, plan_of('posts WHERE ' || condition) ->> 'Node Type' AS node
FROM unnest(ARRAY[
	'tags @> 1', 'tags @> 300', '1500 <@ tags', 'tags @> 25000', 'tags @> -1',
	'tags && ''{1,2,3}''', 'tags && ''{700,1500,2500}''',
	'tags && ''{10000..10100}''', 'tags && ''{2000..4000000000}''',
	'tags && ''{30001,30002}''', 'tags && ''{}''',
	'tags @> ''{1,2}''', 'tags @> ''{1,200}''', 'tags @> ''{30001,30002}''',
	'tags @> ''{1..1000}''', 'tags @> ''{}''',
	'tags <@ ''{}''', 'tags <@ ''{1..100}''', '''{1..5000}'' @> tags',
	'tags <@ ''{0..4294967295}''', 'tags = ''{1}''',
	'id <@ ''{5,500,5000}''', 'id <@ ''{100..400}''', 'id <@ ''{15000..900000}''',
	'id <@ ''{100000..4294967295}''', 'id <@ ''{0..4294967295}''',
	'author <@ ''{0}''', 'author <@ ''{500..599}''', 'author <@ ''{1..20,700}''']
	) condition,
	judge('posts WHERE ' || condition) j;

CREATE TABLE few AS SELECT * FROM posts WHERE id <= 100;
CREATE TABLE tag_names AS SELECT generate_series(1, 20000) AS tag;
ANALYZE few, tag_names;
SELECT query, j.*
FROM unnest(ARRAY[
	'few JOIN posts ON few.tags &&& posts.tags',
	'few JOIN posts ON few.tags @> posts.tags',
	'few JOIN posts ON few.tags <@ posts.tags',
	'few JOIN posts ON posts.id <@ few.tags',
	'posts JOIN tag_names ON tags @> tag',
	'posts WHERE EXISTS (SELECT FROM few WHERE posts.id <@ few.tags)']) query,
	judge(query) j;

-- Large sets, stored out of line, of which only some members are sampled.
CREATE TABLE lists AS
SELECT n, sliceset_shift(base, n * 100000)
	|| CASE WHEN n % 2 = 0 THEN '{7}' ELSE '{}' END::sliceset AS s
FROM generate_series(1, 200) n,
	(SELECT sliceset_agg(x) FROM generate_series(0, 999999, 40) x) b (base);
ALTER TABLE lists ALTER s SET STATISTICS 10;
ANALYZE lists;
SELECT condition, j.*
FROM unnest(ARRAY['s && ''{0..999}''', 's @> 7', 's @> 4000000000',
	's <@ ''{0..4294967295}''']) condition,
	judge('lists WHERE ' || condition) j;

-- One huge set among small ones does not swamp them.
INSERT INTO few VALUES (0, '{0..4294967295}', 0);
ANALYZE few;
SELECT condition, j.*
FROM unnest(ARRAY['tags @> 1', 'tags @> 3000000000',
	'tags && ''{1000000..4000000000}''', 'tags <@ ''{0..40000}''']) condition,
	judge('few WHERE ' || condition) j;

-- Columns with nothing to count, a domain, an expression index, and ids that
-- reach both ends of bigint.
CREATE DOMAIN tag_set AS sliceset;
CREATE TABLE odd AS
SELECT NULL::sliceset AS nulls, '{}'::sliceset AS empty,
	sliceset_range(n % 4, 3)::tag_set AS tagged, n,
	CASE n WHEN 1 THEN -9223372036854775808 WHEN 400 THEN 9223372036854775807
		ELSE n END::bigint AS id
FROM generate_series(1, 400) n;
CREATE INDEX ON odd USING gin (sliceset_range(0, n));
ANALYZE odd;
SELECT condition, j.*
FROM unnest(ARRAY['nulls @> 1', 'nulls &&& empty', 'empty @> 1', 'empty <@ ''{1}''',
	'empty &&& tagged', 'empty <@ tagged', 'tagged @> 0',
	'sliceset_range(0, n) @> 300', 'id <@ ''{0..200}''']) condition,
	judge('odd WHERE ' || condition) j;

-- An operator on other types may borrow an estimator, and gets a default.
CREATE OPERATOR ### (LEFTARG = text, RIGHTARG = text, FUNCTION = texteq,
	RESTRICT = sliceset_contains_sel, JOIN = sliceset_contains_joinsel);
SELECT plan_of($$posts WHERE id::text ### 'no set'$$) -> 'Plan Rows' AS borrowed;

SET client_min_messages = warning;
DROP SCHEMA index_estimates CASCADE;
