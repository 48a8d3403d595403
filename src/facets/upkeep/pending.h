/*
 * The keys of the rows that this transaction has changed. They wait in memory,
 * and go to the queue as one row when it commits.
 *
 * A key that is here for no reason does no harm, since its row is only read
 * again. So rolling back to a savepoint need not take any away.
 */
#ifndef SLICING_FACETS_UPKEEP_PENDING_H
#define SLICING_FACETS_UPKEEP_PENDING_H

#include "facets/base/keys.h"

#include "nodes/pg_list.h"

void pending_add(Oid table, int64 key);
void pending_add_keys(Oid table, Keys keys);

/* Those that are not in the sets as this snapshot sees them. */
Keys pending_keys(Oid table, Snapshot snapshot);

/* Says that the sets now have them all, unless that is rolled back. */
void pending_retire(Oid table);

/* Writes them to the queue. Returns the tables that may be due for a fold. */
List *pending_flush(void);

void pending_roll_back(SubTransactionId aborted);
void pending_forget_all(void);

#endif
