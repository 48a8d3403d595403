#include "facets/partitions.h"

#include "access/relation.h"
#include "catalog/pg_opfamily_d.h"
#include "partitioning/partbounds.h"
#include "partitioning/partdesc.h"
#include "utils/partcache.h"

#include "facets/setup.h"
#include "facets/upkeep/fold.h"
#include "facets/upkeep/pending.h"
#include "facets/upkeep/queue.h"
#include "facets/upkeep/state.h"

static void
release_detached(StringInfo script, Oid relation)
{
	Member former = {try_relation_open(relation, AccessShareLock), NULL};

	if (former.relation == NULL)
		return;
	former.source = source_of(former.relation);
	if (!OidIsValid(former.source->root) && owns_table(relation))
		script_drop(script, &former, TRIGGER_OF_TRUNCATE);
	relation_close(former.relation, NoLock);
}

static bool
has_one_level_of_ranges(const Tree *tree)
{
	PartitionKey key = RelationGetPartitionKey(tree->root);

	for (int i = 1; i < tree->member_count; i++)
		if (!holds_rows(tree->members[i].relation))
			return false;
	return key != NULL && key->strategy == PARTITION_STRATEGY_RANGE &&
		   key->partnatts == 1 && key->partattrs[0] == tree->source->key &&
		   key->partopfamily[0] == INTEGER_BTREE_FAM_OID;
}

static int64
key_of_bound(const Tree *tree, PartitionBoundInfo bounds, int position)
{
	if (bounds == NULL || position == bounds->ndatums ||
		bounds->kind[position][0] == PARTITION_RANGE_DATUM_MAXVALUE)
		return PG_INT64_MAX;
	if (bounds->kind[position][0] == PARTITION_RANGE_DATUM_MINVALUE)
		return PG_INT64_MIN;
	return key_of_datum(tree->source, bounds->datums[position][0]);
}

/* This takes in a default partition's keys, and the first of each range. Spare
 * ones do no harm. */
static void
queue_keys_between_ranges(const Tree *tree, const Manifest *manifest)
{
	PartitionBoundInfo bounds =
		RelationGetPartitionDesc(tree->root, true)->boundinfo;
	int64 first = PG_INT64_MIN;
	List *gaps = NIL;
	ListCell *cell;

	/* The bounds may move once anything else is read. */
	for (int i = 0; i <= (bounds == NULL ? 0 : bounds->ndatums); i++)
	{
		WideRange *range = palloc(sizeof *range);

		*range = (WideRange){first, key_of_bound(tree, bounds, i)};
		if (bounds == NULL || bounds->indexes[i] < 0)
			gaps = lappend(gaps, range);
		first = range->last;
	}
	foreach (cell, gaps)
		pending_add_keys(tree->oid,
						 manifest_keys(manifest, *(WideRange *) lfirst(cell)));
}

/* A dropped partition cannot be read, so its keys are the stored ones that no
 * other has. */
static void
queue_lost_keys(Tree *tree, const Manifest *manifest, bool has_gained)
{
	if (!is_declared_throughout(tree) ||
		key_problem(tree, tree->source->key) != NULL)
		mark_if_built(tree->oid, "A partition was detached or dropped.");
	else if (!has_gained && has_one_level_of_ranges(tree))
		queue_keys_between_ranges(tree, manifest);
	else
		pending_add_keys(
			tree->oid,
			keys_combine(
				COMBINE_AND_NOT, manifest_keys(manifest, WIDE_EVERYTHING),
				keys_of_tree(&(RowView){tree, manifest->snapshot, true})));
}

/* Returns whether any rows came. */
static bool
record_partitions(Tree *tree, Manifest *manifest, StringInfo script)
{
	Manifest before = *manifest;
	bool has_lost = false;
	bool has_gained = false;
	bool has_new_rows = false;

	record_members(manifest, tree);
	record_persistence(manifest, tree);
	for (const Member *member = tree->members;
		 member < tree->members + tree->member_count; member++)
		if (!is_recorded_member(&before, RelationGetRelid(member->relation)) &&
			holds_rows(member->relation) && member->source->root == tree->oid)
		{
			Keys keys = keys_of_leaf(member, manifest->snapshot);

			script_follow(script, member, TRIGGER_OF_TRUNCATE);
			pending_add_keys(tree->oid, keys);
			has_gained = true;
			has_new_rows |= keys.cardinality > 0;
		}
	for (uint64 i = 0; i < before.members.count; i++)
		if (!is_recorded_member(manifest, before.members.items[i]))
		{
			release_detached(script, before.members.items[i]);
			has_lost = true;
		}
	if (has_lost)
		queue_lost_keys(tree, manifest, has_gained);
	manifest_write(manifest);
	return has_new_rows;
}

/* Not left to the commit, so that a row for which an expression fails is
 * refused. */
static void
fold_new_rows(Oid table)
{
	Tree *tree = tree_open(table, AccessShareLock);
	Manifest *manifest = manifest_read(table, push_latest_snapshot());

	if (find_problem(tree, manifest).detail == NULL)
		(void) fold_queue(tree, manifest);
	PopActiveSnapshot();
	tree_close(tree);
}

void
follow_partitions(Oid table)
{
	Tree *tree = tree_open(table, AccessShareLock);

	/* The fold lock comes last, and the partitions may change until it does. */
	if (tree == NULL)
		return;
	tree_close(tree);
	(void) lock_folding(table, LOCK_OF_FOLD, true);
	tree = tree_open(table, AccessShareLock);

	Manifest *manifest = manifest_read(table, push_latest_snapshot());
	StringInfo script = makeStringInfo();
	bool has_new_rows =
		manifest != NULL && record_partitions(tree, manifest, script);

	PopActiveSnapshot();
	tree_close(tree);
	script_run(script);
	if (has_new_rows)
		fold_new_rows(table);
}
