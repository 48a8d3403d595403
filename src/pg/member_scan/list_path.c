/*
 * Offers the server's own scans for "id = ANY (array)" where a walk cannot
 * serve: under OR, on several columns at once, and on other kinds of index.
 *
 * The array is only an index condition. Filters keep testing the set, which
 * takes the same time whatever its size. A constant becomes an array here if it
 * is small enough. Any other set is cast when the query runs, under a choice
 * (choice.h) that looks at its size first.
 */
#include "pg/member_scan/list_path.h"

#include "catalog/pg_am_d.h"
#include "catalog/pg_type_d.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

#include "pg/member_scan/choice.h"
#include "pg/member_scan/clause.h"
#include "pg/member_scan/effort.h"
#include "pg/member_scan/hooks.h"
#include "pg/member_scan/scan.h"

/* Before 17, a btree starts a new scan for each element of an array. */
#define BTREE_MERGES_ARRAYS (PG_VERSION_NUM >= 170000)

/* The server's guess at an array's length, over ours at a set's. */
#define FEW_MEMBERS_SHARE 0.1

/* A BRIN index is read whole for each member, and marks whole ranges. */
#define EFFORT_OF_BRIN_SCAN 100
#define TABLE_PAGES_PER_BRIN_EFFORT 16

double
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
	AnyView set;

	if (!OidIsValid(equality))
		return NIL;
	if (open_known_set(test, &set))
	{
		double count =
			members_count(&set, members_of_type(type, any_width(&set)));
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

Expr *
array_of(const IndexClause *clause)
{
	Expr *key = index_clause_key(clause);

	return IsA(key, ScalarArrayOpExpr)
			   ? lsecond(((ScalarArrayOpExpr *) key)->args)
			   : NULL;
}

bool
lists_hidden_set(const IndexPath *scan, const IndexClause *clause)
{
	return translated_test(scan->indexinfo, clause) != NULL &&
		   !IsA(array_of(clause), Const);
}

/*
 * A choice loses little if the set is large, so it is priced for as few members
 * as an array is. Not so under a LIMIT, where it would take the place of an
 * order that reads only the start of the set.
 */
bool
bets_on_few_members(const PlannerInfo *root, const Expr *test)
{
	return IsA(tested_set(test), Param) &&
		   (root->tuple_fraction <= 0 || root->query_pathkeys == NIL);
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
							   (int) index->rel->relid, JOIN_INNER, NULL) *
			(bets_on_few_members(root, clause->rinfo->clause)
				 ? FEW_MEMBERS_SHARE
				 : 1);
	}
	((const StandIn *) index)
		->original->amcostestimate(root, path, loop_count, startup_cost,
								   total_cost, selectivity, correlation, pages);
}

List *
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
	bool is_walk_beaten = !is_walk_cheapest(rel);
	List *partial_paths;
	ListCell *cell;

	foreach (cell, stand_ins)
		if (list_member_ptr(indexes, lfirst(cell)))
			lfirst(cell) = make_list_stand_in(lfirst(cell), max_members);
	foreach (cell, paths_on_indexes(root, rel, stand_ins, &partial_paths))
	{
		Path *path = lfirst(cell);
		Lists lists = find_lists(path);

		if (lists.count == 0 ||
			(lists.is_walkable && !(lists.has_hidden && is_walk_beaten)))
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
