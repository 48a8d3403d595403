#include "facets/upkeep/fold.h"

#include "storage/lock.h"
#include "utils/inval.h"
#include "utils/memutils.h"

#include "facets/base/sandbox.h"
#include "facets/base/settings.h"
#include "facets/segments/batch.h"
#include "facets/segments/merge.h"
#include "facets/upkeep/pending.h"
#include "facets/upkeep/queue.h"
#include "facets/upkeep/state.h"

enum
{
	/* Sets our advisory locks apart from those of the SQL functions, which have
	 * 1 or 2. */
	ADVISORY_LOCK_CLASS = 0x5346,

	/* A delta stays apart from the newer ones while it is so many times their
	 * size. */
	DELTA_RATIO = 3,

	/* A delta drains at this fraction of a zone or of the table. */
	DRAIN_FRACTION = 4,
	KEYS_PER_DRAIN_STEP = 1024,
	ZONE_BYTES = 16 * 1024 * 1024
};

static LOCKTAG
tag_of(Oid table, FoldLock lock)
{
	LOCKTAG tag;

	SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, table, lock, ADVISORY_LOCK_CLASS);
	return tag;
}

bool
lock_folding(Oid table, FoldLock lock, bool may_wait)
{
	LOCKTAG tag = tag_of(table, lock);

	if (LockAcquire(&tag, ExclusiveLock, false, !may_wait) ==
		LOCKACQUIRE_NOT_AVAIL)
		return false;
	AcceptInvalidationMessages();
	return true;
}

void
unlock_folding(Oid table, FoldLock lock)
{
	LOCKTAG tag = tag_of(table, lock);

	(void) LockRelease(&tag, ExclusiveLock, false);
}

static void
insert_segment(Manifest *manifest, List **segments, int position,
			   const Segment *segment)
{
	MemoryContext outer =
		MemoryContextSwitchTo(GetMemoryChunkContext(manifest));

	*segments =
		list_insert_nth(*segments, position, manifest_adopt(manifest, segment));
	MemoryContextSwitchTo(outer);
}

static void
delete_segment(List **segments, int position)
{
	segment_delete(list_nth(*segments, position));
	*segments = list_delete_nth_cell(*segments, position);
}

static Segment *
merge_to_store(Manifest *manifest, const Tree *tree, List *inputs, Keys keys,
			   const Keys *covered)
{
	Segment *output = segment_create(manifest->table, manifest->snapshot,
									 manifest_new_id(manifest), keys, covered);

	merge_into(output, inputs, tree->source);
	return output;
}

static void
add_delta(Manifest *manifest, Batches *batches)
{
	Keys covered = batches->covered;
	List *inputs = NIL;
	int kept = list_length(manifest->deltas);
	Segment *delta;

	for (; kept > (int) manifest->is_draining; kept--)
	{
		Segment *older = segment_borrow(list_nth(manifest->deltas, kept - 1));

		if (older->covered_count > DELTA_RATIO * covered.cardinality)
			break;
		covered = keys_combine(COMBINE_OR, covered, segment_covered(older));
		inputs = lcons(older, inputs);
	}
	if (inputs == NIL)
		delta = batch_write(batches, manifest_new_id(manifest), true);
	else
	{
		inputs = lappend(inputs, batch_write(batches, 0, true));
		delta = merge_to_store(manifest, batches->view.tree, inputs,
							   merged_keys(inputs), &covered);
	}
	while (list_length(manifest->deltas) > kept)
		delete_segment(&manifest->deltas, kept);
	insert_segment(manifest, &manifest->deltas, kept, delta);
}

static bool
should_drain(const Manifest *manifest)
{
	uint64 row_count = 0;
	ListCell *cell;

	if (manifest->deltas == NIL)
		return false;
	foreach (cell, manifest->zones)
		row_count += ((const Segment *) lfirst(cell))->row_count;

	const Segment *oldest = linitial(manifest->deltas);

	return oldest->covered_count * DRAIN_FRACTION >=
			   Min(row_count, (uint64) setting_segment_rows) ||
		   oldest->byte_count * DRAIN_FRACTION >= ZONE_BYTES;
}

/* A zone takes all keys from its first to the next zone's. The first zone also
 * takes those before. */
static int
zone_for_key(List *zones, int64 key, WideRange *range)
{
	int position = 0;

	*range = WIDE_EVERYTHING;
	for (; position + 1 < list_length(zones); position++)
	{
		int64 next_first =
			((const Segment *) list_nth(zones, position + 1))->bounds.first;

		if (key < next_first)
		{
			range->last = next_first - 1;
			break;
		}
		range->first = next_first;
	}
	return position;
}

/* Rewrites one zone with the delta's changes to it, and splits it if it has
 * grown. */
static void
drain_into_zone(Manifest *manifest, const Tree *tree, Segment *delta,
				int position, WideRange range)
{
	Segment *zone = manifest->zones == NIL
						? NULL
						: segment_borrow(list_nth(manifest->zones, position));
	List *inputs = zone == NULL ? list_make1(delta) : list_make2(zone, delta);
	Keys keys = keys_clip(merged_keys(inputs), range);
	uint64 byte_count =
		(zone == NULL ? 0 : zone->byte_count) +
		delta->byte_count *
			keys_clip(segment_covered(delta), range).cardinality /
			delta->covered_count;
	uint64 pieces = Max((keys.cardinality + setting_segment_rows / 2) /
							setting_segment_rows,
						byte_count / ZONE_BYTES);

	pieces = Min(Max(pieces, 1), keys.cardinality);
	for (uint64 i = 0; i < pieces; i++)
	{
		WideRange piece = {
			any_select(&keys, keys.cardinality * i / pieces),
			any_select(&keys, keys.cardinality * (i + 1) / pieces - 1)};

		insert_segment(manifest, &manifest->zones, position++,
					   merge_to_store(manifest, tree, inputs,
									  keys_clip(keys, piece), NULL));
	}
	if (zone != NULL)
		delete_segment(&manifest->zones, position);
}

