/*
 * Counts in how many 64-bit sets each member is. It is used as counting/tally.h
 * is, which takes its busy ranges.
 *
 * The rest of each set goes on a stack of counts, each less than half the size
 * of the one below, so that the work stays near linear. Sets that are taken
 * back have a stack of their own, which is subtracted once it has grown.
 */
#ifndef SLICING_CORE_WIDE_TALLY_H
#define SLICING_CORE_WIDE_TALLY_H

#include "core/counting/tally.h"
#include "core/wide/busy_ranges.h"
#include "core/wide/planes.h"

typedef struct PlaneStack
{
	WidePlanes *counts;
	uint32_t depth;
} PlaneStack;

/* Private. */
typedef struct WideTally
{
	PlaneStack added;
	PlaneStack removed;
	BusyRanges busy; /* each with a Tally */
	uint64_t highest;
} WideTally;

void wide_tally_init(WideTally *tally, uint64_t highest);
void wide_tally_free(WideTally *tally);
void wide_tally_add_set(WideTally *tally, const WideView *set, uint32_t level);
void wide_tally_remove_set(WideTally *tally, const WideView *set);
void wide_tally_prepare_to_read(WideTally *tally);
SetBuffer wide_tally_members(const WideTally *tally, uint64_t times);
uint64_t wide_tally_cardinality(const WideTally *tally, uint64_t times);
uint32_t wide_tally_planes(const WideTally *tally, SetBuffer *planes);

#endif
