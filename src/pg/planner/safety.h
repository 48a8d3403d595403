/*
 * When an expression may be rewritten while the planner simplifies a query.
 *
 * A rewrite keeps the value, but the planner also goes by the spelling: it
 * finds grouped expressions by comparing trees, and under ROLLUP a match
 * decides what reads as null. So a rewrite must neither hide a grouped
 * expression nor make one. It cannot do either if all that it removes and adds
 * are calls of our functions, and no grouped expression has such a call or can
 * come to have one. That is shown for each grouped expression from a list of
 * harmless parts, and anything else rules rewrites out.
 */
#ifndef SLICING_PG_PLANNER_SAFETY_H
#define SLICING_PG_PLANNER_SAFETY_H

#include "pg/base/compat.h"

#include "nodes/pathnodes.h"

/*
 * root may be NULL, as for an index's expressions. This does not cover a
 * rewrite that adds built-in operators, which any grouping set may match.
 */
bool fusion_is_safe(const PlannerInfo *root);

/*
 * Whether an argument is a column that no grouped expression reads. No call
 * with these arguments is then grouped, even in a query where fusion is not
 * safe.
 */
bool has_ungrouped_column(const PlannerInfo *root, List *arguments);

#endif
