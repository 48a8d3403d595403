/* The common interface on 32-bit sets, whose bounds it has to clamp. */
#include "core/any/builder.h"
#include "core/any/exchange.h"
#include "core/any/expression.h"
#include "core/any/tally.h"
#include "wide.h"

static const int64_t places[] = {
	INT64_MIN,	-4294967296, -1,		 0,			 1,		   70000,
	4294967294, 4294967295,	 4294967296, 4295037296, INT64_MAX};

static const WideRange narrow_runs[] = {
	{0, 2}, {9, 9}, {65530, 70000}, {4294967290, 4294967295}};

/* Whether a result is a 32-bit set of the members that fit. Frees both. */
static bool
is_narrow_result(SetBuffer result, Runs expected)
{
	AnyView set = any_view_of(result);
	Runs found = runs_of_set(&set);
	Runs fitting = model_combine(COMBINE_AND, expected,
								 (Runs){&(WideRange){0, UINT32_MAX}, 1});
	bool is_right = any_validate(WIDTH_32, set.bytes, set.size) == NULL &&
					model_equals(found, fitting);

	free(found.runs);
	free(fitting.runs);
	free(expected.runs);
	host_free(result.memory);
	return is_right;
}

static void
check_walk_from(const AnyView *set, Runs model, WideWalk walk)
{
	AnyExpression alone = {{&(Term){0}, 1, 1}, set};
	Runs first = model_page(model, walk, 1);
	int64_t found[2] = {0, 0};

	CHECK((walk.is_descending ? any_prev_leq : any_next_geq)(
			  set, walk.start, &found[0]) == (first.count > 0));
	CHECK(any_expression_find(&alone, walk, &found[1]) == (first.count > 0));
	CHECK(first.count == 0 ||
		  (found[0] == first.runs[0].first && found[1] == found[0]));
	walk.skip = 2;
	CHECK(is_narrow_result(any_page(set, walk, 5), model_page(model, walk, 5)));
	CHECK(is_narrow_result(any_expression_page(&alone, walk, 5),
						   model_page(model, walk, 5)));
	free(first.runs);
}

static void
check_at(const AnyView *set, Runs model, int64_t place)
{
	AnyExpression alone = {{&(Term){0}, 1, 1}, set};
	Runs one = {&(WideRange){place, place}, 1};
	Runs below = model_page(model, (WideWalk){place, true, 0}, INT64_MAX);
	int64_t expected = place < 0 ? 0 : place;
	int64_t absent;

	describe("at %lld", (long long) place);
	CHECK(any_contains(set, place) == model_has(model, place));
	CHECK(any_expression_contains(&alone, place) == model_has(model, place));
	CHECK(any_rank(set, place) == model_count(below));
	CHECK(any_expression_rank(&alone, place) == model_count(below));
	CHECK(
		is_narrow_result(any_clip(set, (WideRange){INT64_MIN, place}), below));
	CHECK(is_narrow_result(any_shift(set, place), model_shift(model, place)));
	CHECK(is_narrow_result(any_remove(set, place),
						   model_combine(COMBINE_AND_NOT, model, one)));
	if (width_allows(WIDTH_32, place))
		CHECK(is_narrow_result(any_add(set, place),
							   model_combine(COMBINE_OR, model, one)));
	while (model_has(model, expected))
		expected++;
	CHECK(any_next_absent(set, place, &absent) ? absent == expected
											   : expected > UINT32_MAX);
	check_walk_from(set, model, (WideWalk){place, false, 0});
	check_walk_from(set, model, (WideWalk){place, true, 0});
}

static void
check_remaking(const AnyView *set, Runs model)
{
	size_t count = (size_t) set->cardinality;
	int64_t *members = allocate(count, sizeof *members);
	SetBuffer copy;
	AnyBuilder builder;
	AnyTally tally;

	any_decode(set, members);
	CHECK(is_narrow_result(any_from_sorted(WIDTH_32, members, count),
						   model_copy(model)));
	any_builder_init(&builder, WIDTH_32, COMBINE_OR);
	any_builder_replace(&builder, any_from_sorted(WIDTH_32, members, 2));
	for (size_t i = 2; i < count - 1; i++)
		any_builder_add(&builder, members[i]);
	any_builder_add_range(&builder, (WideRange){UINT32_MAX, UINT32_MAX});
	CHECK(any_builder_count(&builder) == count);
	any_builder_add_set(&builder, set);
	CHECK(is_narrow_result(any_builder_finish(&builder), model_copy(model)));

	any_tally_init(&tally, WIDTH_32, TALLY_EXACT);
	any_tally_add_set(&tally, set, 0);
	any_tally_add_set(&tally, set, 0);
	any_tally_remove_set(&tally, set);
	CHECK(any_tally_cardinality(&tally, 2) == 0);
	CHECK(is_narrow_result(any_tally_members(&tally, 1), model_copy(model)));
	any_tally_free(&tally);
	CHECK(any_convert(set, WIDTH_32, &copy, members) &&
		  is_narrow_result(copy, model_copy(model)));
	free(members);
}

static void
test_narrow_through_any(void)
{
	Runs model = {(WideRange *) narrow_runs, LENGTH_OF(narrow_runs)};
	SetBuffer buffer = any_from_ranges(WIDTH_32, model.runs, model.count);
	AnyView set = any_view_of(buffer);
	AnyView twice[] = {set, set};
	AnyExpression neither = {{(Term[]){{0}, {0}, {COMBINE_XOR, 2}}, 3, 2},
							 twice};

	for (size_t i = 0; i < LENGTH_OF(places); i++)
		check_at(&set, model, places[i]);
	check_remaking(&set, model);
	CHECK(any_count_runs(&set) == model.count &&
		  any_stats(&set).lists.count == 0);
	CHECK(any_overlaps(&set, &set) && any_is_subset(&set, &set) &&
		  any_compare(&set, &set) == 0);
	CHECK(any_expression_is_empty(&neither) &&
		  any_expression_rank(&neither, INT64_MAX) == 0);
	CHECK(is_narrow_result(any_expression_build(&neither), (Runs){0}));
	CHECK(any_combine_many_count(COMBINE_AND, twice, 2) == model_count(model));
	CHECK(is_narrow_result(any_combine_many(COMBINE_OR, twice, 2),
						   model_copy(model)));
	CHECK(is_narrow_result(any_sample(&set, set.cardinality, 1),
						   model_copy(model)));
	host_free(buffer.memory);
}

void
test_any(void)
{
	run_test("the common interface clamps bounds for 32-bit sets",
			 test_narrow_through_any);
}