/* The delta goes on hiding its keys until it is all in the zones, so readers
 * need not know. */
static void
drain_step(Manifest *manifest, const Tree *tree)
{
	Segment *delta = segment_borrow(linitial(manifest->deltas));
	Keys covered = segment_covered(delta);
	int64 key = manifest->is_draining ? manifest->drained_to
									  : keys_bounds(covered).first;
	WideRange range;
	int position = zone_for_key(manifest->zones, key, &range);

	drain_into_zone(manifest, tree, delta, position, range);
	manifest->is_draining =
		range.last < PG_INT64_MAX &&
		any_next_geq(&covered, range.last + 1, &manifest->drained_to);
	if (!manifest->is_draining)
		delete_segment(&manifest->deltas, 0);
}

static void
drain(Manifest *manifest, const Tree *tree, uint64 steps)
{
	MemoryContext memory = AllocSetContextCreate(
		CurrentMemoryContext, "slicing_facets drain", ALLOCSET_DEFAULT_SIZES);
	MemoryContext outer = MemoryContextSwitchTo(memory);

	for (; steps > 0 && (manifest->is_draining || should_drain(manifest));
		 steps--)
	{
		drain_step(manifest, tree);
		see_own_writes(manifest->snapshot);
		MemoryContextReset(memory);
	}
	MemoryContextSwitchTo(outer);
	MemoryContextDelete(memory);
}

/* So a bulk load is written once. */
static bool
makes_a_last_zone(const Manifest *manifest, const Batches *batches)
{
	return manifest->deltas == NIL &&
		   batches->found.cardinality * DRAIN_FRACTION >=
			   (uint64) setting_segment_rows &&
		   (manifest->zones == NIL ||
			keys_bounds(batches->covered).first >
				((const Segment *) llast(manifest->zones))->bounds.last);
}

/* Values must not be printed partly before a rename or a new function body, and
 * partly after. */
static void
check_fields_unchanged(const Tree *tree)
{
	const Source *now = source_of(tree->root);

	if (now->fingerprint != tree->source->fingerprint ||
		(now->label_count == tree->source->label_count &&
		 now->label_count > 0 &&
		 memcmp(now->labels, tree->source->labels,
				now->label_count * sizeof(uint64)) != 0))
		report_problem(
			tree,
			(Problem){
				"A function or a type that a field uses has just changed.",
				true});
}

static void
write_batches(Manifest *manifest, Batches *batches)
{
	Tree *tree = batches->view.tree;
	Sandbox sandbox = sandbox_enter(tree->owner);

	batches->fields = all_fields(tree);
	while (batches_next(batches))
	{
		if (batches->is_most || makes_a_last_zone(manifest, batches))
			insert_segment(
				manifest, &manifest->zones, list_length(manifest->zones),
				batch_write(batches, manifest_new_id(manifest), false));
		else
			add_delta(manifest, batches);
		see_own_writes(manifest->snapshot);
		drain(manifest, tree,
			  1 + batches->covered.cardinality / KEYS_PER_DRAIN_STEP);
	}
	sandbox_leave(sandbox);
	check_fields_unchanged(tree);
	record_fields(manifest, tree);
	pending_retire(tree->oid);
	manifest_write(manifest);
}

uint64
fold_queue(Tree *tree, Manifest *manifest)
{
	/* The rows of a partition that is leaving would be taken for deleted, and
	 * older snapshots still see them. */
	if (manifest->members.count != (uint64) tree->member_count)
		return 0;

	Keys keys = keys_combine(COMBINE_OR, queue_keys(manifest, QUEUE_TAKE),
							 pending_keys(tree->oid, manifest->snapshot));

	write_batches(manifest, &(Batches){.view = {tree, manifest->snapshot, true},
									   .keys = keys});
	return keys.cardinality;
}

void
forget_sets(Oid table, Snapshot latest)
{
	for (int store = 0; store < STORE_COUNT; store++)
		store_delete_range(store, latest, range_of_table(table));
	pending_retire(table);
	see_own_writes(latest);
}

void
build_sets(Tree *tree, Snapshot latest,
		   void (*report)(uint64 done, uint64 total))
{
	Manifest *old = manifest_read(tree->oid, latest);
	Manifest *manifest = manifest_create(tree->oid, latest);
	Batches batches = {
		.view = {tree, latest, true}, .is_most = true, .report = report};

	if (old != NULL)
		manifest->generation = manifest->last_id =
			Max(manifest->last_id, old->last_id + 1);
	forget_sets(tree->oid, latest);
	(void) queue_keys(manifest, QUEUE_TAKE);
	record_members(manifest, tree);
	record_persistence(manifest, tree);
	batches.keys = keys_of_tree(&batches.view);
	report(0, batches.keys.cardinality);
	write_batches(manifest, &batches);
	report(batches.keys.cardinality, batches.keys.cardinality);
}
