/* sliceset_stats: where the bytes of a set go. */
#include "pg/base/compat.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/builtins.h"

#include "pg/storage/datum.h"

/*
 * The directory, then each kind of chunk, then the blocks of trees, and for a
 * 64-bit set its lists.
 */
enum
{
	DIRECTORY_ROW = 0,
	FIRST_CHUNK_ROW,
	BLOCK_ROW = FIRST_CHUNK_ROW + CHUNK_KIND_COUNT,
	LIST_ROW
};

static void
start_stats(FunctionCallInfo fcinfo)
{
	FuncCallContext *calls = SRF_FIRSTCALL_INIT();
	MemoryContext caller = MemoryContextSwitchTo(calls->multi_call_memory_ctx);
	WideStats *stats = palloc(sizeof(WideStats));
	TupleDesc columns;
	SetArg set;

	if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE)
		elog(ERROR, "return type must be a row type");
	calls->tuple_desc = BlessTupleDesc(columns);
	calls->user_fctx = stats;
	MemoryContextSwitchTo(caller);

	set_arg_open_datum(&set, PG_GETARG_DATUM(0), READ_STREAM);
	*stats = any_stats(&set.view);
	calls->max_calls = LIST_ROW + any_is_wide(&set.view);
	set_arg_close(&set);
}

static Datum
form_row(TupleDesc columns, const char *level, const char *kind, SetUsage usage)
{
	Datum values[] = {CStringGetTextDatum(level), CStringGetTextDatum(kind),
					  Int64GetDatum((int64) usage.count),
					  Int64GetDatum(checked_count(usage.members)),
					  Int64GetDatum((int64) usage.bytes)};
	bool nulls[lengthof(values)] = {false};

	return HeapTupleGetDatum(heap_form_tuple(columns, values, nulls));
}

static Datum
stats_row(TupleDesc columns, const WideStats *stats, uint64 row)
{
	if (row == DIRECTORY_ROW)
		return form_row(columns, "set", "directory", stats->dense.directory);
	if (row == LIST_ROW)
		return form_row(columns, "set", "list", stats->lists);
	if (row == BLOCK_ROW)
		return form_row(columns, "block", "tree", stats->dense.blocks);

	ChunkKind kind = (ChunkKind) (row - FIRST_CHUNK_ROW);

	return form_row(columns, "chunk", chunk_kind_name(kind),
					stats->dense.chunks[kind]);
}

SQL_FUNCTION(sliceset_stats)
{
	if (SRF_IS_FIRSTCALL())
		start_stats(fcinfo);

	FuncCallContext *calls = SRF_PERCALL_SETUP();

	if (calls->call_cntr == calls->max_calls)
		SRF_RETURN_DONE(calls);

	Datum row =
		stats_row(calls->tuple_desc, calls->user_fctx, calls->call_cntr);

	SRF_RETURN_NEXT(calls, row);
}
