\echo Use "CREATE EXTENSION slicing_facets CASCADE" to load this file. \quit

-- The extension is trusted, so this script runs as a superuser in a schema that
-- somebody else may control. That schema must not get to say what a type's name
-- means, so it leaves the path.
SELECT pg_catalog.set_config('search_path',
	pg_catalog.format('pg_catalog, %s, pg_temp', extnamespace::pg_catalog.regnamespace::pg_catalog.text), true)
FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'slicing'::pg_catalog.name;

-- Under a release that lacks the type, anybody could have taken its name.
DO $$
BEGIN
	IF (SELECT extversion FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'slicing')
		OPERATOR(pg_catalog.=) '1.0.0'
	THEN
		RAISE object_not_in_prerequisite_state
		USING MESSAGE = 'extension "slicing_facets" needs "slicing" 1.1.0 or later',
			HINT = 'Run ALTER EXTENSION slicing UPDATE first.';
	END IF;
END $$;

GRANT USAGE ON SCHEMA slicing_facets TO PUBLIC;

-- The stores, which only the library reads and writes. As materialized views
-- without data they are closed to every query and every write, left out of every
-- publication and dump, and yet logged, vacuumed and carried over by pg_upgrade.

CREATE FUNCTION slicing_facets.refuse_refresh() RETURNS bigint
	AS 'MODULE_PATHNAME', 'slicing_facets_refuse_refresh' LANGUAGE C;
COMMENT ON FUNCTION slicing_facets.refuse_refresh() IS
	'keeps REFRESH from emptying a store';

CREATE MATERIALIZED VIEW slicing_facets.manifests (source, serial, data) AS
SELECT slicing_facets.refuse_refresh(), 0::bigint, ''::bytea WITH NO DATA;
CREATE INDEX manifests_index ON slicing_facets.manifests (source, serial);
COMMENT ON MATERIALIZED VIEW slicing_facets.manifests IS
	'internal: the segments of each table';

CREATE MATERIALIZED VIEW slicing_facets.queue (source, writer, data) AS
SELECT slicing_facets.refuse_refresh(), 0::bigint, ''::bytea WITH NO DATA;
CREATE INDEX queue_index ON slicing_facets.queue (source, writer);
COMMENT ON MATERIALIZED VIEW slicing_facets.queue IS
	'internal: the keys of changed rows';

CREATE MATERIALIZED VIEW slicing_facets.blocks (source, segment, list, last_place, serial, data) AS
SELECT slicing_facets.refuse_refresh(), 0::bigint, 0::bigint, 0::bigint, 0::bigint, ''::bytea
WITH NO DATA;
CREATE INDEX blocks_index ON slicing_facets.blocks (source, segment, list, last_place, serial);
COMMENT ON MATERIALIZED VIEW slicing_facets.blocks IS
	'internal: the sets';

-- Sets do not compress, and a block fits in a page. Statistics would copy values.
-- Cutting off a file's empty end would make writers wait.
ALTER MATERIALIZED VIEW slicing_facets.manifests
	ALTER data SET STORAGE external, ALTER data SET STATISTICS 0,
	SET (vacuum_truncate = false, toast.vacuum_truncate = false);
ALTER MATERIALIZED VIEW slicing_facets.queue
	ALTER data SET STORAGE external, ALTER data SET STATISTICS 0,
	SET (vacuum_truncate = false, toast.vacuum_truncate = false);
ALTER MATERIALIZED VIEW slicing_facets.blocks
	ALTER data SET STORAGE plain, ALTER data SET STATISTICS 0,
	SET (vacuum_truncate = false);

CREATE UNLOGGED TABLE slicing_facets.survivors (source bigint, data bytea)
	WITH (vacuum_truncate = false);
CREATE INDEX survivors_index ON slicing_facets.survivors (source);
COMMENT ON TABLE slicing_facets.survivors IS
	'internal: the unlogged tables that have seen no crash';

-- Some releases of pg_dump lock every table of an extension.
GRANT SELECT ON slicing_facets.survivors TO PUBLIC;

-- Triggers

CREATE FUNCTION slicing_facets.declare_fields() RETURNS trigger
	AS 'MODULE_PATHNAME', 'slicing_facets_declare_fields' LANGUAGE C;
COMMENT ON FUNCTION slicing_facets.declare_fields() IS
	'marks the trigger that holds the key and the fields';

CREATE FUNCTION slicing_facets.follow_rows() RETURNS trigger
	AS 'MODULE_PATHNAME', 'slicing_facets_follow_rows' LANGUAGE C;
COMMENT ON FUNCTION slicing_facets.follow_rows() IS
	'notes the key of a changed row';

CREATE FUNCTION slicing_facets.follow_truncate() RETURNS trigger
	AS 'MODULE_PATHNAME', 'slicing_facets_follow_truncate' LANGUAGE C;
COMMENT ON FUNCTION slicing_facets.follow_truncate() IS
	'notes the keys of truncated rows';

