/*
 * Collects members, ranges and whole sets in any order, in bounded memory.
 *
 * Input waits in batches, each folded into the set so far once it reaches a
 * fraction of that set's size. The work stays linear, and the memory stays
 * near the size of the set however many duplicates arrive.
 *
 * Large sets do not wait: the set so far moves to a canvas, which takes them in
 * place. So it does when it is counted after each addition, as in a window.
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

	CombineOp op;
	bool was_read;

	/* At most one of these holds the set so far. */
	SetBuffer folded;
	Canvas *canvas;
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

uint64_t set_builder_count(SetBuilder *builder);

/* Copying is apart from settling, so that the copy can live elsewhere. */
void set_builder_settle(SetBuilder *builder);
SetBuffer set_builder_copy(const SetBuilder *builder);

/* Hands over the set and frees the rest. */
SetBuffer set_builder_finish(SetBuilder *builder);

#endif
