/* Runs the scan: evaluates the set, walks the index and fetches the rows. */
#include "pg/member_scan/scan.h"

#include "access/itup.h"
#include "access/relscan.h"
#include "access/tableam.h"
#include "access/visibilitymap.h"
#include "commands/explain.h"
#include "executor/executor.h"
#include "executor/nodeIndexscan.h"
#include "nodes/makefuncs.h"
#include "storage/bufmgr.h"
#include "storage/predicate.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/ruleutils.h"

#if PG_VERSION_NUM >= 180000
#include "commands/explain_format.h"
#include "commands/explain_state.h"
#endif

#include "pg/storage/datum.h"
#include "pg/member_scan/walk.h"

typedef struct SetScanState
{
	CustomScanState node;
	bool is_backward;
	bool is_index_only;

	ExprState *set_expression;
	ExprState *conditions;
	IndexRuntimeKeyInfo *runtime_keys;
	int runtime_key_count;

	/* The values of the set and the keys, kept from one rescan to the next. */
	ExprContext *argument_context;
	bool has_arguments;
	bool has_set; /* false if it is NULL */
	SetArg set;

	Relation index; /* NULL under a plain EXPLAIN */
	SetWalk walk;

	/* For index-only scans. */
	TupleTableSlot *visibility_slot;
	Buffer visibility_map;
} SetScanState;

static int
plan_setting(const CustomScanState *node, int position)
{
	return list_nth_int(((CustomScan *) node->ss.ps.plan)->custom_private,
						position);
}

static void *
plan_expression(const CustomScanState *node, int position)
{
	return list_nth(((CustomScan *) node->ss.ps.plan)->custom_exprs, position);
}

/*
 * A custom scan is given a virtual slot, which can neither take a row from the
 * table nor show its system columns. Expressions are compiled for one kind of
 * slot, so they are set up again too.
 */
static void
use_table_slot(ScanState *scan)
{
	Relation table = scan->ss_currentRelation;

	ExecInitScanTupleSlot(scan->ps.state, scan, RelationGetDescr(table),
						  table_slot_callbacks(table));
	scan->ps.subPlan = NIL;
	ExecAssignScanProjectionInfo(scan);
	scan->ps.qual = ExecInitQual(scan->ps.plan->qual, &scan->ps);
}

static void
open_index(SetScanState *state, EState *executor)
{
	ScanState *scan = &state->node.ss;
	Index table_index = ((Scan *) scan->ps.plan)->scanrelid;
	ScanKey keys;
	int key_count;

	state->index =
		index_open((Oid) plan_setting(&state->node, SET_SCAN_INDEX),
				   exec_rt_fetch(table_index, executor)->rellockmode);
	ExecIndexBuildScanKeys(&scan->ps, state->index,
						   plan_expression(&state->node, SET_SCAN_INDEX_KEYS),
						   false, &keys, &key_count, &state->runtime_keys,
						   &state->runtime_key_count, NULL, NULL);
	set_walk_init(&state->walk,
				  BEGIN_INDEX_SCAN(scan->ss_currentRelation, state->index,
								   executor->es_snapshot, key_count),
				  keys, plan_setting(&state->node, SET_SCAN_BOUNDS_POSITION));
}

static void
begin_scan(CustomScanState *node, EState *executor, int flags)
{
	SetScanState *state = (SetScanState *) node;

	state->is_backward = plan_setting(node, SET_SCAN_IS_BACKWARD);
	state->is_index_only = plan_setting(node, SET_SCAN_IS_INDEX_ONLY);
	if (state->is_index_only)
	{
		state->visibility_slot = table_slot_create(node->ss.ss_currentRelation,
												   &executor->es_tupleTable);
		ExecStoreAllNullTuple(node->ss.ss_ScanTupleSlot);
	}
	else
		use_table_slot(&node->ss);

	state->set_expression =
		ExecInitExpr(plan_expression(node, SET_SCAN_SET), &node->ss.ps);
	state->conditions =
		ExecInitQual(plan_expression(node, SET_SCAN_CONDITIONS), &node->ss.ps);
	state->argument_context = CreateExprContext(executor);
	if (!(flags & EXEC_FLAG_EXPLAIN_ONLY))
		open_index(state, executor);
}

static void
evaluate_arguments(SetScanState *state)
{
	ExprContext *context = state->argument_context;
	MemoryContext caller =
		MemoryContextSwitchTo(context->ecxt_per_tuple_memory);
	bool is_null;
	Datum set = ExecEvalExpr(state->set_expression, context, &is_null);

	ExecIndexEvalRuntimeKeys(context, state->runtime_keys,
							 state->runtime_key_count);
	if (!is_null)
	{
		set_arg_open_datum(&state->set, set, READ_PARTS);
		set_walk_restart(&state->walk, &state->set.view);
	}
	state->has_set = !is_null;
	state->has_arguments = true;
	MemoryContextSwitchTo(caller);
}

static void
forget_arguments(SetScanState *state)
{
	if (state->has_set)
		set_arg_close(&state->set);
	state->has_arguments = state->has_set = false;
	ResetExprContext(state->argument_context);
}

