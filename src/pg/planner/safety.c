#include "pg/planner/safety.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "utils/syscache.h"

#include "pg/planner/scope.h"

/*
 * Ours, or one that the planner may replace: by its body, by its support
 * function, or by adding its default arguments.
 */
static bool
may_become_ours(Oid function, void *unused)
{
	if (function < FirstNormalObjectId)
		return false;

	HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));

	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for function %u", function);

	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	bool result = form->prolang == SQLlanguageId ||
				  OidIsValid(form->prosupport) || form->pronargdefaults > 0 ||
				  (is_trusted_function(form) && OidIsValid(set_type_of(form)));

	ReleaseSysCache(tuple);
	return result;
}

/* What a column of a join or of the grouping step stands for, or else NULL. */
static Node *
definition_of(const Var *column, const Query *query)
{
	if (column->varlevelsup > 0)
		return NULL;

	const RangeTblEntry *table = rt_fetch(column->varno, query->rtable);
	List *definitions = table->joinaliasvars;

#if PG_VERSION_NUM >= 180000
	if (table->rtekind == RTE_GROUP)
		definitions = table->groupexprs;
#endif
	if (column->varattno <= 0 || column->varattno > list_length(definitions))
		return (Node *) definitions;
	return list_nth(definitions, column->varattno - 1);
}

static bool
may_hold_our_call(Node *node, void *query)
{
	/* Placeholders are compared by their number, not by their contents. */
	if (node == NULL || IsA(node, PlaceHolderVar))
		return false;
	if (IsA(node, Var))
		return may_hold_our_call(definition_of((Var *) node, query), query);
	if (IsA(node, SubLink) || IsA(node, SubPlan) ||
		IsA(node, AlternativeSubPlan))
		return true;
	return check_functions_in_node(node, may_become_ours, NULL) ||
		   expression_tree_walker(node, may_hold_our_call, query);
}

/*
 * Without grouping sets a match cannot change a value. But the members of a
 * grouped set expression must stay together, or the query is no longer valid
 * SQL for a foreign server.
 */
bool
fusion_is_safe(const PlannerInfo *root)
{
	ListCell *cell;

	if (root == NULL || root->parse == NULL)
		return true;

	Query *query = root->parse;

	foreach (cell, query->groupClause)
	{
		Node *grouped =
			get_sortgroupclause_expr(lfirst(cell), query->targetList);

		if ((query->groupingSets != NIL || is_set_type(exprType(grouped))) &&
			may_hold_our_call(grouped, query))
			return false;
	}
	return true;
}

static bool
may_read(Node *expression, const Var *column, const Query *query)
{
	ListCell *cell;

	foreach (cell, pull_vars_of_level(expression, 0))
	{
		const Var *other = lfirst(cell);

		if (!IsA(other, Var) ||
			(other->varno == column->varno &&
			 (other->varattno == column->varattno || other->varattno == 0)) ||
			may_read(definition_of(other, query), column, query))
			return true;
	}
	return false;
}

static bool
is_ungrouped_column(const Var *column, const Query *query)
{
	ListCell *cell;

	if (!IsA(column, Var) || column->varlevelsup > 0 || column->varattno <= 0 ||
		rt_fetch(column->varno, query->rtable)->rtekind != RTE_RELATION)
		return false;
	foreach (cell, query->groupClause)
		if (may_read(get_sortgroupclause_expr(lfirst(cell), query->targetList),
					 column, query))
			return false;
	return true;
}

bool
has_ungrouped_column(const PlannerInfo *root, List *arguments)
{
	ListCell *cell;

	foreach (cell, arguments)
		if (is_ungrouped_column(lfirst(cell), root->parse))
			return true;
	return false;
}
