#include "facets/upkeep/state.h"

#include "access/transam.h"
#include "access/xlog.h"
#include "catalog/partition.h"
#include "storage/lmgr.h"
#include "utils/inval.h"

#include "facets/base/dictionary.h"
#include "facets/upkeep/pending.h"
#include "facets/upkeep/queue.h"

enum
{
	MAX_OPENINGS = 3,
	REPLAY_MICROSECONDS = 10000
};

static bool
has_number(Numbers numbers, uint64 number)
{
	return numbers.count > 0 && bsearch(&number, numbers.items, numbers.count,
										sizeof number, compare_uint64) != NULL;
}

static Numbers
labels_of(const Tree *tree)
{
	return (Numbers){tree->source->label_count, tree->source->labels};
}

void
record_members(Manifest *manifest, const Tree *tree)
{
	Numbers members = {tree->member_count,
					   palloc(tree->member_count * sizeof(uint64))};

	for (int i = 0; i < tree->member_count; i++)
		members.items[i] = RelationGetRelid(tree->members[i].relation);
	qsort(members.items, members.count, sizeof(uint64), compare_uint64);
	manifest->members = members;
}

void
record_fields(Manifest *manifest, const Tree *tree)
{
	manifest->fingerprint = tree->source->fingerprint;
	manifest->labels = labels_of(tree);
}

bool
is_recorded_member(const Manifest *manifest, Oid relation)
{
	return has_number(manifest->members, relation);
}

/* A partition may have its own expression for a virtual column. */
static bool
computes_like_root(const Tree *tree, const Member *member)
{
	for (int i = 0; i < tree->source->field_count; i++)
	{
		const Field *field = &tree->source->fields[i];

		if (!equal(field->expression, field->written) &&
			!equal(linitial(
					   map_partition_varattnos(list_make1(field->expression), 1,
											   member->relation, tree->root)),
				   member->source->fields[i].expression))
			return false;
	}
	return true;
}

bool
is_declared_throughout(const Tree *tree)
{
	for (int i = 0; i < tree->member_count; i++)
		if (tree->members[i].source->root != tree->oid ||
			tree->members[i].source->field_count != tree->source->field_count ||
			!computes_like_root(tree, &tree->members[i]))
			return false;
	return true;
}

const char *
key_problem(const Tree *tree, AttrNumber key)
{
	Form_pg_attribute column =
		TupleDescAttr(RelationGetDescr(tree->root), key - 1);

	if (!column->attnotnull)
		return psprintf("Key column \"%s\" is not declared NOT NULL.",
						NameStr(column->attname));
	if (!OidIsValid(find_key_index(tree->root, key)))
		return psprintf("Key column \"%s\" has no unique index of its own.",
						NameStr(column->attname));
	return NULL;
}

/* A crash empties the survivors, as it does every unlogged table. */
static bool
has_survived(const Manifest *manifest)
{
	if (RecoveryInProgress())
		return false;

	StoreScan *scan = store_open(STORE_SURVIVORS, manifest->snapshot);

	store_seek(scan, range_of_table(manifest->table));

	bool is_there = store_next(scan);

	store_close(scan);
	return is_there;
}

void
record_persistence(Manifest *manifest, const Tree *tree)
{
	bool is_unlogged = tree_is_unlogged(tree);

	if (is_unlogged == manifest->is_unlogged ||
		(manifest->is_unlogged && !has_survived(manifest)))
		return;
	manifest->is_unlogged = is_unlogged;
	if (is_unlogged)
		store_insert(STORE_SURVIVORS, (int64[]){tree->oid},
					 (Bytes){(const uint8 *) "", 0});
	else
		store_delete_range(STORE_SURVIVORS, manifest->snapshot,
						   range_of_table(tree->oid));
}

static bool
records_all_members(const Manifest *manifest, const Tree *tree)
{
	for (int i = 0; i < tree->member_count; i++)
		if (!is_recorded_member(manifest,
								RelationGetRelid(tree->members[i].relation)))
			return false;
	return true;
}

