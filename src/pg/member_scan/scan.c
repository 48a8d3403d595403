/* Runs the scan: evaluates the set and the keys, and hands on the rows. */
#include "pg/member_scan/scan.h"

#include "commands/explain.h"
#include "executor/executor.h"
#include "executor/nodeIndexscan.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/ruleutils.h"

#if PG_VERSION_NUM >= 180000
#include "commands/explain_format.h"
#include "commands/explain_state.h"
#endif

#include "pg/member_scan/rows.h"
#include "pg/storage/datum.h"

typedef struct SetScanState
{
	CustomScanState node;
	bool is_backward;

	ExprState *set_expression;
	ExprState *conditions; /* NULL until a row is rechecked */
	IndexRuntimeKeyInfo *runtime_keys;
	int runtime_key_count;

	/* The values of the set and the keys, kept from one rescan to the next. */
	ExprContext *argument_context;
	bool has_arguments;
	bool has_set; /* false if it is NULL */
	SetArg set;

	RowSource rows; /* has no index under a plain EXPLAIN */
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

/* Only the index's own order can be read backwards. */
static void
open_index(SetScanState *state, EState *executor, bool may_turn)
{
	CustomScanState *node = &state->node;
	Index table_index = ((Scan *) node->ss.ps.plan)->scanrelid;
	RowSource *rows = &state->rows;
	SetWalk *walk = &rows->walk;

	walk->table = node->ss.ss_currentRelation;
	walk->index = index_open((Oid) plan_setting(node, SET_SCAN_INDEX),
							 exec_rt_fetch(table_index, executor)->rellockmode);
	walk->snapshot = executor->es_snapshot;
	walk->bounds_position = plan_setting(node, SET_SCAN_BOUNDS_POSITION);
	ExecIndexBuildScanKeys(&node->ss.ps, walk->index,
						   plan_expression(node, SET_SCAN_INDEX_KEYS), false,
						   &walk->keys, &walk->key_count, &state->runtime_keys,
						   &state->runtime_key_count, NULL, NULL);
	rows->node = &node->ss;
	rows->may_sort = !may_turn && !walk->is_index_only &&
					 plan_setting(node, SET_SCAN_MAY_SORT);
	rows->page_effort = may_turn ? 0 : plan_setting(node, SET_SCAN_PAGE_EFFORT);
	rows->member = plan_expression(node, SET_SCAN_MEMBER);
	rows->others = plan_expression(node, SET_SCAN_OTHERS);
}

static void
begin_scan(CustomScanState *node, EState *executor, int flags)
{
	SetScanState *state = (SetScanState *) node;

	state->is_backward = plan_setting(node, SET_SCAN_IS_BACKWARD);
	state->rows.walk.is_index_only = plan_setting(node, SET_SCAN_IS_INDEX_ONLY);
	if (state->rows.walk.is_index_only)
		ExecStoreAllNullTuple(node->ss.ss_ScanTupleSlot);
	else
		use_table_slot(&node->ss);

	state->set_expression =
		ExecInitExpr(plan_expression(node, SET_SCAN_SET), &node->ss.ps);
	state->argument_context = CreateExprContext(executor);
	if (!(flags & EXEC_FLAG_EXPLAIN_ONLY))
		open_index(state, executor, (flags & EXEC_FLAG_BACKWARD) != 0);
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
		set_arg_open_held(&state->set, set, state->node.ss.ps.state);
	MemoryContextSwitchTo(caller);
	state->has_set = !is_null;
	state->has_arguments = true;
	if (state->has_set)
		row_source_restart(&state->rows, &state->set,
						   context->ecxt_per_tuple_memory);
}

static void
forget_arguments(SetScanState *state)
{
	if (state->has_set)
		set_arg_close(&state->set);
	state->has_arguments = state->has_set = false;
	ResetExprContext(state->argument_context);
}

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
	if (!state->has_set)
		return ExecClearTuple(row);

	bool has_row = row_source_next(&state->rows, direction);

	set_arg_pause(&state->set);
	return has_row ? row : ExecClearTuple(row);
}

/* For a row that another transaction changed while we waited to lock it. */
static bool
recheck_row(ScanState *scan, TupleTableSlot *row)
{
	SetScanState *state = (SetScanState *) scan;
	ExprContext *context = scan->ps.ps_ExprContext;

	if (state->conditions == NULL)
		state->conditions = ExecInitQual(
			plan_expression(&state->node, SET_SCAN_CONDITIONS), &scan->ps);
	context->ecxt_scantuple = row;
	return ExecQualAndReset(state->conditions, context);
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
	row_source_end(&state->rows);
	if (state->rows.walk.index != NULL)
		index_close(state->rows.walk.index, NoLock);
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
	bool is_index_only = state->rows.walk.is_index_only;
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
	if (is_index_only || show_defaults)
		ExplainPropertyBool("Index Only", is_index_only, explain);
	if (is_index_only && explain->analyze)
		ExplainPropertyFloat("Heap Fetches", NULL,
							 node->ss.ps.instrument->ntuples2, 0, explain);
	if (explain->analyze && (state->rows.table_scans > 0 || show_defaults))
		ExplainPropertyInteger("Table Scans", NULL, state->rows.table_scans,
							   explain);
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
