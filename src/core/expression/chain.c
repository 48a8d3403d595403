/* One operation on many sets, as an expression. */
#include "core/expression/chain.h"

#include "core/algebra/small_intersection.h"
#include "core/expression/expression.h"

SetBuffer
set_combine_many(CombineOp op, const SetView *sets, uint32_t count)
{
	Chain chain;

	if (count == 1)
		return set_copy(sets);
	if (op == COMBINE_AND && is_small_intersection(sets, count))
		return intersect_in_pairs(sets, count);

	SetExpression expression = {chain_begin(&chain, op, count), sets};
	SetBuffer result = expression_build(&expression);

	chain_end(&chain);
	return result;
}

uint64_t
set_combine_many_count(CombineOp op, const SetView *sets, uint32_t count)
{
	Chain chain;
	SetExpression expression = {chain_begin(&chain, op, count), sets};
	uint64_t result = expression_rank(&expression, UINT32_MAX);

	chain_end(&chain);
	return result;
}
