-- Shows queries on the posting sets, each with its SQL, answer and time.

-- Two words to ask about: those preferred if both occur, or else a common word
-- and the one that it most often shares a line with.
WITH preferred AS (
    SELECT bool_or(ids_a.ids &&& ids_b.ids) AS usable
    FROM postings ids_a, postings ids_b
    WHERE ids_a.word = 'lock' AND ids_b.word = 'buffer'
), first AS (
    SELECT word, ids FROM postings, preferred
    ORDER BY usable AND word = 'lock' DESC NULLS LAST, length(word) > 3 DESC,
             cardinality(ids) DESC, word
    LIMIT 1
)
SELECT first.word AS a, other.word AS b,
       (cardinality(first.ids) + 1) / 2 AS middle
FROM first, postings other, preferred
ORDER BY other.word <> first.word DESC,
         usable AND other.word = 'buffer' DESC NULLS LAST,
         length(other.word) > 3 AND other.ids &&& first.ids DESC,
         sliceset_intersect_count(other.ids, first.ids) DESC, other.word
LIMIT 1 \gset

-- A line that has the first word, followed by one that does not.
SELECT member, member + 1 AS after_member
FROM postings, next_geq(ids - sliceset_shift(ids, -1), nth(ids, :middle)) AS member
WHERE word = :'a' \gset

CREATE VIEW listing AS
SELECT id, right(file, 28) || ':' || line AS place, left(text, 60) AS text
FROM lines;

\pset footer off
\pset null NULL
\set ECHO queries
\timing on

\echo
\echo '== The kernel that this CPU runs'
SELECT slicing_kernel();

\echo
\echo '== Size, beside integer[]'
SELECT CASE WHEN cardinality(ids) >= 100 THEN '100 or more' ELSE 'under 100' END
           AS lines_a_word,
       count(*) AS sets,
       sum(cardinality(ids)) AS members,
       pg_size_pretty(sum(pg_column_size(ids))) AS sliceset,
       pg_size_pretty(sum(pg_column_size(ids::integer[]))) AS "integer[]"
FROM postings GROUP BY 1 ORDER BY 1;

\echo
\echo '== AND: lines with both words'
SELECT place, text, cardinality(a.ids && b.ids) AS matches
FROM postings a, postings b, unnest(a.ids && b.ids) AS hit
     JOIN listing ON id = hit
WHERE a.word = :'a' AND b.word = :'b'
ORDER BY hit LIMIT 5;

\echo
\echo '== OR: lines with either word'
SELECT place, text, cardinality(a.ids || b.ids) AS matches
FROM postings a, postings b, unnest(sliceset_page(a.ids || b.ids, 5)) AS hit
     JOIN listing ON id = hit
WHERE a.word = :'a' AND b.word = :'b'
ORDER BY hit;

\echo
\echo '== contains: whether these lines have the word'
SELECT id, place, text, ids @> id AS contains
FROM postings, listing
WHERE word = :'a' AND id IN (:member, :after_member)
ORDER BY id;

\echo
\echo '== nth: the line halfway through the set'
SELECT id, place, text
FROM postings JOIN listing ON id = nth(ids, :middle)
WHERE word = :'a';

\echo
\echo '== next_geq: the first line with the word at or after an id'
SELECT next_geq(ids, :after_member), place, text
FROM postings LEFT JOIN listing ON id = next_geq(ids, :after_member)
WHERE word = :'a';

\echo
\echo '== slicing_facets: one call keeps sets in step with the table'
CREATE EXTENSION slicing_facets;
SELECT slicing_facets.add('lines',
    '{"file": "file", "word": "string_to_array(words, '' '')"}');

\echo
\echo '== facets: the commonest files and words among the lines with the word'
SELECT * FROM slicing_facets.counts('lines', jsonb_build_object('word', :'a'::text), top => 4);