static const char *
lasting_problem(const Tree *tree, const Manifest *latest)
{
	if (!records_all_members(latest, tree) || !is_declared_throughout(tree) ||
		(latest->members.count != (uint64) tree->member_count &&
		 latest->members.count != count_with_leaving(tree->oid)))
		return "Its partitions have changed.";
	for (int i = 0; i < tree->member_count; i++)
		if (!tree->members[i].source->always_fires[TRIGGER_OF_ROWS])
			return "A trigger that keeps them current is missing or not always "
				   "enabled.";
	if (latest->fingerprint != tree->source->fingerprint)
		return "A function or a type that a field uses has changed.";
	for (uint64 i = 0; i < latest->labels.count; i++)
		if (!has_number(labels_of(tree), latest->labels.items[i]))
			return "A label of an enum that a field uses was renamed.";
	if (latest->is_unlogged && !has_survived(latest))
		return "It is unlogged, and has lost its rows in a recovery.";
	if (!latest->is_unlogged && tree_is_unlogged(tree))
		return "It has become unlogged.";
	return NULL;
}

Problem
find_problem(const Tree *tree, const Manifest *latest)
{
	if (latest == NULL)
		return (Problem){"Their sets have not been built.", true};

	const char *detail = stale_mark(tree->oid, latest->snapshot);

	if (detail == NULL && tree_has_heirs(tree))
		return (Problem){"Other tables inherit from it.", true};
	if (detail == NULL)
		detail = lasting_problem(tree, latest);
	if (detail != NULL)
		return (Problem){detail, false};

	/* A restore brings these after the sets are built. */
	for (int i = 0; i < tree->member_count; i++)
		if (holds_rows(tree->members[i].relation) &&
			!tree->members[i].source->always_fires[TRIGGER_OF_TRUNCATE])
			return (Problem){"A trigger that keeps them current is missing or "
							 "not always enabled.",
							 true};
	return (Problem){key_problem(tree, tree->source->key), true};
}

void
report_problem(const Tree *tree, Problem problem)
{
	ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg("facets of table \"%s\" may not match its rows", tree->name),
			errdetail("%s", problem.detail),
			errhint("The table's owner can call slicing_facets.verify with "
					"repair => true."));
}

/* A commit is seen a moment before its news of the catalog arrives. Its locks
 * go after both. */
static void
await_catalog_of(const Manifest *manifest)
{
	uint64 age = U64FromFullTransactionId(ReadNextFullTransactionId()) -
				 manifest->writer;

	if (RecoveryInProgress())
		pg_usleep(REPLAY_MICROSECONDS);
	else if (age < PG_INT32_MAX / 2 && !TransactionIdIsCurrentTransactionId(
										   (TransactionId) manifest->writer))
	{
		LOCKTAG tag;

		SET_LOCKTAG_TRANSACTION(tag, (TransactionId) manifest->writer);
		(void) LockAcquire(&tag, ShareLock, false, false);
		(void) LockRelease(&tag, ShareLock, false);
	}
	AcceptInvalidationMessages();
}

Tree *
open_with_state(Oid table, Manifest **latest, Problem *problem)
{
	for (int opening = 1;; opening++)
	{
		Tree *tree = tree_open(table, AccessShareLock);

		if (tree == NULL || !tree_has_facets(tree))
			return tree;
		*latest = manifest_read(table, push_latest_snapshot());
		*problem = find_problem(tree, *latest);
		if (problem->detail == NULL || *latest == NULL ||
			opening == MAX_OPENINGS)
			return tree;
		PopActiveSnapshot();
		tree_close(tree);
		await_catalog_of(*latest);
	}
}

Reading
reading_of_manifest(RowView rows, Manifest *manifest)
{
	Reading reading = {.rows = rows, .segments = list_copy(manifest->zones)};
	ListCell *cell;

	foreach (cell, manifest->deltas)
		reading.segments = lcons(lfirst(cell), reading.segments);
	reading.unfolded = keys_combine(
		COMBINE_OR,
		queue_keys(manifest, rows.is_quiet ? QUEUE_PEEK : QUEUE_READ),
		pending_keys(manifest->table, rows.snapshot));
	return reading;
}

Reading
reading_for_query(Tree *tree, const Manifest *latest, Snapshot snapshot)
{
	RowView rows = {tree, snapshot, false};
	Manifest *seen = manifest_read(tree->oid, snapshot);

	if (seen == NULL || seen->generation != latest->generation ||
		seen->members.count != (uint64) tree->member_count ||
		!records_all_members(seen, tree) || !sees_all_folded(seen) ||
		tree_outruns_triggers(tree, snapshot))
		return (Reading){
			.rows = rows, .unfolded = keys_of_tree(&rows), .is_whole = true};
	return reading_of_manifest(rows, seen);
}
