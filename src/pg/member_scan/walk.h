/*
 * Finds the entries of a btree whose key is in a set, in the index's order.
 *
 * The set and the index take turns to skip ahead, so the work follows the
 * smaller of the two, and the set is never listed.
 */
#ifndef SLICING_PG_MEMBER_SCAN_WALK_H
#define SLICING_PG_MEMBER_SCAN_WALK_H

#include "pg/base/compat.h"

#include "access/genam.h"

#include "core/set.h"

typedef struct SetWalk
{
	/*
	 * The caller's keys must hold every column before the member's to one
	 * value. Among them is a pair, >= and then <=, that the walk moves.
	 */
	IndexScanDesc scan;
	ScanKey keys;
	ScanKey bounds;
	Oid member_type;
	bool is_descending_index;

	const SetView *set;
	int step;		/* 1 up the members, -1 down, or 0 before the start */
	bool is_placed; /* false before the start and beyond either end */
	int64 low;		/* the stretch that the index scan covers */
	int64 high;
	int64 following; /* the first member beyond it */
	int64 target;	 /* the first member from the last key seen */
	int misses;		 /* entries passed on the way to the target */
	int empty_seeks; /* seeks since an entry was last seen */
} SetWalk;

void set_walk_init(SetWalk *walk, IndexScanDesc scan, ScanKey keys,
				   int bounds_position);
void set_walk_restart(SetWalk *walk, const SetView *set);

/*
 * Leaves the scan on the next entry, with xs_heaptid and xs_itup set, or
 * returns false. The direction may change between calls.
 */
bool set_walk_next(SetWalk *walk, ScanDirection direction);

#endif
