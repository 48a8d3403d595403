-- Audiences and retention from events. See docs/example-audiences.md.
CREATE EXTENSION IF NOT EXISTS slicing;
CREATE SCHEMA audiences;
SET search_path = audiences, public;

CREATE TABLE events (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind    text NOT NULL,
    day     date NOT NULL,
    user_id bigint NOT NULL CHECK (user_id BETWEEN 0 AND 4294967295)
);
CREATE INDEX ON events (kind, day, user_id);

-- Who did what on which day, a set for each range of 2^20 users.
CREATE TABLE audience_sets (
    kind  text,
    day   date,
    part  integer,
    users sliceset NOT NULL,
    PRIMARY KEY (kind, day, part)
);

-- A user may have many such events, so a writer cannot tell whether the user
-- joins or leaves the set. It only appends whom to look at again.
CREATE TABLE audience_changes (LIKE audience_sets);
CREATE INDEX ON audience_changes (kind, day, part);

-- What queries read: the sets, with those users looked up in the events.
CREATE VIEW daily_users AS
SELECT kind, day, part,
       (stored - touched) || (SELECT sliceset_agg(user_id) FROM events e
                              WHERE e.kind = s.kind AND e.day = s.day
                                AND user_id <@ touched) AS users
FROM (SELECT kind, day, part, sliceset_union_agg(stored) AS stored,
             sliceset_union_agg(touched) AS touched
      FROM (SELECT kind, day, part, users AS stored, NULL AS touched
            FROM audience_sets
            UNION ALL
            SELECT kind, day, part, NULL, users FROM audience_changes) both_tables
      GROUP BY kind, day, part) s;

CREATE FUNCTION queue_users() RETURNS trigger
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        TRUNCATE audience_sets, audience_changes;
    ELSE
        INSERT INTO audience_changes
        SELECT kind, day, user_id >> 20, sliceset_agg(user_id)
        FROM changed_rows GROUP BY 1, 2, 3;
    END IF;
    RETURN NULL;
END
$$;

CREATE TRIGGER users_insert AFTER INSERT ON events
    REFERENCING NEW TABLE changed_rows EXECUTE FUNCTION queue_users();
CREATE TRIGGER users_update_old AFTER UPDATE ON events
    REFERENCING OLD TABLE changed_rows EXECUTE FUNCTION queue_users();
CREATE TRIGGER users_update_new AFTER UPDATE ON events
    REFERENCING NEW TABLE changed_rows EXECUTE FUNCTION queue_users();
CREATE TRIGGER users_delete AFTER DELETE ON events
    REFERENCING OLD TABLE changed_rows EXECUTE FUNCTION queue_users();
CREATE TRIGGER users_truncate AFTER TRUNCATE ON events
    EXECUTE FUNCTION queue_users();

-- Stores what the view shows. Call it every few seconds. The view still sees
-- the changes that the same statement deletes.
CREATE PROCEDURE fold_changes()
BEGIN ATOMIC
    SELECT pg_advisory_xact_lock('audience_sets'::regclass::bigint);
    WITH taken AS (DELETE FROM audience_changes RETURNING kind, day, part)
    INSERT INTO audience_sets
    SELECT kind, day, part,
           (SELECT users FROM daily_users d
            WHERE (d.kind, d.day, d.part) = (t.kind, t.day, t.part))
    FROM (SELECT DISTINCT * FROM taken) t
    ON CONFLICT (kind, day, part) DO UPDATE SET users = excluded.users;
END;

-- The users with such an event from the first day to the last.
CREATE FUNCTION audience(event text, first date, last date)
RETURNS sliceset STABLE
RETURN (SELECT sliceset_union_agg(users) FROM daily_users
        WHERE kind = event AND day BETWEEN first AND last);

-- How many of a cohort had such an event in each week from a day on.
CREATE FUNCTION retention(cohort sliceset, event text, first date, weeks integer)
RETURNS TABLE (week integer, users bigint) STABLE
BEGIN ATOMIC
    WITH once AS MATERIALIZED (SELECT cohort AS members)
    SELECT week, cardinality(members && audience(event, first + 7 * week,
                                                 first + 7 * week + 6))
    FROM once, generate_series(0, weeks - 1) week;
END;

-- The users with such an event on at least so many days of a span. A user is in
-- one range only, so each row that has the user is another day.
CREATE FUNCTION regulars(event text, first date, last date, days integer)
RETURNS sliceset STABLE
RETURN (SELECT sliceset_at_least_agg(users, days) FROM daily_users
        WHERE kind = event AND day BETWEEN first AND last);

-- How many users had such an event on each number of days.
CREATE FUNCTION active_days(event text, first date, last date)
RETURNS TABLE (days integer, users bigint) STABLE
BEGIN ATOMIC
    SELECT times, cardinality(members)
    FROM sliceset_frequencies(ARRAY(
        SELECT users FROM daily_users
        WHERE kind = event AND day BETWEEN first AND last));
END;

-- Two halves of a cohort, at random. The same cohort and seed give the same two.
CREATE FUNCTION ab_split(cohort sliceset, seed bigint)
RETURNS TABLE (arm text, users sliceset) IMMUTABLE
BEGIN ATOMIC
    WITH once AS MATERIALIZED (SELECT cohort AS members)
    SELECT arms.*
    FROM once, sliceset_sample(members, cardinality(members) / 2, seed) a,
         LATERAL (VALUES ('A', a), ('B', members - a)) arms;
END;

-- Sample rows and questions.
INSERT INTO events (kind, day, user_id)
SELECT CASE WHEN age = 0 THEN 'signup' WHEN (n + age) % 9 = 0 THEN 'purchase'
            ELSE 'visit' END,
       date '2025-01-06' + n % 14 + age, n
FROM generate_series(1, 3000) n, generate_series(0, n * 7 % 31, 1 + n % 4) age;
CALL fold_changes();
ANALYZE events, audience_sets;

SELECT cardinality(audience('visit', '2025-01-06', '2025-01-19')
                   - audience('purchase', '2025-01-06', '2025-01-19')) AS only_looked;
SELECT * FROM retention(audience('signup', '2025-01-06', '2025-01-12'),
                        'visit', '2025-01-13', 4);
SELECT * FROM active_days('visit', '2025-01-13', '2025-01-19');
