/* Runs of 64-bit members in memory: the working form of all that is sparse. */
#ifndef SLICING_CORE_WIDE_RUN_LIST_H
#define SLICING_CORE_WIDE_RUN_LIST_H

#include "core/wide/wide.h"

/*
 * Increasing runs that do not overlap, but may touch. Single members have one
 * array for both ends, and go to the kernels.
 */
typedef struct RunList
{
	const int64_t *firsts;
	const int64_t *lasts;
	size_t count;
} RunList;

/* Zeros are an empty buffer. */
typedef struct RunBuffer
{
	int64_t *firsts;
	int64_t *lasts;
	size_t count;
	size_t capacity;
} RunBuffer;

static inline int64_t
min_i64(int64_t a, int64_t b)
{
	return a < b ? a : b;
}

static inline int64_t
max_i64(int64_t a, int64_t b)
{
	return a > b ? a : b;
}

static inline uint64_t
distance_between(int64_t from, int64_t to)
{
	return (uint64_t) to - (uint64_t) from;
}

static inline int64_t
moved_by(int64_t member, uint64_t distance)
{
	return (int64_t) ((uint64_t) member + distance);
}

static inline uint32_t
bit_length(uint64_t value)
{
	return value == 0 ? 0 : 64 - (uint32_t) __builtin_clzll(value);
}

static inline WideRange
overlap_of(WideRange a, WideRange b)
{
	return (WideRange){max_i64(a.first, b.first), min_i64(a.last, b.last)};
}

static inline WideRange
run_at(RunList runs, size_t index)
{
	return (WideRange){runs.firsts[index], runs.lasts[index]};
}

/* The runs from..to-1. */
static inline RunList
runs_between(RunList runs, size_t from, size_t to)
{
	if (from == to)
		return (RunList){0};
	return (RunList){runs.firsts + from, runs.lasts + from, to - from};
}

static inline RunList
runs_in(const RunBuffer *buffer)
{
	return (RunList){buffer->firsts, buffer->lasts, buffer->count};
}

/* How many runs end below the bound, and how many start at or below it. */
size_t runs_below(RunList runs, int64_t bound);
size_t runs_up_to(RunList runs, int64_t bound);

/* Those that reach into the range. The first and the last may pass its ends. */
RunList runs_touching(RunList runs, WideRange range);

uint64_t runs_cardinality(RunList runs);
uint64_t runs_common_count(RunList a, RunList b);

/* The member that has index smaller ones, of which there must be so many. */
int64_t runs_member_at(RunList runs, uint64_t index);

/* The result lies in out, which it overwrites, or is one of the operands. */
RunList runs_combined(CombineOp op, RunList a, RunList b, RunBuffer *out);

/* The lower 32 bits of what lies within a part of one range, as a set. */
SetBuffer runs_to_narrow(RunList runs, WideRange part);

void run_buffer_reserve(RunBuffer *buffer, size_t more);
void run_buffer_free(RunBuffer *buffer);

/* Appends what lies within the range, and joins the runs that touch. */
void run_buffer_append(RunBuffer *buffer, RunList runs, WideRange range);

/* There must be room. */
static inline void
run_buffer_push(RunBuffer *buffer, int64_t first, int64_t last)
{
	size_t count = buffer->count;

	if (count == 0 || distance_between(buffer->lasts[count - 1], first) != 1)
		buffer->firsts[count++] = first;
	buffer->lasts[count - 1] = last;
	buffer->count = count;
}

#endif
