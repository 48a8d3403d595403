/*
 * Aggregates of sets over a sliding frame. An exact tally takes each set in as
 * it enters the frame and out as it leaves, so no set is read more than twice.
 * The aggregates differ only in which counts they ask for.
 *
 * An intersection that runs empty within a few sets is cheaper to start again,
 * so it turns to the tally only once a frame has taken longer than that.
 */
#include "pg/base/compat.h"

#include "core/host.h"
#include "pg/base/member.h"
#include "pg/functions/aggregate_memory.h"
#include "pg/functions/tally_state.h"

enum
{
	MAX_WAITING_MEMBERS = 16384,

	/* For each row, the tally costs as much as narrowing by this many sets. */
	MAX_LARGE_NARROWINGS = 3,
	MAX_SMALL_NARROWINGS = 12,
	SMALL_SET_BYTES = 256
};

#define ST_SORT sort_integers
#define ST_ELEMENT_TYPE int64
#define ST_COMPARE(a, b) ((*(a) > *(b)) - (*(a) < *(b)))
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

/* Single members, which reach the tally together. */
typedef struct WaitingMembers
{
	int64 *members;
	uint32 count;
	uint32 capacity;
} WaitingMembers;

typedef struct Frame
{
	AnyTally tally;
	int64 set_count;
	int64 k;
	WaitingMembers entering;
	WaitingMembers leaving;

	/* While is_long is not NULL, common stands in for the tally. */
	bool *is_long;
	SetBuffer common;
	int64 effort; /* in small sets */
} Frame;

static Frame *
get_frame(FunctionCallInfo fcinfo, SetWidth width)
{
	Frame *frame = PG_ARGISNULL(0) ? NULL : (Frame *) PG_GETARG_POINTER(0);

	if (frame != NULL)
		check_tally_width(&frame->tally, width);
	return frame;
}

static Frame *
get_or_make_frame(FunctionCallInfo fcinfo, SetWidth width)
{
	MemoryContext home = aggregate_context(fcinfo);
	Frame *frame = get_frame(fcinfo, width);

	if (frame == NULL)
	{
		frame = MemoryContextAlloc(home, sizeof(Frame));
		*frame = (Frame){.k = NO_THRESHOLD};
		any_tally_init(&frame->tally, width, TALLY_EXACT);
	}
	return frame;
}

static void
move(Frame *frame, const AnyView *set, bool enters)
{
	MemoryContext caller = MemoryContextSwitchTo(GetMemoryChunkContext(frame));

	if (enters)
		any_tally_add_set(&frame->tally, set, 0);
	else
		any_tally_remove_set(&frame->tally, set);
	MemoryContextSwitchTo(caller);
}

static Datum
move_argument(Frame *frame, FunctionCallInfo fcinfo, bool enters)
{
	SetArg input;

	if (PG_NARGS() > 2)
		frame->k = get_threshold(fcinfo, frame->k);
	if (PG_ARGISNULL(1))
		PG_RETURN_POINTER(frame);
	if (frame->is_long != NULL)
	{
		/* This has the server start the frame again. */
		*frame->is_long = frame->effort > MAX_SMALL_NARROWINGS;
		PG_RETURN_NULL();
	}
	set_arg_open(&input, fcinfo, 1, READ_STREAM);
	move(frame, &input.view, enters);
	frame->set_count += enters ? 1 : -1;
	set_arg_close(&input);
	PG_RETURN_POINTER(frame);
}

static Datum
move_set(FunctionCallInfo fcinfo, SetWidth width, bool enters)
{
	return move_argument(get_or_make_frame(fcinfo, width), fcinfo, enters);
}

/* A member that waits n times goes into n sets. */
static void
move_waiting(Frame *frame, WaitingMembers *waiting, bool enters)
{
	int64 *members = waiting->members;
	uint32 count = 0;

	if (waiting->count == 0)
		return;

	uint32 *times = palloc(waiting->count * sizeof(uint32));

	sort_integers(members, waiting->count);
	for (uint32 i = 0; i < waiting->count; i++)
	{
		if (count == 0 || members[i] != members[count - 1])
		{
			members[count] = members[i];
			times[count++] = 0;
		}
		times[count - 1]++;
	}
	for (uint32 pass = 1, left; count > 0; pass++, count = left)
	{
		SetBuffer batch = any_from_sorted(frame->tally.width, members, count);
		AnyView set = any_view_of(batch);

		move(frame, &set, enters);
		pfree(batch.memory);
		left = 0;
		for (uint32 i = 0; i < count; i++)
			if (times[i] > pass)
			{
				members[left] = members[i];
				times[left++] = times[i];
			}
	}
	pfree(times);
	waiting->count = 0;
}

/* A member may leave while it still waits to enter. */
static void
move_all_waiting(Frame *frame)
{
	move_waiting(frame, &frame->entering, true);
	move_waiting(frame, &frame->leaving, false);
}

