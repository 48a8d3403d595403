-- Boolean text search with keyset paging. See docs/example-search.md.
CREATE EXTENSION IF NOT EXISTS slicing_facets CASCADE;
CREATE SCHEMA search;
SET search_path = search, public;

CREATE TABLE documents (
    id   bigint PRIMARY KEY,
    body text NOT NULL
);

SELECT slicing_facets.add('documents', '{"word": "to_tsvector(''simple'', body)"}');

-- The documents with a word. Combine these with && (and), || (or), - (not).
CREATE FUNCTION word(word text) RETURNS sliceset64 STABLE
RETURN slicing_facets.matching('documents', jsonb_build_object('word', lower(word)));

-- The next page of matches. For the page after it, pass the last id shown.
CREATE FUNCTION page(matches sliceset64, size integer, after bigint DEFAULT -1)
RETURNS SETOF documents STABLE
BEGIN ATOMIC
    SELECT * FROM documents
    WHERE id <@ (SELECT sliceset64_page(matches, size, start => after + 1))
    ORDER BY id;
END;

-- Sample rows and questions.
INSERT INTO documents
SELECT n, concat_ws(' ', 'The',
    ('{quick,lazy,small,old,hungry}'::text[])[1 + n % 5],
    ('{brown,red,grey}'::text[])[1 + n % 3],
    ('{fox,dog,cat,owl,hare,wolf,crow}'::text[])[1 + n % 7],
    ('{jumps,sleeps,hunts,waits}'::text[])[1 + n % 4])
FROM generate_series(1, 10000) n;
ANALYZE documents;

SELECT cardinality(word('fox') && word('quick')) AS quick_foxes;
SELECT * FROM page((word('fox') || word('wolf')) - word('sleeps'), 3);
