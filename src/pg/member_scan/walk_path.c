/*
 * Offers the planner a walk of a btree for "id <@ set".
 *
 * On the stand-in, the test becomes a pair of bounds for the walk to move. Each
 * index path that results is wrapped in a custom path.
 */
#include "pg/member_scan/scan.h"

#include "catalog/pg_am_d.h"
#include "catalog/pg_type_d.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/restrictinfo.h"
#include "utils/lsyscache.h"

#include "pg/member_scan/clause.h"
#include "pg/member_scan/effort.h"
#include "pg/member_scan/hooks.h"

/* The planner drops the filters that these imply, so they must be true. */
static List *
translate_to_bounds(const StandIn *stand_in, int column, Expr *test)
{
	Expr *member = tested_member(test);
	Oid type = exprType((Node *) member);

	if (column != stand_in->column || stand_in->index.opcintype[column] != type)
		return NIL;
	return make_bounds(member, testable_members(test));
}

IndexClause *
driving_clause(PlannerInfo *root, const IndexPath *path)
{
	const IndexOptInfo *index = path->indexinfo;
	IndexClause *best = NULL;
	Selectivity best_selectivity = 0;
	ListCell *cell;

	foreach (cell, path->indexclauses)
	{
		IndexClause *clause = lfirst(cell);

		if (translated_test(index, clause) == NULL)
			continue;

		Selectivity selectivity =
			clause_selectivity(root, (Node *) clause->rinfo,
							   (int) index->rel->relid, JOIN_INNER, NULL);

		if (best == NULL || selectivity < best_selectivity)
		{
			best = clause;
			best_selectivity = selectivity;
		}
	}
	return best != NULL && count_fixed_columns(path, false) >= best->indexcol
			   ? best
			   : NULL;
}

/* "(a, b) > (x, y)" as "a >= x", with the whole left to the filter. */
static IndexClause *
first_column_of(PlannerInfo *root, const IndexClause *clause, Oid family)
{
	RowCompareExpr *rows = (RowCompareExpr *) index_clause_key(clause);
	int strategy = get_op_opfamily_strategy(linitial_oid(rows->opnos), family);
	Expr *bound = make_comparison(family,
								  strategy < BTEqualStrategyNumber
									  ? BTLessEqualStrategyNumber
									  : BTGreaterEqualStrategyNumber,
								  linitial(rows->largs), linitial(rows->rargs));

	if (bound == NULL)
		return NULL;

	IndexClause *result = makeNode(IndexClause);

	*result = *clause;
	result->indexquals = list_make1(make_simple_restrictinfo(root, bound));
	result->indexcols = NIL;
	result->lossy = true;
	return result;
}

/* Up to its own column, the walk needs one stretch of the index. */
List *
walkable_clauses(PlannerInfo *root, const IndexPath *path,
				 const IndexClause *driver)
{
	const IndexOptInfo *index = path->indexinfo;
	List *clauses = NIL;
	ListCell *cell;

	foreach (cell, path->indexclauses)
	{
		IndexClause *clause = lfirst(cell);
		Expr *key = index_clause_key(clause);

		if (clause != driver && clause->indexcol <= driver->indexcol)
		{
			if (IsA(key, RowCompareExpr))
				clause =
					clause->indexcol == driver->indexcol
						? first_column_of(root, clause,
										  index->opfamily[clause->indexcol])
						: NULL;
			else if (IsA(key, ScalarArrayOpExpr) ||
					 translated_test(index, clause) != NULL)
				clause = NULL;
		}
		if (clause != NULL)
			clauses = lappend(clauses, clause);
	}
	return clauses;
}

static List *
plan_settings(const CustomPath *path, int bounds_position)
{
	const IndexPath *index_path = linitial(path->custom_paths);
	bool is_unordered = path->path.pathkeys == NIL;
	List *settings =
		list_make4_int((int) index_path->indexinfo->indexoid, bounds_position,
					   ScanDirectionIsBackward(index_path->indexscandir),
					   index_path->path.pathtype == T_IndexOnlyScan);

	settings = lappend_int(settings, is_unordered && enable_bitmapscan);
	return lappend_int(settings, is_unordered && enable_seqscan
									 ? effort_of_full_page(path->path.parent)
									 : 0);
}

