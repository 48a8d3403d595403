/*
 * Turns "id <@ f()" into "id <@ (SELECT f())".
 *
 * The server would call a stable function to estimate, to search an index, for
 * each partition and for each row that it filters. Only conditions on rows are
 * changed. The target list and HAVING are matched against grouped expressions,
 * and must stay as they are.
 */
#include "pg/member_scan/hooks.h"

#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "optimizer/subselect.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

#include "pg/member_scan/clause.h"

static bool
has_executor_parameter(Node *node, void *unused)
{
	if (node == NULL)
		return false;
	if (IsA(node, Param))
		return ((Param *) node)->paramkind != PARAM_EXTERN;
	return expression_tree_walker(node, has_executor_parameter, NULL);
}

/* The result of an initial plan that computes just this expression, or NULL. */
static Expr *
find_result(const PlannerInfo *root, const Expr *set)
{
	ListCell *cell;

	foreach (cell, root->init_plans)
	{
		SubPlan *subplan = lfirst(cell);
		Plan *plan = planner_subplan_get_plan(root, subplan);

		if (subplan->subLinkType != EXPR_SUBLINK || !IsA(plan, Result) ||
			outerPlan(plan) != NULL || plan->qual != NIL ||
			((Result *) plan)->resconstantqual != NULL ||
			!equal(linitial_node(TargetEntry, plan->targetlist)->expr, set))
			continue;

		Param *result = makeNode(Param);

		result->paramkind = PARAM_EXEC;
		result->paramid = linitial_int(subplan->setParam);
		result->paramtype = subplan->firstColType;
		result->paramtypmod = subplan->firstColTypmod;
		result->location = -1;
		return (Expr *) result;
	}
	return NULL;
}

static Expr *
make_initial_plan(PlannerInfo *root, Expr *set)
{
	Query *query = makeNode(Query);
	SubLink *link = makeNode(SubLink);

	query->commandType = CMD_SELECT;
	query->canSetTag = true;
	query->jointree = makeFromExpr(NIL, NULL);
	query->targetList = list_make1(makeTargetEntry(set, 1, "set", false));
	link->subLinkType = EXPR_SUBLINK;
	link->subselect = (Node *) query;
	link->location = -1;

	/* Those belong to the subquery that this level is in the middle of. */
	List *pending_parameters = root->plan_params;

	root->plan_params = NIL;

	Node *result = SS_process_sublinks(root, (Node *) link, false);

	root->plan_params = pending_parameters;
	return (Expr *) result;
}

static bool
is_worth_hoisting(const Expr *test)
{
	Node *set = (Node *) tested_set(test);

	return !IsA(set, Const) && !IsA(set, Param) && !contain_var_clause(set) &&
		   !contain_subplans(set) && !contain_volatile_functions(set);
}

/* Citus turns the planned query back into SQL, and knows no initial plans. */
static bool
is_query_reused(void)
{
	return GetConfigOption("citus.version", true, false) != NULL;
}

/*
 * A wrapper may be the first to ask for the initial plan's result, and
 * postgres_fdw does so under settings of its own, search_path among them.
 */
static bool
reads_foreign_table(const Query *query)
{
	ListCell *cell;
	ListCell *table;

	check_stack_depth();
	foreach (cell, query->rtable)
	{
		const RangeTblEntry *entry = lfirst(cell);

		if (entry->rtekind == RTE_SUBQUERY && entry->subquery != NULL &&
			reads_foreign_table(entry->subquery))
			return true;
		if (entry->rtekind != RTE_RELATION)
			continue;
		foreach (table, find_all_inheritors(entry->relid, NoLock, NULL))
			if (get_rel_relkind(lfirst_oid(table)) == RELKIND_FOREIGN_TABLE)
				return true;
	}
	return false;
}

/*
 * The planner tries min and max as a subquery of one row, and puts its Limit
 * above the node that would hold an initial plan, where that is not valid.
 */
static bool
may_be_extreme_search(const PlannerInfo *root)
{
	return root->parent_root != NULL && root->parent_root->parse->hasAggs &&
		   root->limit_tuples == 1;
}

static void
hoist_set(PlannerInfo *root, OpExpr *test)
{
	ListCell *set = list_nth_cell(test->args, tested_set_position(&test->xpr));

	/* At the top, it serves the arms of a UNION and all other subqueries. */
	if (!has_executor_parameter(lfirst(set), NULL))
	{
		while (root->parent_root != NULL)
			root = root->parent_root;
	}
	else if (may_be_extreme_search(root))
		return;

	Expr *result = find_result(root, lfirst(set));

	lfirst(set) =
		result != NULL ? result : make_initial_plan(root, lfirst(set));
}

/* The server's walker covers lists and join trees too. */
static bool
hoist_within(Node *node, void *root)
{
	if (node == NULL)
		return false;
	if (IsA(node, RestrictInfo))
		return hoist_within((Node *) ((RestrictInfo *) node)->clause, root);
	if (is_membership_test((Expr *) node))
	{
		if (is_worth_hoisting((Expr *) node) && !is_query_reused() &&
			!reads_foreign_table(((PlannerInfo *) root)->parse))
			hoist_set(root, (OpExpr *) node);
		return false;
	}

	/* These hand values down to their parts, or are compared as a whole. */
	if (IsA(node, SubPlan) || IsA(node, AlternativeSubPlan) ||
		IsA(node, PlaceHolderVar) || IsA(node, ArrayCoerceExpr))
		return false;

	/* A Gather would compute the set of a branch that is never taken. */
	if (IsA(node, CaseExpr) || IsA(node, CoalesceExpr))
		return false;
	return expression_tree_walker(node, hoist_within, root);
}

void
hoist_sets(PlannerInfo *root, Node *conditions)
{
	/* CLUSTER and CREATE INDEX open a table without planning a query. */
	if (root->parse->jointree != NULL)
		hoist_within(conditions, root);
}
