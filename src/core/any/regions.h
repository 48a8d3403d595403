/*
 * The nonempty regions of the Venn diagram of some sets, one at a time.
 *
 * The union is cut in two by the last set, each part by the set before, and so
 * on, depth first. An empty part is dropped, so a region costs at most one cut
 * for each set, and the parts that wait share no member. Regions come in
 * increasing order of the number that has bit i for set i.
 */
#ifndef SLICING_CORE_ANY_REGIONS_H
#define SLICING_CORE_ANY_REGIONS_H

#include "core/any/any.h"

/* A part that lies inside one set, and is yet to be cut by those before it. */
typedef struct WaitingPart
{
	SetBuffer members;
	uint32_t inside;
} WaitingPart;

typedef struct Regions
{
	bool *is_inside; /* for each set, whether it holds the last region */

	const AnyView *sets;
	uint32_t set_count;
	WaitingPart *waiting;
	uint32_t waiting_count;
} Regions;

/* The sets must be loaded, and must stay until the end. */
void regions_begin(Regions *regions, const AnyView *sets, uint32_t count);

/* Returns false after the last. The members are the caller's to free. */
bool regions_next(Regions *regions, SetBuffer *members);
void regions_end(Regions *regions);

#endif
