/* Recognizes "member <@ set" among the planner's clauses, and restates it. */
#ifndef SLICING_PG_MEMBER_SCAN_CLAUSE_H
#define SLICING_PG_MEMBER_SCAN_CLAUSE_H

#include "pg/base/compat.h"

#include "access/stratnum.h"
#include "nodes/pathnodes.h"

#include "pg/member_scan/typed_members.h"

/* Whether this is one of the operators "member <@ set" and "set @> member". */
bool is_membership_test(const Expr *clause);

/* The operands of such a test. */
int tested_set_position(const Expr *test);
Expr *tested_set(const Expr *test);
Expr *tested_member(const Expr *test);

/* The values for which the test can be true, going by its types alone. */
MemberRange testable_members(const Expr *test);

/* Opens the test's set if it is a constant other than NULL. */
bool open_known_set(const Expr *test, AnyView *set);

/*
 * Appends the tests that decide a condition through AND and OR alone. The
 * condition is an expression, a RestrictInfo or a list of either.
 */
List *append_tests(List *tests, Node *condition);

/*
 * A copy of the clause with those tests replaced, or NULL if none is. The
 * callback returns NULL to keep a test.
 */
typedef Expr *(*TestReplacer)(Expr *test, void *context);
Expr *replace_tests(Expr *clause, TestReplacer replace, void *context);

/*
 * What the restrictions that test constant sets imply, as RestrictInfos that
 * the planner can reason about.
 */
List *implied_restrictions(PlannerInfo *root, List *restrictions);

/* The btree family in which a type's values have their own order. */
Oid natural_family(Oid type);

/* "member operator value", or NULL if the family has no such operator. */
Expr *make_comparison(Oid family, StrategyNumber strategy, Expr *member,
					  Expr *value);

Expr *make_member_constant(Oid type, int64 value);

/* A list of "member >= low" and "member <= high". */
List *make_bounds(Expr *member, MemberRange range);

/* "member = ANY (array)". */
Expr *make_array_test(Oid equality, Expr *member, Expr *array);

/* The members that the type can hold, as a constant array. */
Expr *make_member_array(const AnyView *set, Oid type);

#endif
