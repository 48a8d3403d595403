-- Facet counts for a filtered catalogue. See docs/example-facets.md.
CREATE EXTENSION IF NOT EXISTS slicing;
CREATE SCHEMA facets;
SET search_path = facets, public;

CREATE TABLE products (
    id       bigint PRIMARY KEY CHECK (id BETWEEN 0 AND 4294967295),
    category text,
    brand    text,
    colour   text,
    price    integer
);

-- Every product is in "all", which gives the total and the empty filter.
CREATE FUNCTION postings_of(product products)
RETURNS TABLE (field text, value text) IMMUTABLE
BEGIN ATOMIC
    SELECT * FROM (VALUES ('all', 'products'),
                          ('category', product.category),
                          ('brand', product.brand),
                          ('colour', product.colour),
                          ('price', (product.price / 100 * 100)::text)) f (field, value)
    WHERE value IS NOT NULL;
END;

\ir postings.sql
CALL keep_postings('products');

-- The products that have one of the chosen values in every chosen field, as in
-- {"colour": ["red", "blue"], "category": ["shoes"]}, a set for each range.
CREATE FUNCTION matching(chosen jsonb)
RETURNS TABLE (part integer, ids sliceset) STABLE
BEGIN ATOMIC
    WITH fields AS (SELECT * FROM jsonb_each(chosen || '{"all": ["products"]}'))
    SELECT part, sliceset_intersect_agg(ids)
    FROM fields f, LATERAL (
        SELECT part, sliceset_union_agg(ids) AS ids FROM postings p
        WHERE p.field = f.key
          AND p.value = ANY (ARRAY(SELECT jsonb_array_elements_text(f.value)))
        GROUP BY part) any_value
    GROUP BY part HAVING count(*) = (SELECT count(*) FROM fields);
END;

-- How many of those products have each value of each field.
CREATE FUNCTION facet_counts(chosen jsonb)
RETURNS TABLE (field text, value text, products numeric) STABLE
BEGIN ATOMIC
    SELECT field, value, sum(shared)
    FROM (SELECT field, value, cardinality(p.ids && m.ids) AS shared
          FROM matching(chosen) m JOIN postings p USING (part)
          OFFSET 0) parts -- count first, so that grouping sorts no sets
    WHERE shared > 0 GROUP BY field, value;
END;

-- Sample rows and questions.
INSERT INTO products
SELECT n, ('{shoes,coats,hats}'::text[])[1 + n % 3], 'brand ' || n * n % 7,
       ('{red,blue,black,white}'::text[])[1 + n % 5], n * 37 % 299
FROM generate_series(1::bigint, 10000) n;
CALL fold_changes();
ANALYZE products, posting_sets;

SELECT * FROM facet_counts('{"category": ["shoes"], "colour": ["red", "blue"]}')
ORDER BY field, value;
