/*
 * A seek is narrow, for one member, or wide, for all that lies ahead. A narrow
 * one costs a descent of the tree. A wide one also copies the rest of a leaf
 * page, and then passes entries at a small fraction of a descent each. So the
 * walk goes wide where members lie close together, or where it keeps finding
 * nothing and needs the index to say where it goes on. It seeks again once it
 * has passed a descent's worth of entries in vain.
 *
 * A btree scan that shows its keys keeps its page pinned, and VACUUM waits for
 * that. So a wide seek reads a batch of entries and lets go, unless the rows
 * come from the index too.
 *
 * Conditions on later columns would hide the entries by which a wide seek
 * learns where it is. With those, it only finds the key for a narrow one.
 */
#include "pg/member_scan/walk.h"

#include "access/itup.h"
#include "access/relscan.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "pg/base/integer_oids.h"

enum
{
	CLOSE_GAP = 8,
	MIN_CLOSE_MEMBERS = 8,
	MAX_EMPTY_SEEKS = 4,
	MAX_MISSES = 64,

	/* Members with this many entries each are worth a descent each. */
	MANY_ENTRIES = 32,

	FIRST_BATCH_SIZE = 128,
	MAX_BATCH_SIZE = 8192
};

static int
member_column(const SetWalk *walk)
{
	return walk->keys[walk->bounds_position].sk_attno;
}

static bool
has_later_keys(const SetWalk *walk)
{
	return walk->range_key_count < walk->key_count;
}

static void
prepare_keys(SetWalk *walk)
{
	int column = member_column(walk);
	Oid type = walk->index->rd_opcintype[column - 1];
	Oid equality = get_opfamily_member(walk->index->rd_opfamily[column - 1],
									   type, type, BTEqualStrategyNumber);

	walk->member_type = type;

	while (walk->range_key_count < walk->key_count &&
		   walk->keys[walk->range_key_count].sk_attno <= column)
		walk->range_key_count++;
	walk->member_keys = palloc(walk->key_count * sizeof(ScanKeyData));
	ScanKeyEntryInitialize(&walk->member_keys[walk->bounds_position], 0,
						   (AttrNumber) column, BTEqualStrategyNumber, type,
						   InvalidOid, get_opcode(equality), 0);
}

void
set_walk_restart(SetWalk *walk, const AnyView *set)
{
	int pair = walk->bounds_position;

	walk->is_repeated = walk->member_keys != NULL;
	if (!walk->is_repeated)
		prepare_keys(walk);
	memcpy(walk->member_keys, walk->keys, pair * sizeof(ScanKeyData));
	memcpy(&walk->member_keys[pair + 1], &walk->keys[pair + 2],
		   (walk->key_count - pair - 2) * sizeof(ScanKeyData));
	walk->set = set;
	walk->possible = members_of_type(walk->member_type, any_width(set));
	walk->step = 0;
	walk->place = WALK_OUTSIDE;
	walk->seeks = walk->entries = 0;
	walk->empty_seeks = 0;
	walk->batch_size = FIRST_BATCH_SIZE;
}

static IndexScanDesc
begin_scan(const SetWalk *walk, int key_count, bool shows_keys)
{
	IndexScanDesc scan =
		BEGIN_INDEX_SCAN(walk->table, walk->index, walk->snapshot, key_count);

	scan->xs_want_itup = shows_keys;
	return scan;
}

static int64
current_key(const SetWalk *walk, IndexScanDesc scan)
{
	bool is_null;
	Datum key = index_getattr(scan->xs_itup, member_column(walk),
							  scan->xs_itupdesc, &is_null);

	Assert(!is_null);
	return member_type_value(walk->member_type, key);
}

/* The possible members from this one on. */
static MemberRange
range_from(const SetWalk *walk, int64 member)
{
	return walk->step > 0 ? (MemberRange){member, walk->possible.high}
						  : (MemberRange){walk->possible.low, member};
}

static int64 *
far_end(SetWalk *walk)
{
	return walk->step > 0 ? &walk->stretch.high : &walk->stretch.low;
}

/* The range must stay while the scan runs. This also drops the scan's pin. */
static void
aim_at_range(const SetWalk *walk, IndexScanDesc scan, const MemberRange *range)
{
	ScanKey bounds = &walk->keys[walk->bounds_position];

	bounds[0].sk_argument = member_type_datum(walk->member_type, &range->low);
	bounds[1].sk_argument = member_type_datum(walk->member_type, &range->high);
	index_rescan(scan, walk->keys, walk->range_key_count, NULL, 0);
}

