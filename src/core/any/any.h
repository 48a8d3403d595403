/*
 * Sets of either width behind one interface, for the server.
 *
 * Each function is its namesake in set.h or wide/wide.h, picked by the set's
 * first byte. Members and bounds are int64_t: for a 32-bit set, a bound is
 * clamped and a value out of range is no member. The sets of one call must have
 * one width. Counts stop at UINT64_MAX, and so may not fit an int64_t.
 */
#ifndef SLICING_CORE_ANY_ANY_H
#define SLICING_CORE_ANY_ANY_H

#include "core/wide/wide.h"

typedef enum SetWidth
{
	WIDTH_32,
	WIDTH_64
} SetWidth;

/* An open set. It owns nothing and may be copied. */
typedef union AnyView
{
	struct
	{
		const uint8_t *bytes;
		SetLoader *loader;
		uint64_t cardinality;
		uint32_t size;
	};
	SetView narrow;
	WideView wide;
} AnyView;

_Static_assert(offsetof(AnyView, loader) == offsetof(SetView, loader) &&
				   offsetof(AnyView, cardinality) ==
					   offsetof(SetView, cardinality) &&
				   offsetof(AnyView, size) == offsetof(SetView, size) &&
				   sizeof(AnyView) == sizeof(SetView),
			   "an array of views is also one of either width");

/* Widths */

static inline SetWidth
width_of_bytes(const uint8_t *bytes)
{
	return bytes[0] & WIDE_FORMAT_MARK ? WIDTH_64 : WIDTH_32;
}

static inline SetWidth
any_width(const AnyView *set)
{
	return width_of_bytes(set->bytes);
}

static inline bool
any_is_wide(const AnyView *set)
{
	return __builtin_expect(any_width(set) == WIDTH_64, 0);
}

/* All the members that there can be. */
static inline WideRange
width_range(SetWidth width)
{
	return width == WIDTH_64 ? WIDE_EVERYTHING : (WideRange){0, UINT32_MAX};
}

static inline bool
width_allows(SetWidth width, int64_t value)
{
	return width == WIDTH_64 || (uint64_t) value <= UINT32_MAX;
}

static inline uint32_t
clamp_to_narrow(int64_t bound)
{
	return bound < 0 ? 0 : bound > UINT32_MAX ? UINT32_MAX : (uint32_t) bound;
}

/* Opening */

static inline bool
any_open(AnyView *set, const uint8_t *bytes, uint32_t size, SetLoader *loader)
{
	/* Bytes of another version are loaded and refused, and no more. */
	return set_open(&set->narrow, bytes, size, loader) ||
		   wide_open(&set->wide, bytes, size, loader);
}

static inline AnyView
any_view_of(SetBuffer buffer)
{
	AnyView set;

	(void) any_open(&set, buffer.memory + SET_HEADROOM, buffer.size, NULL);
	return set;
}

/* Needs the first WIDE_HEADER_BYTES, or all if there are fewer. */
static inline uint32_t
any_directory_size(const uint8_t *header, uint32_t size)
{
	return size > 0 && width_of_bytes(header) == WIDTH_64
			   ? wide_directory_size(header, size)
			   : set_directory_size(header, size);
}

/* Bytes of the other width are invalid. */
const char *any_validate(SetWidth width, const uint8_t *bytes, size_t size);

/* Making. The width must allow every member. */

SetBuffer any_empty(SetWidth width);
SetBuffer any_from_sorted(SetWidth width, const int64_t *members, size_t count);
SetBuffer any_from_ranges(SetWidth width, const WideRange *ranges,
						  size_t count);

static inline SetBuffer
any_copy(const AnyView *set)
{
	return set_copy(&set->narrow);
}

/* Returns false, and names a member in *misfit, if the width lacks that. */
bool any_convert(const AnyView *set, SetWidth width, SetBuffer *converted,
				 int64_t *misfit);

/* Point queries */

