#include "core/any/expression.h"

#include "core/expression/expression.h"

#define AS_WIDE(any) (&(WideExpression){(any)->formula, &(any)->sets->wide})
#define AS_NARROW(any) (&(SetExpression){(any)->formula, &(any)->sets->narrow})

SetBuffer
any_expression_build(const AnyExpression *expression)
{
	return any_is_wide(expression->sets)
			   ? wide_expression_build(AS_WIDE(expression))
			   : expression_build(AS_NARROW(expression));
}

uint64_t
any_expression_rank(const AnyExpression *expression, int64_t bound)
{
	const Formula *formula = &expression->formula;

	if (formula->set_count == 2 && bound == INT64_MAX)
		return any_combine_count(formula->terms[2].op, expression->sets,
								 expression->sets + 1);
	if (any_is_wide(expression->sets))
		return wide_expression_rank(AS_WIDE(expression), bound);
	return bound < 0
			   ? 0
			   : expression_rank(AS_NARROW(expression), clamp_to_narrow(bound));
}

bool
any_expression_is_empty(const AnyExpression *expression)
{
	return any_is_wide(expression->sets)
			   ? wide_expression_is_empty(AS_WIDE(expression))
			   : expression_is_empty(AS_NARROW(expression));
}

bool
any_expression_contains(const AnyExpression *expression, int64_t value)
{
	if (any_is_wide(expression->sets))
		return wide_expression_contains(AS_WIDE(expression), value);
	return width_allows(WIDTH_32, value) &&
		   expression_contains(AS_NARROW(expression), (uint32_t) value);
}

/* Returns false if the walk starts past every 32-bit member. */
static bool
clamp_walk(WideWalk walk, MemberWalk *narrow)
{
	*narrow = (MemberWalk){clamp_to_narrow(walk.start), walk.is_descending,
						   walk.skip};
	return walk.is_descending ? walk.start >= 0 : walk.start <= UINT32_MAX;
}

bool
any_expression_find(const AnyExpression *expression, WideWalk walk,
					int64_t *member)
{
	MemberWalk narrow;
	uint32_t found;

	if (any_is_wide(expression->sets))
		return wide_expression_find(AS_WIDE(expression), walk, member);
	if (!clamp_walk(walk, &narrow) ||
		!expression_find(AS_NARROW(expression), narrow, &found))
		return false;
	*member = found;
	return true;
}

SetBuffer
any_expression_page(const AnyExpression *expression, WideWalk walk,
					uint64_t size)
{
	MemberWalk narrow;

	if (any_is_wide(expression->sets))
		return wide_expression_page(AS_WIDE(expression), walk, size);
	return clamp_walk(walk, &narrow)
			   ? expression_page(AS_NARROW(expression), narrow, size)
			   : set_empty();
}

SetBuffer
any_combine_many(CombineOp op, const AnyView *sets, uint32_t count)
{
	return any_is_wide(sets) ? wide_combine_many(op, &sets->wide, count)
							 : set_combine_many(op, &sets->narrow, count);
}

uint64_t
any_combine_many_count(CombineOp op, const AnyView *sets, uint32_t count)
{
	return any_is_wide(sets) ? wide_combine_many_count(op, &sets->wide, count)
							 : set_combine_many_count(op, &sets->narrow, count);
}
