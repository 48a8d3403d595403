/*
 * Functions that deal members out to rows of a label and a set. Each makes one
 * row a call, so a LIMIT saves the rest of the work.
 */
#include "pg/base/compat.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"

#include "core/any/regions.h"
#include "core/any/tally.h"
#include "pg/base/member.h"
#include "pg/storage/datum.h"

enum
{
	/* Each region is tested against each set. */
	MAX_REGION_SETS = 1024,

	MAX_SPLIT_BITS = 63
};

/* Returns the state that lasts from call to call, in that state's context. */
typedef void *(*StartRows)(FunctionCallInfo fcinfo, SetWidth width);

static FuncCallContext *
resume_rows(FunctionCallInfo fcinfo, SetWidth width, StartRows start)
{
	if (!SRF_IS_FIRSTCALL())
		return SRF_PERCALL_SETUP();

	FuncCallContext *calls = SRF_FIRSTCALL_INIT();
	MemoryContext caller = MemoryContextSwitchTo(calls->multi_call_memory_ctx);
	TupleDesc columns;

	if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE)
		elog(ERROR, "return type must be a row type");
	calls->tuple_desc = BlessTupleDesc(columns);
	calls->user_fctx = start(fcinfo, width);
	MemoryContextSwitchTo(caller);
	return calls;
}

/* Frees the members. */
static Datum
return_row(FunctionCallInfo fcinfo, FuncCallContext *calls, Datum label,
		   SetBuffer members)
{
	Datum values[] = {label, set_get_datum(members)};
	bool nulls[lengthof(values)] = {false};
	HeapTuple row = heap_form_tuple(calls->tuple_desc, values, nulls);

	pfree(members.memory);
	SRF_RETURN_NEXT(calls, HeapTupleGetDatum(row));
}

static bool
next_region(FuncCallContext *calls, SetBuffer *members)
{
	MemoryContext caller = MemoryContextSwitchTo(calls->multi_call_memory_ctx);
	bool is_found = regions_next(calls->user_fctx, members);

	if (!is_found)
		regions_end(calls->user_fctx);
	MemoryContextSwitchTo(caller);
	return is_found;
}

/* A NULL element opens as the empty set. */
static AnyView
next_element(ArrayIterator elements, Datum empty)
{
	Datum element;
	bool is_null;

	CHECK_FOR_INTERRUPTS();
	(void) array_iterate(elements, &element, &is_null);
	return datum_get_set(is_null ? empty : element);
}

static void *
start_regions(FunctionCallInfo fcinfo, SetWidth width)
{
	ArrayType *array = PG_GETARG_ARRAYTYPE_P(0);
	int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));

	if (count > MAX_REGION_SETS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("cannot find the regions of more than %d sets",
					   MAX_REGION_SETS),
				errdetail("The array has %d elements.", count));

	ArrayIterator elements = array_create_iterator(array, 0, NULL);
	Datum empty = set_get_datum(any_empty(width));
	AnyView *sets = palloc(sizeof(AnyView) * count);
	Regions *regions = palloc(sizeof(Regions));

	for (int i = 0; i < count; i++)
		sets[i] = next_element(elements, empty);
	regions_begin(regions, sets, (uint32) count);
	return regions;
}

SQL_FUNCTION_PER_WIDTH(regions)
{
	FuncCallContext *calls = resume_rows(fcinfo, width, start_regions);
	const Regions *regions = calls->user_fctx;
	Datum sources[MAX_REGION_SETS];
	int count = 0;
	SetBuffer members;

	if (!next_region(calls, &members))
		SRF_RETURN_DONE(calls);
	for (uint32 i = 0; i < regions->set_count; i++)
		if (regions->is_inside[i])
			sources[count++] = Int32GetDatum((int32) i + 1);

	ArrayType *array = construct_array(sources, count, INT4OID, sizeof(int32),
									   true, TYPALIGN_INT);

	return return_row(fcinfo, calls, PointerGetDatum(array), members);
}

/* The members with one count are a region of the counts' planes. */
static void *
start_frequencies(FunctionCallInfo fcinfo, SetWidth width)
{
	ArrayType *array = PG_GETARG_ARRAYTYPE_P(0);
	ArrayIterator elements = array_create_iterator(array, 0, NULL);
	Datum empty = set_get_datum(any_empty(width));
	SetBuffer planes[TALLY_MAX_PLANES];
	AnyTally tally;

	any_tally_init(&tally, width, TALLY_EXACT);
	for (int i = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)); i > 0; i--)
	{
		AnyView set = next_element(elements, empty);

		any_tally_add_set(&tally, &set, 0);
	}
	PG_FREE_IF_COPY(array, 0);

	uint32 count = any_tally_planes(&tally, planes);
	AnyView *sets = palloc(sizeof(AnyView) * count);
	Regions *regions = palloc(sizeof(Regions));

	any_tally_free(&tally);
	for (uint32 i = 0; i < count; i++)
		sets[i] = any_view_of(planes[i]);
	regions_begin(regions, sets, count);
	return regions;
}

SQL_FUNCTION_PER_WIDTH(frequencies)
{
	FuncCallContext *calls = resume_rows(fcinfo, width, start_frequencies);
	const Regions *regions = calls->user_fctx;
	int32 times = 0;
	SetBuffer members;

	if (!next_region(calls, &members))
		SRF_RETURN_DONE(calls);
	for (uint32 i = regions->set_count; i-- > 0;)
		times = 2 * times + regions->is_inside[i];
	return return_row(fcinfo, calls, Int32GetDatum(times), members);
}

typedef struct Split
{
	SetArg set;
	int bits;
	bool has_more;
	int64 next_member;
} Split;

static void *
start_split(FunctionCallInfo fcinfo, SetWidth width)
{
	int64 bits = PG_GETARG_INT64(1);
	Split *split = palloc(sizeof(Split));

	if (bits < 0 || bits > MAX_SPLIT_BITS)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("bits must be between 0 and %d", MAX_SPLIT_BITS));
	set_arg_open_held(
		&split->set, PG_GETARG_DATUM(0),
		((ReturnSetInfo *) fcinfo->resultinfo)->econtext->ecxt_estate);
	split->bits = (int) bits;
	split->has_more =
		any_next_geq(&split->set.view, PG_INT64_MIN, &split->next_member);
	set_arg_pause(&split->set);
	return split;
}

SQL_FUNCTION_PER_WIDTH(split)
{
	FuncCallContext *calls = resume_rows(fcinfo, width, start_split);
	Split *split = calls->user_fctx;

	if (!split->has_more)
		SRF_RETURN_DONE(calls);

	const AnyView *set = &split->set.view;
	int64 first = split->next_member;
	int64 last = first | (PG_INT64_MAX >> (63 - split->bits));
	SetBuffer members = any_clip(set, (WideRange){first, last});

	split->has_more =
		last < PG_INT64_MAX && any_next_geq(set, last + 1, &split->next_member);
	set_arg_pause(&split->set);
	return return_row(fcinfo, calls, Int64GetDatum(first >> split->bits),
					  members);
}
