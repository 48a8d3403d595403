/*
 * A count for every 64-bit member, as sets: plane i holds the members whose
 * count has binary digit i. Arithmetic is algebra on the planes, so a run of
 * any length is counted at once.
 */
#ifndef SLICING_CORE_WIDE_PLANES_H
#define SLICING_CORE_WIDE_PLANES_H

#include "core/wide/wide.h"

/* Zeros are all counts zero. So is a plane without memory. */
typedef struct WidePlanes
{
	SetBuffer *sets;
	uint32_t count;
} WidePlanes;

/* Takes over a set whose members count 2^level times. */
WidePlanes planes_of_set(SetBuffer set, uint32_t level);

/*
 * Adds to total, whose counts stop at the largest of max_planes digits, or
 * subtracts counts that it has.
 */
void planes_add(WidePlanes *total, const WidePlanes *more, uint32_t max_planes);
void planes_subtract(WidePlanes *total, const WidePlanes *less);

/* A plane at any level. */
WideView planes_view(const WidePlanes *planes, uint32_t level);

/* The members whose count is at least times, which is not zero. */
SetBuffer planes_at_least(const WidePlanes *planes, uint64_t times);

uint64_t planes_size(const WidePlanes *planes);
void planes_free(WidePlanes *planes);

#endif
