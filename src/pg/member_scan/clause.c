#include "pg/member_scan/clause.h"

#include "access/stratnum.h"
#include "access/transam.h"
#include "catalog/pg_am_d.h"
#include "commands/defrem.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"

#include "pg/base/integer_oids.h"
#include "pg/member_scan/scan.h"

static Expr *
make_bound(const SupportRequestIndexCondition *request, Expr *column,
		   StrategyNumber strategy, int64 value)
{
	Oid type = exprType((Node *) column);
	int16 length;
	bool by_value;

	get_typlenbyval(type, &length, &by_value);

	Datum bound = datumCopy(member_type_datum(type, &value), by_value, length);

	return make_opclause(
		get_opfamily_member(request->opfamily, type, type, strategy), BOOLOID,
		false, column,
		(Expr *) makeConst(type, -1, InvalidOid, length, bound, false,
						   by_value),
		InvalidOid, InvalidOid);
}

/* The walk counts on the index to hold the members in their own order. */
static bool
has_natural_order(const SupportRequestIndexCondition *request, Oid type)
{
	Oid class = GetDefaultOpClass(type, BTREE_AM_OID);

	return request->index->opcintype[request->indexcol] == type &&
		   OidIsValid(class) && get_opclass_family(class) == request->opfamily;
}

/*
 * The support function of the membership tests. It offers a pair of bounds for
 * the walk to move, but only to the stand-in indexes of path.c.
 *
 * The planner calls it while it simplifies the query. That loads the library,
 * so the hook is in place in time for a session's first query too.
 */
SQL_FUNCTION(sliceset_member_support)
{
	SupportRequestIndexCondition *request =
		(SupportRequestIndexCondition *) PG_GETARG_POINTER(0);

	if (!IsA(request, SupportRequestIndexCondition) ||
		request->index->amcostestimate != set_scan_cost ||
		request->indexcol != request->index->nkeycolumns - 1 ||
		!is_opclause(request->node))
		PG_RETURN_POINTER(NULL);

	Expr *column =
		list_nth(((OpExpr *) request->node)->args, request->indexarg);
	Oid type = exprType((Node *) column);

	if (get_typlen(type) < 0 || !has_natural_order(request, type))
		PG_RETURN_POINTER(NULL);

	Expr *low = make_bound(request, column, BTGreaterEqualStrategyNumber, 0);
	Expr *high = make_bound(request, column, BTLessEqualStrategyNumber,
							member_type_limit(type));

	request->lossy = false;
	PG_RETURN_POINTER(list_make2(low, high));
}

/* Our OIDs differ between databases, but our functions' addresses do not. */
bool
is_membership_test(const Expr *clause)
{
	if (!is_opclause(clause) ||
		((const OpExpr *) clause)->opno < FirstNormalObjectId)
		return false;

	Oid support = get_func_support(get_opcode(((const OpExpr *) clause)->opno));
	FmgrInfo function;

	if (!OidIsValid(support))
		return false;
	fmgr_info(support, &function);
	return function.fn_addr == sliceset_member_support;
}

Expr *
index_clause_set(const IndexClause *clause)
{
	Expr *test = clause->rinfo->clause;

	if (!is_membership_test(test))
		return NULL;

	Node *left = get_leftop(test);

	return (Expr *) (get_typlen(exprType(left)) < 0 ? left : get_rightop(test));
}

static bool
fixes_its_column(const IndexClause *clause, const IndexOptInfo *index)
{
	Expr *key = linitial_node(RestrictInfo, clause->indexquals)->clause;

	if (IsA(key, NullTest))
		return ((NullTest *) key)->nulltesttype == IS_NULL;
	return is_opclause(key) &&
		   get_op_opfamily_strategy(((OpExpr *) key)->opno,
									index->opfamily[clause->indexcol]) ==
			   BTEqualStrategyNumber;
}

IndexClause *
driving_clause(PlannerInfo *root, const IndexPath *path)
{
	const IndexOptInfo *index = path->indexinfo;
	IndexClause *best = NULL;
	Selectivity best_selectivity = 0;
	int fixed_columns = 0;
	ListCell *cell;

	/* The clauses come in the order of their columns. */
	foreach (cell, path->indexclauses)
	{
		IndexClause *clause = lfirst(cell);

		if (clause->indexcol == fixed_columns &&
			fixes_its_column(clause, index))
			fixed_columns++;
		if (index_clause_set(clause) == NULL)
			continue;

		Selectivity selectivity = clause_selectivity(
			root, (Node *) clause->rinfo, index->rel->relid, JOIN_INNER, NULL);

		if (best == NULL || selectivity < best_selectivity)
		{
			best = clause;
			best_selectivity = selectivity;
		}
	}
	return best != NULL && fixed_columns >= best->indexcol ? best : NULL;
}
