#include "pg/member_scan/clause.h"

#include "access/transam.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/restrictinfo.h"
#include "utils/datum.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "pg/base/catalog.h"
#include "pg/base/integer_oids.h"
#include "pg/storage/datum.h"

/* The planner draws no conclusions from a longer array. */
#define MAX_PROVABLE_MEMBERS 100

extern PGDLLEXPORT Datum sliceset_member_support(PG_FUNCTION_ARGS);

/* The function last found to be a test. Each partition asks about it again. */
static Oid known_test = InvalidOid;

static void
forget_known_test(Datum unused, int cache, uint32 hash)
{
	known_test = InvalidOid;
}

/* Our OIDs differ between databases, but our functions' addresses do not. */
static bool
has_our_support(Oid function)
{
	static bool is_watching = false;
	Oid support = get_func_support(function);
	FmgrInfo info;

	if (!OidIsValid(support))
		return false;
	fmgr_info(support, &info);
	if (info.fn_addr != sliceset_member_support)
		return false;
	if (!is_watching)
		CacheRegisterSyscacheCallback(PROCOID, forget_known_test, 0);
	is_watching = true;
	known_test = function;
	return true;
}

bool
is_membership_test(const Expr *clause)
{
	const OpExpr *call = (const OpExpr *) clause;

	if (!is_opclause(clause) || call->opno < FirstNormalObjectId)
		return false;

	Oid function =
		OidIsValid(call->opfuncid) ? call->opfuncid : get_opcode(call->opno);

	return OidIsValid(function) &&
		   (function == known_test || has_our_support(function));
}

int
tested_set_position(const Expr *test)
{
	return is_set_type(exprType(get_leftop(test))) ? 0 : 1;
}

Expr *
tested_set(const Expr *test)
{
	return list_nth(((const OpExpr *) test)->args, tested_set_position(test));
}

Expr *
tested_member(const Expr *test)
{
	return list_nth(((const OpExpr *) test)->args,
					1 - tested_set_position(test));
}

MemberRange
testable_members(const Expr *test)
{
	return members_of_type(exprType((Node *) tested_member(test)),
						   width_of_type(exprType((Node *) tested_set(test))));
}

bool
open_known_set(const Expr *test, AnyView *set)
{
	const Const *value = (const Const *) tested_set(test);

	if (!IsA(value, Const) || value->constisnull)
		return false;
	*set = datum_get_set(value->constvalue);
	return true;
}

List *
append_tests(List *tests, Node *condition)
{
	ListCell *cell;

	if (condition == NULL)
		return tests;
	if (IsA(condition, RestrictInfo))
		condition = (Node *) ((RestrictInfo *) condition)->clause;
	if (is_andclause(condition) || is_orclause(condition))
		condition = (Node *) ((BoolExpr *) condition)->args;
	if (IsA(condition, List))
		foreach (cell, (List *) condition)
			tests = append_tests(tests, lfirst(cell));
	else if (is_membership_test((Expr *) condition))
		tests = lappend(tests, condition);
	return tests;
}

Expr *
replace_tests(Expr *clause, TestReplacer replace, void *context)
{
	List *arms = NIL;
	bool is_changed = false;
	ListCell *cell;

	if (is_membership_test(clause))
		return replace(clause, context);
	if (!is_andclause(clause) && !is_orclause(clause))
		return NULL;
	foreach (cell, ((BoolExpr *) clause)->args)
	{
		Expr *arm = replace_tests(lfirst(cell), replace, context);

		is_changed |= arm != NULL;
		arms = lappend(arms, arm != NULL ? arm : lfirst(cell));
	}
	return is_changed ? makeBoolExpr(((BoolExpr *) clause)->boolop, arms, -1)
					  : NULL;
}

Oid
natural_family(Oid type)
{
	return lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
}

Expr *
make_comparison(Oid family, StrategyNumber strategy, Expr *member, Expr *value)
{
	Oid comparison =
		get_opfamily_member(family, exprType((Node *) member),
							exprType((Node *) value), (int16) strategy);

	if (!OidIsValid(comparison))
		return NULL;
	return make_opclause(comparison, BOOLOID, false, member, value, InvalidOid,
						 InvalidOid);
}

Expr *
make_member_constant(Oid type, int64 value)
{
	int16 length;
	bool by_value;

	get_typlenbyval(type, &length, &by_value);
	return (Expr *) makeConst(
		type, -1, InvalidOid, length,
		datumCopy(member_type_datum(type, &value), by_value, length), false,
		by_value);
}

List *
make_bounds(Expr *member, MemberRange range)
{
	Oid type = exprType((Node *) member);
	Oid family = natural_family(type);
	Expr *low = make_comparison(family, BTGreaterEqualStrategyNumber, member,
								make_member_constant(type, range.low));
	Expr *high = make_comparison(family, BTLessEqualStrategyNumber, member,
								 make_member_constant(type, range.high));

	return list_make2(low, high);
}

Expr *
make_array_test(Oid equality, Expr *member, Expr *array)
{
	ScalarArrayOpExpr *test = makeNode(ScalarArrayOpExpr);

	test->opno = equality;
	test->opfuncid = get_opcode(equality);
	test->useOr = true;
	test->args = list_make2(member, array);
	test->location = -1;
	return (Expr *) test;
}

Expr *
make_member_array(const AnyView *set, Oid type)
{
	return (Expr *) makeConst(get_array_type(type), -1, InvalidOid, -1,
							  members_as_array(set, type), false, false);
}

static Expr *
restate_known_test(Expr *test, void *unused)
{
	Expr *member = tested_member(test);
	Oid type = exprType((Node *) member);
	MemberRange possible = testable_members(test);
	MemberRange ends;
	AnyView set;

	if (!open_known_set(test, &set) ||
		!members_first(&set, possible, 1, &ends.low))
		return NULL;
	if (members_count(&set, possible) <= MAX_PROVABLE_MEMBERS)
		return make_array_test(
			lookup_type_cache(type, TYPECACHE_EQ_OPR)->eq_opr, member,
			make_member_array(&set, type));
	members_first(&set, possible, -1, &ends.high);
	return make_andclause(make_bounds(member, ends));
}

List *
implied_restrictions(PlannerInfo *root, List *restrictions)
{
	List *implied = NIL;
	ListCell *cell;
	ListCell *part;

	foreach (cell, restrictions)
	{
		Expr *clause = replace_tests(lfirst_node(RestrictInfo, cell)->clause,
									 restate_known_test, NULL);

		foreach (part, make_ands_implicit(clause))
			implied =
				lappend(implied, make_simple_restrictinfo(root, lfirst(part)));
	}
	return implied;
}