CREATE FUNCTION slicing_facets.after_command() RETURNS event_trigger
	AS 'MODULE_PATHNAME', 'slicing_facets_after_command' LANGUAGE C;
COMMENT ON FUNCTION slicing_facets.after_command() IS
	'follows restores, partitions and changes to what fields use';

CREATE FUNCTION slicing_facets.after_drop() RETURNS event_trigger
	AS 'MODULE_PATHNAME', 'slicing_facets_after_drop' LANGUAGE C;
COMMENT ON FUNCTION slicing_facets.after_drop() IS
	'deletes the sets of dropped tables';

-- The interface

CREATE FUNCTION slicing_facets.add("table" regclass, fields jsonb, key text DEFAULT NULL)
	RETURNS void
	AS 'MODULE_PATHNAME', 'slicing_facets_add' LANGUAGE C COST 1000000;
COMMENT ON FUNCTION slicing_facets.add(regclass, jsonb, text) IS
	'gives a table fields, and keeps their sets current';

CREATE FUNCTION slicing_facets.remove("table" regclass, fields text[] DEFAULT NULL)
	RETURNS void
	AS 'MODULE_PATHNAME', 'slicing_facets_remove' LANGUAGE C COST 100000;
COMMENT ON FUNCTION slicing_facets.remove(regclass, text[]) IS
	'removes some fields of a table, or all';

-- These two are not safe in a parallel query, since a field's functions need not be.

CREATE FUNCTION slicing_facets.matching(
		"table" regclass, filter jsonb DEFAULT '{}', within sliceset64 DEFAULT NULL)
	RETURNS sliceset64
	AS 'MODULE_PATHNAME', 'slicing_facets_matching'
	LANGUAGE C STABLE COST 1000;
COMMENT ON FUNCTION slicing_facets.matching(regclass, jsonb, sliceset64) IS
	'keys of the rows that pass a filter';

CREATE FUNCTION slicing_facets.counts(
		"table" regclass, filter jsonb DEFAULT '{}', within sliceset64 DEFAULT NULL,
		fields text[] DEFAULT NULL, top bigint DEFAULT NULL, multi_select boolean DEFAULT false)
	RETURNS TABLE (field text, value text, count bigint)
	AS 'MODULE_PATHNAME', 'slicing_facets_counts'
	LANGUAGE C STABLE COST 10000 ROWS 100;
COMMENT ON FUNCTION slicing_facets.counts(regclass, jsonb, sliceset64, text[], bigint, boolean) IS
	'how many rows that pass a filter have each value';

CREATE FUNCTION slicing_facets.fold("table" regclass) RETURNS bigint
	AS 'MODULE_PATHNAME', 'slicing_facets_fold' LANGUAGE C STRICT COST 10000;
COMMENT ON FUNCTION slicing_facets.fold(regclass) IS
	'moves the queue into the sets, and returns how many keys it had';

CREATE FUNCTION slicing_facets.verify("table" regclass, repair boolean DEFAULT false)
	RETURNS TABLE (problem text, field text, value text, missing sliceset64, extra sliceset64)
	AS 'MODULE_PATHNAME', 'slicing_facets_verify' LANGUAGE C STRICT COST 1000000 ROWS 1;
COMMENT ON FUNCTION slicing_facets.verify(regclass, boolean) IS
	'lists where the sets differ from the rows';

CREATE FUNCTION slicing_facets.tables()
	RETURNS TABLE (table_name regclass, key text, fields text[], expressions text[],
		size bigint, backlog bigint, segments integer, problem text)
	AS 'MODULE_PATHNAME', 'slicing_facets_tables' LANGUAGE C COST 10000 ROWS 10;
COMMENT ON FUNCTION slicing_facets.tables() IS 'the rows of the view status';

CREATE VIEW slicing_facets.status AS SELECT * FROM slicing_facets.tables();
COMMENT ON VIEW slicing_facets.status IS
	'the fields, size and backlog of each table that the current role may read';
GRANT SELECT ON slicing_facets.status TO PUBLIC;

-- They fire always, so also in a session that acts as a replica.

CREATE EVENT TRIGGER slicing_facets_after_command ON ddl_command_end
	WHEN TAG IN ('ALTER TABLE', 'CREATE TABLE', 'CREATE SCHEMA', 'CREATE TRIGGER', 'CREATE FUNCTION',
		'ALTER TEXT SEARCH CONFIGURATION', 'ALTER TEXT SEARCH DICTIONARY',
		'REFRESH MATERIALIZED VIEW')
	EXECUTE FUNCTION slicing_facets.after_command();
ALTER EVENT TRIGGER slicing_facets_after_command ENABLE ALWAYS;

CREATE EVENT TRIGGER slicing_facets_after_drop ON sql_drop
	EXECUTE FUNCTION slicing_facets.after_drop();
ALTER EVENT TRIGGER slicing_facets_after_drop ENABLE ALWAYS;