static void
release_range(SetWalk *walk)
{
	aim_at_range(walk, walk->range_scan, &walk->stretch);
}

static void
seek_narrow(SetWalk *walk, int64 member)
{
	if (walk->member_scan == NULL)
		walk->member_scan =
			begin_scan(walk, walk->key_count - 1, walk->is_index_only);
	walk->place = WALK_AT_MEMBER;
	walk->stretch = (MemberRange){member, member};
	walk->member_keys[walk->bounds_position].sk_argument =
		member_type_datum(walk->member_type, &walk->stretch.low);
	index_rescan(walk->member_scan, walk->member_keys, walk->key_count - 1,
				 NULL, 0);
}

static void
seek_wide(SetWalk *walk, int64 member)
{
	if (walk->range_scan == NULL)
		walk->range_scan = begin_scan(walk, walk->range_key_count, true);
	walk->place = WALK_IN_RANGE;
	walk->stretch = range_from(walk, member);
	walk->has_target = true;
	walk->target = member;
	walk->misses = 0;
	aim_at_range(walk, walk->range_scan, &walk->stretch);
}

/*
 * Moves a wide seek to its next member's entry, whose key is then the target.
 * If it gives up instead, the stretch ends where it got to.
 */
static bool
next_in_range(SetWalk *walk, ScanDirection direction)
{
	while (index_getnext_tid(walk->range_scan, direction) != NULL)
	{
		int64 key = current_key(walk, walk->range_scan);

		walk->empty_seeks = 0;
		if (!walk->has_target ||
			(walk->step > 0 ? key > walk->target : key < walk->target))
		{
			walk->misses = 0;
			walk->has_target = members_first(walk->set, range_from(walk, key),
											 walk->step, &walk->target);
			if (!walk->has_target)
				break;
		}
		if (key == walk->target)
			return true;
		if (++walk->misses >= MAX_MISSES)
		{
			*far_end(walk) = key;
			break;
		}
	}
	release_range(walk);
	return false;
}

/* A batch has all the entries of its members, so the next can start anew. */
static void
read_batch(SetWalk *walk, ScanDirection direction)
{
	int count = 0;
	int complete = 0;
	int64 key = walk->target;

	if (walk->batch_size > walk->batch_capacity)
	{
		if (walk->batch != NULL)
			pfree(walk->batch);
		walk->batch = palloc(walk->batch_size * sizeof(ItemPointerData));
		walk->batch_capacity = walk->batch_size;
	}
	while (next_in_range(walk, direction))
	{
		CHECK_FOR_INTERRUPTS();
		if (walk->target != key)
			complete = count;
		key = walk->target;
		if (count < walk->batch_size)
		{
			walk->batch[count++] = walk->range_scan->xs_heaptid;
			continue;
		}
		release_range(walk);
		if (complete == 0)
		{
			seek_narrow(walk, key);
			return;
		}
		count = complete;
		*far_end(walk) = key - walk->step;
		walk->batch_size = Min(2 * walk->batch_size, MAX_BATCH_SIZE);
		break;
	}
	walk->place = WALK_IN_BATCH;
	walk->batch_count = count;
	walk->batch_position = -1;
	walk->batch_step = walk->step;
}

/* Skips the members that the index lacks. */
static void
scout(SetWalk *walk, int64 member, ScanDirection direction)
{
	int64 found = member;

	seek_wide(walk, member);

	bool has_more =
		index_getnext_tid(walk->range_scan, direction) != NULL &&
		members_first(walk->set,
					  range_from(walk, current_key(walk, walk->range_scan)),
					  walk->step, &found);

	release_range(walk);
	if (found == member)
		walk->empty_seeks = 0;
	if (has_more)
		seek_narrow(walk, found);
	else
		walk->place = WALK_OUTSIDE;
}

/* Whether several more members follow this one closely. */
static bool
starts_cluster(const SetWalk *walk, int64 member)
{
	const int64 width = (int64) CLOSE_GAP * MIN_CLOSE_MEMBERS;
	MemberRange near = range_from(walk, member);

	if ((uint64) near.high - (uint64) near.low < (uint64) width)
		return false;
	if (walk->step > 0)
		near.high = member + width;
	else
		near.low = member - width;
	return members_count(walk->set, near) >= MIN_CLOSE_MEMBERS;
}

