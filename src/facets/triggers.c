/* The triggers on a table with facets. They only note keys; see
 * upkeep/pending.h. */
#include "pg/base/compat.h"

#include "access/htup_details.h"
#include "commands/trigger.h"
#include "executor/executor.h"
#include "utils/datum.h"
#include "utils/syscache.h"

#include "facets/base/sandbox.h"
#include "facets/table/rows.h"
#include "facets/upkeep/pending.h"
#include "facets/upkeep/queue.h"

/* Kept for a statement. */
typedef struct Follower
{
	Source *source;
	List *expressions;
	ExprContext *row_context;
	bool has_seen_null_key;
} Follower;

static TriggerData *
trigger_of_call(FunctionCallInfo fcinfo)
{
	if (!CALLED_AS_TRIGGER(fcinfo))
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("this function can only be called as a trigger"));
	return (TriggerData *) fcinfo->context;
}

static bool
changes_an_input(const Source *source, TupleTableSlot *old, TupleTableSlot *new)
{
	for (int member = -1;
		 (member = bms_next_member(source->inputs, member)) >= 0;)
	{
		AttrNumber number = member + FirstLowInvalidHeapAttributeNumber;

		if (number <= 0)
			return true;

		Form_pg_attribute column =
			TupleDescAttr(old->tts_tupleDescriptor, number - 1);
		bool was_null;
		bool is_null;
		Datum before = slot_getattr(old, number, &was_null);
		Datum after = slot_getattr(new, number, &is_null);

		if (was_null != is_null ||
			(!is_null &&
			 !datumIsEqual(before, after, column->attbyval, column->attlen)))
			return true;
	}
	return false;
}

static void
note_key(Follower *follower, TupleTableSlot *row)
{
	bool is_null;
	Datum key = slot_getattr(row, follower->source->key, &is_null);

	if (!is_null)
		pending_add(follower->source->root,
					key_of_datum(follower->source, key));
	else if (!follower->has_seen_null_key)
		mark_stale(follower->source->root, "A row has had no key.");
	follower->has_seen_null_key |= is_null;
}

static Oid
owner_of(Oid table)
{
	HeapTuple tuple = SearchSysCache1(RELOID, ObjectIdGetDatum(table));

	if (tuple == NULL)
		elog(ERROR, "could not find relation %u", table);

	Oid owner = ((Form_pg_class) GETSTRUCT(tuple))->relowner;

	ReleaseSysCache(tuple);
	return owner;
}

static void
prepare_expressions(Follower *follower, MemoryContext memory)
{
	MemoryContext outer = MemoryContextSwitchTo(memory);
	Source *source = follower->source;

	for (int i = 0; i < source->field_count; i++)
		if (!IsA(source->fields[i].expression, Var))
			follower->expressions = lappend(
				follower->expressions,
				ExecInitExpr(field_plan(source, &source->fields[i]), NULL));
	follower->row_context = CreateStandaloneExprContext();
	MemoryContextSwitchTo(outer);
}

/*
 * The values are not needed yet. But as with an index, a row for which an
 * expression fails must fail its writer, and not every reader after it.
 * Built-in immutable functions heed neither role nor path, and are spared the
 * sandbox.
 */
static void
try_expressions(Follower *follower, TupleTableSlot *row, MemoryContext memory)
{
	const Source *source = follower->source;
	bool needs_sandbox = source->runs_user_code;
	Sandbox sandbox =
		needs_sandbox ? sandbox_enter(owner_of(source->root)) : (Sandbox){0};
	ListCell *cell;
	bool is_null;

	if (follower->row_context == NULL)
		prepare_expressions(follower, memory);
	follower->row_context->ecxt_scantuple = row;
	foreach (cell, follower->expressions)
		(void) ExecEvalExprSwitchContext(lfirst(cell), follower->row_context,
										 &is_null);
	ResetExprContext(follower->row_context);
	if (needs_sandbox)
		sandbox_leave(sandbox);
}

SQL_FUNCTION(slicing_facets_follow_rows)
{
	TriggerData *call = trigger_of_call(fcinfo);
	Follower *follower = fcinfo->flinfo->fn_extra;
	bool is_update = TRIGGER_FIRED_BY_UPDATE(call->tg_event);

	if (!TRIGGER_FIRED_FOR_ROW(call->tg_event) ||
		!TRIGGER_FIRED_AFTER(call->tg_event))
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("this trigger must fire after each row"));
	if (follower == NULL)
	{
		follower =
			MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, sizeof *follower);
		follower->source = source_of(call->tg_relation);
		fcinfo->flinfo->fn_extra = follower;
	}
	if (!OidIsValid(follower->source->root) ||
		(is_update && !changes_an_input(follower->source, call->tg_trigslot,
										call->tg_newslot)))
		return PointerGetDatum(NULL);
	note_key(follower, call->tg_trigslot);
	if (is_update)
		note_key(follower, call->tg_newslot);
	if (!TRIGGER_FIRED_BY_DELETE(call->tg_event))
		try_expressions(follower,
						is_update ? call->tg_newslot : call->tg_trigslot,
						fcinfo->flinfo->fn_mcxt);
	return PointerGetDatum(NULL);
}

/* A whole table's keys are in its segments or in the queue, which saves reading
 * it. */
static void
note_stored_keys(Oid table, Snapshot latest)
{
	Manifest *manifest = manifest_read(table, latest);

	pending_add_keys(table, manifest == NULL
								? no_keys()
								: manifest_keys(manifest, WIDE_EVERYTHING));
}

SQL_FUNCTION(slicing_facets_follow_truncate)
{
	TriggerData *call = trigger_of_call(fcinfo);
	Member leaf = {call->tg_relation, source_of(call->tg_relation)};

	if (!TRIGGER_FIRED_BY_TRUNCATE(call->tg_event))
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("this trigger must fire for TRUNCATE"));
	if (!OidIsValid(leaf.source->root) || !holds_rows(leaf.relation))
		return PointerGetDatum(NULL);
	CommandCounterIncrement();

	Snapshot latest = push_latest_snapshot();

	if (leaf.source->root == RelationGetRelid(leaf.relation))
		note_stored_keys(leaf.source->root, latest);
	else
		pending_add_keys(leaf.source->root, keys_of_leaf(&leaf, latest));
	PopActiveSnapshot();
	return PointerGetDatum(NULL);
}

/* Its trigger never fires; see table/source.h. */
SQL_FUNCTION(slicing_facets_declare_fields)
{
	(void) trigger_of_call(fcinfo);
	ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
			errmsg("this trigger only declares fields, and must not fire"));
}
