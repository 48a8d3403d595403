/* Every operation on random 64-bit sets, against the model. */
#include "wide.h"

typedef void (*CheckCases)(Dice *dice, const WideCase *cases, uint32_t count);

/* The kernels take turns, since only their own test depends on all of them. */
static void
run_trials(uint32_t trials, uint32_t most_cases, CheckCases check_cases)
{
	WideCase cases[MAX_CASES];

	for (uint32_t trial = 0; trial < trials;)
		FOR_EACH_KERNEL (id)
		{
			Dice dice = {.random = trials + (uint64_t) 1000 * trial};
			uint32_t count = open_cases(&dice, cases, most_cases);

			describe("trial %u", trial);
			check_cases(&dice, cases, count);
			close_cases(cases, count);
			trial += thinning;
		}
}

static void
check_one(Dice *dice, const WideCase *cases, uint32_t count)
{
	check_wide_queries(dice, cases);
	check_wide_edits(dice, cases);
	check_wide_exchange(cases);
}

static void
check_neighbours(Dice *dice, const WideCase *cases, uint32_t count)
{
	for (uint32_t i = 1; i < count; i++)
		check_wide_pair(&cases[i - i % 2], &cases[i - 1 + i % 2]);
}

static void
test_single_sets(void)
{
	run_trials(200, 1, check_one);
}

static void
test_pairs(void)
{
	run_trials(120, 4, check_neighbours);
}

static void
test_expressions(void)
{
	run_trials(90, 6, check_wide_expression);
}

static void
test_builders(void)
{
	run_trials(50, MAX_CASES, check_wide_builder);
}

static void
test_tallies(void)
{
	run_trials(40, 8, check_wide_tally);
}

void
test_wide(void)
{
	test_wide_format();
	run_test("64-bit sets answer queries, take edits and read back",
			 test_single_sets);
	run_test("pairs of 64-bit sets combine and compare", test_pairs);
	run_test("expressions over 64-bit sets answer as their model",
			 test_expressions);
	run_test("a 64-bit builder can be read between additions", test_builders);
	run_test("a 64-bit tally counts, takes back and hands on", test_tallies);
	test_wide_limits();
	test_wide_exchange();
	test_any();
	test_short_tally();
}
