#ifndef SLICING_CORE_BUILD_SORT_H
#define SLICING_CORE_BUILD_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Sorts in linear time, with scratch memory the size of the input. */
void sort_members(uint32_t *members, size_t count);

/* Drops the repeats from a sorted list, and returns how many are left. */
size_t drop_repeats(uint32_t *members, size_t count);

#endif
