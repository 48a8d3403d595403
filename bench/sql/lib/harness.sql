-- What every part of the benchmark uses. psql variables: work and passes.
--
-- A system whose name starts with "roaring" or "intarray" is left out where
-- that extension is not installed.

CREATE EXTENSION slicing;
CREATE SCHEMA bench;
CREATE EXTENSION dblink SCHEMA bench;

CREATE TABLE bench.settings AS
SELECT :'work'::text AS work_pattern, :'passes'::integer AS passes;

-- Lower values are better. A time has one of these connections:
--   first  it is the first query of a new connection
--   again  the query is repeated there, with no warm-up of another kind
--   warm   the same, once the allocator has stopped returning memory
CREATE TABLE bench.results (
	position serial,
	work text NOT NULL,
	system text NOT NULL,
	value double precision NOT NULL,
	unit text NOT NULL,
	connection text NOT NULL
);

-- intarray has a schema of its own, since its operators would otherwise take
-- the place of the built-in ones for integer[].
CREATE SCHEMA intarray;

DO $$
DECLARE
	peer record;
BEGIN
	FOR peer IN
		SELECT name, home, default_version
		FROM (VALUES ('roaringbitmap', 'public'), ('intarray', 'intarray'))
			AS peers (name, home)
		LEFT JOIN pg_available_extensions USING (name)
	LOOP
		IF peer.default_version IS NULL THEN
			RAISE NOTICE '% is not installed, and is left out', peer.name;
		ELSE
			EXECUTE format('CREATE EXTENSION %I SCHEMA %I', peer.name, peer.home);
		END IF;
	END LOOP;
END $$;

CREATE FUNCTION bench.has(system text) RETURNS boolean LANGUAGE sql
RETURN CASE
	WHEN system LIKE 'roaring%' THEN
		EXISTS (SELECT FROM pg_extension WHERE extname = 'roaringbitmap')
	WHEN system LIKE 'intarray%' THEN
		EXISTS (SELECT FROM pg_extension WHERE extname = 'intarray')
	ELSE true
END;

CREATE FUNCTION bench.wants(work text) RETURNS boolean LANGUAGE sql
RETURN work ~ (SELECT work_pattern FROM bench.settings);

CREATE PROCEDURE bench.record(
	work text, system text, value float8, unit text, connection text = 'first')
LANGUAGE plpgsql AS $$
BEGIN
	IF bench.wants(work) THEN
		INSERT INTO bench.results (work, system, value, unit, connection)
		VALUES (work, system, value, unit, connection);
		IF connection = 'first' THEN
			RAISE NOTICE '%: % % %', work, system, round(value::numeric, 3), unit;
		END IF;
	END IF;
END $$;

-- The size of a table with its TOAST table and indexes, if it exists.
CREATE PROCEDURE bench.record_size(work text, system text, table_name text)
LANGUAGE plpgsql AS $$
DECLARE
	bytes bigint := pg_total_relation_size(to_regclass(table_name));
BEGIN
	IF bytes IS NOT NULL THEN
		CALL bench.record(work, system, bytes / 1e6, 'MB');
	END IF;
END $$;

-- Runs a query that returns one value, and undoes whatever it wrote.
CREATE FUNCTION bench.time(query text, OUT seconds float8, OUT answer text)
LANGUAGE plpgsql AS $$
DECLARE
	started timestamptz := clock_timestamp();
BEGIN
	EXECUTE query INTO STRICT answer;
	seconds := extract(epoch FROM clock_timestamp() - started);
	RAISE SQLSTATE 'UNDO0';
EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
	RETURN;
END $$;

-- Opens a new connection to this server, with the settings that this one has made.
CREATE PROCEDURE bench.connect() LANGUAGE plpgsql AS $$
BEGIN
	PERFORM bench.dblink_connect(format('host=%L port=%s dbname=%L user=%L',
		current_setting('unix_socket_directories'), current_setting('port'),
		current_database(), current_user));
	PERFORM FROM pg_settings, bench.dblink(
		format('SELECT set_config(%L, %L, false)', name, setting)) AS done (value text)
	WHERE source = 'session' AND name NOT LIKE 'transaction%';
END $$;

-- A process takes a while to give its memory back, which would slow the next one.
CREATE PROCEDURE bench.disconnect() LANGUAGE plpgsql AS $$
DECLARE
	process text := (SELECT '/proc/' || pid
		FROM bench.dblink('SELECT pg_backend_pid()') AS own (pid integer));
BEGIN
	PERFORM bench.dblink_disconnect();
	WHILE (pg_stat_file(process, true)).size IS NOT NULL LOOP
		PERFORM pg_sleep(0.002);
	END LOOP;
END $$;

CREATE FUNCTION bench.time_there(query text, OUT seconds float8, OUT answer text)
LANGUAGE sql AS $$
	SELECT * FROM bench.dblink(format('SELECT * FROM bench.time(%L)', query))
		AS run (seconds float8, answer text)
$$;

-- One pass of a query, in a connection of its own. A long one is not repeated.
CREATE FUNCTION bench.pass(query text)
RETURNS TABLE (connection text, seconds float8, answer text) LANGUAGE plpgsql AS $$
BEGIN
	CALL bench.connect();
	SELECT 'first', * INTO connection, seconds, answer FROM bench.time_there(query);
	RETURN NEXT;
	IF seconds < 0.6 THEN
		RETURN QUERY SELECT 'again', * FROM bench.time_there(query);
	END IF;

	-- glibc hands freed memory back to the kernel until it has seen one large
	-- block freed. Then one more run gives the heap its size.
	PERFORM FROM bench.dblink($q$SELECT length(repeat('x', 30000000))$q$) AS done (n integer);
	PERFORM bench.time_there(query) WHERE seconds < 0.25;
	RETURN QUERY SELECT 'warm', * FROM bench.time_there(query);
	CALL bench.disconnect();
END $$;

-- Times one query for each system, given as system, query, system, query...
-- The passes are interleaved, every answer must be the same, and the median
-- time is divided by calls. unit is s, ms, us or ns.
CREATE PROCEDURE bench.compare(
	work text, calls bigint, unit text, VARIADIC queries text[])
LANGUAGE plpgsql AS $$
DECLARE
	scale float8 :=
		1000 ^ (array_position('{s,ms,us,ns}', unit) - 1) / calls;
	places integer[] := ARRAY(
		SELECT place FROM generate_series(1, cardinality(queries), 2) AS place
		WHERE bench.has(queries[place]) AND bench.wants(work));
	place integer;
	run record;
	expected text;
	timed_places integer[] := '{}';
	connections text[] := '{}';
	times float8[] := '{}';
BEGIN
	FOR pass IN 1 .. (SELECT passes FROM bench.settings) LOOP
		FOREACH place IN ARRAY places LOOP
			FOR run IN SELECT * FROM bench.pass(queries[place + 1]) LOOP
				expected := coalesce(expected, run.answer);
				IF run.answer IS NULL OR run.answer <> expected THEN
					RAISE EXCEPTION '%: % answers %, not %',
						work, queries[place], run.answer, expected;
				END IF;
				timed_places := timed_places || place;
				connections := connections || run.connection;
				times := times || run.seconds;
			END LOOP;
		END LOOP;
	END LOOP;

	FOR run IN
		SELECT queries[at] AS system, connection,
			percentile_cont(0.5) WITHIN GROUP (ORDER BY seconds) AS median
		FROM unnest(timed_places, connections, times) AS timed (at, connection, seconds)
		GROUP BY at, connection ORDER BY at
	LOOP
		CALL bench.record(work, run.system, run.median * scale, unit, run.connection);
	END LOOP;
END $$;
