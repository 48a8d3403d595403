-- Sets of row ids that follow a table through every write. Included by
-- search.sql and facets.sql, which first define
--
--   postings_of(row) RETURNS TABLE (field text, value text)
--
-- to give a row's distinct, non-NULL keys. The table has a primary key named id.

-- Each set covers one range of 2^20 ids, so none exceeds about 128 kB.
CREATE TABLE posting_sets (
    field text,
    value text,
    part  integer,
    ids   sliceset NOT NULL,
    PRIMARY KEY (field, value, part)
);

-- Writers only append here, so they never wait for one another. A row lists
-- the ids that joined or left a set, and such flips add up in any order.
CREATE TABLE posting_changes (LIKE posting_sets);
CREATE INDEX ON posting_changes (field, value, part);

-- What queries read: the sets with the waiting changes applied.
CREATE VIEW postings AS
SELECT field, value, part,
       coalesce(ids # (SELECT sliceset_xor_agg(c.ids) FROM posting_changes c
                       WHERE (c.field, c.value, c.part) = (s.field, s.value, s.part)
                       HAVING count(*) > 0),
                ids) AS ids
FROM posting_sets s
UNION ALL
SELECT field, value, part, sliceset_xor_agg(ids)
FROM posting_changes c
WHERE NOT EXISTS (SELECT FROM posting_sets s
                  WHERE (s.field, s.value, s.part) = (c.field, c.value, c.part))
GROUP BY field, value, part;

CREATE FUNCTION queue_postings() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        TRUNCATE posting_sets, posting_changes;
    ELSIF TG_OP = 'UPDATE' THEN
        -- A key that the row keeps comes twice, and needs no change.
        INSERT INTO posting_changes
        SELECT field, value, id >> 20, sliceset_agg(id)
        FROM (SELECT p.field, p.value, r.id
              FROM (TABLE old_rows UNION ALL TABLE changed_rows) r, postings_of(r) p
              GROUP BY 1, 2, 3 HAVING count(*) = 1) flips
        GROUP BY 1, 2, 3;
    ELSE
        INSERT INTO posting_changes
        SELECT p.field, p.value, r.id >> 20, sliceset_agg(r.id)
        FROM changed_rows r, postings_of(r) p
        GROUP BY 1, 2, 3;
    END IF;
    RETURN NULL;
END
$$;

-- Attaches the triggers to an empty table.
CREATE PROCEDURE keep_postings(source regclass)
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    EXECUTE format($triggers$
        CREATE TRIGGER postings_insert AFTER INSERT ON %1$s
            REFERENCING NEW TABLE changed_rows EXECUTE FUNCTION queue_postings();
        CREATE TRIGGER postings_update AFTER UPDATE ON %1$s
            REFERENCING OLD TABLE old_rows NEW TABLE changed_rows
            EXECUTE FUNCTION queue_postings();
        CREATE TRIGGER postings_delete AFTER DELETE ON %1$s
            REFERENCING OLD TABLE changed_rows EXECUTE FUNCTION queue_postings();
        CREATE TRIGGER postings_truncate AFTER TRUNCATE ON %1$s
            EXECUTE FUNCTION queue_postings()$triggers$, source);
END
$$;

-- Moves the waiting changes into the sets, and so rewrites each set once for
-- many writes. Call it every few seconds. It changes no answer.
CREATE PROCEDURE fold_changes()
BEGIN ATOMIC
    SELECT pg_advisory_xact_lock('posting_sets'::regclass::bigint);
    WITH taken AS (DELETE FROM posting_changes RETURNING *)
    INSERT INTO posting_sets AS s
    SELECT field, value, part, sliceset_xor_agg(ids) FROM taken GROUP BY 1, 2, 3
    ON CONFLICT (field, value, part) DO UPDATE SET ids = s.ids # excluded.ids;
END;
