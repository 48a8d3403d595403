/* unnest: the members of a set, one a call. */
#include "pg/base/compat.h"

#include "funcapi.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"

#include "pg/storage/datum.h"

typedef struct UnnestState
{
	SetArg set;
	MemberBatches batches;

	/* Of the last batch. */
	uint32 count;
	uint32 position;
} UnnestState;

/*
 * The set is fetched as it is walked, so a LIMIT reads only its front. Nothing
 * is held between calls, since the last one may never come.
 */
static void
start_unnest(FunctionCallInfo fcinfo)
{
	FuncCallContext *calls = SRF_FIRSTCALL_INIT();
	MemoryContext caller = MemoryContextSwitchTo(calls->multi_call_memory_ctx);
	UnnestState *state = palloc0(sizeof(UnnestState));

	set_arg_open_held(
		&state->set, PG_GETARG_DATUM(0),
		((ReturnSetInfo *) fcinfo->resultinfo)->econtext->ecxt_estate);
	batches_begin(&state->batches, state->set.view.cardinality);
	calls->user_fctx = state;
	MemoryContextSwitchTo(caller);
}

SQL_FUNCTION(sliceset_unnest)
{
	if (unlikely(SRF_IS_FIRSTCALL()))
		start_unnest(fcinfo);

	FuncCallContext *calls = SRF_PERCALL_SETUP();
	UnnestState *state = calls->user_fctx;

	if (unlikely(state->position == state->count))
	{
		state->count = any_next_batch(&state->set.view, &state->batches);
		state->position = 0;
		set_arg_pause(&state->set);
		if (state->count == 0)
			SRF_RETURN_DONE(calls);
	}

	int64 member = state->batches.members[state->position++];

	SRF_RETURN_NEXT(calls, Int64GetDatum(member));
}

/* The number of rows is exact if the set is known at plan time. */
SQL_FUNCTION(sliceset_unnest_support)
{
	SupportRequestRows *request = (SupportRequestRows *) PG_GETARG_POINTER(0);

	if (!IsA(request, SupportRequestRows) || !IsA(request->node, FuncExpr))
		PG_RETURN_POINTER(NULL);

	Node *argument = estimate_expression_value(
		request->root, linitial(((FuncExpr *) request->node)->args));

	if (!IsA(argument, Const))
		PG_RETURN_POINTER(NULL);
	request->rows = 0;
	if (!((Const *) argument)->constisnull)
		request->rows = (double) datum_get_set(((Const *) argument)->constvalue)
							.cardinality;
	PG_RETURN_POINTER(request);
}
