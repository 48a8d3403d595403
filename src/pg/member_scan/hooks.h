/*
 * How "id <@ set" is planned. hooks.c calls each of these at its time.
 *
 * Rewriting the test to "id = ANY (array)" would list the set, which may have
 * billions of members and be unknown until the query runs. So the test stays,
 * the planner keeps every path that it finds itself, and more are added.
 */
#ifndef SLICING_PG_MEMBER_SCAN_HOOKS_H
#define SLICING_PG_MEMBER_SCAN_HOOKS_H

#include "pg/base/compat.h"

#include "nodes/pathnodes.h"

/* Registers the plan nodes and hooks into the planner. For _PG_init. */
void member_scan_install(void);

/*
 * hoist.c: has the tested sets that depend on no row computed once. Takes a
 * join tree, an expression, a RestrictInfo or a list of them, and changes it.
 */
void hoist_sets(PlannerInfo *root, Node *conditions);

/*
 * prune.c: leaves out the children that constant sets rule out. Called for each
 * child as it is opened.
 */
void prune_child(PlannerInfo *root, RelOptInfo *parent, RelOptInfo *child);

/* prune_late.c: has the executor do so for the sets that are parameters. */
void prepare_late_pruning(PlannerInfo *root, RelOptInfo *parent);

/* appends.c: gives a child with children the Appends that ours displaced. */
void keep_plain_appends(PlannerInfo *root, RelOptInfo *rel);

/* walk_path.c: adds walks along a column. Returns whether there are any. */
bool add_walk_paths(PlannerInfo *root, IndexOptInfo *index, int column);

/*
 * list_path.c: adds the server's own paths for arrays on these indexes, for
 * constants of up to max_members and for the sets that it cannot see.
 */
void add_list_paths(PlannerInfo *root, RelOptInfo *rel, const List *indexes,
					double max_members);

/* list_path.c: whether such a path is priced for fewer members than a walk. */
bool bets_on_few_members(const PlannerInfo *root, const Expr *test);

#endif
