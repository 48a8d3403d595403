/*
 * The event triggers, for changes that the other triggers do not see.
 *
 * They build the sets when a restore brings the triggers, follow partitions,
 * and delete what dropped tables had. Each query compares the manifest with the
 * catalog, so all that is left to mark as stale here is what could be undone
 * without a trace, such as disabling a trigger.
 */
#include "facets/calls.h"

#include "access/htup_details.h"
#include "access/relation.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_trigger.h"
#include "commands/event_trigger.h"
#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "facets/partitions.h"
#include "facets/setup.h"
#include "facets/table/dependencies.h"
#include "facets/upkeep/fold.h"
#include "facets/upkeep/queue.h"

static const char trigger_was_off[] =
	"A trigger that keeps them current was disabled, replaced or dropped.";

static SysScanDesc
scan_catalog(Relation catalog, Oid index, AttrNumber column, Oid oid,
			 Snapshot snapshot)
{
	ScanKeyData key;

	ScanKeyInit(&key, column, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(oid));
	return systable_beginscan(catalog, index, true, snapshot, 1, &key);
}

/* Finds a trigger of ours by its own OID or by its table's. Returns its table,
 * or InvalidOid. */
static Oid
find_trigger(AttrNumber column, Oid oid, TriggerRole role, Snapshot snapshot)
{
	Relation catalog = table_open(TriggerRelationId, AccessShareLock);
	SysScanDesc scan =
		scan_catalog(catalog,
					 column == Anum_pg_trigger_oid ? TriggerOidIndexId
												   : TriggerRelidNameIndexId,
					 column, oid, snapshot);
	Oid table = InvalidOid;

	for (HeapTuple tuple; (tuple = systable_getnext(scan)) != NULL;)
		if (((Form_pg_trigger) GETSTRUCT(tuple))->tgfoid ==
			objects()->trigger_functions[role])
			table = ((Form_pg_trigger) GETSTRUCT(tuple))->tgrelid;
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return table;
}

static bool
is_declared_on(Oid relation, Snapshot snapshot)
{
	return OidIsValid(find_trigger(Anum_pg_trigger_tgrelid, relation,
								   TRIGGER_OF_FIELDS, snapshot));
}

/* NULL if the relation has no facets. The lock is not kept. */
static const Source *
declared_source(Oid relation)
{
	Relation opened = is_declared_on(relation, NULL)
						  ? try_relation_open(relation, AccessShareLock)
						  : NULL;

	if (opened == NULL)
		return NULL;

	const Source *source = source_of(opened);

	relation_close(opened, AccessShareLock);
	return OidIsValid(source->root) ? source : NULL;
}

static bool
changes_storage(Node *statement)
{
	ListCell *cell;

	if (!IsA(statement, AlterTableStmt))
		return false;
	foreach (cell, ((AlterTableStmt *) statement)->cmds)
	{
		AlterTableType change = ((AlterTableCmd *) lfirst(cell))->subtype;

		if (change == AT_AttachPartition || change == AT_DetachPartition ||
			change == AT_DetachPartitionFinalize || change == AT_SetLogged ||
			change == AT_SetUnLogged)
			return true;
	}
	return false;
}

static bool
may_disable_trigger(Node *statement)
{
	return IsA(statement, AlterTableStmt) ||
		   (IsA(statement, CreateTrigStmt) &&
			((CreateTrigStmt *) statement)->replace);
}

#if PG_VERSION_NUM >= 170000
/* The change reaches down from a parent, which may have no facets itself. */
static void
after_new_expression(Oid parent, const char *column_name)
{
	ListCell *cell;

	foreach (cell, find_all_inheritors(parent, NoLock, NULL))
	{
		const Source *source = declared_source(lfirst_oid(cell));
		AttrNumber column = get_attnum(lfirst_oid(cell), column_name);
		bool is_used = source != NULL && column == source->key;

		for (int i = 0; source != NULL && i < source->field_count; i++)
			is_used |=
				bms_is_member(column - FirstLowInvalidHeapAttributeNumber,
							  source->fields[i].columns);
		if (is_used)
			mark_if_built(
				source->root,
				"A generated column that they use has a new expression.");
	}
}
#endif

