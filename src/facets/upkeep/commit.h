/*
 * What a writer does as it commits or prepares: it queues its keys, and now and
 * then folds.
 *
 * At that moment its snapshot no longer matters and it is about to let go of
 * its locks. It takes the fold lock and the table's locks only if they are
 * free, and folds in a subtransaction. So it never waits, and a fold that fails
 * does not fail the write.
 */
#ifndef SLICING_FACETS_UPKEEP_COMMIT_H
#define SLICING_FACETS_UPKEEP_COMMIT_H

void commit_install(void);

#endif
