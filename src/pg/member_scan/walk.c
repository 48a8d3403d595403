/*
 * A seek is narrow, for one member, or wide, for all that lies ahead. A narrow
 * one costs a descent of the tree. A wide one also copies the rest of a leaf
 * page, and then passes entries at a small fraction of a descent each. So the
 * walk goes wide where members lie close together, or where it keeps finding
 * nothing and needs the index to say where it goes on. It seeks again once it
 * has passed a descent's worth of entries in vain.
 */
#include "pg/member_scan/walk.h"

#include "access/itup.h"
#include "access/relscan.h"
#include "miscadmin.h"
#include "utils/rel.h"

#include "pg/base/integer_oids.h"

enum
{
	NO_MEMBER = -1,
	CLOSE_GAP = 8,
	MAX_EMPTY_SEEKS = 4,
	MAX_MISSES = 64
};

void
set_walk_init(SetWalk *walk, IndexScanDesc scan, ScanKey keys,
			  int bounds_position)
{
	Relation index = scan->indexRelation;
	int column = keys[bounds_position].sk_attno - 1;

	scan->xs_want_itup = true;
	walk->scan = scan;
	walk->keys = keys;
	walk->bounds = &keys[bounds_position];
	walk->member_type = index->rd_opcintype[column];
	walk->is_descending_index = index->rd_indoption[column] & INDOPTION_DESC;
}

void
set_walk_restart(SetWalk *walk, const SetView *set)
{
	walk->set = set;
	walk->step = 0;
	walk->is_placed = false;
	walk->empty_seeks = 0;
}

/* The first member that the column can hold, from bound on, or NO_MEMBER. */
static int64
member_from(const SetWalk *walk, int64 bound)
{
	int64 limit = member_type_limit(walk->member_type);
	uint32 member;

	if (walk->step > 0)
	{
		if (bound > limit || !set_next_geq(walk->set, (uint32) bound, &member))
			return NO_MEMBER;
		return member <= limit ? (int64) member : NO_MEMBER;
	}
	if (bound < 0 ||
		!set_prev_leq(walk->set, (uint32) Min(bound, limit), &member))
		return NO_MEMBER;
	return member;
}

static int64
member_beyond_stretch(const SetWalk *walk)
{
	return member_from(walk, walk->step > 0 ? walk->high + 1 : walk->low - 1);
}

static bool
should_go_wide(const SetWalk *walk)
{
	return walk->following != NO_MEMBER &&
		   (walk->empty_seeks >= MAX_EMPTY_SEEKS ||
			(walk->following - walk->target) * walk->step <= CLOSE_GAP);
}

/* Seeking NO_MEMBER ends the walk. */
static void
seek(SetWalk *walk, int64 member)
{
	walk->is_placed = member != NO_MEMBER;
	if (!walk->is_placed)
		return;

	walk->low = walk->high = walk->target = member;
	walk->following = member_beyond_stretch(walk);
	if (should_go_wide(walk))
	{
		walk->following = NO_MEMBER;
		if (walk->step > 0)
			walk->high = member_type_limit(walk->member_type);
		else
			walk->low = 0;
	}
	walk->misses = 0;
	walk->empty_seeks++;
	walk->bounds[0].sk_argument =
		member_type_datum(walk->member_type, &walk->low);
	walk->bounds[1].sk_argument =
		member_type_datum(walk->member_type, &walk->high);
	index_rescan(walk->scan, walk->keys, walk->scan->numberOfKeys, NULL, 0);
}

/* The index scan can turn round where it stands, but other members lie ahead.
 */
static void
turn(SetWalk *walk, int step)
{
	walk->step = step;
	walk->target = NO_MEMBER;
	if (walk->is_placed)
		walk->following = member_beyond_stretch(walk);
	else
		seek(walk, member_from(walk, step > 0 ? 0 : PG_UINT32_MAX));
}

static int64
current_key(const SetWalk *walk)
{
	bool is_null;
	Datum key = index_getattr(walk->scan->xs_itup, walk->bounds->sk_attno,
							  walk->scan->xs_itupdesc, &is_null);

	Assert(!is_null);
	return member_type_value(walk->member_type, key);
}

/* Whether the scan stands on a member. If not, it may be moved. */
static bool
accept_entry(SetWalk *walk)
{
	walk->empty_seeks = 0;
	if (walk->low == walk->high)
		return true;

	int64 key = current_key(walk);

	if (walk->target == NO_MEMBER || (key - walk->target) * walk->step > 0)
	{
		walk->target = member_from(walk, key);
		walk->misses = 0;
	}
	if (key == walk->target)
		return true;
	if (walk->target == NO_MEMBER || ++walk->misses >= MAX_MISSES)
		seek(walk, walk->target);
	return false;
}

bool
set_walk_next(SetWalk *walk, ScanDirection direction)
{
	int step = ScanDirectionIsBackward(direction) == walk->is_descending_index
				   ? 1
				   : -1;

	if (step != walk->step)
		turn(walk, step);
	while (walk->is_placed)
	{
		CHECK_FOR_INTERRUPTS();
		if (index_getnext_tid(walk->scan, direction) == NULL)
			seek(walk, walk->following);
		else if (accept_entry(walk))
			return true;
	}
	return false;
}
