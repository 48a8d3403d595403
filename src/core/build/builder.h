/*
 * Collects members, ranges and whole sets in any order, in bounded memory.
 *
 * Input waits in batches, each folded into the set so far once it reaches a
 * fraction of that set's size. The work stays linear, and the memory stays
 * near the size of the set however many duplicates arrive.
 */
#ifndef SLICING_CORE_BUILD_BUILDER_H
#define SLICING_CORE_BUILD_BUILDER_H

#include "core/build/canvas.h"

typedef struct SetBuilder
{
	uint32_t *members;
	uint32_t member_count;
	uint32_t member_capacity;

	SetRange *ranges;
	uint32_t range_count;
	uint32_t range_capacity;

	/* Copies of whole sets, end to end, each behind its 4-byte size. */
	uint8_t *sets;
	uint32_t sets_size;
	uint32_t sets_capacity;
	uint32_t set_count;

	Canvas canvas; /* takes whole sets while their result is dense */

	CombineOp op;
	SetBuffer folded; /* no memory until the first fold */
} SetBuilder;

/*
 * Allocates nothing. op is COMBINE_OR or COMBINE_XOR; with the latter only
 * whole sets may be added.
 */
void set_builder_init(SetBuilder *builder, CombineOp op);
void set_builder_add(SetBuilder *builder, uint32_t member);
void set_builder_add_range(SetBuilder *builder, SetRange range);
void set_builder_add_set(SetBuilder *builder, const SetView *set);

/* Adds a member if that needs no call to the host. */
static inline bool
set_builder_try_add(SetBuilder *builder, uint32_t member)
{
	if (builder->member_count == builder->member_capacity)
		return false;
	builder->members[builder->member_count++] = member;
	return true;
}

/*
 * The set so far. The builder keeps it, and it is valid until more is added.
 * Costs nothing if nothing was added since the last call.
 */
SetBuffer set_builder_peek(SetBuilder *builder);

/* Hands over the set and frees the rest. */
SetBuffer set_builder_finish(SetBuilder *builder);

#endif
