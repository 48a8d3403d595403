/*
 * From "u = 5 AND u = id" the planner derives "id ^=^ 5", with the twin of =
 * that uint4's operator family lists. An index on id knows only its own =.
 */
#include "pg/base/compat.h"

#include "access/stratnum.h"
#include "catalog/pg_type_d.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

SQL_FUNCTION(uint4_twin_support)
{
	SupportRequestIndexCondition *request =
		(SupportRequestIndexCondition *) PG_GETARG_POINTER(0);

	if (!IsA(request, SupportRequestIndexCondition) ||
		!is_opclause(request->node))
		PG_RETURN_POINTER(NULL);

	List *arguments = ((OpExpr *) request->node)->args;
	Node *column = list_nth(arguments, request->indexarg);
	Node *value = list_nth(arguments, 1 - request->indexarg);
	Oid family =
		lookup_type_cache(INT8OID, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
	Oid equality = get_opfamily_member(family, exprType(column),
									   exprType(value), BTEqualStrategyNumber);

	if (!op_in_opfamily(equality, request->opfamily) ||
		!is_pseudo_constant_for_index(request->root, value, request->index))
		PG_RETURN_POINTER(NULL);
	request->lossy = false;
	PG_RETURN_POINTER(
		list_make1(make_opclause(equality, BOOLOID, false, (Expr *) column,
								 (Expr *) value, InvalidOid, InvalidOid)));
}
