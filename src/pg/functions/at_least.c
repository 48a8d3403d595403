/*
 * sliceset_at_least_agg.
 *
 * The state is a bytea, so that it can cross to another process or server. It
 * starts with k (8). Anybody can pass a bytea, so the rest is validated, for
 * the set type that the function is declared for.
 *
 * While tiny the state is flat: SHORT_MARK (1) and a ShortTally. After that it
 * is an expanded object around a Tally, which flattens to entries: sets, each
 * behind its level in the tally (1) and its size (4).
 */
#include "pg/base/compat.h"

#include "utils/expandeddatum.h"

#include "core/any/short_tally.h"
#include "core/interrupts.h"
#include "pg/functions/aggregate_memory.h"
#include "pg/functions/tally_state.h"

enum
{
	THRESHOLD_BYTES = 8,
	ENTRY_HEADER_BYTES = 5,
	SHORT_MARK = 0xff, /* no level is so high */
	MAX_TINY_BYTES = 128
};

typedef struct Planes
{
	uint32 count;
	SetBuffer sets[TALLY_MAX_PLANES];
} Planes;

typedef struct ExpandedTally
{
	ExpandedObjectHeader header;
	int64 k;
	AnyTally tally;
	Planes *planes; /* kept from get_flat_size for flatten_into */
} ExpandedTally;

/* The part of a flat state that is yet to be read. */
typedef struct FlatState
{
	int64 k;
	const uint8 *entries;
	size_t size;
} FlatState;

static void
report_bad_state(const char *problem)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
			errmsg("invalid aggregate state"), errdetail("%s", problem));
}

static FlatState
open_flat(FunctionCallInfo fcinfo, int position)
{
	if (PG_ARGISNULL(position))
		return (FlatState){.k = NO_THRESHOLD, .entries = (const uint8 *) ""};

	bytea *value = PG_GETARG_BYTEA_PP(position);
	const uint8 *bytes = (const uint8 *) VARDATA_ANY(value);
	size_t size = VARSIZE_ANY_EXHDR(value);

	if (size < THRESHOLD_BYTES || (int64) load_le64(bytes) < 1)
		report_bad_state("It does not start with a positive k.");
	return (FlatState){(int64) load_le64(bytes), bytes + THRESHOLD_BYTES,
					   size - THRESHOLD_BYTES};
}

/* Returns false if the state has entries. */
static bool
read_short(FlatState flat, SetWidth width, ShortTally *counts)
{
	size_t mark_size = flat.size > 0;

	if (flat.size > 0 && flat.entries[0] != SHORT_MARK)
		return false;

	const char *problem =
		short_tally_read(flat.entries + mark_size, flat.size - mark_size, width,
						 (uint64) flat.k, counts);

	if (problem != NULL)
		report_bad_state(problem);
	return true;
}

static void
add_entries(AnyTally *tally, FlatState flat)
{
	while (flat.size > 0)
	{
		if (flat.size < ENTRY_HEADER_BYTES ||
			load_le32(flat.entries + 1) > flat.size - ENTRY_HEADER_BYTES)
			report_bad_state("It ends within a set.");

		uint32 level = flat.entries[0];
		uint32 size = load_le32(flat.entries + 1);
		const uint8 *bytes = flat.entries + ENTRY_HEADER_BYTES;
		const char *problem = level < planes_for_count((uint64) flat.k)
								  ? any_validate(tally->width, bytes, size)
								  : "A set counts more than k times.";
		AnyView set;

		if (problem != NULL)
			report_bad_state(problem);
		(void) any_open(&set, bytes, size, NULL);
		any_tally_add_set(tally, &set, level);
		flat.entries = bytes + size;
		flat.size -= ENTRY_HEADER_BYTES + size;
		host_check_interrupts();
	}
}

/* Each of these two returns where the next entry goes. */

static uint8 *
write_header(void *state, Size size, int64 k)
{
	SET_VARSIZE(state, size);
	store_le64((uint8 *) VARDATA(state), (uint64) k);
	return (uint8 *) VARDATA(state) + THRESHOLD_BYTES;
}

