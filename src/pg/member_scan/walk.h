/*
 * Finds the entries of a btree whose key is in a set, in the index's order.
 *
 * The set and the index take turns to skip ahead, so the work follows the
 * smaller of the two, and the set is never listed. Between calls the walk pins
 * a page of the index only where the server's own scans do.
 */
#ifndef SLICING_PG_MEMBER_SCAN_WALK_H
#define SLICING_PG_MEMBER_SCAN_WALK_H

#include "pg/base/compat.h"

#include "access/genam.h"
#include "storage/itemptr.h"

#include "pg/member_scan/typed_members.h"

typedef enum WalkPlace
{
	WALK_OUTSIDE,	/* before the start, or beyond either end */
	WALK_AT_MEMBER, /* among the entries of one member */
	WALK_IN_RANGE,	/* passing entries, and testing each */
	WALK_IN_BATCH	/* among entries that were read ahead */
} WalkPlace;

typedef struct SetWalk
{
	/*
	 * The caller fills in these, and zeroes the rest. Its keys must hold every
	 * column before the member's to one value. Among them is a pair, >= and
	 * then <=, that the walk moves.
	 */
	Relation table;
	Relation index;
	Snapshot snapshot;
	ScanKey keys;
	int key_count;
	int bounds_position;
	bool is_index_only;

	/* The entry that was found. */
	ItemPointerData place_in_table;
	IndexScanDesc standing; /* the scan that stands on it, if any does */
	bool is_border;			/* all members before key are done, and no others */
	int64 key;

	int step;	 /* 1 up the members, -1 down, or 0 before the start */
	int64 seeks; /* since the restart */

	/* The rest is private. */
	const AnyView *set;
	bool is_repeated;
	Oid member_type;
	MemberRange possible;
	WalkPlace place;
	MemberRange stretch; /* the values that the place covers */

	IndexScanDesc member_scan; /* with "=" for the pair, and all the keys */
	ScanKey member_keys;
	IndexScanDesc range_scan; /* with no keys on later columns */
	int range_key_count;

	bool has_target;
	int64 target;	 /* the first member from the last key seen */
	int misses;		 /* entries passed on the way to the target */
	int empty_seeks; /* seeks since an entry was last seen */
	int64 entries;	 /* found since the last seek */

	ItemPointerData *batch; /* in the order of batch_step */
	int batch_capacity;
	int batch_size;
	int batch_count;
	int batch_position;
	int batch_step;
} SetWalk;

/* The set and the values of the keys must stay until the next restart. */
void set_walk_restart(SetWalk *walk, const AnyView *set);

/* Goes to the next entry. The direction may change between calls. */
bool set_walk_next(SetWalk *walk, ScanDirection direction);

/* How many members lie between the key and the end of the index. */
double set_walk_members_ahead(const SetWalk *walk, ScanDirection direction);

/* Ends the walk where it is, and lets go of the index. */
void set_walk_end(SetWalk *walk);

#endif