static void
seek(SetWalk *walk, int64 member, bool may_be_dense, ScanDirection direction)
{
	bool is_lost = walk->empty_seeks++ >= MAX_EMPTY_SEEKS;

	walk->seeks++;
	walk->entries = 0;
	walk->key = member;
	if (has_later_keys(walk) && is_lost)
		scout(walk, member, direction);
	else if (has_later_keys(walk) ||
			 !(is_lost || (may_be_dense && starts_cluster(walk, member))))
		seek_narrow(walk, member);
	else
	{
		seek_wide(walk, member);
		if (!walk->is_index_only)
			read_batch(walk, direction);
	}
}

static void
seek_beyond_stretch(SetWalk *walk, ScanDirection direction)
{
	int64 end = *far_end(walk);
	int64 member;

	if (!members_next(walk->set, walk->possible, walk->step, end, &member))
	{
		walk->place = WALK_OUTSIDE;
		return;
	}

	uint64 gap = (uint64) Max(member, end) - (uint64) Min(member, end);
	bool has_many_entries =
		walk->place == WALK_AT_MEMBER && walk->entries >= MANY_ENTRIES;

	seek(walk, member, gap <= CLOSE_GAP && !has_many_entries, direction);
}

/* An index scan can turn round where it stands, but other members lie ahead. */
static void
turn(SetWalk *walk, int step, ScanDirection direction)
{
	int64 member;

	walk->step = step;
	walk->has_target = false;
	if (walk->place == WALK_OUTSIDE &&
		members_first(walk->set, walk->possible, step, &member))
		seek(walk, member, true, direction);
}

static bool
next_in_place(SetWalk *walk, ScanDirection direction)
{
	walk->is_border = walk->entries == 0;
	if (walk->place == WALK_IN_BATCH)
	{
		walk->batch_position += walk->step * walk->batch_step;
		if (walk->batch_position < 0 ||
			walk->batch_position >= walk->batch_count)
			return false;
		walk->standing = NULL;
		walk->place_in_table = walk->batch[walk->batch_position];
		return true;
	}
	if (walk->place == WALK_AT_MEMBER)
	{
		if (index_getnext_tid(walk->member_scan, direction) == NULL)
			return false;
		walk->standing = walk->member_scan;
		walk->empty_seeks = 0;
	}
	else
	{
		if (!next_in_range(walk, direction))
			return false;
		walk->standing = walk->range_scan;
		walk->is_border |= walk->key != walk->target;
		walk->key = walk->target;
	}
	walk->place_in_table = walk->standing->xs_heaptid;
	return true;
}

bool
set_walk_next(SetWalk *walk, ScanDirection direction)
{
	bool is_descending_index =
		walk->index->rd_indoption[member_column(walk) - 1] & INDOPTION_DESC;
	int step =
		ScanDirectionIsBackward(direction) == is_descending_index ? 1 : -1;

	if (step != walk->step)
		turn(walk, step, direction);
	while (walk->place != WALK_OUTSIDE)
	{
		CHECK_FOR_INTERRUPTS();
		if (next_in_place(walk, direction))
		{
			walk->entries++;
			return true;
		}
		seek_beyond_stretch(walk, direction);
	}

	/* A scan takes some 30 kB, which the next partition's can use again. */
	if (!walk->is_repeated)
		set_walk_end(walk);
	return false;
}

double
set_walk_members_ahead(const SetWalk *walk, ScanDirection direction)
{
	IndexScanDesc scan = begin_scan(walk, walk->range_key_count, true);
	MemberRange ahead = range_from(walk, walk->key);
	int64 last = walk->key;

	aim_at_range(walk, scan, &ahead);
	if (index_getnext_tid(scan, ScanDirectionIsBackward(direction)
									? ForwardScanDirection
									: BackwardScanDirection) != NULL)
		last = current_key(walk, scan);
	index_endscan(scan);
	return members_count(
		walk->set, (MemberRange){Min(walk->key, last), Max(walk->key, last)});
}

void
set_walk_end(SetWalk *walk)
{
	if (walk->member_scan != NULL)
		index_endscan(walk->member_scan);
	if (walk->range_scan != NULL)
		index_endscan(walk->range_scan);
	walk->member_scan = walk->range_scan = walk->standing = NULL;
	walk->place = WALK_OUTSIDE;
}
