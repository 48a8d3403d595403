/*
 * The intersection of a few sets in memory, of which one has few members or all
 * have few bytes. The sets in between are small too, and most often empty
 * before an evaluation of the whole expression would be set up.
 */
#ifndef SLICING_CORE_ALGEBRA_SMALL_INTERSECTION_H
#define SLICING_CORE_ALGEBRA_SMALL_INTERSECTION_H

#include "core/set.h"

bool is_small_intersection(const SetView *sets, uint32_t count);
SetBuffer intersect_in_pairs(const SetView *sets, uint32_t count);

#endif
