/*
 * CRoaring, with and without run containers. This file becomes one shared
 * object for each installed copy of the library, compiled with its headers.
 */
#include "system.h"

#include <roaring/roaring.h>
#include <stdio.h>

#ifndef CROARING_DEPRECATED
/* The names of releases before 3.0. */
#define roaring_iterator_init roaring_init_iterator
#define roaring_uint32_iterator_previous roaring_previous_uint32_iterator
#define roaring_uint32_iterator_move_equalorlarger                             \
	roaring_move_uint32_iterator_equalorlarger
#endif

static roaring_bitmap_t *
make_bitmap(List list, bool with_runs)
{
	roaring_bitmap_t *bitmap = roaring_bitmap_of_ptr(list.count, list.members);

	if (with_runs)
		roaring_bitmap_run_optimize(bitmap);
	return bitmap;
}

/* A copy has containers of the exact size, allocated one after the other. */
static void *
compacted(roaring_bitmap_t *bitmap)
{
	roaring_bitmap_shrink_to_fit(bitmap);

	roaring_bitmap_t *copy = roaring_bitmap_copy(bitmap);

	roaring_bitmap_free(bitmap);
	return copy;
}

static void *
open_without_runs(List list)
{
	return compacted(make_bitmap(list, false));
}

static void *
open_with_runs(List list)
{
	return compacted(make_bitmap(list, true));
}

static void
close_set(void *set)
{
	roaring_bitmap_free(set);
}

static uint64_t
size_in_bytes(const void *set)
{
	return roaring_bitmap_portable_size_in_bytes(set);
}

static void
decode(const void *set, uint32_t *out)
{
	roaring_bitmap_to_uint32_array(set, out);
}

static uint32_t
consume(roaring_bitmap_t *result, uint32_t *out)
{
	uint32_t count = 0;

	if (out != NULL)
	{
		roaring_bitmap_to_uint32_array(result, out);
		count = (uint32_t) roaring_bitmap_get_cardinality(result);
	}
	roaring_bitmap_free(result);
	return count;
}

static uint32_t
build_without_runs(List list, uint32_t *out)
{
	return consume(make_bitmap(list, false), out);
}

static uint32_t
build_with_runs(List list, uint32_t *out)
{
	return consume(make_bitmap(list, true), out);
}

/* The library has no call for this. The sets come smallest first. */
static roaring_bitmap_t *
intersect_all(const Combination *what)
{
	roaring_bitmap_t *result = roaring_bitmap_and(what->sets[0], what->sets[1]);

	for (uint32_t i = 2; i < what->set_count; i++)
		roaring_bitmap_and_inplace(result, what->sets[i]);
	return result;
}

static roaring_bitmap_t *
unite_all(const Combination *what)
{
	const roaring_bitmap_t *bitmaps[MAX_OPERANDS];

	if (what->set_count == 2)
		return roaring_bitmap_or(what->sets[0], what->sets[1]);
	for (uint32_t i = 0; i < what->set_count; i++)
		bitmaps[i] = what->sets[i];
	return roaring_bitmap_or_many(what->set_count, bitmaps);
}

static uint32_t
combine(const Combination *what, uint32_t *out)
{
	const roaring_bitmap_t *a = what->sets[0];
	const roaring_bitmap_t *b = what->sets[1];

	switch (what->op)
	{
		case COMBINE_AND:
			return consume(intersect_all(what), out);
		case COMBINE_OR:
			return consume(unite_all(what), out);
		case COMBINE_XOR:
			return consume(roaring_bitmap_xor(a, b), out);
		default:
			return consume(roaring_bitmap_andnot(a, b), out);
	}
}

static uint32_t
count(const Combination *what)
{
	const roaring_bitmap_t *a = what->sets[0];
	const roaring_bitmap_t *b = what->sets[1];

	switch (what->op)
	{
		case COMBINE_AND:
			return (uint32_t) roaring_bitmap_and_cardinality(a, b);
		case COMBINE_OR:
			return (uint32_t) roaring_bitmap_or_cardinality(a, b);
		case COMBINE_XOR:
			return (uint32_t) roaring_bitmap_xor_cardinality(a, b);
		default:
			return (uint32_t) roaring_bitmap_andnot_cardinality(a, b);
	}
}

static inline uint32_t
nth(const roaring_bitmap_t *bitmap, uint32_t index)
{
	uint32_t member;

	return roaring_bitmap_select(bitmap, index, &member) ? member : NO_MEMBER;
}

DEFINE_POINT_BATCH(nth_batch, nth)
DEFINE_POINT_BATCH(contains_batch, roaring_bitmap_contains)
DEFINE_POINT_BATCH(rank_batch, roaring_bitmap_rank)

/* One iterator serves the whole batch: it can seek from anywhere. */
static void
next_geq_batch(const void *set, List bounds, uint32_t *answers)
{
	roaring_uint32_iterator_t iterator;

	roaring_iterator_init(set, &iterator);
	for (uint32_t i = 0; i < bounds.count; i++)
	{
		roaring_uint32_iterator_move_equalorlarger(&iterator,
												   bounds.members[i]);
		answers[i] = iterator.current_value;
	}
}

static void
prev_leq_batch(const void *set, List bounds, uint32_t *answers)
{
	roaring_uint32_iterator_t iterator;

	roaring_iterator_init(set, &iterator);
	for (uint32_t i = 0; i < bounds.count; i++)
	{
		uint32_t bound = bounds.members[i];

		roaring_uint32_iterator_move_equalorlarger(&iterator, bound);

		bool found = iterator.current_value == bound ||
					 roaring_uint32_iterator_previous(&iterator);

		answers[i] = found ? iterator.current_value : NO_MEMBER;
	}
}

void
croaring_systems(System *without_runs, System *with_runs)
{
	static char version[sizeof "999.999.999"];

	/* This object may have been loaded with a libc of its own. */
	keep_freed_memory();

	snprintf(version, sizeof version, "%d.%d.%d", ROARING_VERSION_MAJOR,
			 ROARING_VERSION_MINOR, ROARING_VERSION_REVISION);
	*without_runs = (System){
		.version = version,
		.open = open_without_runs,
		.close = close_set,
		.size_in_bytes = size_in_bytes,
		.decode = decode,
		.build = build_without_runs,
		.combine = combine,
		.count = count,
		.point = {nth_batch, next_geq_batch, contains_batch, rank_batch,
				  prev_leq_batch},
	};
	*with_runs = *without_runs;
	with_runs->open = open_with_runs;
	with_runs->build = build_with_runs;
}
