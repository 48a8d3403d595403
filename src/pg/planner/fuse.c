/*
 * Planner support that fuses nested operations, so that no set is built only
 * to be read once:
 *
 *	cardinality(a && b)		sliceset_intersect_count(a, b)
 *	a && b && c				sliceset_intersect_many(a, b, c)
 *	WHERE a && b			WHERE a &&& b
 *
 * The planner simplifies inner calls first. Every function here is strict and
 * operands keep their order, so nulls and volatile operands act as before.
 */
#include "pg/base/compat.h"

#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/base/settings.h"
#include "pg/planner/safety.h"

/* Each operand may pin two buffers. A longer chain becomes nested calls. */
enum
{
	MAX_FUSED_OPERANDS = 32
};

/* The functions for one operation. */
typedef struct Operation
{
	const char *pair;
	const char *pair_count;
	const char *many; /* NULL if the operation is not associative */
	const char *many_count;
} Operation;

static const Operation operations[] = {
	{"sliceset_intersect", "sliceset_intersect_count",
	 "sliceset_intersect_many", "sliceset_intersect_many_count"},
	{"sliceset_union", "sliceset_union_count", "sliceset_union_many",
	 "sliceset_union_many_count"},
	{"sliceset_xor", "sliceset_xor_count", "sliceset_xor_many",
	 "sliceset_xor_many_count"},
	{"sliceset_except", "sliceset_except_count", NULL, NULL}};

static const Operation *const intersection = &operations[0];

/*
 * Where our objects are. They are found by schema and exact argument types,
 * so neither search_path nor an overload can put another in their place.
 */
typedef struct Scope
{
	Oid schema;
	Oid set_type;
} Scope;

static Oid
find_function(const Scope *scope, const char *name, bool is_many)
{
	Oid types[] = {scope->set_type, is_many ? ANYOID : scope->set_type};

	if (name == NULL)
		return InvalidOid;
	return GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid,
						   CStringGetDatum(name),
						   PointerGetDatum(buildoidvector(types, 2)),
						   ObjectIdGetDatum(scope->schema));
}

/* The operands if the node applies the operation, or else NIL. */
static List *
operands_of(const Scope *scope, const Operation *operation, Node *node)
{
	if (IsA(node, OpExpr))
	{
		OpExpr *call = (OpExpr *) node;

		if (get_opcode(call->opno) ==
			find_function(scope, operation->pair, false))
			return call->args;
	}
	else if (IsA(node, FuncExpr) && !((FuncExpr *) node)->funcvariadic)
	{
		FuncExpr *call = (FuncExpr *) node;

		if (call->funcid == find_function(scope, operation->pair, false))
			return call->args;
		if (call->funcid != find_function(scope, operation->many, true))
			return NIL;

		/* A call written by hand may hold anything: let it fail as it is. */
		ListCell *cell;

		foreach (cell, call->args)
			if (exprType(lfirst(cell)) != scope->set_type)
				return NIL;
		return call->args;
	}
	return NIL;
}

static const Operation *
operation_of(const Scope *scope, Node *node)
{
	for (size_t i = 0; i < lengthof(operations); i++)
		if (operands_of(scope, &operations[i], node) != NIL)
			return &operations[i];
	return NULL;
}

/* Replaces operands that apply the same operation with their own operands. */
static List *
flatten(const Scope *scope, const Operation *operation, List *operands)
{
	List *flat = NIL;
	int count = list_length(operands);
	ListCell *cell;

	if (operation->many == NULL)
		return operands;
	foreach (cell, operands)
	{
		List *inner = operands_of(scope, operation, lfirst(cell));

		if (inner != NIL &&
			count + list_length(inner) - 1 <= MAX_FUSED_OPERANDS)
		{
			count += list_length(inner) - 1;
			flat = list_concat(flat, inner);
		}
		else
			flat = lappend(flat, lfirst(cell));
	}
	return flat;
}

