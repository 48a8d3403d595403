/*
 * Keeps the plans of a join into a tree of partitions.
 *
 * The planner gives a parent an Append with a join's parameters only if it can
 * give them to a path of each child, and it cannot give them to a custom path.
 * A table keeps its other paths beside ours (offer_path). But in a child that
 * has children itself, an Append of our paths displaces the others.
 */
#include "pg/member_scan/hooks.h"

#include "optimizer/pathnode.h"
#include "optimizer/paths.h"

#include "pg/member_scan/stand_in.h"

static bool
holds_custom_path(const Path *path)
{
	List *parts = NIL;
	ListCell *cell;

	if (IsA(path, AppendPath))
		parts = ((const AppendPath *) path)->subpaths;
	else if (IsA(path, MergeAppendPath))
		parts = ((const MergeAppendPath *) path)->subpaths;
	foreach (cell, parts)
		if (holds_custom_path(lfirst(cell)))
			return true;
	return IsA(path, CustomPath);
}

static List *
plain_paths_of(const RelOptInfo *rel)
{
	List *paths = NIL;
	ListCell *cell;

	foreach (cell, rel->pathlist)
		if (!holds_custom_path(lfirst(cell)))
			paths = lappend(paths, lfirst(cell));
	return paths;
}

/* Copies of the children with no custom paths, or NIL if one has no other. */
static List *
plain_children_of(const PlannerInfo *root, const RelOptInfo *rel)
{
	List *children = NIL;
	ListCell *cell;

	foreach (cell, root->append_rel_list)
	{
		AppendRelInfo *link = lfirst(cell);
		RelOptInfo *child = root->simple_rel_array[link->child_relid];

		if (link->parent_relid != rel->relid || IS_DUMMY_REL(child))
			continue;

		RelOptInfo *plain = palloc(sizeof(RelOptInfo));

		*plain = *child;
		plain->pathlist = plain_paths_of(child);
		if (plain->pathlist == NIL)
			return NIL;
		set_cheapest(plain);
		children = lappend(children, plain);
	}
	return children;
}

void
keep_plain_appends(PlannerInfo *root, RelOptInfo *rel)
{
	List *paths = rel->pathlist;
	List *partial_paths = rel->partial_pathlist;
	ListCell *cell;

	if ((rel->joininfo == NIL && !rel->has_eclass_joins) ||
		list_length(plain_paths_of(rel)) == list_length(paths))
		return;

	List *children = plain_children_of(root, rel);

	if (children == NIL)
		return;
	rel->pathlist = rel->partial_pathlist = NIL;
	add_paths_to_append_rel(root, rel, children);

	List *plain_paths = rel->pathlist;

	rel->pathlist = paths;
	rel->partial_pathlist = partial_paths;
	foreach (cell, plain_paths)
		offer_path(rel, lfirst(cell));
}
