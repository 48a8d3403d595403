/* Pairs a path that lists hidden sets with one that does not. */
#include "pg/member_scan/list_path.h"

#include "executor/executor.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/member_scan/choice.h"
#include "pg/member_scan/clause.h"
#include "pg/member_scan/effort.h"
#include "pg/member_scan/scan.h"

/* The effort of a scan, for one member of each hidden set. */
static int
effort_of_one_try(PlannerInfo *root, const IndexPath *scan)
{
	const IndexOptInfo *index = scan->indexinfo;
	double rows = index->tuples;
	double tries = 1;
	ListCell *cell;

	foreach (cell, scan->indexclauses)
	{
		IndexClause *clause = lfirst(cell);
		const Const *array = (Const *) array_of(clause);

		if (lists_hidden_set(scan, clause))
			rows /= count_column_values(root, index, clause->indexcol);
		else
			rows *= clauselist_selectivity(root, clause->indexquals,
										   (int) index->rel->relid, JOIN_INNER,
										   NULL);
		if (array != NULL && IsA(array, Const) && !array->constisnull)
		{
			ArrayType *elements = DatumGetArrayTypeP(array->constvalue);

			tries *= ArrayGetNItems(ARR_NDIM(elements), ARR_DIMS(elements));
		}
	}
	return (int) Min(Max(tries, 1) * effort_of_search(index) +
						 rows * EFFORT_OF_FETCH,
					 (double) PG_INT32_MAX);
}

/* The effort of another index, if the fallback narrows its rows down by one. */
static int
effort_of_fallback(Path *path)
{
	Selectivity share;
	Cost unused;

	if (IsA(path, BitmapHeapPath))
		path = ((BitmapHeapPath *) path)->bitmapqual;
	else if (!IsA(path, IndexPath))
		return PG_INT32_MAX;
	cost_bitmap_tree_node(path, &unused, &share);
	return (int) Min(EFFORT_OF_SEEK +
						 share * path->parent->tuples * EFFORT_OF_FETCH,
					 (double) PG_INT32_MAX);
}

static Plan *
make_choice_plan(PlannerInfo *root, RelOptInfo *rel, CustomPath *path,
				 List *targets, List *clauses, List *children)
{
	CustomScan *choice = makeNode(CustomScan);
	List *types = NIL;
	List *efforts = NIL;
	ListCell *scan_cell;
	ListCell *cell;

	foreach (scan_cell, append_index_scans(NIL, linitial(path->custom_paths)))
	{
		IndexPath *scan = lfirst(scan_cell);
		int effort = effort_of_one_try(root, scan);

		foreach (cell, scan->indexclauses)
		{
			IndexClause *clause = lfirst(cell);

			if (!lists_hidden_set(scan, clause))
				continue;
			choice->custom_exprs =
				lappend(choice->custom_exprs,
						copyObject(tested_set(clause->rinfo->clause)));
			types = lappend_oid(
				types, get_element_type(exprType((Node *) array_of(clause))));
			efforts = lappend_int(efforts, effort);
			effort = 0;
		}
	}
	choice->scan.plan.targetlist = targets;
	choice->scan.scanrelid = rel->relid;
	choice->flags = path->flags;
	if (ExecSupportsBackwardScan(linitial(children)) &&
		ExecSupportsBackwardScan(lsecond(children)))
		choice->flags |= CUSTOMPATH_SUPPORT_BACKWARD_SCAN;
	choice->methods = &choice_methods;
	choice->custom_plans = children;
	choice->custom_scan_tlist =
		copyObject(((Plan *) linitial(children))->targetlist);
	choice->custom_private =
		list_make4(makeInteger(effort_of_full_page(rel)),
				   makeInteger(effort_of_fallback(lsecond(path->custom_paths))),
				   types, efforts);
	return &choice->scan.plan;
}

static const CustomPathMethods choice_path_methods = {
	.CustomName = CHOICE_NAME, .PlanCustomPath = make_choice_plan};

/*
 * A copy of the path, since the planner frees those that it gives up, with the
 * parameters of the model. NULL if there can be none.
 */
static Path *
copy_with_parameters(PlannerInfo *root, Path *path, const Path *model)
{
	if (!IsA(path, CustomPath))
		return reparameterize_path(root, path, PATH_REQ_OUTER(model), 1);
	if (path->param_info != model->param_info || !is_walk(path))
		return NULL;

	CustomPath *copy = makeNode(CustomPath);

	*copy = *(CustomPath *) path;
	return &copy->path;
}

/* The cheapest path that gives the same rows in the same order, or NULL. */
static Path *
find_fallback(PlannerInfo *root, const Path *listing)
{
	ListCell *cell;

	foreach (cell, listing->parent->pathlist)
	{
		Path *path = lfirst(cell);

		if (!pathkeys_contained_in(listing->pathkeys, path->pathkeys))
			continue;
		path = copy_with_parameters(root, path, listing);
		if (path != NULL)
			return path;
	}
	return NULL;
}

Path *
make_choice(PlannerInfo *root, Path *listing)
{
	Path *fallback = find_fallback(root, listing);

	if (fallback == NULL && listing->pathkeys != NIL)
	{
		listing->pathkeys = NIL;
		fallback = find_fallback(root, listing);
	}
	if (fallback == NULL)
		return NULL;

	CustomPath *choice = make_custom_path(listing, &choice_path_methods);

	choice->path.parallel_safe &= fallback->parallel_safe;
	choice->custom_paths = list_make2(listing, fallback);
	return &choice->path;
}
