/* build/builder.h for sets of either width; see any.h. */
#ifndef SLICING_CORE_ANY_BUILDER_H
#define SLICING_CORE_ANY_BUILDER_H

#include "core/any/any.h"
#include "core/build/builder.h"
#include "core/host.h"
#include "core/wide/builder.h"

typedef struct AnyBuilder
{
	union
	{
		SetBuilder narrow;
		WideBuilder wide;
	};
	SetWidth width;
} AnyBuilder;

/* Calls a function that takes the builder alone. */
#define ANY_BUILDER_CALL(name, builder)                                        \
	((builder)->width == WIDTH_64 ? wide_builder_##name(&(builder)->wide)      \
								  : set_builder_##name(&(builder)->narrow))

static inline void
any_builder_init(AnyBuilder *builder, SetWidth width, CombineOp op)
{
	builder->width = width;
	if (width == WIDTH_64)
		wide_builder_init(&builder->wide, op);
	else
		set_builder_init(&builder->narrow, op);
}

static inline CombineOp
any_builder_op(const AnyBuilder *builder)
{
	return builder->width == WIDTH_64 ? builder->wide.op : builder->narrow.op;
}

/* The width must allow whatever is added. */
static inline void
any_builder_add(AnyBuilder *builder, int64_t member)
{
	if (builder->width == WIDTH_64)
		wide_builder_add(&builder->wide, member);
	else
		set_builder_add(&builder->narrow, (uint32_t) member);
}

static inline void
any_builder_add_range(AnyBuilder *builder, WideRange range)
{
	if (builder->width == WIDTH_64)
		wide_builder_add_range(&builder->wide, range);
	else
		set_builder_add_range(
			&builder->narrow,
			(SetRange){(uint32_t) range.first, (uint32_t) range.last});
}

static inline void
any_builder_add_set(AnyBuilder *builder, const AnyView *set)
{
	if (builder->width == WIDTH_64)
		wide_builder_add_set(&builder->wide, &set->wide);
	else
		set_builder_add_set(&builder->narrow, &set->narrow);
}

static inline SetBuffer
any_builder_peek(AnyBuilder *builder)
{
	return ANY_BUILDER_CALL(peek, builder);
}

static inline uint64_t
any_builder_count(AnyBuilder *builder)
{
	return ANY_BUILDER_CALL(count, builder);
}

static inline void
any_builder_settle(AnyBuilder *builder)
{
	ANY_BUILDER_CALL(settle, builder);
}

static inline SetBuffer
any_builder_copy(const AnyBuilder *builder)
{
	return ANY_BUILDER_CALL(copy, builder);
}

static inline SetBuffer
any_builder_finish(AnyBuilder *builder)
{
	return ANY_BUILDER_CALL(finish, builder);
}

/*
 * Frees all that it has and takes over this set, which any_builder_peek then
 * gives. So a builder of any operation can hold an intersection.
 */
static inline void
any_builder_replace(AnyBuilder *builder, SetBuffer set)
{
	if (builder->width == WIDTH_64)
	{
		wide_builder_replace(&builder->wide, set);
		return;
	}
	host_free(set_builder_finish(&builder->narrow).memory);
	builder->narrow.folded = set;
}

#endif