/* Takes the keys and the filter from the index scan that the planner made. */
static Plan *
make_plan(PlannerInfo *root, RelOptInfo *rel, CustomPath *path, List *targets,
		  List *clauses, List *children)
{
	IndexPath *index_path = linitial(path->custom_paths);
	Plan *model = linitial(children);
	CustomScan *scan = makeNode(CustomScan);
	List *conditions = NIL;
	Expr *test = NULL;
	int bounds_position = 0;
	ListCell *cell;

	/* A Result tests conditions that need no row. Our node gets one too. */
	if (IsA(model, Result))
		model = outerPlan(model);

	List *keys = IsA(model, IndexOnlyScan)
					 ? ((IndexOnlyScan *) model)->indexqual
					 : castNode(IndexScan, model)->indexqual;

	foreach (cell, index_path->indexclauses)
	{
		IndexClause *clause = lfirst(cell);

		if (translated_test(index_path->indexinfo, clause) != NULL)
		{
			test = clause->rinfo->clause;
			bounds_position = list_length(conditions);
		}
		else
			conditions = list_concat(
				conditions, extract_actual_clauses(clause->indexquals, false));
	}

	/* The predicate comes first: beyond it, a key may fail to compute. */
	List *others = list_concat_copy(index_path->indexinfo->indpred, conditions);

	scan->scan.plan.targetlist = targets;
	scan->scan.plan.qual = model->qual;
	scan->scan.scanrelid = rel->relid;
	scan->flags = path->flags;
	scan->methods = &set_scan_methods;
	scan->custom_exprs = copyObject(
		list_make5(tested_set(test), keys,
				   list_insert_nth(conditions, bounds_position, test),
				   tested_member(test), others));
	scan->custom_private = plan_settings(path, bounds_position);
	return &scan->scan.plan;
}

static const CustomPathMethods path_methods = {.CustomName = SET_SCAN_NAME,
											   .PlanCustomPath = make_plan};

bool
is_walk(const Path *path)
{
	return IsA(path, CustomPath) &&
		   ((const CustomPath *) path)->methods == &path_methods;
}

bool
is_walk_cheapest(const RelOptInfo *rel)
{
	ListCell *cell;

	foreach (cell, rel->pathlist)
		if (bms_equal(PATH_REQ_OUTER((Path *) lfirst(cell)),
					  rel->lateral_relids))
			return is_walk(lfirst(cell));
	return false;
}

static CustomPath *
make_walk(IndexPath *index_path)
{
	CustomPath *path = make_custom_path(&index_path->path, &path_methods);

	path->flags |= CUSTOMPATH_SUPPORT_BACKWARD_SCAN;
	path->custom_paths = list_make1(index_path);
	return path;
}

/*
 * Free of the index's order, the scan reads the table much as a bitmap scan
 * does. For a set of unknown size it gets no credit for that, since a sort on
 * top would then look cheaper than the order, and read all of a large set.
 */
static CustomPath *
make_unordered_walk(PlannerInfo *root, IndexPath *index_path, const Expr *set)
{
	CustomPath *walk = make_walk(index_path);
	Path *path = &walk->path;

	if (path->pathkeys != NIL)
		path->total_cost -= cpu_operator_cost;
	path->pathkeys = NIL;
	if (IsA(set, Const) && enable_bitmapscan && path->param_info == NULL &&
		index_path->path.pathtype == T_IndexScan)
	{
		BitmapHeapPath *bitmap = create_bitmap_heap_path(
			root, path->parent, &index_path->path, NULL, 1, 0);

		path->total_cost = Min(path->total_cost, bitmap->path.total_cost);
	}
	return walk;
}

static StandIn *
make_walk_stand_in(const IndexOptInfo *index, int column)
{
	StandIn *stand_in =
		make_stand_in(index, translate_to_bounds, set_scan_cost);
	bool *can_return = palloc(index->ncolumns * sizeof(bool));

	/* A btree key of type name is stored as another type. */
	for (int i = 0; i < index->ncolumns; i++)
		can_return[i] = index->canreturn[i] && (i >= index->nkeycolumns ||
												index->opcintype[i] != NAMEOID);
	stand_in->column = column;
	stand_in->index.canreturn = can_return;
	stand_in->index.amhasgetbitmap = false;
	stand_in->index.amcanparallel = false;
	return stand_in;
}

/* The walk counts on the index to hold the members in their own order. */
bool
can_walk(const IndexOptInfo *index, int column)
{
	return enable_indexscan && index->relam == BTREE_AM_OID &&
		   !index->hypothetical &&
		   index->opfamily[column] == natural_family(index->opcintype[column]);
}

bool
add_walk_paths(PlannerInfo *root, IndexOptInfo *index, int column)
{
	RelOptInfo *rel = index->rel;
	bool has_walk = false;
	ListCell *cell;

	if (!can_walk(index, column))
		return false;
	foreach (cell, paths_on_indexes(
					   root, rel, list_make1(make_walk_stand_in(index, column)),
					   NULL))
	{
		IndexPath *index_path = lfirst_node(IndexPath, cell);
		IndexClause *driver = driving_clause(root, index_path);

		if (driver == NULL)
			continue;
		has_walk = true;
		index_path->indexclauses = walkable_clauses(root, index_path, driver);
		if (index_path->path.pathkeys != NIL)
			offer_path(rel, &make_walk(index_path)->path);
		offer_path(rel, &make_unordered_walk(root, index_path,
											 tested_set(driver->rinfo->clause))
							 ->path);
	}
	return has_walk;
}