/* Asks the table only if the visibility map cannot vouch for the page. */
static bool
is_entry_visible(SetScanState *state)
{
	IndexScanDesc scan = state->walk.scan;
	BlockNumber page = ItemPointerGetBlockNumber(&scan->xs_heaptid);

	if (VM_ALL_VISIBLE(scan->heapRelation, page, &state->visibility_map))
	{
		PredicateLockPage(scan->heapRelation, page, scan->xs_snapshot);
		return true;
	}
	InstrCountTuples2(state, 1);

	bool is_visible = index_fetch_heap(scan, state->visibility_slot);

	ExecClearTuple(state->visibility_slot);
	return is_visible;
}

/* Fills in the columns that the index has. The query reads no others. */
static bool
row_from_index(SetScanState *state, TupleTableSlot *row)
{
	IndexScanDesc scan = state->walk.scan;
	const int16 *table_columns = state->index->rd_index->indkey.values;

	if (!is_entry_visible(state))
		return false;

	ExecClearTuple(row);
	for (int i = 0; i < scan->xs_itupdesc->natts; i++)
	{
		int column = table_columns[i] - 1;

		if (column >= 0)
			row->tts_values[column] =
				index_getattr(scan->xs_itup, i + 1, scan->xs_itupdesc,
							  &row->tts_isnull[column]);
	}
	ExecStoreVirtualTuple(row);

	/* WHERE CURRENT OF looks here. */
	row->tts_tid = scan->xs_heaptid;
	row->tts_tableOid = RelationGetRelid(scan->heapRelation);
	return true;
}

/* A query's snapshot sees at most one row for each entry of an index. */
static TupleTableSlot *
next_row(ScanState *scan)
{
	SetScanState *state = (SetScanState *) scan;
	TupleTableSlot *row = scan->ss_ScanTupleSlot;
	ScanDirection direction =
		ScanDirectionIsBackward(scan->ps.state->es_direction) ==
				state->is_backward
			? ForwardScanDirection
			: BackwardScanDirection;

	if (!state->has_arguments)
		evaluate_arguments(state);
	while (state->has_set && set_walk_next(&state->walk, direction))
		if (state->is_index_only ? row_from_index(state, row)
								 : index_fetch_heap(state->walk.scan, row))
			return row;
	return ExecClearTuple(row);
}

/* For a row that another transaction changed while we waited to lock it. */
static bool
recheck_row(ScanState *scan, TupleTableSlot *row)
{
	ExprContext *context = scan->ps.ps_ExprContext;

	context->ecxt_scantuple = row;
	return ExecQualAndReset(((SetScanState *) scan)->conditions, context);
}

static TupleTableSlot *
exec_scan(CustomScanState *node)
{
	return ExecScan(&node->ss, next_row, recheck_row);
}

static void
rescan(CustomScanState *node)
{
	forget_arguments((SetScanState *) node);
	ExecScanReScan(&node->ss);
}

static void
end_scan(CustomScanState *node)
{
	SetScanState *state = (SetScanState *) node;

	forget_arguments(state);
	if (BufferIsValid(state->visibility_map))
		ReleaseBuffer(state->visibility_map);
	if (state->index != NULL)
	{
		index_endscan(state->walk.scan);
		index_close(state->index, NoLock);
	}
}

static void
explain_scan(CustomScanState *node, List *ancestors, ExplainState *explain)
{
	const SetScanState *state = (SetScanState *) node;
	Oid index = (Oid) plan_setting(node, SET_SCAN_INDEX);
	Expr *conditions =
		make_ands_explicit(plan_expression(node, SET_SCAN_CONDITIONS));
	List *names = set_deparse_context_plan(explain->deparse_cxt,
										   node->ss.ps.plan, ancestors);
	bool show_defaults = explain->format != EXPLAIN_FORMAT_TEXT;

	ExplainPropertyText("Index Name", get_rel_name(index), explain);
	ExplainPropertyText(
		"Index Cond",
		deparse_expression((Node *) conditions, names, explain->verbose, false),
		explain);
	if (state->is_backward || show_defaults)
		ExplainPropertyText("Scan Direction",
							state->is_backward ? "Backward" : "Forward",
							explain);
	if (state->is_index_only || show_defaults)
		ExplainPropertyBool("Index Only", state->is_index_only, explain);
	if (state->is_index_only && explain->analyze)
		ExplainPropertyFloat("Heap Fetches", NULL,
							 node->ss.ps.instrument->ntuples2, 0, explain);
}

static const CustomExecMethods exec_methods = {.CustomName = SET_SCAN_NAME,
											   .BeginCustomScan = begin_scan,
											   .ExecCustomScan = exec_scan,
											   .ReScanCustomScan = rescan,
											   .EndCustomScan = end_scan,
											   .ExplainCustomScan =
												   explain_scan};

static Node *
create_state(CustomScan *plan)
{
	SetScanState *state = palloc0(sizeof(SetScanState));

	NodeSetTag(state, T_CustomScanState);
	state->node.methods = &exec_methods;
	return (Node *) state;
}

const CustomScanMethods set_scan_methods = {
	.CustomName = SET_SCAN_NAME, .CreateCustomScanState = create_state};
