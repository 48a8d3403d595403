/* One operation on two or more sets, as an expression. */
#include "core/expression/chain.h"
#include "core/wide/reader.h"

typedef struct Pair
{
	Term terms[3];
	WideView sets[2];
} Pair;

static WideExpression
pair_of(Pair *pair, CombineOp op, const WideView *a, const WideView *b)
{
	*pair = (Pair){.terms = {[2] = {op, 2}}, .sets = {*a, *b}};
	return (WideExpression){{pair->terms, 3, 2}, pair->sets};
}

/* Whether the set is one run, which an intersection need only cut out. */
static bool
is_one_run(const WideView *set, WideRange *run)
{
	return set->raw.size <= WIDE_HEADER_BYTES + 2 * sizeof(uint64_t) &&
		   wide_next_geq(set, INT64_MIN, &run->first) &&
		   wide_prev_leq(set, INT64_MAX, &run->last) &&
		   add_counts(distance_between(run->first, run->last), 1) ==
			   set->raw.cardinality &&
		   wide_count_runs(set) == 1;
}

SetBuffer
wide_combine(CombineOp op, const WideView *a, const WideView *b)
{
	WideRange run;
	Pair pair;

	if (op == COMBINE_AND && is_one_run(b, &run))
		return wide_clip(a, run);
	if (op == COMBINE_AND && is_one_run(a, &run))
		return wide_clip(b, run);

	WideExpression expression = pair_of(&pair, op, a, b);

	return wide_expression_build(&expression);
}

uint64_t
wide_count_within(const WideView *set, WideRange range)
{
	return wide_rank(set, range.last) -
		   (range.first > INT64_MIN ? wide_rank(set, range.first - 1) : 0);
}

static uint64_t
count_of_pair(CombineOp op, const WideView *a, const WideView *b)
{
	Pair pair;
	WideExpression expression = pair_of(&pair, op, a, b);

	return wide_expression_rank(&expression, INT64_MAX);
}

uint64_t
wide_combine_count(CombineOp op, const WideView *a, const WideView *b)
{
	uint64_t a_count = a->raw.cardinality;
	uint64_t b_count = b->raw.cardinality;
	WideRange run;

	/* Nothing can be subtracted from a count that has stopped. */
	if (a_count == UINT64_MAX || b_count == UINT64_MAX)
		return count_of_pair(op, a, b);

	uint64_t common = is_one_run(b, &run)	? wide_count_within(a, run)
					  : is_one_run(a, &run) ? wide_count_within(b, run)
											: count_of_pair(COMBINE_AND, a, b);

	if (op == COMBINE_AND || op == COMBINE_AND_NOT)
		return combined_count(op, a_count, b_count, common);
	return add_counts(op == COMBINE_OR ? a_count : a_count - common,
					  b_count - common);
}

static bool
is_pair_empty(CombineOp op, const WideView *a, const WideView *b)
{
	Pair pair;
	WideExpression expression = pair_of(&pair, op, a, b);

	return wide_expression_is_empty(&expression);
}

bool
wide_overlaps(const WideView *a, const WideView *b)
{
	return !is_pair_empty(COMBINE_AND, a, b);
}

bool
wide_is_subset(const WideView *part, const WideView *whole)
{
	return part->raw.cardinality <= whole->raw.cardinality &&
		   is_pair_empty(COMBINE_AND_NOT, part, whole);
}

/*
 * The lists agree up to the smallest member that only one set has. That set
 * comes first, unless the other ends before it.
 */
int
wide_compare(const WideView *a, const WideView *b)
{
	int64_t a_next;
	int64_t b_next;
	int64_t differing = INT64_MIN;
	bool has_a = wide_next_geq(a, differing, &a_next);
	bool has_b = wide_next_geq(b, differing, &b_next);

	if (has_a && has_b && a_next == b_next)
	{
		Pair pair;
		WideExpression either = pair_of(&pair, COMBINE_XOR, a, b);

		if (set_equals(&a->raw, &b->raw) ||
			!wide_expression_find(&either, (WideWalk){.start = a_next},
								  &differing))
			return 0;
		has_a = wide_next_geq(a, differing, &a_next);
		has_b = wide_next_geq(b, differing, &b_next);
	}
	if (!has_a || !has_b)
		return has_a - has_b;
	return a_next < b_next ? -1 : 1;
}

SetBuffer
wide_combine_many(CombineOp op, const WideView *sets, uint32_t count)
{
	Chain chain;

	if (count <= 2)
		return count == 1 ? set_copy(&sets->raw)
						  : wide_combine(op, sets, sets + 1);

	WideExpression expression = {chain_begin(&chain, op, count), sets};
	SetBuffer result = wide_expression_build(&expression);

	chain_end(&chain);
	return result;
}

uint64_t
wide_combine_many_count(CombineOp op, const WideView *sets, uint32_t count)
{
	Chain chain;

	if (count == 2)
		return wide_combine_count(op, sets, sets + 1);

	WideExpression expression = {chain_begin(&chain, op, count), sets};
	uint64_t result = wide_expression_rank(&expression, INT64_MAX);

	chain_end(&chain);
	return result;
}
