/*
 * Whether a test could reach an index. If so it has to stay an operator with
 * the indexed expression on one side, and may not be fused with that.
 */
#ifndef SLICING_PG_PLANNER_INDEXABLE_H
#define SLICING_PG_PLANNER_INDEXABLE_H

#include "pg/base/compat.h"

#include "nodes/pathnodes.h"

typedef enum IndexChance
{
	NO_INDEX,

	/* The test may be part of an index, or the indexes cannot be seen. */
	MAYBE_INDEXED,

	/* One side is the key of an index. */
	KEY_OF_INDEX
} IndexChance;

/*
 * root is NULL for an index's own expressions and predicate. Such a test never
 * gets NO_INDEX in a query on that table unless it does so here too.
 */
IndexChance index_chance(const PlannerInfo *root, Expr *left, Expr *right);

#endif
