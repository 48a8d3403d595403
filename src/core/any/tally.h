/* counting/tally.h for sets of either width; see any.h. */
#ifndef SLICING_CORE_ANY_TALLY_H
#define SLICING_CORE_ANY_TALLY_H

#include "core/any/any.h"
#include "core/wide/tally.h"

typedef struct AnyTally
{
	union
	{
		Tally narrow;
		WideTally wide;
	};
	SetWidth width;
} AnyTally;

#define ANY_TALLY_CALL(name, tally, ...)                                       \
	((tally)->width == WIDTH_64                                                \
		 ? wide_tally_##name(&(tally)->wide, ##__VA_ARGS__)                    \
		 : tally_##name(&(tally)->narrow, ##__VA_ARGS__))

static inline void
any_tally_init(AnyTally *tally, SetWidth width, uint64_t highest)
{
	tally->width = width;
	ANY_TALLY_CALL(init, tally, highest);
}

static inline void
any_tally_free(AnyTally *tally)
{
	ANY_TALLY_CALL(free, tally);
}

static inline void
any_tally_add_set(AnyTally *tally, const AnyView *set, uint32_t level)
{
	if (tally->width == WIDTH_64)
		wide_tally_add_set(&tally->wide, &set->wide, level);
	else
		tally_add_set(&tally->narrow, &set->narrow, level);
}

static inline void
any_tally_remove_set(AnyTally *tally, const AnyView *set)
{
	if (tally->width == WIDTH_64)
		wide_tally_remove_set(&tally->wide, &set->wide);
	else
		tally_remove_set(&tally->narrow, &set->narrow);
}

static inline void
any_tally_prepare_to_read(AnyTally *tally)
{
	ANY_TALLY_CALL(prepare_to_read, tally);
}

static inline SetBuffer
any_tally_members(const AnyTally *tally, uint64_t times)
{
	return ANY_TALLY_CALL(members, tally, times);
}

static inline uint64_t
any_tally_cardinality(const AnyTally *tally, uint64_t times)
{
	return ANY_TALLY_CALL(cardinality, tally, times);
}

static inline uint32_t
any_tally_planes(const AnyTally *tally, SetBuffer *planes)
{
	return ANY_TALLY_CALL(planes, tally, planes);
}

#endif
