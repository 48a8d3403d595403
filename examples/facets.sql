-- Facet counts for a filtered catalogue. See docs/example-facets.md.
CREATE EXTENSION IF NOT EXISTS slicing_facets CASCADE;
CREATE SCHEMA facets;
SET search_path = facets, public;

CREATE TABLE products (
    id       bigint PRIMARY KEY,
    category text,
    brand    text,
    colour   text,
    price    integer
);
INSERT INTO products
SELECT n, ('{shoes,coats,hats}'::text[])[1 + n % 3], 'brand ' || n * n % 7,
       ('{red,blue,black,white}'::text[])[1 + n % 5], n * 37 % 299
FROM generate_series(1::bigint, 10000) n;
ANALYZE products;

SELECT slicing_facets.add('products',
    '{"category": "category", "brand": "brand", "colour": "colour", "price": "price / 100 * 100"}');

SELECT * FROM slicing_facets.counts('products', '{"category": "shoes", "colour": ["red", "blue"]}');
