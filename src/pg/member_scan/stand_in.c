#include "pg/member_scan/stand_in.h"

#include "nodes/nodeFuncs.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "pg/member_scan/clause.h"

/* Its address is what tells a stand-in from a real index. */
static void
estimate_stand_in(PlannerInfo *root, IndexPath *path, double loop_count,
				  Cost *startup_cost, Cost *total_cost,
				  Selectivity *selectivity, double *correlation, double *pages)
{
	((StandIn *) path->indexinfo)
		->estimate(root, path, loop_count, startup_cost, total_cost,
				   selectivity, correlation, pages);
}

StandIn *
make_stand_in(const IndexOptInfo *index, TestTranslator translate,
			  amcostestimate_function estimate)
{
	StandIn *stand_in = palloc(sizeof(StandIn));

	*stand_in = (StandIn){.index = *index,
						  .original = index,
						  .translate = translate,
						  .estimate = estimate};
	stand_in->index.amcostestimate = estimate_stand_in;
	return stand_in;
}

List *
stand_in_conditions(SupportRequestIndexCondition *request)
{
	const StandIn *stand_in = (StandIn *) request->index;
	Expr *test = (Expr *) request->node;

	if (request->index->amcostestimate != estimate_stand_in ||
		!is_opclause(test) || request->indexarg == tested_set_position(test))
		return NIL;
	request->lossy = false;
	return stand_in->translate(stand_in, request->indexcol, test);
}

/* An index on the set, or on the test itself, needs no translation. */
Expr *
translated_test(const IndexOptInfo *index, const IndexClause *clause)
{
	Expr *test = clause->rinfo->clause;

	return index->amcostestimate == estimate_stand_in &&
				   is_membership_test(test) &&
				   match_index_to_operand((Node *) tested_member(test),
										  clause->indexcol,
										  (IndexOptInfo *) index)
			   ? test
			   : NULL;
}

static bool
fixes_its_column(const IndexClause *clause, const IndexOptInfo *index,
				 bool accepts_lists)
{
	Expr *key = index_clause_key(clause);
	Oid comparison = InvalidOid;

	if (IsA(key, NullTest))
		return ((NullTest *) key)->nulltesttype == IS_NULL;
	if (IsA(key, OpExpr))
		comparison = ((OpExpr *) key)->opno;
	else if (IsA(key, ScalarArrayOpExpr) && accepts_lists)
		comparison = ((ScalarArrayOpExpr *) key)->opno;
	return get_op_opfamily_strategy(comparison,
									index->opfamily[clause->indexcol]) ==
		   BTEqualStrategyNumber;
}

int
count_fixed_columns(const IndexPath *path, bool accepts_lists)
{
	int count = 0;
	ListCell *cell;

	/* The clauses come in the order of their columns. */
	foreach (cell, path->indexclauses)
	{
		IndexClause *clause = lfirst(cell);

		if (clause->indexcol == count &&
			fixes_its_column(clause, path->indexinfo, accepts_lists))
			count++;
	}
	return count;
}

double
count_column_values(PlannerInfo *root, const IndexOptInfo *index, int column)
{
	Expr *key = list_nth_node(TargetEntry, index->indextlist, column)->expr;
	VariableStatData variable;
	bool is_default;

	examine_variable(root, (Node *) key, 0, &variable);

	double count = get_variable_numdistinct(&variable, &is_default);

	ReleaseVariableStats(variable);
	return count;
}

void
estimate_as_useless(Cost *startup_cost, Cost *total_cost,
					Selectivity *selectivity, double *correlation,
					double *pages)
{
	*startup_cost = *total_cost = USELESS_COST;
	*selectivity = 1;
	*correlation = *pages = 0;
}

List *
paths_on_indexes(PlannerInfo *root, RelOptInfo *rel, List *indexes,
				 List **partial_paths)
{
	List *real_indexes = rel->indexlist;
	List *real_paths = rel->pathlist;
	List *real_partial_paths = rel->partial_pathlist;

	rel->indexlist = indexes;
	rel->pathlist = rel->partial_pathlist = NIL;
	create_index_paths(root, rel);

	List *paths = rel->pathlist;

	if (partial_paths != NULL)
		*partial_paths = rel->partial_pathlist;
	rel->indexlist = real_indexes;
	rel->pathlist = real_paths;
	rel->partial_pathlist = real_partial_paths;
	return paths;
}

CustomPath *
make_custom_path(const Path *model, const CustomPathMethods *methods)
{
	CustomPath *path = makeNode(CustomPath);

	path->path = *model;
	path->path.type = T_CustomPath;
	path->path.pathtype = T_CustomScan;
	path->flags = CUSTOMPATH_SUPPORT_PROJECTION;
	path->methods = methods;
	return path;
}

void
offer_path(RelOptInfo *rel, Path *path)
{
	int place = 0;

	/* The planner keeps the list in the order of cost. */
	while (place < list_length(rel->pathlist) &&
		   compare_path_costs(list_nth(rel->pathlist, place), path,
							  TOTAL_COST) <= 0)
		place++;
	rel->pathlist = list_insert_nth(rel->pathlist, place, path);
}
