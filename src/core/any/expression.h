/* expression/expression.h for sets of either width; see any.h. */
#ifndef SLICING_CORE_ANY_EXPRESSION_H
#define SLICING_CORE_ANY_EXPRESSION_H

#include "core/any/any.h"

typedef struct AnyExpression
{
	Formula formula;
	const AnyView *sets;
} AnyExpression;

SetBuffer any_expression_build(const AnyExpression *expression);
uint64_t any_expression_rank(const AnyExpression *expression, int64_t bound);
bool any_expression_is_empty(const AnyExpression *expression);
bool any_expression_contains(const AnyExpression *expression, int64_t value);
bool any_expression_find(const AnyExpression *expression, WideWalk walk,
						 int64_t *member);
SetBuffer any_expression_page(const AnyExpression *expression, WideWalk walk,
							  uint64_t size);

SetBuffer any_combine_many(CombineOp op, const AnyView *sets, uint32_t count);
uint64_t any_combine_many_count(CombineOp op, const AnyView *sets,
								uint32_t count);

#endif
