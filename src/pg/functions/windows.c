/*
 * Aggregates of sets over a sliding frame. An exact tally takes each set in as
 * it enters the frame and out as it leaves, so no set is read more than twice.
 * The aggregates differ only in which counts they ask for.
 */
#include "pg/base/compat.h"

#include "pg/base/member.h"
#include "pg/functions/aggregate_memory.h"
#include "pg/functions/tally_state.h"

typedef struct Frame
{
	AnyTally tally;
	int64 set_count;
	int64 k;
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
	frame->set_count += enters ? 1 : -1;
	MemoryContextSwitchTo(caller);
}

static Datum
move_set(FunctionCallInfo fcinfo, SetWidth width, bool enters)
{
	Frame *frame = get_or_make_frame(fcinfo, width);
	SetArg input;

	if (PG_NARGS() > 2)
		frame->k = get_threshold(fcinfo, frame->k);
	if (PG_ARGISNULL(1))
		PG_RETURN_POINTER(frame);
	set_arg_open(&input, fcinfo, 1, READ_STREAM);
	move(frame, &input.view, enters);
	set_arg_close(&input);
	PG_RETURN_POINTER(frame);
}

static Datum
move_member(FunctionCallInfo fcinfo, SetWidth width, IntegerType type,
			bool enters)
{
	Frame *frame = get_or_make_frame(fcinfo, width);

	if (!PG_ARGISNULL(1))
	{
		int64 member = checked_member(width, PG_GETARG_INTEGER(1, type));
		AnyView single = any_view_of(any_from_sorted(width, &member, 1));

		move(frame, &single, enters);
	}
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

	if (frame != NULL && frame->set_count > 0)
		return tally_answer(&frame->tally, GetMemoryChunkContext(frame),
							times_asked(frame, question), answer);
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
