#include "facets/upkeep/queue.h"

#include "access/table.h"
#include "access/transam.h"
#include "storage/predicate.h"

#include "core/any/builder.h"

enum
{
	WRITER_OF_MARK = -1
};

typedef struct QueueWalk
{
	Manifest *manifest;
	StoreScan *scan;
	uint64 ranges_begun;
} QueueWalk;

static uint64
own_transaction(void)
{
	return U64FromFullTransactionId(GetTopFullTransactionId());
}

static uint64
with_epoch(TransactionId xid, FullTransactionId next)
{
	return U64FromFullTransactionId(next) -
		   (uint32) (XidFromFullTransactionId(next) - xid);
}

/*
 * Readers and writers of a table's facets meet on one page of a relation, which
 * is numbered as the table and need not exist. The table itself will not do, as
 * the writer of a partition holds no lock on it.
 */
static Relation
open_meeting_place(void)
{
	return table_open(objects()->stores[STORE_SURVIVORS], AccessShareLock);
}

void
queue_append(Oid table, Keys keys)
{
	PushActiveSnapshot(GetTransactionSnapshot());
	store_insert(STORE_QUEUE, (int64[]){table, own_transaction()},
				 bytes_of_keys(keys));
	PopActiveSnapshot();
	if (IsolationIsSerializable())
	{
		Relation place = open_meeting_place();

		CheckForSerializableConflictIn(place, NULL, table);
		table_close(place, NoLock);
	}
}

static bool
next_row(QueueWalk *walk, bool *is_visible)
{
	const Manifest *manifest = walk->manifest;

	while (walk->ranges_begun == 0 ||
		   !store_next_of_any(walk->scan, is_visible))
	{
		uint64 range = walk->ranges_begun++;

		if (range > manifest->stragglers.count)
			return false;

		int64 first = range == 0 ? manifest->horizon
								 : manifest->stragglers.items[range - 1];

		store_seek(walk->scan, (StoreRange){2,
											{manifest->table, first},
											range == 0 ? PG_INT64_MAX : first});
	}
	return true;
}

static void
move_horizon(Manifest *manifest)
{
	Snapshot snapshot = manifest->snapshot;
	Numbers *stragglers = &manifest->stragglers;

	manifest->folder = own_transaction();

	FullTransactionId next = ReadNextFullTransactionId();

	manifest->horizon = with_epoch(snapshot->xmax, next);
	*stragglers = (Numbers){0, palloc((snapshot->xcnt + 1) * sizeof(uint64))};
	for (uint32 i = 0; i < snapshot->xcnt; i++)
		stragglers->items[stragglers->count++] =
			with_epoch(snapshot->xip[i], next);
	if (manifest->folder < manifest->horizon)
		stragglers->items[stragglers->count++] = manifest->folder;
}

Keys
queue_keys(Manifest *manifest, QueueAccess access)
{
	Snapshot snapshot = manifest->snapshot;
	QueueWalk walk = {manifest, store_open(STORE_QUEUE, snapshot), 0};
	Relation place = access == QUEUE_READ && IsolationIsSerializable()
						 ? open_meeting_place()
						 : NULL;
	AnyBuilder all;
	bool is_visible;

	if (place != NULL)
		PredicateLockPage(place, manifest->table, snapshot);
	any_builder_init(&all, WIDTH_64, COMBINE_OR);
	while (next_row(&walk, &is_visible))
	{
		if (!is_visible)
		{
			TransactionId writer = (TransactionId) store_key(walk.scan, 1);

			if (place != NULL && XidInMVCCSnapshot(writer, snapshot))
				CheckForSerializableConflictOut(place, writer, snapshot);
			continue;
		}

		Keys keys = keys_in(store_bytes(walk.scan));

		if (keys.cardinality == 1)
			any_builder_add(&all, any_select(&keys, 0));
		else
			any_builder_add_set(&all, &keys);
		if (access == QUEUE_TAKE)
			store_delete(walk.scan);
	}
	store_close(walk.scan);
	if (place != NULL)
		table_close(place, NoLock);
	if (access == QUEUE_TAKE)
		move_horizon(manifest);
	return any_view_of(any_builder_finish(&all));
}

bool
queue_holds(Manifest *manifest, uint64 key_count)
{
	QueueWalk walk = {manifest, store_open(STORE_QUEUE, manifest->snapshot), 0};
	uint64 count = 0;
	bool is_visible;

	while (count < key_count && next_row(&walk, &is_visible))
		if (is_visible)
			count += keys_in(store_bytes(walk.scan)).cardinality;
	store_close(walk.scan);
	return count >= key_count;
}

static bool
was_done_by_fold(const Manifest *manifest, uint64 transaction)
{
	for (uint64 i = 0; i < manifest->stragglers.count; i++)
		if (manifest->stragglers.items[i] == transaction)
			return false;
	return transaction < manifest->horizon;
}

/* A snapshot that sees another's manifest is later than all of it. One's own is
 * always seen. */
bool
sees_all_folded(const Manifest *manifest)
{
	Snapshot snapshot = manifest->snapshot;

	if (manifest->writer !=
		U64FromFullTransactionId(GetTopFullTransactionIdIfAny()))
		return true;

	FullTransactionId next = ReadNextFullTransactionId();

	uint64 first_unseen = with_epoch(snapshot->xmax, next);

	for (uint32 i = 0; i < snapshot->xcnt; i++)
	{
		uint64 unseen = with_epoch(snapshot->xip[i], next);

		if (unseen == manifest->folder || was_done_by_fold(manifest, unseen))
			return false;
	}
	return manifest->horizon <= first_unseen &&
		   (manifest->folder == manifest->writer ||
			manifest->folder < first_unseen);
}

const char *
stale_mark(Oid table, Snapshot snapshot)
{
	StoreScan *scan = store_open(STORE_QUEUE, snapshot);
	const char *reason = NULL;

	store_seek(scan, (StoreRange){2, {table, WRITER_OF_MARK}, WRITER_OF_MARK});
	if (store_next(scan))
	{
		Bytes text = store_bytes(scan);

		reason = pnstrdup((const char *) text.data, text.size);
	}
	store_close(scan);
	return reason;
}

void
mark_stale(Oid table, const char *reason)
{
	store_insert(STORE_QUEUE, (int64[]){table, WRITER_OF_MARK},
				 (Bytes){(const uint8 *) reason, strlen(reason)});
	CommandCounterIncrement();
}

void
mark_if_built(Oid table, const char *reason)
{
	Snapshot latest = push_latest_snapshot();

	if (manifest_read(table, latest) != NULL &&
		stale_mark(table, latest) == NULL)
		mark_stale(table, reason);
	PopActiveSnapshot();
}