static inline bool
any_contains(const AnyView *set, int64_t value)
{
	if (any_is_wide(set))
		return wide_contains(&set->wide, value);
	return width_allows(WIDTH_32, value) &&
		   set_contains(&set->narrow, (uint32_t) value);
}

static inline uint64_t
any_rank(const AnyView *set, int64_t bound)
{
	if (any_is_wide(set))
		return wide_rank(&set->wide, bound);
	if (bound >= UINT32_MAX)
		return set->cardinality;
	return bound < 0 ? 0 : set_rank(&set->narrow, (uint32_t) bound);
}

static inline int64_t
any_select(const AnyView *set, uint64_t index)
{
	return any_is_wide(set) ? wide_select(&set->wide, index)
							: set_select(&set->narrow, (uint32_t) index);
}

static inline bool
any_next_geq(const AnyView *set, int64_t bound, int64_t *member)
{
	uint32_t found;

	if (any_is_wide(set))
		return wide_next_geq(&set->wide, bound, member);
	if (bound > UINT32_MAX ||
		!set_next_geq(&set->narrow, clamp_to_narrow(bound), &found))
		return false;
	*member = found;
	return true;
}

static inline bool
any_prev_leq(const AnyView *set, int64_t bound, int64_t *member)
{
	uint32_t found;

	if (any_is_wide(set))
		return wide_prev_leq(&set->wide, bound, member);
	if (bound < 0 ||
		!set_prev_leq(&set->narrow, clamp_to_narrow(bound), &found))
		return false;
	*member = found;
	return true;
}

/* The smallest possible member >= bound that the set lacks. */
bool any_next_absent(const AnyView *set, int64_t bound, int64_t *absent);

/* Listing. Batches begin with batches_begin, and allocate nothing that stays.
 */

uint32_t any_next_batch(const AnyView *set, MemberBatches *batches);

/* Writes exactly the members. */
void any_decode(const AnyView *set, int64_t *members);

void any_visit_runs(const AnyView *set, VisitRun visit, void *context);
uint64_t any_count_runs(const AnyView *set);

/* Algebra */

#define ANY_PAIR(name, a, b)                                                   \
	(any_is_wide(a) ? wide_##name(&(a)->wide, &(b)->wide)                      \
					: set_##name(&(a)->narrow, &(b)->narrow))

static inline SetBuffer
any_combine(CombineOp op, const AnyView *a, const AnyView *b)
{
	return any_is_wide(a) ? wide_combine(op, &a->wide, &b->wide)
						  : set_combine(op, &a->narrow, &b->narrow);
}

static inline uint64_t
any_combine_count(CombineOp op, const AnyView *a, const AnyView *b)
{
	return any_is_wide(a) ? wide_combine_count(op, &a->wide, &b->wide)
						  : set_combine_count(op, &a->narrow, &b->narrow);
}

static inline bool
any_overlaps(const AnyView *a, const AnyView *b)
{
	return ANY_PAIR(overlaps, a, b);
}

static inline bool
any_is_subset(const AnyView *part, const AnyView *whole)
{
	return ANY_PAIR(is_subset, part, whole);
}

static inline int
any_compare(const AnyView *a, const AnyView *b)
{
	return ANY_PAIR(compare, a, b);
}

static inline bool
any_equals(const AnyView *a, const AnyView *b)
{
	return set_equals(&a->narrow, &b->narrow);
}

/* Editing */

/* The width must allow the member. */
SetBuffer any_add(const AnyView *set, int64_t member);
SetBuffer any_remove(const AnyView *set, int64_t value);

/* The range may be empty, or lie outside the width's. */
SetBuffer any_clip(const AnyView *set, WideRange range);
SetBuffer any_shift(const AnyView *set, int64_t distance);
SetBuffer any_sample(const AnyView *set, uint64_t size, uint64_t seed);

/* The first size members that the walk comes to, found by their ranks. */
SetBuffer any_page(const AnyView *set, WideWalk walk, uint64_t size);

/* A 32-bit set has no lists. */
WideStats any_stats(const AnyView *set);

#endif
