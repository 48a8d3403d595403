/*
 * Whether a test could reach an index. If so it has to stay an operator with
 * the indexed expression on one side, and may not be fused with that.
 */
#ifndef SLICING_PG_PLANNER_INDEXABLE_H
#define SLICING_PG_PLANNER_INDEXABLE_H

#include "pg/base/compat.h"

#include "nodes/pathnodes.h"

/* Errs towards true. root may be NULL, as for an index's own predicate. */
bool may_be_index_condition(const PlannerInfo *root, Expr *left, Expr *right);

#endif