static void
find_new_expressions(Oid relation, Node *statement)
{
#if PG_VERSION_NUM >= 170000
	ListCell *cell;

	if (IsA(statement, AlterTableStmt))
		foreach (cell, ((AlterTableStmt *) statement)->cmds)
			if (((AlterTableCmd *) lfirst(cell))->subtype == AT_SetExpression)
				after_new_expression(relation,
									 ((AlterTableCmd *) lfirst(cell))->name);
#endif
}

static void
after_change_to_table(Oid relation, Node *statement)
{
	const Source *source = declared_source(relation);

	find_new_expressions(relation, statement);
	if (source == NULL)
		return;

	Manifest *manifest = manifest_read(source->root, push_latest_snapshot());

	PopActiveSnapshot();
	if (manifest == NULL)
	{
		/* A restore has brought both triggers, in either order. */
		if (relation == source->root && source->always_fires[TRIGGER_OF_ROWS])
			rebuild(relation);
		return;
	}
	if (!source->always_fires[TRIGGER_OF_ROWS] ||
		(may_disable_trigger(statement) &&
		 source->trigger_names[TRIGGER_OF_TRUNCATE] != NULL &&
		 !source->always_fires[TRIGGER_OF_TRUNCATE]))
		mark_if_built(source->root, trigger_was_off);
	if (changes_storage(statement) || !is_recorded_member(manifest, relation))
		follow_partitions(source->root);
}

static void
after_new_trigger(Oid trigger, Node *statement)
{
	for (int role = 0; role < TRIGGER_ROLE_COUNT; role++)
	{
		Oid table = find_trigger(Anum_pg_trigger_oid, trigger, role, NULL);

		if (!OidIsValid(table))
			continue;

		/* The right to make triggers is not enough, since expressions run as
		 * the owner. */
		require_ownership(table);
		if (role == TRIGGER_OF_FIELDS)
			mark_if_built(table,
						  "The trigger that declares them was replaced.");
	}
	if (IsA(statement, CreateTrigStmt))
		after_change_to_table(
			RangeVarGetRelid(((CreateTrigStmt *) statement)->relation, NoLock,
							 true),
			statement);
}

/* The server's dependencies miss built-in objects, and calls from a string. */
static void
mark_users_of(Oid catalog, Oid object)
{
	List *tables = tables_with_manifests(push_latest_snapshot());
	ListCell *cell;

	PopActiveSnapshot();
	foreach (cell, tables)
	{
		const Source *source = declared_source(lfirst_oid(cell));

		if (source != NULL && depends_on(source, catalog, object))
			mark_if_built(source->root,
						  "A function or a text search configuration that a "
						  "field uses has changed.");
	}
}

static _Noreturn void
refuse_refresh(void)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("stored facets cannot be refreshed"),
			errhint("Call slicing_facets.verify with repair => true."));
}

/* The stores are materialized views only in name; see their script. */
SQL_FUNCTION(slicing_facets_refuse_refresh)
{
	refuse_refresh();
}

/* WITH NO DATA would get round that function. */
static void
after_refresh(Oid view)
{
	for (int store = 0; store < STORE_COUNT; store++)
		if (view == objects()->stores[store])
			refuse_refresh();
}

/* Runs a query of the event's objects, and leaves SPI connected. NULL if there
 * is nothing to do. */
static SPITupleTable *
objects_of_event(FunctionCallInfo fcinfo, const char *query)
{
	if (!CALLED_AS_EVENT_TRIGGER(fcinfo))
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("this function can only be called as an event trigger"));
	if (is_changing_triggers || IsBinaryUpgrade || !objects_exist())
		return NULL;
	SPI_connect();
	if (SPI_execute(query, false, 0) != SPI_OK_SELECT)
		elog(ERROR, "could not list the objects of an event");
	return SPI_tuptable;
}

