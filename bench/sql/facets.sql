-- The design of examples/facets.sql on ten million products in random order,
-- with 20 categories, 100 brands, 12 colours and 10 price bands, all skewed.

SELECT setseed(0.75) AS unused, bench.has('roaring') AS has_roaring \gset
\o /dev/null
\i examples/facets.sql
\o

-- The sets are built in bulk, without the triggers, only to save time.
TRUNCATE products;
ALTER TABLE products DISABLE TRIGGER USER, DROP CONSTRAINT products_pkey,
	DROP CONSTRAINT products_id_check, SET UNLOGGED;
INSERT INTO products
SELECT generate_series(1, 10000000), 'c' || (20 * random() * random())::integer % 20,
	'b' || (100 * random() * random())::integer % 100,
	'k' || (12 * random() * random())::integer % 12, 999 * random() * random();
SET work_mem = '256MB';
INSERT INTO posting_sets
SELECT CASE GROUPING(category, brand, colour, price / 100)
		WHEN 7 THEN 'category' WHEN 11 THEN 'brand' WHEN 13 THEN 'colour'
		WHEN 14 THEN 'price' ELSE 'all' END,
	coalesce(category, brand, colour, (price / 100 * 100)::text, 'products'),
	id >> 20, sliceset_agg(id)
FROM products
GROUP BY id >> 20, GROUPING SETS (category, brand, colour, price / 100, ());
RESET work_mem;

\if :has_roaring
CREATE TABLE roaring_sets AS
SELECT field, value, part,
	rb_runoptimize(sliceset_to_roaring(ids)::roaringbitmap) AS ids
FROM posting_sets;
ALTER TABLE roaring_sets ADD PRIMARY KEY (field, value, part);
CREATE TABLE roaring_changes (LIKE roaring_sets);
CREATE INDEX ON roaring_changes (field, value, part);

-- The example's own view and functions, in pg_roaringbitmap's words.
CREATE FUNCTION translated(definition text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	words text[];
BEGIN
	FOREACH words SLICE 1 IN ARRAY ARRAY[
		['cardinality\(\(?p\.ids && m\.ids\)?\)', 'rb_and_cardinality(p.ids, m.ids)'],
		['sliceset_intersect_agg', 'rb_and_agg'], ['sliceset_union_agg', 'rb_or_agg'],
		['sliceset_xor_agg', 'rb_xor_agg'], ['\msliceset\M', 'roaringbitmap'],
		['\mposting_(sets|changes)\M', 'roaring_\1'],
		['\m(postings|matching|facet_counts)\M', 'roaring_\1']]
	LOOP
		definition := regexp_replace(definition, words[1], words[2], 'g');
	END LOOP;
	RETURN definition;
END $$;
SELECT translated('CREATE VIEW postings AS ' || pg_get_viewdef('postings')),
	translated(pg_get_functiondef('matching'::regproc)),
	translated(pg_get_functiondef('facet_counts'::regproc)) \gexec
\endif
VACUUM (FREEZE, ANALYZE);

CALL bench.record_size('facet sets of 10M products', 'slicing', 'posting_sets');
CALL bench.record_size('facet sets of 10M products', 'roaring', 'roaring_sets');

-- GROUP BY reads the table once for all the fields.
SELECT format('CALL bench.compare(%L, 1, %L, %L, %L, %L, %L, %L, %L)',
	'facet counts, ' || work, 'ms',
	'slicing', format(total, format('facet_counts(%L)', chosen)),
	'roaring', format(total, format('roaring_facet_counts(%L)', chosen)),
	'group by', format(total, format($$(
		SELECT coalesce(category, brand, colour, (price / 100 * 100)::text,
			'products') AS value, count(*) AS products
		FROM products WHERE %s
		GROUP BY GROUPING SETS (category, brand, colour, price / 100, ())) counts$$,
		condition)))
FROM (VALUES
		('half of the products', '{"price": ["0", "100"]}', 'price < 200'),
		('one in twenty', '{"category": ["c1"], "colour": ["k0", "k1"]}',
			$$category = 'c1' AND colour IN ('k0', 'k1')$$))
		AS filters (work, chosen, condition),
	(VALUES ('SELECT sum(hashtext(value) * products::numeric) FROM %s'))
		AS totals (total) \gexec

SET client_min_messages = warning;
DROP SCHEMA facets CASCADE;
