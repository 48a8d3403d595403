/*
 * Nested operations on sets as one tree, read from the planner's expressions
 * and written back as a single call. A tree has one spelling, so an index's
 * expression and a query's come out alike. The sets keep their order.
 */
#ifndef SLICING_PG_PLANNER_SET_TREE_H
#define SLICING_PG_PLANNER_SET_TREE_H

#include "pg/base/compat.h"

#include "nodes/primnodes.h"

#include "core/expression/formula.h"
#include "pg/planner/scope.h"

typedef struct SetTree
{
	Expr *leaf; /* NULL for an operator */
	CombineOp op;
	List *operands;
	int leaf_count;
	int last_added; /* the operands that stood right of the outermost operator
					 */
} SetTree;

/* Any expression of the set type. It may be no more than a leaf. */
SetTree *tree_of(const Scope *scope, Expr *expression);

/* One operation on some trees. What would make it too large stays a leaf. */
SetTree *tree_combining(const Scope *scope, CombineOp op, List *trees);

Expr *tree_as_set(const Scope *scope, const SetTree *tree);

/* These two take no leaf, and return NULL if the catalog lacks the function. */
Expr *tree_as_count(const Scope *scope, const SetTree *tree);

/* The question, such as "_any", ends the name. The scalars follow the formula.
 */
Expr *tree_as_question(const Scope *scope, const SetTree *tree,
					   const char *question, List *scalars);

/* An operator on two sets. */
Expr *make_set_operator(const Scope *scope, const char *symbol, Expr *left,
						Expr *right);

/* Returns false unless the node is a constant that holds a valid formula. */
bool formula_of_constant(const Node *node, Term *terms, Formula *formula);

#endif
