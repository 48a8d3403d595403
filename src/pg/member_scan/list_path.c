/*
 * Offers the server's own scans for "id = ANY (array)" where a walk cannot
 * serve: under OR, on several columns at once, and on other kinds of index.
 *
 * The array is only an index condition. Filters keep testing the set, which
 * takes the same time whatever its size. A constant becomes an array here if it
 * is small enough. Any other set is cast when the query runs, under a choice
 * (choice.h) that looks at its size first.
 */
#include "pg/member_scan/choice.h"

#include "catalog/pg_am_d.h"
#include "catalog/pg_type_d.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "parser/parse_coerce.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/member_scan/clause.h"
#include "pg/member_scan/effort.h"
#include "pg/member_scan/hooks.h"
#include "pg/member_scan/scan.h"

/* Before 17, a btree starts a new scan for each element of an array. */
#define BTREE_MERGES_ARRAYS (PG_VERSION_NUM >= 170000)

/* A BRIN index is read whole for each member, and marks whole ranges. */
#define EFFORT_OF_BRIN_SCAN 100
#define TABLE_PAGES_PER_BRIN_EFFORT 16

static double
effort_of_search(const IndexOptInfo *index)
{
	if (index->relam != BRIN_AM_OID)
		return EFFORT_OF_SEEK;
	return EFFORT_OF_BRIN_SCAN +
		   (double) index->rel->pages / TABLE_PAGES_PER_BRIN_EFFORT;
}

/* The "=" between two types, if the index has it and can sort such an array. */
static Oid
equality_for(Oid family, Oid type, Oid element)
{
	Oid equality = get_opfamily_member(natural_family(type), type, element,
									   BTEqualStrategyNumber);

	if (!op_in_opfamily(equality, family) ||
		(type != element &&
		 !OidIsValid(equality_for(family, element, element))))
		return InvalidOid;
	return equality;
}

static Expr *
cast_to_array(Expr *set, Oid element)
{
	Oid type = get_array_type(element);
	Oid function;

	if (find_coercion_pathway(type, exprType((Node *) set), COERCION_EXPLICIT,
							  &function) != COERCION_PATH_FUNC)
		return NULL;
	return (Expr *) makeFuncExpr(function, type, list_make1(set), InvalidOid,
								 InvalidOid, COERCE_EXPLICIT_CAST);
}

static List *
translate_to_list(const StandIn *stand_in, int column, Expr *test)
{
	const IndexOptInfo *index = &stand_in->index;
	Oid family = index->opfamily[column];
	Expr *member = tested_member(test);
	Oid type = exprType((Node *) member);
	Oid equality = equality_for(family, type, type);
	Expr *array = NULL;
	SetView set;

	if (!OidIsValid(equality))
		return NIL;
	if (open_known_set(test, &set))
	{
		double count = members_count(&set, members_of_type(type));
		double table =
			(double) index->rel->pages * effort_of_full_page(index->rel);

		if (count <= stand_in->max_members &&
			count * effort_of_search(index) <= Max(table, EFFORT_NEGLIGIBLE))
			array = make_member_array(&set, type);
	}
	else
	{
		/* An array of bigint holds whatever members the set may have. */
		Oid wide = equality_for(family, type, INT8OID);

		array =
			cast_to_array(tested_set(test), OidIsValid(wide) ? INT8OID : type);
		equality = OidIsValid(wide) ? wide : equality;
	}
	return array != NULL ? list_make1(make_array_test(equality, member, array))
						 : NIL;
}

static Expr *
array_of(const IndexClause *clause)
{
	Expr *key = index_clause_key(clause);

	return IsA(key, ScalarArrayOpExpr)
			   ? lsecond(((ScalarArrayOpExpr *) key)->args)
			   : NULL;
}

/* Whether the clause gives its index a set that the planner cannot see. */
static bool
lists_hidden_set(const IndexPath *scan, const IndexClause *clause)
{
	return translated_test(scan->indexinfo, clause) != NULL &&
		   !IsA(array_of(clause), Const);
}

/* The index's own estimate, from our idea of how many rows each test passes. */
static void
estimate_list(PlannerInfo *root, IndexPath *path, double loop_count,
			  Cost *startup_cost, Cost *total_cost, Selectivity *selectivity,
			  double *correlation, double *pages)
{
	const IndexOptInfo *index = path->indexinfo;
	ListCell *cell;

	foreach (cell, path->indexclauses)
	{
		IndexClause *clause = lfirst(cell);

		if (translated_test(index, clause) == NULL)
			continue;

		/* Each member would cost a pass over much of the index. */
		if (!BTREE_MERGES_ARRAYS && index->relam == BTREE_AM_OID &&
			lists_hidden_set(path, clause) &&
			count_fixed_columns(path, true) < clause->indexcol)
		{
			estimate_as_useless(startup_cost, total_cost, selectivity,
								correlation, pages);
			return;
		}
		linitial_node(RestrictInfo, clause->indexquals)->norm_selec =
			clause_selectivity(root, (Node *) clause->rinfo,
							   (int) index->rel->relid, JOIN_INNER, NULL);
	}
	((const StandIn *) index)
		->original->amcostestimate(root, path, loop_count, startup_cost,
								   total_cost, selectivity, correlation, pages);
}