static uint8 *
write_entry(uint8 *to, uint32 level, const AnyView *set)
{
	to[0] = (uint8) level;
	store_le32(to + 1, set->size);
	copy_interruptibly(to + ENTRY_HEADER_BYTES, set->bytes, set->size);
	return to + ENTRY_HEADER_BYTES + set->size;
}

static uint64
flat_size_of(const Planes *planes)
{
	uint64 size = VARHDRSZ + THRESHOLD_BYTES;

	for (uint32 level = 0; level < planes->count; level++)
		size += ENTRY_HEADER_BYTES + planes->sets[level].size;
	return size;
}

static void
write_planes(const Planes *planes, int64 k, void *state)
{
	uint8 *to = write_header(state, (Size) flat_size_of(planes), k);

	for (uint32 level = 0; level < planes->count; level++)
	{
		AnyView plane = any_view_of(planes->sets[level]);

		to = write_entry(to, level, &plane);
	}
}

static const Planes *
planes_of(ExpandedTally *state)
{
	if (state->planes == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(state->header.eoh_context);
		Planes *planes = palloc(sizeof(Planes));

		planes->count = any_tally_planes(&state->tally, planes->sets);
		state->planes = planes;
		MemoryContextSwitchTo(caller);
	}
	return state->planes;
}

static void
forget_planes(ExpandedTally *state)
{
	for (uint32 i = 0; state->planes != NULL && i < state->planes->count; i++)
		host_free(state->planes->sets[i].memory);
	host_free(state->planes);
	state->planes = NULL;
}

static Size
get_flat_size(ExpandedObjectHeader *header)
{
	ExpandedTally *state = (ExpandedTally *) header;
	uint64 size = flat_size_of(planes_of(state));

	if (size > MaxAllocSize)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("counts are too large to pass to another process"),
				errhint("Split the sets with %s_split, and group by the part.",
						set_type_name(state->tally.width)));
	return (Size) size;
}

static void
flatten_into(ExpandedObjectHeader *header, void *result, Size size)
{
	ExpandedTally *state = (ExpandedTally *) header;

	write_planes(planes_of(state), state->k, result);
	forget_planes(state);
}

static const ExpandedObjectMethods expanded_methods = {get_flat_size,
													   flatten_into};

/* The first argument if it is an ExpandedTally, or else NULL. */
static ExpandedTally *
get_expanded(FunctionCallInfo fcinfo, SetWidth width)
{
	if (PG_ARGISNULL(0) || !VARATT_IS_EXTERNAL_EXPANDED(PG_GETARG_POINTER(0)))
		return NULL;

	ExpandedObjectHeader *header = DatumGetEOHP(PG_GETARG_DATUM(0));

	if (header->eoh_methods != &expanded_methods)
		return NULL;
	check_tally_width(&((ExpandedTally *) header)->tally, width);
	return (ExpandedTally *) header;
}

/* A step's input: a set, or if that is NULL another state. */
typedef struct Addition
{
	FlatState flat;
	const AnyView *set;
	SetWidth width;
} Addition;

static void
add_to_tally(AnyTally *tally, Addition addition)
{
	ShortTally counts;

	if (addition.set != NULL)
		any_tally_add_set(tally, addition.set, 0);
	else if (read_short(addition.flat, addition.width, &counts))
		short_tally_add_to(&counts, tally);
	else
		add_entries(tally, addition.flat);
}

static Datum
add_to_expanded(ExpandedTally *state, Addition addition)
{
	MemoryContext caller = MemoryContextSwitchTo(state->header.eoh_context);

	forget_planes(state);
	add_to_tally(&state->tally, addition);
	MemoryContextSwitchTo(caller);
	return EOHPGetRWDatum(&state->header);
}

