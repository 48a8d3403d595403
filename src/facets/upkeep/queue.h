/*
 * The queue: for each committed writer, the keys of the rows that it changed.
 *
 * It has no values and no order. Whoever finds a key here disregards what the
 * sets say of it, and reads its row from the table under the same snapshot. So
 * nothing depends on the order of commits or of triggers, and any write to a
 * row heals all that was wrong about it.
 *
 * A row's key is its writer's transaction id. The manifest has the snapshot of
 * the last fold, so a reader goes straight to the writers that were not done by
 * then, and meets none of the dead rows that wait for VACUUM.
 *
 * A row with a writer of -1 says why the sets cannot be trusted. Anybody can
 * add one, with no lock.
 */
#ifndef SLICING_FACETS_UPKEEP_QUEUE_H
#define SLICING_FACETS_UPKEEP_QUEUE_H

#include "facets/segments/manifest.h"

typedef enum QueueAccess
{
	QUEUE_PEEK,
	QUEUE_READ, /* as a query of the table, for serializable isolation */
	QUEUE_TAKE	/* deletes the rows, and moves the manifest's horizon */
} QueueAccess;

void queue_append(Oid table, Keys keys);

/* Under the manifest's snapshot. */
Keys queue_keys(Manifest *manifest, QueueAccess access);

/* Keys that repeat count again, since each row slows readers down. */
bool queue_holds(Manifest *manifest, uint64 key_count);

/* Whether the manifest's snapshot sees all that its last fold saw. */
bool sees_all_folded(const Manifest *manifest);

void mark_stale(Oid table, const char *reason);

/* Unless the table has no sets, or a mark already. */
void mark_if_built(Oid table, const char *reason);

/* The reason, or NULL. */
const char *stale_mark(Oid table, Snapshot snapshot);

#endif
