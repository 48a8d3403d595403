-- Turns the lines on psql's standard input into one posting set per word.

CREATE EXTENSION slicing;

CREATE TABLE lines (
    id uint4 PRIMARY KEY,
    file text NOT NULL,
    line integer NOT NULL,
    text text NOT NULL,
    words text NOT NULL
);
\copy lines FROM pstdin

\echo
\echo '== One set of line ids for each word'
\set ECHO queries
\timing on
CREATE TABLE postings AS
SELECT word, sliceset_agg(id) AS ids
FROM lines, string_to_table(words, ' ') AS word
GROUP BY word;
\timing off
\set ECHO none

ALTER TABLE postings ADD PRIMARY KEY (word);
ANALYZE lines, postings;