/* Returns NULL unless the sum is tiny too. */
static bytea *
add_if_tiny(FlatState flat, Addition addition)
{
	ShortTally before;
	ShortTally added;
	ShortTally sum;
	uint8 runs[SHORT_TALLY_MAX_BYTES];

	if (!read_short(flat, addition.width, &before) ||
		!(addition.set != NULL
			  ? short_tally_of_set(addition.set, &added)
			  : read_short(addition.flat, addition.width, &added)) ||
		!short_tally_sum(&before, &added, (uint64) addition.flat.k, &sum))
		return NULL;

	size_t runs_size = short_tally_write(&sum, runs);
	Size size = VARHDRSZ + THRESHOLD_BYTES + 1 + runs_size;

	if (size > MAX_TINY_BYTES)
		return NULL;

	bytea *state = palloc(size);
	uint8 *to = write_header(state, size, addition.flat.k);

	*to = SHORT_MARK;
	memcpy(to + 1, runs, runs_size);
	return state;
}

static Datum
add_to_flat(FlatState flat, Addition addition, MemoryContext parent)
{
	bytea *tiny = add_if_tiny(flat, addition);

	if (tiny != NULL)
		return PointerGetDatum(tiny);

	MemoryContext context = context_for_states(parent);
	ExpandedTally *state = MemoryContextAlloc(context, sizeof(ExpandedTally));

	EOH_init_header(&state->header, &expanded_methods, context);
	state->k = addition.flat.k;
	state->planes = NULL;
	any_tally_init(&state->tally, addition.width, (uint64) state->k);
	(void) add_to_expanded(state, (Addition){flat, NULL, addition.width});
	return add_to_expanded(state, addition);
}

static Datum
add_to_state(FunctionCallInfo fcinfo, Addition addition)
{
	MemoryContext parent = aggregate_context(fcinfo);
	ExpandedTally *state = get_expanded(fcinfo, addition.width);

	if (state != NULL && VARATT_IS_EXTERNAL_EXPANDED_RW(PG_GETARG_POINTER(0)))
	{
		check_same_threshold(state->k, addition.flat.k);
		return add_to_expanded(state, addition);
	}

	FlatState flat = open_flat(fcinfo, 0);

	check_same_threshold(flat.k, addition.flat.k);
	return add_to_flat(flat, addition, parent);
}

/* Not strict, so that k is checked in a row with no set too. */
SQL_FUNCTION_PER_WIDTH(at_least_agg_step)
{
	FlatState none = {get_threshold(fcinfo, NO_THRESHOLD), (const uint8 *) "",
					  0};
	SetArg input;

	if (PG_ARGISNULL(1))
		return add_to_state(fcinfo, (Addition){none, NULL, width});
	set_arg_open(&input, fcinfo, 1, READ_STREAM);

	Datum state = add_to_state(fcinfo, (Addition){none, &input.view, width});

	set_arg_close(&input);
	return state;
}

SQL_FUNCTION_PER_WIDTH(at_least_agg_combine)
{
	return add_to_state(fcinfo, (Addition){open_flat(fcinfo, 1), NULL, width});
}

static Datum
final_answer(FunctionCallInfo fcinfo, SetWidth width, TallyAnswer answer)
{
	ExpandedTally *state = get_expanded(fcinfo, width);

	if (state != NULL)
		return tally_answer(&state->tally, state->header.eoh_context,
							(uint64) state->k, answer);

	FlatState flat = open_flat(fcinfo, 0);
	ShortTally counts;
	AnyTally tally;

	if (flat.k == NO_THRESHOLD)
		return empty_answer(width, answer);
	if (read_short(flat, width, &counts))
	{
		SetBuffer members =
			short_tally_members(&counts, width, (uint64) flat.k);

		if (answer == ANSWER_COUNT)
			PG_RETURN_INT64(aggregate_count(any_view_of(members).cardinality));
		PG_RETURN_SET(members);
	}
	any_tally_init(&tally, width, (uint64) flat.k);
	add_entries(&tally, flat);

	Datum result =
		tally_answer(&tally, CurrentMemoryContext, (uint64) flat.k, answer);

	any_tally_free(&tally);
	return result;
}

SQL_FUNCTION_PER_WIDTH(at_least_agg_final)
{
	return final_answer(fcinfo, width, ANSWER_SET);
}

SQL_FUNCTION_PER_WIDTH(at_least_agg_count)
{
	return final_answer(fcinfo, width, ANSWER_COUNT);
}