static inline Datum
move_member(FunctionCallInfo fcinfo, SetWidth width, IntegerType type,
			bool enters)
{
	Frame *frame = get_or_make_frame(fcinfo, width);
	WaitingMembers *waiting = enters ? &frame->entering : &frame->leaving;

	if (PG_ARGISNULL(1))
		PG_RETURN_POINTER(frame);
	if (waiting->count == MAX_WAITING_MEMBERS)
		move_all_waiting(frame);
	else if (waiting->count == waiting->capacity)
	{
		MemoryContext caller =
			MemoryContextSwitchTo(GetMemoryChunkContext(frame));

		waiting->capacity = Max(2 * waiting->capacity, 8);
		waiting->members =
			host_realloc(waiting->members, waiting->capacity * sizeof(int64));
		MemoryContextSwitchTo(caller);
	}
	waiting->members[waiting->count++] =
		checked_member(width, PG_GETARG_INTEGER(1, type));
	frame->set_count += enters ? 1 : -1;
	PG_RETURN_POINTER(frame);
}

#define DEFINE_STEP_FUNCTIONS(suffix, function, ...)                           \
	SQL_FUNCTION_PER_WIDTH(window_add##suffix)                                 \
	{                                                                          \
		return function(__VA_ARGS__, true);                                    \
	}                                                                          \
	SQL_FUNCTION_PER_WIDTH(window_remove##suffix)                              \
	{                                                                          \
		return function(__VA_ARGS__, false);                                   \
	}

DEFINE_STEP_FUNCTIONS(, move_set, fcinfo, width)
DEFINE_STEP_FUNCTIONS(_int2, move_member, fcinfo, width, TYPE_INT2)
DEFINE_STEP_FUNCTIONS(_int4, move_member, fcinfo, width, TYPE_INT4)
DEFINE_STEP_FUNCTIONS(_int8, move_member, fcinfo, width, TYPE_INT8)
DEFINE_STEP_FUNCTIONS(_uint4, move_member, fcinfo, width, TYPE_UINT4)

static void
narrow(Frame *frame, FunctionCallInfo fcinfo)
{
	SetBuffer before = frame->common;
	AnyView so_far;
	SetArg input;

	if (before.memory != NULL &&
		(so_far = any_view_of(before)).cardinality == 0)
		return;
	set_arg_open(&input, fcinfo, 1, READ_STREAM);

	MemoryContext caller = MemoryContextSwitchTo(GetMemoryChunkContext(frame));

	frame->common = before.memory == NULL
						? any_copy(&input.view)
						: any_combine(COMBINE_AND, &so_far, &input.view);
	frame->effort += input.view.size <= SMALL_SET_BYTES
						 ? 1
						 : MAX_SMALL_NARROWINGS / MAX_LARGE_NARROWINGS;
	MemoryContextSwitchTo(caller);
	set_arg_close(&input);
	host_free(before.memory);
}

/* fn_extra outlives the frames, and says whether one of them was long. */
SQL_FUNCTION_PER_WIDTH(window_narrow)
{
	FmgrInfo *function = fcinfo->flinfo;
	Frame *frame = get_or_make_frame(fcinfo, width);

	if (function->fn_extra == NULL)
		function->fn_extra =
			MemoryContextAllocZero(function->fn_mcxt, sizeof(bool));
	if (PG_ARGISNULL(0) && !*(bool *) function->fn_extra)
		frame->is_long = function->fn_extra;
	if (frame->is_long == NULL)
		return move_argument(frame, fcinfo, true);
	if (!PG_ARGISNULL(1))
		narrow(frame, fcinfo);
	PG_RETURN_POINTER(frame);
}

typedef enum FrameQuestion
{
	IN_ANY_SET,
	IN_EVERY_SET,
	IN_ODDLY_MANY,
	IN_AT_LEAST_K
} FrameQuestion;

static uint64
times_asked(const Frame *frame, FrameQuestion question)
{
	switch (question)
	{
		case IN_ANY_SET:
			return 1;
		case IN_EVERY_SET:
			return (uint64) frame->set_count;
		case IN_ODDLY_MANY:
			return TALLY_ODD;
		case IN_AT_LEAST_K:
			return (uint64) frame->k;
	}
	pg_unreachable();
}

static Datum
ask_frame(FunctionCallInfo fcinfo, SetWidth width, FrameQuestion question,
		  TallyAnswer answer)
{
	Frame *frame = get_frame(fcinfo, width);

	if (frame != NULL && frame->common.memory != NULL)
	{
		AnyView common = any_view_of(frame->common);

		if (answer == ANSWER_COUNT)
			PG_RETURN_INT64(aggregate_count(common.cardinality));
		PG_RETURN_SET(any_copy(&common));
	}
	if (frame != NULL && frame->set_count > 0)
	{
		move_all_waiting(frame);
		return tally_answer(&frame->tally, GetMemoryChunkContext(frame),
							times_asked(frame, question), answer);
	}
	if (question == IN_EVERY_SET)
		PG_RETURN_NULL();
	return empty_answer(width, answer);
}

#define DEFINE_FINAL_FUNCTIONS(name, question)                                 \
	SQL_FUNCTION_PER_WIDTH(window_##name)                                      \
	{                                                                          \
		return ask_frame(fcinfo, width, question, ANSWER_SET);                 \
	}                                                                          \
	SQL_FUNCTION_PER_WIDTH(window_##name##_count)                              \
	{                                                                          \
		return ask_frame(fcinfo, width, question, ANSWER_COUNT);               \
	}

DEFINE_FINAL_FUNCTIONS(union, IN_ANY_SET)
DEFINE_FINAL_FUNCTIONS(intersect, IN_EVERY_SET)
DEFINE_FINAL_FUNCTIONS(xor, IN_ODDLY_MANY)
DEFINE_FINAL_FUNCTIONS(at_least, IN_AT_LEAST_K)
