-- The extension's names over sorted arrays, for a database that lacks it. The
-- same text of a query then gives the reference answer. PL/pgSQL keeps the
-- planner from seeing into the functions, as it cannot see into C.

CREATE DOMAIN sliceset AS bigint[];

CREATE PROCEDURE define(signature text, result text, body text, nulls text = 'STRICT')
LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE format('CREATE FUNCTION %s RETURNS %s LANGUAGE plpgsql IMMUTABLE %s '
		'SET search_path = public AS %L',
		signature, result, nulls, format('BEGIN RETURN (%s); END', body));
END $$;

CREATE FUNCTION members(s bigint[]) RETURNS SETOF bigint
LANGUAGE sql IMMUTABLE AS 'SELECT unnest(s)';

DO $$
DECLARE
	name text;
	operator text;
	rows text;
BEGIN
	FOR name, operator, rows IN VALUES
		('intersect', '&&', 'SELECT unnest(a) INTERSECT SELECT unnest(b)'),
		('union', '||', 'SELECT unnest(a) UNION SELECT unnest(b)'),
		('except', '-', 'SELECT unnest(a) EXCEPT SELECT unnest(b)'),
		('xor', '#', 'SELECT m FROM unnest(array_cat(a, b)) m GROUP BY m HAVING count(*) = 1')
	LOOP
		CALL define(format('sliceset_%s(a sliceset, b sliceset)', name), 'sliceset',
			format('ARRAY(%s ORDER BY 1)', rows));
		CALL define(format('sliceset_%s_count(a sliceset, b sliceset)', name), 'bigint',
			format('SELECT count(*) FROM (%s) AS members', rows));
		EXECUTE format('CREATE OPERATOR %s (LEFTARG = sliceset, RIGHTARG = sliceset, '
			'FUNCTION = sliceset_%s)', operator, name);
	END LOOP;
END $$;

CALL define('sliceset_overlaps(a sliceset, b sliceset)', 'boolean', 'arrayoverlap(a, b)');
CALL define('sliceset_contains(a sliceset, b sliceset)', 'boolean', 'arraycontains(a, b)');
CALL define('sliceset_contained(a sliceset, b sliceset)', 'boolean', 'arraycontains(b, a)');
CALL define('sliceset_contains(s sliceset, x integer)', 'boolean', 'x = ANY (s)');
CALL define('sliceset_contained(x integer, s sliceset)', 'boolean', 'x = ANY (s)');
CREATE OPERATOR &&& (LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_overlaps);
CREATE OPERATOR @> (LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_contains);
CREATE OPERATOR <@ (LEFTARG = sliceset, RIGHTARG = sliceset, FUNCTION = sliceset_contained);
CREATE OPERATOR @> (LEFTARG = sliceset, RIGHTARG = integer, FUNCTION = sliceset_contains);
CREATE OPERATOR <@ (LEFTARG = integer, RIGHTARG = sliceset, FUNCTION = sliceset_contained);

CALL define('cardinality(s sliceset)', 'bigint', 'coalesce(array_length(s, 1), 0)');
CALL define('sliceset_is_empty(s sliceset)', 'boolean', 's[1] IS NULL');
CALL define('sliceset_to_boolean(s sliceset)', 'boolean', 's[1] IS NOT NULL');
CALL define('sliceset_min(s sliceset)', 'bigint', 'SELECT min(m) FROM members(s) m');
CALL define('sliceset_max(s sliceset)', 'bigint', 'SELECT max(m) FROM members(s) m');
CALL define('nth(s sliceset, n bigint)', 'bigint', 's[n]');
CALL define('sliceset_rank(s sliceset, x bigint)', 'bigint',
	'SELECT count(*) FROM members(s) m WHERE m <= x');
CALL define('next_geq(s sliceset, x bigint)', 'bigint',
	'SELECT min(m) FROM members(s) m WHERE m >= x');
CALL define('prev_leq(s sliceset, x bigint)', 'bigint',
	'SELECT max(m) FROM members(s) m WHERE m <= x');
CALL define('sliceset_page(s sliceset, size bigint, skip bigint = 0, start bigint = NULL,
		descending boolean = false)', 'sliceset', $$
	SELECT ARRAY(SELECT m FROM (
		SELECT m FROM members(s) m
		WHERE start IS NULL OR CASE WHEN descending THEN m <= start ELSE m >= start END
		ORDER BY CASE WHEN descending THEN -m ELSE m END OFFSET skip LIMIT size) page ORDER BY m)
	WHERE s IS NOT NULL AND size IS NOT NULL$$, 'CALLED ON NULL INPUT');

CALL define('sliceset_add(s sliceset, x integer)', 'sliceset',
	'ARRAY(SELECT unnest(s) UNION SELECT x ORDER BY 1)');
CREATE AGGREGATE sliceset_agg(integer) (SFUNC = sliceset_add, STYPE = sliceset, INITCOND = '{}');
CREATE AGGREGATE sliceset_union_agg(sliceset) (
	SFUNC = sliceset_union, STYPE = sliceset, INITCOND = '{}');
CREATE AGGREGATE sliceset_xor_agg(sliceset) (
	SFUNC = sliceset_xor, STYPE = sliceset, INITCOND = '{}');
CREATE AGGREGATE sliceset_intersect_agg(sliceset) (SFUNC = sliceset_intersect, STYPE = sliceset);
