#include "pg/member_scan/choice.h"

#include <math.h>

#include "access/relscan.h"
#include "executor/executor.h"
#include "utils/rel.h"

#include "pg/member_scan/effort.h"
#include "pg/member_scan/typed_members.h"
#include "pg/storage/datum.h"

typedef struct ChoiceState
{
	CustomScanState node;
	List *sets;		   /* of ExprStates */
	PlanState *chosen; /* NULL until the first row after each rescan */
	bool is_rescan;
} ChoiceState;

static void *
plan_setting(const ChoiceState *state, int position)
{
	return list_nth(((CustomScan *) state->node.ss.ps.plan)->custom_private,
					position);
}

static void
begin_choice(CustomScanState *node, EState *executor, int flags)
{
	CustomScan *plan = (CustomScan *) node->ss.ps.plan;
	ListCell *cell;

	((ChoiceState *) node)->sets =
		ExecInitExprList(plan->custom_exprs, &node->ss.ps);
	foreach (cell, plan->custom_plans)
		node->custom_ps = lappend(node->custom_ps,
								  ExecInitNode(lfirst(cell), executor, flags));
}

/* At least 1, or infinite if the set must not become an array of this type. */
static double
count_elements(ExprState *expression, ExprContext *context, Oid type)
{
	bool is_null;
	Datum datum = ExecEvalExpr(expression, context, &is_null);
	SetArg set;

	if (is_null)
		return 1;
	set_arg_open_datum(&set, datum, READ_STREAM);

	double count = members_count(&set.view, ALL_MEMBERS);
	bool fits =
		count <= max_listed_members() &&
		count == members_count(&set.view,
							   members_of_type(type, any_width(&set.view)));

	set_arg_close(&set);
	return fits ? Max(count, 1) : HUGE_VAL;
}

static double
effort_of_listing(const ChoiceState *state)
{
	ExprContext *context = state->node.ss.ps.ps_ExprContext;
	MemoryContext caller =
		MemoryContextSwitchTo(context->ecxt_per_tuple_memory);
	double earlier_scans = 0;
	double scan = 0;

	for (int i = 0; i < list_length(state->sets); i++)
	{
		int effort = list_nth_int(plan_setting(state, CHOICE_EFFORTS), i);

		if (effort > 0)
		{
			earlier_scans += scan;
			scan = effort;
		}
		scan *= count_elements(
			list_nth(state->sets, i), context,
			list_nth_oid(plan_setting(state, CHOICE_ELEMENT_TYPES), i));
	}
	MemoryContextSwitchTo(caller);
	return earlier_scans + scan;
}

static bool
should_list(const ChoiceState *state)
{
	double effort = effort_of_listing(state);

	if (effort > intVal(plan_setting(state, CHOICE_FALLBACK_EFFORT)))
		return false;
	return effort <= EFFORT_NEGLIGIBLE ||
		   effort <=
			   effort_of_table(state->node.ss.ss_currentRelation,
							   intVal(plan_setting(state, CHOICE_PAGE_EFFORT)));
}

/* A rescan computes an index's keys, so only the chosen scan may have one. */
static void
choose(ChoiceState *state)
{
	state->chosen = list_nth(state->node.custom_ps, should_list(state) ? 0 : 1);
	if (state->is_rescan && state->chosen->chgParam == NULL)
		ExecReScan(state->chosen);
}

/* WHERE CURRENT OF looks for the row's place in our slot. */
static void
copy_place(TupleTableSlot *row, PlanState *child)
{
	while (IsA(child, ResultState))
		child = outerPlanState(child);

	const ScanState *scan = (ScanState *) child;

	row->tts_tableOid = RelationGetRelid(scan->ss_currentRelation);
	if (!IsA(scan, IndexOnlyScanState))
		row->tts_tid = scan->ss_ScanTupleSlot->tts_tid;
	else if (((IndexOnlyScanState *) scan)->ioss_ScanDesc != NULL)
		row->tts_tid = ((IndexOnlyScanState *) scan)->ioss_ScanDesc->xs_heaptid;
}

/* The scans below filter, and recheck the rows that others have changed. */
static TupleTableSlot *
exec_choice(CustomScanState *node)
{
	ChoiceState *state = (ChoiceState *) node;
	ExprContext *context = node->ss.ps.ps_ExprContext;
	TupleTableSlot *row = node->ss.ss_ScanTupleSlot;

	/* With no columns to pass on, the slot has the shape of the table. */
	int width =
		list_length(((CustomScan *) node->ss.ps.plan)->custom_scan_tlist);

	ResetExprContext(context);
	ExecClearTuple(row);
	if (state->chosen == NULL)
		choose(state);

	TupleTableSlot *found = ExecProcNode(state->chosen);

	if (TupIsNull(found))
		return NULL;
	slot_getsomeattrs(found, width);
	memcpy(row->tts_values, found->tts_values, width * sizeof(Datum));
	memcpy(row->tts_isnull, found->tts_isnull, width * sizeof(bool));
	ExecStoreVirtualTuple(row);
	copy_place(row, state->chosen);
	if (node->ss.ps.ps_ProjInfo == NULL)
		return row;
	context->ecxt_scantuple = row;
	return ExecProject(node->ss.ps.ps_ProjInfo);
}

static void
rescan_choice(CustomScanState *node)
{
	ChoiceState *state = (ChoiceState *) node;
	ListCell *cell;

	ExecClearTuple(node->ss.ss_ScanTupleSlot);
	state->chosen = NULL;
	state->is_rescan = true;
	if (node->ss.ps.chgParam != NULL)
		foreach (cell, node->custom_ps)
			UpdateChangedParamSet(lfirst(cell), node->ss.ps.chgParam);
}

static void
end_choice(CustomScanState *node)
{
	ListCell *cell;

	foreach (cell, node->custom_ps)
		ExecEndNode(lfirst(cell));
}

static const CustomExecMethods exec_methods = {.CustomName = CHOICE_NAME,
											   .BeginCustomScan = begin_choice,
											   .ExecCustomScan = exec_choice,
											   .ReScanCustomScan =
												   rescan_choice,
											   .EndCustomScan = end_choice};

static Node *
create_state(CustomScan *plan)
{
	ChoiceState *state = palloc0(sizeof(ChoiceState));

	NodeSetTag(state, T_CustomScanState);
	state->node.methods = &exec_methods;
	return (Node *) state;
}

const CustomScanMethods choice_methods = {
	.CustomName = CHOICE_NAME, .CreateCustomScanState = create_state};
