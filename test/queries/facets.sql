-- Random rows for the tests of slicing_facets, and plain queries as the reference.

CREATE TYPE item AS (id bigint, colour text, tags text[], price numeric, title text);

CREATE FUNCTION item_fields() RETURNS jsonb
RETURN '{"colour": "colour", "tag": "tags", "price": "price",
		 "word": "to_tsvector(''simple'', title)"}'::jsonb;

-- Dense keys, and far apart ones of both signs.
CREATE FUNCTION key_for(n bigint) RETURNS bigint
RETURN CASE WHEN n % 2000 < 1500 THEN n ELSE n * 999999999989 * (n % 2 * 2 - 1) END;

CREATE FUNCTION pick(n integer) RETURNS integer RETURN floor(n * random() * random());

CREATE FUNCTION item_for(id bigint) RETURNS item
RETURN ROW(id, nullif('c' || pick(6), 'c2'), (ARRAY['t' || pick(4), 't' || pick(4), NULL])[1:pick(5)],
	round(pick(9), pick(3)), 'w' || pick(3) || ' w' || pick(300))::item;

-- Raises an error unless counts and matching agree with the rows, in one snapshot.
CREATE FUNCTION check_facets(source regclass) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
	test record;
	is_exact boolean;
BEGIN
	FOR test IN VALUES
		('{}', 'true'),
		('{"colour": ["c0", null], "tag": {"not": "t1"}}',
			$c$coalesce(colour, 'c0') = 'c0' AND NOT tags && '{t1}'$c$),
		('{"tag": {"all": ["t0", "t1"]}, "price": {"min": 1, "max": 3.0}}',
			$c$tags @> '{t0,t1}' AND price BETWEEN 1 AND 3$c$),
		('{"word": "w40", "price": [0, 1.00]}', $c$title LIKE '% w40' AND price IN (0, 1)$c$)
	LOOP
		EXECUTE format($q$
			WITH passed AS (SELECT * FROM %s WHERE %s),
			plain AS (
				SELECT field, value, count(DISTINCT id)
				FROM passed, LATERAL (
					VALUES ('colour', colour), ('price', trim_scale(price)::text)
					UNION ALL SELECT 'tag', unnest(tags)
					UNION ALL SELECT 'word', string_to_table(title, ' ')) v (field, value)
				WHERE value IS NOT NULL GROUP BY 1, 2),
			ours AS (
				SELECT field,
					CASE field WHEN 'price' THEN trim_scale(value::numeric)::text ELSE value END, count
				FROM slicing_facets.counts($1, $2))
			SELECT NOT EXISTS (TABLE plain EXCEPT ALL TABLE ours)
				AND NOT EXISTS (TABLE ours EXCEPT ALL TABLE plain)
				AND slicing_facets.matching($1, $2)::bigint[] = ARRAY(SELECT id FROM passed ORDER BY 1)
			$q$, source, test.column2) INTO is_exact USING source, test.column1::jsonb;
		IF is_exact IS NOT TRUE THEN
			RAISE 'wrong answer for %', test.column1;
		END IF;
	END LOOP;
	RETURN 'exact';
END $$;

-- One random write. Conflicts between the writers' own rows are not of interest.
CREATE FUNCTION write_at_random(target regclass) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE format((ARRAY[
		'INSERT INTO %s SELECT * FROM item_for($1) ON CONFLICT (id)
			DO UPDATE SET colour = excluded.colour, tags = excluded.tags',
		'UPDATE %s SET (price, title) = (SELECT price, title FROM item_for(0)) WHERE id BETWEEN $1 AND $1 + 5',
		'UPDATE %s SET id = $2 WHERE id = $1',
		'DELETE FROM %s WHERE id = $1'])[1 + floor(4 * random())], target)
	USING key_for((3000 * random())::bigint), key_for((3000 * random())::bigint);
	IF random() < 0.1 THEN
		RAISE SQLSTATE 'UNDO0';
	END IF;
EXCEPTION WHEN unique_violation OR serialization_failure OR deadlock_detected OR SQLSTATE 'UNDO0' THEN
	RETURN;
END $$;
