/*
 * The aggregates that build a set from members or from other sets.
 *
 * The state is a set, so it can cross to another process or server as it
 * is. While tiny it is flat and is rebuilt for each row. After that it is an
 * expanded object around a builder, which takes rows in batches.
 */
#include "pg/base/compat.h"

#include "utils/expandeddatum.h"

#include "core/any/builder.h"
#include "core/interrupts.h"
#include "pg/base/member.h"
#include "pg/functions/aggregate_memory.h"
#include "pg/storage/datum.h"

/* Sets up to these sizes are flat states. */
enum
{
	MAX_FLAT_MEMBERS = 24,
	MAX_FLAT_BYTES = 120,

	/* The executor copies a flat state after each row, deaf to cancels. */
	MAX_FLAT_INTERSECTION_BYTES = 64 * 1024
};

enum
{
	STAGED_NARROW = 32,
	STAGED_WIDE = 16
};

/*
 * Members wait in the state before they go to the builder. With many groups a
 * row then touches the state alone, and not a batch on some other page too.
 */
typedef struct ExpandedSet
{
	ExpandedObjectHeader header;
	uint32 staged_count;
	SetWidth width; /* the builder's, which lies in another cache line */
	union
	{
		uint32 narrow[STAGED_NARROW];
		int64 wide[STAGED_WIDE];
	} staged;
	AnyBuilder builder;
} ExpandedSet;

/* Returns the state, so that the caller's last act can be a jump here. */
static pg_noinline Datum
unstage(ExpandedSet *state)
{
	SetBuilder *builder = &state->builder.narrow;
	uint32 count = state->staged_count;

	if (state->width == WIDTH_32 &&
		builder->member_capacity - builder->member_count >= STAGED_NARROW)
	{
		memcpy(builder->members + builder->member_count, state->staged.narrow,
			   sizeof state->staged.narrow);
		builder->member_count += count;
	}
	else
	{
		MemoryContext caller = MemoryContextSwitchTo(state->header.eoh_context);

		for (uint32 i = 0; i < count; i++)
			any_builder_add(&state->builder, state->width == WIDTH_32
												 ? state->staged.narrow[i]
												 : state->staged.wide[i]);
		MemoryContextSwitchTo(caller);
	}
	state->staged_count = 0;
	return EOHPGetRWDatum(&state->header);
}

static SetBuffer
peek(ExpandedObjectHeader *header)
{
	ExpandedSet *state = (ExpandedSet *) header;
	MemoryContext caller = MemoryContextSwitchTo(header->eoh_context);

	unstage(state);

	SetBuffer set = any_builder_peek(&state->builder);

	MemoryContextSwitchTo(caller);
	return set;
}

static Size
get_flat_size(ExpandedObjectHeader *header)
{
	return datum_size_of(peek(header));
}

static void
flatten_into(ExpandedObjectHeader *header, void *result, Size size)
{
	SET_VARSIZE(result, size);
	copy_interruptibly((uint8 *) VARDATA(result),
					   peek(header).memory + SET_HEADROOM, size - VARHDRSZ);
}

static const ExpandedObjectMethods expanded_methods = {get_flat_size,
													   flatten_into};

/*
 * The state if it is ours to change in place, or else NULL. No other set
 * is expanded, and a read-write pointer is part of its object's header.
 */
static inline ExpandedSet *
as_expanded(Datum state)
{
	char *pointer = DatumGetPointer(state);

	if (!VARATT_IS_EXTERNAL_EXPANDED_RW(pointer))
		return NULL;
	pointer -= offsetof(ExpandedSet, header.eoh_rw_ptr);
	Assert(pointer == (char *) DatumGetEOHP(state));
	return (ExpandedSet *) pointer;
}

static void
add_set(ExpandedSet *state, const AnyView *set)
{
	MemoryContext caller = MemoryContextSwitchTo(state->header.eoh_context);

	any_builder_add_set(&state->builder, set);
	MemoryContextSwitchTo(caller);
}