static Oid
oid_in(const SPITupleTable *rows, uint64 row, int column)
{
	bool is_null;

	return DatumGetObjectId(
		SPI_getbinval(rows->vals[row], rows->tupdesc, column, &is_null));
}

SQL_FUNCTION(slicing_facets_after_command)
{
	SPITupleTable *rows =
		objects_of_event(fcinfo, "SELECT classid, objid FROM "
								 "pg_catalog.pg_event_trigger_ddl_commands()");

	if (rows == NULL)
		PG_RETURN_VOID();

	Node *statement = ((EventTriggerData *) fcinfo->context)->parsetree;

	for (uint64 row = 0; row < rows->numvals; row++)
	{
		Oid catalog = oid_in(rows, row, 1);

		if (IsA(statement, RefreshMatViewStmt))
			after_refresh(oid_in(rows, row, 2));
		else if (catalog == RelationRelationId)
			after_change_to_table(oid_in(rows, row, 2), statement);
		else if (catalog == TriggerRelationId)
			after_new_trigger(oid_in(rows, row, 2), statement);
		else if (escapes_fingerprint(statement))
			mark_users_of(catalog, oid_in(rows, row, 2));
	}
	SPI_finish();
	PG_RETURN_VOID();
}

static void
after_dropped_trigger(const char *schema, const char *table_name)
{
	Oid relation =
		schema == NULL
			? InvalidOid
			: get_relname_relid(table_name, get_namespace_oid(schema, true));

	const Source *source = declared_source(relation);

	if (source != NULL && (!source->always_fires[TRIGGER_OF_ROWS] ||
						   (get_rel_relkind(relation) == RELKIND_RELATION &&
							!source->always_fires[TRIGGER_OF_TRUNCATE])))
		mark_if_built(source->root, trigger_was_off);
}

static void
forget_if_undeclared(Oid table)
{
	if (!lock_folding(table, LOCK_OF_FOLD, false))
		return;

	Snapshot latest = push_latest_snapshot();

	if (!is_declared_on(table, latest))
		forget_sets(table, latest);
	PopActiveSnapshot();
}

static bool
has_lost_partition(Oid table, const List *dropped)
{
	Manifest *manifest = manifest_read(table, push_latest_snapshot());
	ListCell *cell;

	PopActiveSnapshot();
	foreach (cell, dropped)
		if (manifest != NULL && is_recorded_member(manifest, lfirst_oid(cell)))
			return true;
	return false;
}

static void
after_dropped_relations(const List *dropped)
{
	List *tables = tables_with_manifests(push_latest_snapshot());
	ListCell *cell;

	PopActiveSnapshot();
	foreach (cell, tables)
	{
		Oid table = lfirst_oid(cell);

		InvalidateCatalogSnapshot();
		if (!is_declared_on(table, NULL))
			forget_if_undeclared(table);
		else if (get_rel_relkind(table) == RELKIND_PARTITIONED_TABLE &&
				 has_lost_partition(table, dropped))
			follow_partitions(table);
	}
}

SQL_FUNCTION(slicing_facets_after_drop)
{
	SPITupleTable *rows = objects_of_event(
		fcinfo, "SELECT classid, address_names[1], address_names[2], objid "
				"FROM pg_catalog.pg_event_trigger_dropped_objects()");
	List *dropped = NIL;
	bool has_triggers = false;

	if (rows == NULL)
		PG_RETURN_VOID();
	for (uint64 row = 0; row < rows->numvals; row++)
		if (oid_in(rows, row, 1) == RelationRelationId)
			dropped = lappend_oid(dropped, oid_in(rows, row, 4));
		else if (oid_in(rows, row, 1) == TriggerRelationId)
		{
			after_dropped_trigger(
				SPI_getvalue(rows->vals[row], rows->tupdesc, 2),
				SPI_getvalue(rows->vals[row], rows->tupdesc, 3));
			has_triggers = true;
		}
	if (has_triggers)
		after_dropped_relations(dropped);
	SPI_finish();
	PG_RETURN_VOID();
}
