/* Recognizes "member <@ set" among the planner's clauses. */
#ifndef SLICING_PG_MEMBER_SCAN_CLAUSE_H
#define SLICING_PG_MEMBER_SCAN_CLAUSE_H

#include "pg/base/compat.h"

#include "nodes/pathnodes.h"

/* Whether this is one of the operators "member <@ set" and "set @> member". */
bool is_membership_test(const Expr *clause);

/* The set of an index clause that is a membership test, or else NULL. */
Expr *index_clause_set(const IndexClause *clause);

/*
 * The membership test that a scan along the path would follow, or NULL if the
 * path cannot be walked.
 */
IndexClause *driving_clause(PlannerInfo *root, const IndexPath *path);

#endif
