/* One step of an insertion sort, for a list of any type that has ">". */
#ifndef SLICING_CORE_INSERTION_SORT_H
#define SLICING_CORE_INSERTION_SORT_H

#include <stddef.h>

/* Puts an element among the first count of a list, which are in order. */
#define INSERT_IN_ORDER(list, count, element)                                  \
	do                                                                         \
	{                                                                          \
		__typeof__(*(list)) inserted = (element);                              \
		size_t place = (count);                                                \
                                                                               \
		for (; place > 0 && (list)[place - 1] > inserted; place--)             \
			(list)[place] = (list)[place - 1];                                 \
		(list)[place] = inserted;                                              \
	} while (0)

#endif
