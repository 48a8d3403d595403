/*
 * The plan node that holds two scans of one table, and runs one of them. The
 * first gives sets to an index as arrays. The second lists nothing, and is for
 * sets that turn out too large.
 */
#ifndef SLICING_PG_MEMBER_SCAN_CHOICE_H
#define SLICING_PG_MEMBER_SCAN_CHOICE_H

#include "pg/member_scan/stand_in.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#define CHOICE_NAME "Sliceset Choice"

/*
 * The plan's custom_exprs are the sets that get listed. Its custom_private has
 * two efforts (see effort.h), and then two lists that run beside the sets.
 */
enum
{
	CHOICE_PAGE_EFFORT,
	CHOICE_FALLBACK_EFFORT,
	CHOICE_ELEMENT_TYPES,

	/*
	 * An index scan tries each combination of its sets' members. Its first set
	 * has the effort of one try, and its others have 0.
	 */
	CHOICE_EFFORTS
};

extern const CustomScanMethods choice_methods;

/* The most members that an array may have, whatever it saves. */
static inline double
max_listed_members(void)
{
	return Min(work_mem * 1024.0, (double) MaxAllocSize / 4) / sizeof(int64);
}

#endif