/* Appends the index scans that a path is made of. */
static List *
append_index_scans(List *scans, Path *path)
{
	ListCell *cell;

	if (IsA(path, IndexPath))
		return lappend(scans, path);
	if (IsA(path, BitmapHeapPath))
		return append_index_scans(scans, ((BitmapHeapPath *) path)->bitmapqual);
	foreach (cell, IsA(path, BitmapAndPath)
					   ? ((BitmapAndPath *) path)->bitmapquals
					   : castNode(BitmapOrPath, path)->bitmapquals)
		scans = append_index_scans(scans, lfirst(cell));
	return scans;
}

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
		list_make3(makeInteger(effort_of_full_page(rel)), types, efforts);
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
	if (path->param_info != model->param_info ||
		strcmp(((CustomPath *) path)->methods->CustomName, SET_SCAN_NAME) != 0)
		return NULL;

	CustomPath *copy = makeNode(CustomPath);

	*copy = *(CustomPath *) path;
	return &copy->path;
}

/* The cheapest path that gives the same rows in the same order, or NULL. */
static Path *
find_fallback(PlannerInfo *root, const Path *listing)
{
	Path *best = NULL;
	ListCell *cell;

	foreach (cell, listing->parent->pathlist)
	{
		Path *path = lfirst(cell);

		if (best == NULL &&
			pathkeys_contained_in(listing->pathkeys, path->pathkeys))
			best = copy_with_parameters(root, path, listing);
	}
	return best;
}

static Path *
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

/* What the sets are to a path. */
typedef struct Lists
{
	int count;
	bool has_hidden;
	bool has_later; /* on a column other than its index's first */
	bool is_walkable;
} Lists;

static Lists
find_lists(Path *path)
{
	List *scans = append_index_scans(NIL, path);
	Lists lists = {0};
	ListCell *scan_cell;
	ListCell *cell;

	foreach (scan_cell, scans)
	{
		IndexPath *scan = lfirst(scan_cell);

		if (scan->indextotalcost >= USELESS_COST)
			return (Lists){0};
		foreach (cell, scan->indexclauses)
		{
			IndexClause *clause = lfirst(cell);

			if (translated_test(scan->indexinfo, clause) == NULL)
				continue;
			lists.count++;
			lists.has_hidden |= lists_hidden_set(scan, clause);
			lists.has_later |= clause->indexcol > 0;
			lists.is_walkable =
				lists.count == 1 && list_length(scans) == 1 &&
				can_walk(scan->indexinfo, clause->indexcol) &&
				count_fixed_columns(scan, false) >= clause->indexcol;
		}
	}

	/* The planner knows this only of the arrays that the query itself has. */
	if (lists.has_later && !BTREE_MERGES_ARRAYS)
		path->pathkeys = NIL;
	return lists;
}

static StandIn *
make_list_stand_in(const IndexOptInfo *index, double max_members)
{
	StandIn *stand_in = make_stand_in(index, translate_to_list, estimate_list);

	stand_in->max_members = Min(max_members, max_listed_members());

	/* Only a bitmap scan can run such an index once for each element. */
	if (!index->amsearcharray)
		stand_in->index.amhasgettuple = false;
	return stand_in;
}

void
add_list_paths(PlannerInfo *root, RelOptInfo *rel, const List *indexes,
			   double max_members)
{
	List *stand_ins = list_copy(rel->indexlist);
	List *partial_paths;
	ListCell *cell;

	foreach (cell, stand_ins)
		if (list_member_ptr(indexes, lfirst(cell)))
			lfirst(cell) = make_list_stand_in(lfirst(cell), max_members);
	foreach (cell, paths_on_indexes(root, rel, stand_ins, &partial_paths))
	{
		Path *path = lfirst(cell);
		Lists lists = find_lists(path);

		if (lists.count == 0 || lists.is_walkable)
			continue;
		if (lists.has_hidden)
			path = make_choice(root, path);
		if (path != NULL)
			offer_path(rel, path);
	}
	foreach (cell, partial_paths)
	{
		Lists lists = find_lists(lfirst(cell));

		if (lists.count > 0 && !lists.has_hidden)
			add_partial_path(rel, lfirst(cell));
	}
}
