\set ECHO none
-- Helpers for the regression scripts. They are temporary, so they end with the
-- script that includes them.
\pset null NULL

-- The one value that a query returns, or its error.
CREATE FUNCTION pg_temp.try(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	answer text;
	detail text;
	hint text;
BEGIN
	EXECUTE query INTO STRICT answer;
	RETURN answer;
EXCEPTION WHEN OTHERS OR query_canceled THEN
	GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
	RETURN concat_ws(E'\n',
		SQLSTATE || ' ' || SQLERRM, nullif(detail, ''), nullif(hint, ''));
END $$;

-- The top node of a query's plan.
CREATE FUNCTION pg_temp.plan(query text, options text DEFAULT 'VERBOSE')
RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
	plans jsonb;
BEGIN
	EXECUTE format('EXPLAIN (%s, FORMAT JSON) %s', options, query) INTO plans;
	RETURN plans -> 0 -> 'Plan';
END $$;

CREATE FUNCTION pg_temp.plan_has(query text, node_type text)
RETURNS boolean LANGUAGE sql AS $$
	SELECT jsonb_path_query_array(pg_temp.plan(query), 'strict $.**."Node Type"')
		? node_type
$$;

-- How many buffers a query touches, once the catalogs are warm.
CREATE FUNCTION pg_temp.buffers(query text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
	plan jsonb;
BEGIN
	EXECUTE query;
	plan := pg_temp.plan(query, 'ANALYZE, BUFFERS');
	RETURN (plan -> 'Shared Hit Blocks')::bigint
		+ (plan -> 'Shared Read Blocks')::bigint;
END $$;

CREATE FUNCTION pg_temp.memory() RETURNS bigint LANGUAGE sql AS $$
	SELECT sum(total_bytes)::bigint FROM pg_backend_memory_contexts
$$;
\set ECHO all
