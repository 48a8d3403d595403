/*
 * A formula over numbered sets, and its text: (($1 || $2) && $3) - $4.
 *
 * Each set appears once, in order, and different operators need parentheses
 * between them. A chain of one operator groups from the left.
 */
#ifndef SLICING_CORE_EXPRESSION_FORMULA_H
#define SLICING_CORE_EXPRESSION_FORMULA_H

#include "kernels/chunk.h"

enum
{
	/* Of the text form. This also bounds the depth of parentheses. */
	FORMULA_MAX_SETS = 100,
	FORMULA_MAX_TERMS = 2 * FORMULA_MAX_SETS
};

/* The next set, or an operator on the results that precede it. */
typedef struct Term
{
	CombineOp op;
	uint32_t arity; /* 0 for a set, and otherwise at least 2 */
} Term;

/* Terms in postfix order. */
typedef struct Formula
{
	const Term *terms;
	uint32_t term_count;
	uint32_t set_count;
} Formula;

const char *formula_symbol(CombineOp op);

/*
 * Returns NULL, or else a sentence on what is wrong. The formula points into
 * terms, which needs room for FORMULA_MAX_TERMS.
 */
const char *formula_parse(const char *text, size_t length, Term *terms,
						  Formula *formula);

#endif