static ExpandedSet *
create_state(SetWidth width, CombineOp op, MemoryContext parent)
{
	MemoryContext context = context_for_states(parent);
	ExpandedSet *state = MemoryContextAlloc(context, sizeof(ExpandedSet));

	EOH_init_header(&state->header, &expanded_methods, context);
	state->staged_count = 0;
	state->width = width;
	any_builder_init(&state->builder, width, op);
	return state;
}

static ExpandedSet *
expand(const AnyView *set, CombineOp op, MemoryContext parent)
{
	ExpandedSet *state = create_state(any_width(set), op, parent);

	if (set->cardinality > 0)
		add_set(state, set);
	return state;
}

/* Somebody else's aggregate might mix our steps. */
static void
check_operation(const ExpandedSet *state, CombineOp op)
{
	if (any_builder_op(&state->builder) != op)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("aggregate state belongs to another step function"));
}

/* Returns true if the stage is then full. */
static inline bool
stage(ExpandedSet *state, int64 value)
{
	if (likely(state->width == WIDTH_32))
	{
		state->staged.narrow[state->staged_count] =
			(uint32) checked_member(WIDTH_32, value);
		return ++state->staged_count == STAGED_NARROW;
	}
	state->staged.wide[state->staged_count] = value;
	return ++state->staged_count == STAGED_WIDE;
}

static pg_noinline Datum
add_member_to_flat(FunctionCallInfo fcinfo, int64 member)
{
	MemoryContext parent = aggregate_context(fcinfo);
	AnyView flat = datum_get_set(PG_GETARG_DATUM(0));

	if (any_contains(&flat, checked_member(any_width(&flat), member)))
		return PG_GETARG_DATUM(0);
	if (flat.cardinality < MAX_FLAT_MEMBERS)
		PG_RETURN_SET(any_add(&flat, member));

	ExpandedSet *state = expand(&flat, COMBINE_OR, parent);

	(void) stage(state, member);
	return EOHPGetRWDatum(&state->header);
}

static inline Datum
add_member(FunctionCallInfo fcinfo, IntegerType type)
{
	int64 member = PG_GETARG_INTEGER(1, type);
	Datum datum = PG_GETARG_DATUM(0);
	ExpandedSet *state = as_expanded(datum);

	if (unlikely(state == NULL))
		return add_member_to_flat(fcinfo, member);
	if (unlikely(stage(state, member)))
		return unstage(state);
	return datum;
}

SQL_FUNCTION(sliceset_agg_step_int2)
{
	return add_member(fcinfo, TYPE_INT2);
}

SQL_FUNCTION(sliceset_agg_step_int4)
{
	return add_member(fcinfo, TYPE_INT4);
}

SQL_FUNCTION(sliceset_agg_step_int8)
{
	return add_member(fcinfo, TYPE_INT8);
}

SQL_FUNCTION(sliceset_agg_step_uint4)
{
	return add_member(fcinfo, TYPE_UINT4);
}

static Datum
fold_set(FunctionCallInfo fcinfo, CombineOp op, const AnyView *input)
{
	MemoryContext parent = aggregate_context(fcinfo);
	ExpandedSet *state = as_expanded(PG_GETARG_DATUM(0));

	if (state == NULL)
	{
		AnyView flat = datum_get_set(PG_GETARG_DATUM(0));

		if (flat.size + input->size <= MAX_FLAT_BYTES)
			PG_RETURN_SET(any_combine(op, &flat, input));
		state = expand(&flat, op, parent);
	}
	check_operation(state, op);
	add_set(state, input);
	return EOHPGetRWDatum(&state->header);
}

static Datum
fold_argument(FunctionCallInfo fcinfo, CombineOp op)
{
	SetArg input;

	set_arg_open(&input, fcinfo, 1, READ_STREAM);

	Datum state = fold_set(fcinfo, op, &input.view);

	set_arg_close(&input);
	return state;
}

/* These two also combine the states of parallel workers. */

SQL_FUNCTION(sliceset_union_agg_step)
{
	return fold_argument(fcinfo, COMBINE_OR);
}

SQL_FUNCTION(sliceset_xor_agg_step)
{
	return fold_argument(fcinfo, COMBINE_XOR);
}

