/*
 * Offers the planner a walk of a btree for "id <@ set".
 *
 * Rewriting the test to "id = ANY (array)" would list the set, which may have
 * four billion members and be unknown until the query runs.
 *
 * The planner itself works out the rest: it is shown a stand-in for each
 * index, on which the test counts as an index condition, and it finds the other
 * conditions, the joins, the sort orders and whether the table is needed. Each
 * index path that results is wrapped in a custom path.
 */
#include "pg/member_scan/scan.h"

#include "catalog/pg_am_d.h"
#include "catalog/pg_type_d.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"

#include "pg/member_scan/clause.h"

/* Before 15 every custom scan had to project. */
#if PG_VERSION_NUM < 150000
#define CUSTOMPATH_SUPPORT_PROJECTION 0
#endif

static set_rel_pathlist_hook_type next_pathlist_hook = NULL;

/* Takes the keys and the filter from the index scan that the planner made. */
static Plan *
make_plan(PlannerInfo *root, RelOptInfo *rel, CustomPath *path, List *targets,
		  List *clauses, List *children)
{
	IndexPath *index_path = linitial(path->custom_paths);
	Plan *model = linitial(children);
	CustomScan *scan = makeNode(CustomScan);
	List *conditions = NIL;
	Expr *set = NULL;
	int bounds_position = 0;
	ListCell *cell;

	/* A Result tests conditions that need no row. Our node gets one too. */
	if (IsA(model, Result))
		model = outerPlan(model);

	bool is_index_only = IsA(model, IndexOnlyScan);
	List *keys = is_index_only ? ((IndexOnlyScan *) model)->indexqual
							   : castNode(IndexScan, model)->indexqual;

	foreach (cell, index_path->indexclauses)
	{
		IndexClause *clause = lfirst(cell);
		Expr *clause_set = index_clause_set(clause);

		if (clause_set != NULL)
		{
			set = clause_set;
			bounds_position = list_length(conditions);
			conditions = lappend(conditions, clause->rinfo->clause);
		}
		else
			conditions = list_concat(
				conditions, extract_actual_clauses(clause->indexquals, false));
	}

	scan->scan.plan.targetlist = targets;
	scan->scan.plan.qual = model->qual;
	scan->scan.scanrelid = rel->relid;
	scan->flags = path->flags;
	scan->methods = &set_scan_methods;
	scan->custom_exprs = list_make3(set, keys, conditions);
	scan->custom_private = list_make4_int(
		bounds_position, ScanDirectionIsBackward(index_path->indexscandir),
		is_index_only, (int) index_path->indexinfo->indexoid);
	return &scan->scan.plan;
}

static const CustomPathMethods path_methods = {.CustomName = SET_SCAN_NAME,
											   .PlanCustomPath = make_plan};

static void
add_walk(PlannerInfo *root, RelOptInfo *rel, IndexPath *index_path)
{
	IndexClause *driver = driving_clause(root, index_path);
	List *clauses = NIL;
	ListCell *cell;

	if (driver == NULL)
		return;

	/* The walk follows one set. Tests of any others become filters. */
	foreach (cell, index_path->indexclauses)
		if (lfirst(cell) == driver || index_clause_set(lfirst(cell)) == NULL)
			clauses = lappend(clauses, lfirst(cell));
	index_path->indexclauses = clauses;

	CustomPath *path = makeNode(CustomPath);

	path->path = index_path->path;
	path->path.type = T_CustomPath;
	path->path.pathtype = T_CustomScan;
	path->flags =
		CUSTOMPATH_SUPPORT_BACKWARD_SCAN | CUSTOMPATH_SUPPORT_PROJECTION;
	path->custom_paths = list_make1(index_path);
	path->methods = &path_methods;
	add_path(rel, &path->path);
}

/*
 * The index as far as the member's column. A condition on a later one could
 * hide the entries by which the walk learns where it is.
 */
static IndexOptInfo *
make_stand_in(const IndexOptInfo *index, int column)
{
	IndexOptInfo *stand_in = makeNode(IndexOptInfo);

	*stand_in = *index;
	stand_in->nkeycolumns = column + 1;
	stand_in->amcostestimate = set_scan_cost;
	stand_in->amhasgetbitmap = false;
	stand_in->amsearcharray = false;
	stand_in->amcanparallel = false;

	/* A btree key of type name is stored as another type. */
	stand_in->canreturn = palloc(index->ncolumns * sizeof(bool));
	for (int i = 0; i < index->ncolumns; i++)
		stand_in->canreturn[i] =
			index->canreturn[i] &&
			(i >= index->nkeycolumns || index->opcintype[i] != NAMEOID);
	return stand_in;
}

static void
add_walks(PlannerInfo *root, RelOptInfo *rel, IndexOptInfo *index, int column)
{
	RelOptInfo scratch = *rel;
	ListCell *cell;

	scratch.indexlist = list_make1(make_stand_in(index, column));
	scratch.pathlist = NIL;
	scratch.partial_pathlist = NIL;
	create_index_paths(root, &scratch);
	foreach (cell, scratch.pathlist)
		add_walk(root, rel, lfirst_node(IndexPath, cell));
}

/* Appends both operands of each membership test. */
static List *
append_tested(List *operands, const List *restrictions)
{
	ListCell *cell;

	foreach (cell, restrictions)
	{
		Expr *clause = lfirst_node(RestrictInfo, cell)->clause;

		if (is_membership_test(clause))
			operands = list_concat(operands, ((OpExpr *) clause)->args);
	}
	return operands;
}

static bool
is_tested(const List *operands, IndexOptInfo *index, int column)
{
	ListCell *cell;

	foreach (cell, operands)
		if (match_index_to_operand(lfirst(cell), column, index))
			return true;
	return false;
}

static void
add_paths(PlannerInfo *root, RelOptInfo *rel, Index table_index,
		  RangeTblEntry *table)
{
	ListCell *cell;

	if (next_pathlist_hook != NULL)
		next_pathlist_hook(root, rel, table_index, table);
	if (rel->indexlist == NIL || table->inh || table->tablesample != NULL ||
		IS_DUMMY_REL(rel))
		return;

	List *operands =
		append_tested(append_tested(NIL, rel->baserestrictinfo), rel->joininfo);

	if (operands == NIL)
		return;
	foreach (cell, rel->indexlist)
	{
		IndexOptInfo *index = lfirst(cell);

		if (index->relam != BTREE_AM_OID || index->hypothetical)
			continue;
		for (int column = 0; column < index->nkeycolumns; column++)
			if (is_tested(operands, index, column))
				add_walks(root, rel, index, column);
	}
}

void
set_scan_install(void)
{
	RegisterCustomScanMethods(&set_scan_methods);
	next_pathlist_hook = set_rel_pathlist_hook;
	set_rel_pathlist_hook = add_paths;
}
