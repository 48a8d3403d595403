/* The formula of one operation on one or more sets. */
#ifndef SLICING_CORE_EXPRESSION_CHAIN_H
#define SLICING_CORE_EXPRESSION_CHAIN_H

#include "core/expression/formula.h"
#include "core/host.h"

enum
{
	CHAIN_INLINE_TERMS = 24
};

typedef struct Chain
{
	Term *terms;
	Term inline_terms[CHAIN_INLINE_TERMS];
} Chain;

static inline Formula
chain_begin(Chain *chain, CombineOp op, uint32_t count)
{
	chain->terms = count < CHAIN_INLINE_TERMS
					   ? chain->inline_terms
					   : host_alloc((count + (size_t) 1) * sizeof(Term));
	memset(chain->terms, 0, count * sizeof(Term));
	chain->terms[count] = (Term){op, count};
	return (Formula){chain->terms, count + (count > 1), count};
}

static inline void
chain_end(Chain *chain)
{
	if (chain->terms != chain->inline_terms)
		host_free(chain->terms);
}

#endif