/*
 * A final function gets its state read-only. Tidying it changes no member and
 * leaves it usable, as a window needs.
 */
static ExpandedSet *
get_final_state(FunctionCallInfo fcinfo)
{
	if (!VARATT_IS_EXTERNAL_EXPANDED(PG_GETARG_POINTER(0)))
		return NULL;

	ExpandedSet *state = (ExpandedSet *) DatumGetEOHP(PG_GETARG_DATUM(0));

	unstage(state);
	return state;
}

SQL_FUNCTION(sliceset_agg_final)
{
	ExpandedSet *state = get_final_state(fcinfo);

	if (state == NULL)
		PG_RETURN_POINTER(PG_DETOAST_DATUM(PG_GETARG_DATUM(0)));

	MemoryContext caller = MemoryContextSwitchTo(state->header.eoh_context);

	any_builder_settle(&state->builder);
	MemoryContextSwitchTo(caller);
	PG_RETURN_SET(any_builder_copy(&state->builder));
}

SQL_FUNCTION(sliceset_agg_count)
{
	ExpandedSet *state = get_final_state(fcinfo);
	SetArg flat;

	if (state == NULL)
	{
		set_arg_open_datum(&flat, PG_GETARG_DATUM(0), READ_STREAM);
		set_arg_close(&flat);
		PG_RETURN_INT64(aggregate_count(flat.view.cardinality));
	}

	/* An intersection uses its builder only to hold the set. */
	if (any_builder_op(&state->builder) == COMBINE_AND)
		PG_RETURN_INT64(
			aggregate_count(any_view_of(peek(&state->header)).cardinality));

	MemoryContext caller = MemoryContextSwitchTo(state->header.eoh_context);
	uint64 count = any_builder_count(&state->builder);

	MemoryContextSwitchTo(caller);
	PG_RETURN_INT64(aggregate_count(count));
}

SQL_FUNCTION(sliceset64_checked_count)
{
	PG_RETURN_INT64(checked_count((uint64) PG_GETARG_INT64(0)));
}

/* Replaces the state's set, which so_far may be a view of. */
static Datum
narrow(ExpandedSet *state, const AnyView *so_far, const AnyView *input)
{
	MemoryContext caller = MemoryContextSwitchTo(state->header.eoh_context);
	SetBuffer narrowed = any_combine(COMBINE_AND, so_far, input);

	any_builder_replace(&state->builder, narrowed);
	MemoryContextSwitchTo(caller);
	return EOHPGetRWDatum(&state->header);
}

static Datum
intersect_argument(FunctionCallInfo fcinfo, ExpandedSet *state,
				   const AnyView *so_far)
{
	MemoryContext parent;
	SetArg input;

	if (so_far->cardinality == 0)
		return PG_GETARG_DATUM(0);
	set_arg_open(&input, fcinfo, 1, READ_STREAM);
	if (state == NULL &&
		Max(so_far->size, input.view.size) > MAX_FLAT_INTERSECTION_BYTES &&
		AggCheckCallContext(fcinfo, &parent))
		state = create_state(any_width(so_far), COMBINE_AND, parent);

	Datum result =
		state != NULL
			? narrow(state, so_far, &input.view)
			: set_get_datum(any_combine(COMBINE_AND, so_far, &input.view));

	set_arg_close(&input);
	return result;
}

/*
 * An intersection only shrinks, so it needs no batches. It takes from each
 * input just the chunks that it still has, and nothing once it is empty.
 */
SQL_FUNCTION(sliceset_intersect_agg_step)
{
	ExpandedSet *state = as_expanded(PG_GETARG_DATUM(0));
	SetArg flat;

	if (state != NULL)
	{
		check_operation(state, COMBINE_AND);

		AnyView so_far = any_view_of(peek(&state->header));

		return intersect_argument(fcinfo, state, &so_far);
	}
	set_arg_open(&flat, fcinfo, 0, READ_STREAM);

	Datum result = intersect_argument(fcinfo, NULL, &flat.view);

	set_arg_close(&flat);
	return result;
}
