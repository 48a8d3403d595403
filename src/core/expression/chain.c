/* One operation on many sets, as an expression. */
#include "core/algebra/small_intersection.h"
#include "core/expression/expression.h"
#include "core/host.h"

enum
{
	INLINE_TERMS = 24
};

typedef struct Chain
{
	SetExpression expression;
	Term *terms;
	Term inline_terms[INLINE_TERMS];
} Chain;

static void
begin_chain(Chain *chain, CombineOp op, const SetView *sets, uint32_t count)
{
	chain->terms = count < INLINE_TERMS
					   ? chain->inline_terms
					   : host_alloc((count + (size_t) 1) * sizeof(Term));
	memset(chain->terms, 0, count * sizeof(Term));
	chain->terms[count] = (Term){op, count};
	chain->expression =
		(SetExpression){{chain->terms, count + (count > 1), count}, sets};
}

static void
end_chain(Chain *chain)
{
	if (chain->terms != chain->inline_terms)
		host_free(chain->terms);
}

SetBuffer
set_combine_many(CombineOp op, const SetView *sets, uint32_t count)
{
	Chain chain;

	if (count == 1)
		return set_copy(sets);
	if (op == COMBINE_AND && is_small_intersection(sets, count))
		return intersect_in_pairs(sets, count);
	begin_chain(&chain, op, sets, count);

	SetBuffer result = expression_build(&chain.expression);

	end_chain(&chain);
	return result;
}

uint64_t
set_combine_many_count(CombineOp op, const SetView *sets, uint32_t count)
{
	Chain chain;

	begin_chain(&chain, op, sets, count);

	uint64_t result = expression_rank(&chain.expression, UINT32_MAX);

	end_chain(&chain);
	return result;
}
