/*
 * Questions about any mix of intersections, unions and differences. Each goes
 * through the sets key by key, builds no set on the way, loads only the chunks
 * that can matter, and stops as soon as it has its answer.
 */
#ifndef SLICING_CORE_EXPRESSION_EXPRESSION_H
#define SLICING_CORE_EXPRESSION_EXPRESSION_H

#include "core/expression/formula.h"
#include "core/set.h"

/* No two of the sets may share a loader. */
typedef struct SetExpression
{
	Formula formula;
	const SetView *sets;
} SetExpression;

/* A walk over members from start, which is included, that passes skip. */
typedef struct MemberWalk
{
	uint32_t start;
	bool is_descending;
	uint64_t skip;
} MemberWalk;

SetBuffer expression_build(const SetExpression *expression);

/* How many members are <= bound. */
uint64_t expression_rank(const SetExpression *expression, uint32_t bound);

bool expression_is_empty(const SetExpression *expression);
bool expression_contains(const SetExpression *expression, uint32_t member);

/* The first member that the walk comes to, if there is one. */
bool expression_find(const SetExpression *expression, MemberWalk walk,
					 uint32_t *member);

/* The first size members that it comes to. */
SetBuffer expression_page(const SetExpression *expression, MemberWalk walk,
						  uint64_t size);

/* One operation on one or more sets. */
SetBuffer set_combine_many(CombineOp op, const SetView *sets, uint32_t count);
uint64_t set_combine_many_count(CombineOp op, const SetView *sets,
								uint32_t count);

#endif
