/* A set as its maximal runs of consecutive members, and the gaps between. */
#ifndef SLICING_CORE_SEARCH_RUNS_H
#define SLICING_CORE_SEARCH_RUNS_H

#include "core/set.h"

/* The smallest integer >= bound that the set lacks. False if there is none. */
bool set_next_absent(const SetView *set, uint32_t bound, uint32_t *absent);

/* These two read one chunk at a time, in order. */
uint64_t set_count_runs(const SetView *set);
void set_visit_runs(const SetView *set,
					void (*visit)(SetRange run, void *context), void *context);

#endif
