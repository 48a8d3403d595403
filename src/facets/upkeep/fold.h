/*
 * Moving keys from the queue into the sets.
 *
 * Their rows become a delta, which swallows the newer deltas that are not much
 * larger. So there are few, and a row is rewritten only a few times. Once the
 * oldest is large it drains into the zones, about one zone in each fold. No
 * fold of a few keys thus does more work in a large table than in a small one.
 *
 * All of this needs the table's fold lock, and a snapshot from
 * push_latest_snapshot that was taken after the lock.
 */
#ifndef SLICING_FACETS_UPKEEP_FOLD_H
#define SLICING_FACETS_UPKEEP_FOLD_H

#include "facets/segments/manifest.h"
#include "facets/table/tree.h"

typedef enum FoldLock
{
	LOCK_OF_FOLD,

	/* Taken first by the SQL function, which keeps both for as long as its
	 * caller likes. */
	LOCK_OF_ASKED_FOLD
} FoldLock;

/* Held until the transaction or the subtransaction ends. */
bool lock_folding(Oid table, FoldLock lock, bool may_wait);
void unlock_folding(Oid table, FoldLock lock);

/* The facets must have no problem. Returns how many keys there were. */
uint64 fold_queue(Tree *tree, Manifest *manifest);

/* Replaces all that is stored for the table. */
void build_sets(Tree *tree, Snapshot latest,
				void (*report)(uint64 done, uint64 total));
void forget_sets(Oid table, Snapshot latest);

#endif
