\i sql/include/helpers.sql

-- A set of 3 MB, whose bytes are known without reading them from a table.
SET slicing.text_output = packed;
SELECT sliceset_agg(n * 7 + n * n % 5) AS set FROM generate_series(0::bigint, 3499999) AS n \gset

-- In a temporary table, no other session can keep VACUUM from a dead row.
CREATE TEMPORARY TABLE laid (s sliceset);
SELECT reltoastrelid::regclass AS toast, indexrelid::regclass AS toast_index
FROM pg_class JOIN pg_index ON indrelid = reltoastrelid WHERE oid = 'laid'::regclass \gset
SELECT md5(sliceset_send(:'set'::sliceset)) AS digest \gset

-- Reads it whole, through the window, backwards and in strides.
CREATE TEMPORARY VIEW readings AS
SELECT md5(sliceset_send(s)) = :'digest' AS is_whole,
	cardinality(s && '{0..30000000}') = 3500000 AND s = (s || '{0}') AS is_streamed,
	sliceset_page(s || '{0}', 3500000, descending => true) = s AS is_descended,
	cardinality(s && (SELECT sliceset_agg(n * 7 + n * n % 5)
		FROM generate_series(0::bigint, 3499999, 35001) AS n)) = 100 AS is_sampled
FROM laid;
CREATE FUNCTION pg_temp.entries_for_a_count(index regclass) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
	before bigint := pg_stat_get_xact_tuples_returned(index);
BEGIN
	PERFORM cardinality(s && '{1..30000000}') FROM laid;
	PERFORM sliceset_hash(s) FROM laid;
	RETURN pg_stat_get_xact_tuples_returned(index) - before;
END $$;

-- Written in one go, its 1,500 rows fill page after page, and the index is seldom asked.
INSERT INTO laid VALUES (:'set');
SELECT count(*) > 1500 AS is_long FROM :toast;
TABLE readings;
SELECT pg_temp.entries_for_a_count(:'toast_index') < 100 AS is_computed;

-- Only the server writes to a TOAST table, so it passes for a plain one meanwhile.
CREATE PROCEDURE pg_temp.pass_for(kind "char") LANGUAGE sql AS $$
	UPDATE pg_class SET relkind = kind
	WHERE oid = (SELECT reltoastrelid FROM pg_class WHERE oid = 'laid'::regclass)
$$;

-- Some rows lie elsewhere, and their places are empty.
SELECT ctid AS hole FROM :toast WHERE chunk_seq = 401 \gset
CALL pg_temp.pass_for('r');
WITH moved AS (DELETE FROM :toast WHERE chunk_seq IN (401, 1300) RETURNING *)
INSERT INTO :toast TABLE moved;
CALL pg_temp.pass_for('t');
VACUUM (INDEX_CLEANUP on) laid;
TABLE readings;

-- One place holds a row that looks right, but that the index does not know.
CALL pg_temp.pass_for('r');
UPDATE pg_index SET indisready = false WHERE indexrelid = :'toast_index'::regclass;
INSERT INTO :toast
SELECT chunk_id, chunk_seq, decode(repeat('55', length(chunk_data)), 'hex')
FROM :toast, generate_series(1, 8) WHERE chunk_seq = 401;
UPDATE pg_index SET indisready = true WHERE indexrelid = :'toast_index'::regclass;
CALL pg_temp.pass_for('t');
SELECT chunk_seq, get_byte(chunk_data, 0) FROM :toast WHERE ctid = :'hole';
TABLE readings;

-- Written into the holes that other values have left, it is read through the index.
TRUNCATE laid;
INSERT INTO laid SELECT sliceset_agg(3 * n) + copy
FROM generate_series(1000, 20000) AS n, generate_series(1, 40) AS copy GROUP BY copy ORDER BY copy;
INSERT INTO laid SELECT s FROM laid, generate_series(1, 9) AS copy ORDER BY copy, sliceset_min(s);
DELETE FROM laid WHERE sliceset_min(s) % 2 = 0;
VACUUM (INDEX_CLEANUP on) laid;
INSERT INTO laid VALUES (:'set');
DELETE FROM laid WHERE cardinality(s) < 3500000;
TABLE readings;
SELECT pg_temp.entries_for_a_count(:'toast_index') > 500 AS is_looked_up;
