/*
 * Reading under a snapshot without taking part in serializable isolation.
 *
 * Every scan with an MVCC snapshot leaves predicate locks there, and upkeep
 * must not make a writer fail. So a quiet scan asks for all rows that anybody
 * might see, which takes no such lock, and applies the snapshot itself.
 */
#ifndef SLICING_FACETS_BASE_VISIBLE_H
#define SLICING_FACETS_BASE_VISIBLE_H

#include "pg/base/compat.h"

#include "access/tableam.h"
#include "access/xact.h"
#include "utils/snapmgr.h"

/* Must not move while a scan uses it. */
typedef struct Sight
{
	Snapshot snapshot;
	Snapshot for_scan;
	SnapshotData unvacuumable;
} Sight;

static inline void
sight_init(Sight *sight, Relation table, Snapshot snapshot, bool is_quiet)
{
	sight->snapshot = sight->for_scan = snapshot;
	if (is_quiet && IsolationIsSerializable())
	{
		memset(&sight->unvacuumable, 0, sizeof sight->unvacuumable);
		InitNonVacuumableSnapshot(sight->unvacuumable, GlobalVisTestFor(table));
		sight->for_scan = &sight->unvacuumable;
	}
}

static inline bool
sight_shows(const Sight *sight, Relation table, TupleTableSlot *row)
{
	return sight->for_scan == sight->snapshot ||
		   table_tuple_satisfies_snapshot(table, row, sight->snapshot);
}

/* Makes active a private snapshot of all that is committed by now, at any
 * isolation level. */
static inline Snapshot
push_latest_snapshot(void)
{
	/* Unlike GetLatestSnapshot, this is allowed during a parallel query. */
	InvalidateCatalogSnapshot();
	PushCopiedSnapshot(GetCatalogSnapshot(RelationRelationId));
	return GetActiveSnapshot();
}

/* Lets that snapshot see what has been written since. */
static inline void
see_own_writes(Snapshot latest)
{
	CommandCounterIncrement();
	latest->curcid = GetCurrentCommandId(false);
}

#endif