static Expr *
make_call(const Scope *scope, const char *pair, const char *many,
		  List *operands)
{
	bool is_many = list_length(operands) > 2;
	Oid function = find_function(scope, is_many ? many : pair, is_many);

	if (!OidIsValid(function))
		return NULL;
	return (Expr *) makeFuncExpr(function, get_func_rettype(function), operands,
								 InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL);
}

/* The call to simplify, or NULL if the request is for something else. */
static FuncExpr *
call_to_fuse(FunctionCallInfo fcinfo, Scope *scope)
{
	SupportRequestSimplify *request =
		(SupportRequestSimplify *) PG_GETARG_POINTER(0);

	if (!IsA(request, SupportRequestSimplify))
		return NULL;
	scope->schema = get_func_namespace(request->fcall->funcid);
	scope->set_type = exprType(linitial(request->fcall->args));
	return setting_enable_fusion && fusion_is_safe(request->root)
			   ? request->fcall
			   : NULL;
}

/* For &&, || and #. */
SQL_FUNCTION(sliceset_chain_support)
{
	Scope scope;
	FuncExpr *call = call_to_fuse(fcinfo, &scope);
	const Operation *operation =
		call != NULL ? operation_of(&scope, (Node *) call) : NULL;

	if (operation == NULL)
		PG_RETURN_POINTER(NULL);

	/* As a condition, q && (a && b) can use an index on a && b. */
	if (operation == intersection &&
		operands_of(&scope, operation, linitial(call->args)) == NIL)
		PG_RETURN_POINTER(NULL);

	List *operands = flatten(&scope, operation, call->args);

	if (list_length(operands) == 2)
		PG_RETURN_POINTER(NULL);
	PG_RETURN_POINTER(
		make_call(&scope, operation->pair, operation->many, operands));
}

/* For cardinality. */
SQL_FUNCTION(sliceset_count_support)
{
	Scope scope;
	FuncExpr *call = call_to_fuse(fcinfo, &scope);
	const Operation *operation =
		call != NULL ? operation_of(&scope, linitial(call->args)) : NULL;

	if (operation == NULL)
		PG_RETURN_POINTER(NULL);

	List *operands = operands_of(&scope, operation, linitial(call->args));

	PG_RETURN_POINTER(make_call(&scope, operation->pair_count,
								operation->many_count,
								flatten(&scope, operation, operands)));
}

/* If the call's argument is an intersection, a test that it is not empty. */
static Expr *
make_overlap_test(FunctionCallInfo fcinfo)
{
	Scope scope;
	FuncExpr *call = call_to_fuse(fcinfo, &scope);
	List *operands =
		call != NULL ? operands_of(&scope, intersection, linitial(call->args))
					 : NIL;

	if (operands == NIL)
		return NULL;

	Oid overlaps = GetSysCacheOid4(
		OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum("&&&"),
		ObjectIdGetDatum(scope.set_type), ObjectIdGetDatum(scope.set_type),
		ObjectIdGetDatum(scope.schema));
	Expr *left = linitial(operands);

	if (list_length(operands) > 2)
		left = make_call(&scope, intersection->pair, intersection->many,
						 list_delete_last(list_copy(operands)));
	if (!OidIsValid(overlaps) || left == NULL)
		return NULL;

	Expr *test = make_opclause(overlaps, BOOLOID, false, left, llast(operands),
							   InvalidOid, InvalidOid);

	set_opfuncid((OpExpr *) test);
	return test;
}

/* For the cast to boolean. */
SQL_FUNCTION(sliceset_condition_support)
{
	PG_RETURN_POINTER(make_overlap_test(fcinfo));
}

/* For sliceset_is_empty. */
SQL_FUNCTION(sliceset_is_empty_support)
{
	Expr *test = make_overlap_test(fcinfo);

	PG_RETURN_POINTER(test != NULL ? make_notclause(test) : NULL);
}
