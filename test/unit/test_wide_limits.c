/* Large 64-bit sets: what is loaded, kept in memory, and refused. */
#include "core/any/builder.h"
#include "core/any/expression.h"
#include "core/any/tally.h"
#include "core/wide/pieces.h"
#include "wide.h"

enum
{
	MANY = 200000
};

static Runs
scattered(uint64_t seed, uint32_t count, uint32_t bits, uint32_t ranges)
{
	Runs set = {0};

	for (uint32_t i = 0; i < count; i++)
	{
		int64_t member = (int64_t) (random_bits(&seed, bits) +
									((uint64_t) (i % ranges) << 32));

		model_add(&set, member, member);
	}
	return model_tidy(set);
}

static uint64_t
loaded_since(WideCase *sample)
{
	uint64_t bytes = sample->partial.bytes_loaded;

	sample->partial.bytes_loaded = 0;
	return bytes;
}

static void
check_loads_little(Runs model)
{
	const uint64_t little = 16000;
	int64_t middle = model.runs[model.count / 2].first;
	int64_t found;
	WideCase large;
	WideCase small;

	open_case(&large, model, true);
	open_case(&small, model_page(model, (WideWalk){.start = middle}, 3), false);
	CHECK(large.set.size > 20 * little && loaded_since(&large) <= 40);
	CHECK(any_contains(&large.set, middle) && loaded_since(&large) < little);
	CHECK(any_select(&large.set, any_rank(&large.set, middle) - 1) == middle &&
		  loaded_since(&large) < 2 * little);
	CHECK(any_combine_count(COMBINE_AND, &large.set, &small.set) == 3 &&
		  loaded_since(&large) < 2 * little);
	CHECK(is_wide_result(any_combine(COMBINE_AND_NOT, &small.set, &large.set),
						 (Runs){0}) &&
		  loaded_since(&large) < 2 * little);

	AnyView sets[] = {large.set, small.set};
	AnyExpression either = {{(Term[]){{0}, {0}, {COMBINE_XOR, 2}}, 3, 2}, sets};

	CHECK(
		any_expression_find(&either, (WideWalk){INT64_MAX, true, 0}, &found) &&
		found == model.runs[model.count - 1].last &&
		loaded_since(&large) < 2 * little);
	host_log.interrupt_checks = 0;
	CHECK(is_wide_result(any_combine(COMBINE_XOR, &large.set, &small.set),
						 model_combine(COMBINE_XOR, model, small.model)));
	CHECK(host_log.interrupt_checks > 10);
	close_case(&small);
	close_case(&large);
}

/* The second has a range whose directory is loaded by pages. */
static void
test_wide_loads(void)
{
	check_loads_little(scattered(1, MANY / 2, 64, 1));
	check_loads_little(scattered(2, MANY, 29, 1));
}

static void
check_building(Runs model, uint32_t repeats)
{
	int64_t *members = allocate(model_count(model), sizeof *members);
	SetBuffer expected = any_from_ranges(WIDTH_64, model.runs, model.count);
	AnyView view = any_view_of(expected);
	size_t count = (size_t) view.cardinality;
	AnyBuilder builder;

	any_decode(&view, members);
	CHECK(is_wide_result(any_from_sorted(WIDTH_64, members, count),
						 model_copy(model)));
	host_log.peak_bytes = host_log.bytes;
	any_builder_init(&builder, WIDTH_64, COMBINE_OR);
	for (uint64_t i = 0; i < repeats * (uint64_t) count; i++)
	{
		int64_t member = members[i * 1000003 % count];

		if (i < 20000 && i % 2 == 0)
			any_builder_add_range(&builder, (WideRange){member, member});
		else
			any_builder_add(&builder, member);
	}
	CHECK(is_wide_result(any_builder_finish(&builder), model_copy(model)));
	CHECK(host_log.peak_bytes < 5 * (size_t) expected.size + 1500000);
	for (size_t i = 0; i < count; i++)
	{
		int64_t member = members[i];

		members[i] = members[i * 31 % count];
		members[i * 31 % count] = member;
	}
	CHECK(is_wide_result(wide_from_unsorted(members, count), model));
	host_free(expected.memory);
	free(members);
}

