#include "core/any/builder.h"
#include "core/any/expression.h"
#include "core/any/tally.h"
#include "random_formula.h"
#include "wide_checks.h"

enum
{
	WALKS_ASKED = 4
};

uint32_t
open_cases(Dice *dice, WideCase *cases, uint32_t most)
{
	uint32_t count = 1 + roll(dice, most);

	for (uint32_t i = 0; i < count; i++)
	{
		Runs model = i == 0 ? random_runs(dice)
							: related_runs(dice, cases[roll(dice, i)].model);

		open_case(&cases[i], model, roll(dice, 2));
	}
	return count;
}

void
close_cases(WideCase *cases, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++)
		close_case(&cases[i]);
}

static void
check_walk(Dice *dice, const AnyExpression *expression, Runs expected)
{
	int64_t place = random_place(dice, expected);
	WideWalk walk = {
		place, roll(dice, 2),
		random_bits(&dice->random, roll(dice, 4) * roll(dice, 22))};
	uint64_t size = random_bits(&dice->random, roll(dice, 4) * roll(dice, 22));
	Runs first = model_page(expected, walk, 1);
	Runs below = model_combine(COMBINE_AND, expected,
							   (Runs){&(WideRange){INT64_MIN, place}, 1});
	int64_t member;

	CHECK(any_expression_contains(expression, place) ==
		  model_has(expected, place));
	CHECK(any_expression_rank(expression, place) == model_count(below));
	CHECK(any_expression_find(expression, walk, &member)
			  ? first.count == 1 && member == first.runs[0].first
			  : first.count == 0);
	CHECK(is_wide_result(any_expression_page(expression, walk, size),
						 model_page(expected, walk, size)));
	free(first.runs);
	free(below.runs);
}

void
check_wide_expression(Dice *dice, const WideCase *cases, uint32_t count)
{
	AnyView sets[MAX_CASES];
	Runs models[MAX_CASES];
	Term terms[2 * MAX_CASES];
	Term chain[MAX_CASES + 1] = {0};
	CombineOp op = (CombineOp) roll(dice, 4);

	for (uint32_t i = 0; i < count; i++)
	{
		sets[i] = cases[i].set;
		models[i] = cases[i].model;
	}

	AnyExpression expression = {random_formula(&dice->random, count, terms),
								sets};
	Runs expected = model_formula(models, expression.formula);

	CHECK(any_expression_is_empty(&expression) == (expected.count == 0));
	CHECK(any_expression_rank(&expression, INT64_MAX) == model_count(expected));
	for (uint32_t i = 0; i < WALKS_ASKED; i++)
		check_walk(dice, &expression, expected);
	CHECK(is_wide_result(any_expression_build(&expression), expected));

	chain[count] = (Term){op, count};
	expected = model_formula(models, (Formula){chain, count + 1, count});
	CHECK(any_combine_many_count(op, sets, count) == model_count(expected));
	CHECK(is_wide_result(any_combine_many(op, sets, count), expected));
}

/* In a scrambled order, and some twice. */
static void
add_run_by_run(AnyBuilder *builder, Runs set)
{
	for (size_t i = 0; i < set.count + set.count / 8; i++)
	{
		WideRange run = set.runs[i * (set.count % 7919 ? 7919 : 1) % set.count];

		if (run.first < run.last)
			any_builder_add_range(builder, run);
		else
			any_builder_add(builder, run.first);
	}
}

static void
check_builder_so_far(Dice *dice, AnyBuilder *builder, Runs expected)
{
	uint32_t question = roll(dice, 6);

	if (question == 0)
		CHECK(any_builder_count(builder) == model_count(expected));
	if (question == 1)
	{
		any_builder_settle(builder);
		CHECK(is_wide_result(any_builder_copy(builder), model_copy(expected)));
	}
	if (question == 2)
	{
		AnyView so_far = any_view_of(any_builder_peek(builder));

		CHECK(is_wide_result(any_copy(&so_far), model_copy(expected)));
	}
}

void
check_wide_builder(Dice *dice, const WideCase *cases, uint32_t count)
{
	CombineOp op = roll(dice, 3) == 0 ? COMBINE_XOR : COMBINE_OR;
	Runs expected = {0};
	AnyBuilder builder;

	any_builder_init(&builder, WIDTH_64, op);
	for (uint32_t i = 0; i < count; i++)
	{
		Runs before = expected;

		if (op == COMBINE_OR && roll(dice, 2) == 0)
			add_run_by_run(&builder, cases[i].model);
		else
			any_builder_add_set(&builder, &cases[i].set);
		expected = model_combine(op, before, cases[i].model);
		free(before.runs);
		check_builder_so_far(dice, &builder, expected);
	}
	CHECK(is_wide_result(any_builder_finish(&builder), expected));
}

static bool
is_held_often(uint32_t holders, const void *context)
{
	uint64_t times = *(const uint64_t *) context;
	uint32_t count = (uint32_t) __builtin_popcount(holders);

	return times == TALLY_ODD ? count % 2 == 1 : count >= times;
}

static void
check_tally_answer(const AnyTally *tally, const Runs *models, uint32_t count,
				   uint64_t times)
{
	Runs expected = model_filter(models, count, is_held_often, &times);

	CHECK(any_tally_cardinality(tally, times) == model_count(expected));
	CHECK(is_wide_result(any_tally_members(tally, times), expected));
}

/* As parallel workers hand their counts on. */
static void
rebuild_from_planes(AnyTally *tally, uint64_t highest)
{
	SetBuffer planes[TALLY_MAX_PLANES];
	uint32_t count = any_tally_planes(tally, planes);

	any_tally_free(tally);
	any_tally_init(tally, WIDTH_64, highest);
	for (uint32_t level = 0; level < count; level++)
	{
		AnyView plane = any_view_of(planes[level]);

		any_tally_add_set(tally, &plane, level);
		host_free(planes[level].memory);
	}
}

/* An exact tally slides a frame over the sets; another counts up to a limit. */
void
check_wide_tally(Dice *dice, const WideCase *cases, uint32_t count)
{
	bool is_exact = roll(dice, 2);
	uint64_t highest = is_exact ? TALLY_EXACT : 1 + roll(dice, 4);
	Runs models[MAX_CASES];
	uint32_t oldest = 0;
	AnyTally tally;

	any_tally_init(&tally, WIDTH_64, highest);
	for (uint32_t i = 0; i < count; i++)
	{
		models[i] = cases[i].model;
		any_tally_add_set(&tally, &cases[i].set, 0);
		while (is_exact && oldest <= i && roll(dice, 3) == 0)
			any_tally_remove_set(&tally, &cases[oldest++].set);
		if (!is_exact && roll(dice, 4) == 0)
			rebuild_from_planes(&tally, highest);
		if (roll(dice, 4) == 0)
			any_tally_prepare_to_read(&tally);
		if (i + 1 == count || roll(dice, 3) == 0)
			check_tally_answer(&tally, models + oldest, i + 1 - oldest,
							   is_exact ? roll(dice, 6)
										: 1 + roll(dice, (uint32_t) highest));
	}
	any_tally_free(&tally);
}
