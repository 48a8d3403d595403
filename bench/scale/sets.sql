-- Eight patterns for one range of 2^20 users, and what is known about them.
--
-- A user has an activity p = random()^4, and is in a pattern with probability
-- p / 20, which gives one user in 100. On day d, range r takes the pattern
-- (r + d) % 8. So the users' masks of patterns give every answer in plain SQL.

SELECT setseed(0.5);
CREATE TABLE users AS
SELECT id, (SELECT sum((random() < p / 20)::integer << pattern)::integer
	FROM generate_series(0, 7) AS pattern) AS mask
FROM (SELECT id, random() ^ 4 AS p FROM generate_series(0, 1048575) AS id) AS activities;

CREATE TABLE patterns AS
SELECT pattern, sliceset_agg(id) AS users
FROM users, generate_series(0, 7) AS pattern
WHERE mask > 0 AND mask >> pattern & 1 = 1 GROUP BY pattern;

CREATE TABLE masks AS SELECT mask, count(*) AS users FROM users GROUP BY mask;

-- How many users of the first ranges were active on k of the days 0 to days - 1.
CREATE FUNCTION known_count(ranges integer, days integer, k integer) RETURNS numeric
LANGUAGE plpgsql AS $$
BEGIN
	RETURN (SELECT sum(users) FROM masks, generate_series(0, ranges - 1) AS part
		WHERE bit_count((mask * 257 >> part % 8 & (1 << days) - 1)::bit(8)) >= k);
END $$;

CREATE TABLE parts (part integer);
INSERT INTO parts SELECT generate_series(0, 4095);