static void
test_wide_building(void)
{
	check_building(scattered(1, MANY / thinning, 64, 1), 3);
	check_building(scattered(2, MANY / 2 / thinning, 20, 1), 3);
	check_building(scattered(3, MANY / 2 / thinning, 18, 12), 2);
}

/* More populous ranges than a builder or a tally treats as busy. */
static void
test_many_ranges(void)
{
	WideCase cases[4];

	for (uint32_t i = 0; i < LENGTH_OF(cases); i++)
		open_case(&cases[i], scattered(i, i == 2 ? 900 : 6000, 12, 11 + i),
				  i % 2);
	for (uint64_t trial = 0; trial < 8; trial += thinning)
	{
		Dice dice = {.random = trial};

		check_wide_builder(&dice, cases, LENGTH_OF(cases));
		check_wide_tally(&dice, cases, LENGTH_OF(cases));
	}
	close_cases(cases, LENGTH_OF(cases));
}

static bool
is_refused(void (*work)(const void *), const void *argument)
{
	jmp_buf refusal;
	volatile bool was_refused = true;

	host_on_refusal = &refusal;
	if (setjmp(refusal) == 0)
	{
		work(argument);
		was_refused = false;
	}
	host_on_refusal = NULL;
	return was_refused;
}

static void
sample_a_billion(const void *set)
{
	host_free(any_sample(set, 1000000000, 1).memory);
}

static void
add_list_to_full_pieces(const void *member)
{
	Pieces pieces = {.size = WIDE_MAX_BYTES - 1};

	pieces_add_list(&pieces, (RunList){member, member, 1});
}

static void
add_header_to_full_pieces(const void *unused)
{
	Pieces pieces = {
		.entries = &(PieceEntry){0}, .count = 1, .size = WIDE_MAX_BYTES - 1};

	pieces_finish(&pieces);
}

static void
test_refusals(void)
{
	WideCase full;

	open_case(&full, model_range(INT64_MIN, INT64_MAX), false);
	CHECK(is_refused(sample_a_billion, &full.set));
	CHECK(is_refused(add_list_to_full_pieces, &(int64_t){0}));
	CHECK(is_refused(add_header_to_full_pieces, NULL));
	CHECK(host_log.peak_bytes < 100000);
	close_case(&full);
}

/* Their counts are all UINT64_MAX or just below. */
static void
test_nearly_full_sets(void)
{
	static const WideRange lacking[] = {{1, 0},
										{INT64_MIN, INT64_MIN},
										{INT64_MAX, INT64_MAX},
										{0, 0},
										{-1, 0},
										{INT64_MIN, -1},
										{0, INT64_MAX},
										{INT64_MIN, INT64_MAX}};
	WideCase cases[LENGTH_OF(lacking)];
	Dice dice = {.random = 1};

	for (size_t i = 0; i < LENGTH_OF(cases); i++)
	{
		Runs hole = model_range(lacking[i].first, lacking[i].last);

		open_case(
			&cases[i],
			model_combine(COMBINE_AND_NOT, (Runs){&WIDE_EVERYTHING, 1}, hole),
			false);
		free(hole.runs);
	}
	for (size_t i = 0; i < LENGTH_OF(cases); i++)
	{
		WideWalk top = {INT64_MAX, true, 1};

		check_wide_queries(&dice, &cases[i]);
		check_wide_exchange(&cases[i]);
		CHECK(is_wide_result(any_page(&cases[i].set, top, 2),
							 model_page(cases[i].model, top, 2)));
		for (size_t j = 0; j < LENGTH_OF(cases); j++)
		{
			check_wide_edits(&dice, &cases[i]);
			check_wide_pair(&cases[i], &cases[j]);
		}
	}
	close_cases(cases, LENGTH_OF(cases));
}

void
test_wide_limits(void)
{
	run_test("queries load little of a large 64-bit set", test_wide_loads);
	run_test("large 64-bit sets are built in bounded memory",
			 test_wide_building);
	run_test("builders and tallies take many populous ranges",
			 test_many_ranges);
	run_test("a result past 1 GB is refused", test_refusals);
	run_test("sets of all or nearly all 2^64 members", test_nearly_full_sets);
}
