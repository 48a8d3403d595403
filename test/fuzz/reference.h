/*
 * The plain reference: a set as the increasing list of its edges, the points
 * at which membership changes. Even the full set is two numbers.
 */
#ifndef SLICING_FUZZ_REFERENCE_H
#define SLICING_FUZZ_REFERENCE_H

#include "core/set.h"

#define UNIVERSE ((int64_t) UINT32_MAX + 1)

/* Starts as {0}, the empty set. A run is edges[2i] up to edges[2i + 1]. */
typedef struct Reference
{
	int64_t *edges;
	size_t count;
	size_t capacity;
} Reference;

/* Adds start up to but not including end; nothing so far lies above start. */
void reference_append(Reference *set, int64_t start, int64_t end);
void reference_free(Reference *set);

Reference reference_combine(CombineOp op, const Reference *a,
							const Reference *b);

/* Replaces set with its combination with start..end, which may be empty. */
void reference_apply_range(Reference *set, CombineOp op, int64_t start,
						   int64_t end);

Reference reference_shift(const Reference *set, int64_t distance);
uint64_t reference_rank(const Reference *set, int64_t bound);
uint64_t reference_count(const Reference *set);

/* These return -1 if there is no such member. */
int64_t reference_next_geq(const Reference *set, int64_t bound);
int64_t reference_prev_leq(const Reference *set, int64_t bound);

/* Orders the member lists: -1, 0 or 1. */
int reference_compare(const Reference *a, const Reference *b);

/* The members that decoding gives, which must be increasing. */
Reference reference_of_set(const SetView *set);

#endif
