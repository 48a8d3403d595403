/*
 * Collects 64-bit members, ranges and sets in any order, in bounded memory. It
 * is used as build/builder.h is, which takes its busy ranges.
 *
 * All else waits in batches, and then as sets on a stack. Each is less than
 * half the size of the one below, or is combined with it. So a member is
 * written a few times only, and the stack stays within twice its largest set.
 */
#ifndef SLICING_CORE_WIDE_BUILDER_H
#define SLICING_CORE_WIDE_BUILDER_H

#include "core/wide/busy_ranges.h"

typedef struct WideBuilder
{
	int64_t *members;
	uint32_t member_count;
	uint32_t member_capacity;

	WideRange *ranges;
	uint32_t range_count;
	uint32_t range_capacity;

	SetBuffer *stack;
	uint32_t depth;
	CombineOp op;

	BusyRanges busy; /* each with a SetBuilder */
} WideBuilder;

void wide_builder_init(WideBuilder *builder, CombineOp op);
void wide_builder_add(WideBuilder *builder, int64_t member);
void wide_builder_add_range(WideBuilder *builder, WideRange range);
void wide_builder_add_set(WideBuilder *builder, const WideView *set);

static inline bool
wide_builder_try_add(WideBuilder *builder, int64_t member)
{
	if (builder->member_count == builder->member_capacity)
		return false;
	builder->members[builder->member_count++] = member;
	return true;
}

/* Frees all that it has, and takes over this set instead. */
void wide_builder_replace(WideBuilder *builder, SetBuffer set);

SetBuffer wide_builder_peek(WideBuilder *builder);
uint64_t wide_builder_count(WideBuilder *builder);
void wide_builder_settle(WideBuilder *builder);
SetBuffer wide_builder_copy(const WideBuilder *builder);
SetBuffer wide_builder_finish(WideBuilder *builder);

#endif
