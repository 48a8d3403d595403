#include "wide_checks.h"

#include "core/any/exchange.h"
#include "core/counting/random_subset.h"
#include "core/host.h"

enum
{
	PLACES_ASKED = 12,
	MAX_LISTED = 100000,
	MAX_SAMPLED = 40,

	/* Of a bigint[], without the length word that a set has too. */
	ARRAY_HEADER_BYTES = 20
};

void
open_case(WideCase *sample, Runs model, bool is_partial)
{
	uint32_t size;
	uint8_t *bytes = reference_encode_wide(model, &size);

	sample->model = model;
	if (!any_open(&sample->whole, exact_copy(bytes, size), size, NULL))
		fail("the reference encoder's set does not open");
	free(bytes);
	sample->set = sample->whole;
	if (is_partial)
		sample->set.narrow =
			*open_partial(&sample->partial, &sample->whole.narrow);
}

void
close_case(WideCase *sample)
{
	if (sample->set.loader != NULL)
		close_partial(&sample->partial);
	exact_free(sample->whole.bytes, sample->whole.size);
	free(sample->model.runs);
}

bool
is_wide_result(SetBuffer result, Runs expected)
{
	uint32_t size;
	uint8_t *bytes = reference_encode_wide(expected, &size);
	bool is_right = result.memory != NULL && result.size == size &&
					memcmp(result.memory + SET_HEADROOM, bytes, size) == 0;

	free(bytes);
	free(expected.runs);
	host_free(result.memory);
	return is_right;
}

Runs
model_copy(Runs set)
{
	return model_shift(set, 0);
}

static void
collect_run(WideRange run, void *set)
{
	model_add(set, run.first, run.last);
}

Runs
runs_of_set(const AnyView *set)
{
	Runs runs = {0};

	any_visit_runs(set, collect_run, &runs);
	return runs;
}

static Runs
combine_with_range(CombineOp op, Runs set, int64_t first, int64_t last)
{
	return model_combine(op, set,
						 (Runs){&(WideRange){first, last}, first <= last});
}

/* Whether a search found the first member of a walk, if there is one. */
static bool
is_first_of(Runs set, WideWalk walk, bool is_found, const int64_t *member)
{
	Runs page = model_page(set, walk, 1);
	bool is_right =
		page.count == 0 ? !is_found : is_found && *member == page.runs[0].first;

	free(page.runs);
	return is_right;
}

static void
check_place(const WideCase *sample, Runs absent, int64_t place)
{
	const AnyView *set = &sample->set;
	Runs model = sample->model;
	Runs below = combine_with_range(COMBINE_AND, model, INT64_MIN, place);
	uint64_t rank = model_count(below);
	int64_t member;

	CHECK(any_contains(set, place) == model_has(model, place));
	CHECK(any_rank(set, place) == rank);
	if (rank > 0 && rank < UINT64_MAX)
		CHECK(any_select(set, rank - 1) == below.runs[below.count - 1].last);
	CHECK(is_first_of(model, (WideWalk){place, false, 0},
					  any_next_geq(set, place, &member), &member));
	CHECK(is_first_of(model, (WideWalk){place, true, 0},
					  any_prev_leq(set, place, &member), &member));
	CHECK(is_first_of(absent, (WideWalk){place, false, 0},
					  any_next_absent(set, place, &member), &member));
	free(below.runs);
}

/* The first so many members, by batches. */
static void
check_batches(const WideCase *sample)
{
	Runs expected =
		model_page(sample->model, (WideWalk){.start = INT64_MIN}, MAX_LISTED);
	MemberBatches batches;
	uint32_t count = 0;
	uint32_t at = 0;
	bool is_right = true;

	batches_begin(&batches, sample->set.cardinality);
	for (size_t i = 0; i < expected.count && is_right; i++)
		for (int64_t member = expected.runs[i].first; is_right; member++)
		{
			if (at == count)
			{
				count = any_next_batch(&sample->set, &batches);
				at = 0;
			}
			is_right = count > 0 && batches.members[at++] == member;
			if (member == expected.runs[i].last)
				break;
		}
	CHECK(is_right);
	if (sample->set.cardinality <= MAX_LISTED)
		CHECK(at == count && any_next_batch(&sample->set, &batches) == 0);
	batches_end(&batches);
	free(expected.runs);
}

static void
check_stats(const WideCase *sample)
{
	WideStats stats = any_stats(&sample->set);
	uint64_t members = stats.lists.members;
	uint64_t bytes = stats.lists.bytes + stats.dense.directory.bytes;

	for (uint32_t kind = 0; kind < CHUNK_KIND_COUNT; kind++)
	{
		members += stats.dense.chunks[kind].members;
		bytes += stats.dense.chunks[kind].bytes;
	}
	CHECK(members == model_count(sample->model) && bytes == sample->set.size);
}

void
check_wide_queries(Dice *dice, const WideCase *sample)
{
	Runs model = sample->model;
	Runs absent = combine_with_range(COMBINE_XOR, model, INT64_MIN, INT64_MAX);
	Runs visited = runs_of_set(&sample->set);

	CHECK(any_validate(WIDTH_64, sample->whole.bytes, sample->whole.size) ==
		  NULL);
	CHECK(sample->set.cardinality == model_count(model));
	CHECK(model_equals(visited, model));
	CHECK(any_count_runs(&sample->set) == model.count);
	check_place(sample, absent, INT64_MIN);
	check_place(sample, absent, INT64_MAX);
	for (uint32_t i = 0; i < PLACES_ASKED; i++)
		check_place(sample, absent, random_place(dice, model));
	check_batches(sample);
	check_stats(sample);
	free(visited.runs);
	free(absent.runs);
}

/* The members at the first so many distinct ranks that the seed draws. */
static Runs
model_draw(Runs set, uint64_t size, uint64_t state)
{
	bool is_full = set.count == 1 && set.runs[0].first == INT64_MIN &&
				   set.runs[0].last == INT64_MAX;
	Runs drawn = {0};

	while (model_count(drawn) < size)
	{
		WideWalk walk = {INT64_MIN, false,
						 sample_draw_rank(&state, model_count(set) - !is_full)};
		Runs member = model_page(set, walk, 1);

		model_add(&drawn, member.runs[0].first, member.runs[0].first);
		drawn = model_tidy(drawn);
		free(member.runs);
	}
	return drawn;
}

static void
check_sample(Dice *dice, const WideCase *sample)
{
	uint64_t count = sample->set.cardinality;
	uint64_t size = roll(dice, MAX_SAMPLED);
	uint64_t seed = random_bits(&dice->random, 64);

	CHECK(is_wide_result(any_sample(&sample->set, count, seed),
						 model_copy(sample->model)));
	if (size > count / 2)
		return;

	Runs drawn = model_draw(sample->model, size, seed);

	if (size < count - size && count < UINT64_MAX)
		CHECK(is_wide_result(
			any_sample(&sample->set, count - size, seed),
			model_combine(COMBINE_AND_NOT, sample->model, drawn)));
	CHECK(is_wide_result(any_sample(&sample->set, size, seed), drawn));
}

static void
check_narrowing(const WideCase *sample)
{
	Runs low = combine_with_range(COMBINE_AND, sample->model, 0, UINT32_MAX);
	SetBuffer narrow = {0};
	SetBuffer wide;
	int64_t misfit;

	/* A full range is 65,536 chunks, which would take most of the time. */
	if (model_count(low) > 1 << 28)
	{
		free(low.runs);
		return;
	}
	if (any_convert(&sample->set, WIDTH_32, &narrow, &misfit))
		CHECK(model_equals(low, sample->model));
	else
	{
		CHECK(model_has(sample->model, misfit) && !model_has(low, misfit));
		narrow = wide_to_narrow(&sample->set.wide, 0);
	}

	AnyView view = any_view_of(narrow);

	CHECK(any_validate(WIDTH_32, view.bytes, view.size) == NULL);
	CHECK(any_convert(&view, WIDTH_64, &wide, &misfit) &&
		  is_wide_result(wide, low));
	host_free(narrow.memory);
}

void
check_wide_edits(Dice *dice, const WideCase *sample)
{
	const AnyView *set = &sample->set;
	Runs model = sample->model;
	int64_t a = random_place(dice, model);
	int64_t b = random_place(dice, model);
	int64_t distance = (int64_t) ((uint64_t) a - (uint64_t) b * roll(dice, 2));
	WideWalk walk = {
		a, roll(dice, 2),
		random_bits(&dice->random, roll(dice, 4) * roll(dice, 22))};
	uint64_t size = random_bits(&dice->random, roll(dice, 4) * roll(dice, 22));

	CHECK(is_wide_result(any_add(set, a),
						 combine_with_range(COMBINE_OR, model, a, a)));
	CHECK(is_wide_result(any_remove(set, b),
						 combine_with_range(COMBINE_AND_NOT, model, b, b)));
	CHECK(is_wide_result(any_clip(set, (WideRange){a, b}),
						 combine_with_range(COMBINE_AND, model, a, b)));
	CHECK(is_wide_result(any_clip(set, (WideRange){b, a}),
						 combine_with_range(COMBINE_AND, model, b, a)));
	CHECK(
		is_wide_result(any_shift(set, distance), model_shift(model, distance)));
	CHECK(is_wide_result(any_page(set, walk, size),
						 model_page(model, walk, size)));
	check_sample(dice, sample);
	check_narrowing(sample);
}

static void
check_reads_back(char *text, Runs model)
{
	TextReport report;
	SetBuffer set;

	CHECK(any_parse_text(WIDTH_64, text, strlen(text), &set, &report) &&
		  is_wide_result(set, model_copy(model)));
	host_free(text);
}

void
check_wide_exchange(const WideCase *sample)
{
	uint64_t count = sample->set.cardinality;
	const char *problem;
	SetBuffer set;
	uint32_t size;

	check_reads_back(any_print_packed(&sample->set), sample->model);
	if (count <= MAX_LISTED)
		check_reads_back(any_print_list(&sample->set), sample->model);
	if (count >> 43 > 0)
		CHECK(any_to_roaring(&sample->set, &size) == NULL);
	if (count >> 30 > 0)
		return;

	uint8_t *bitmap = any_to_roaring(&sample->set, &size);

	CHECK(size == reference_roaring_size(sample->model, true));
	CHECK(any_from_roaring(WIDTH_64, bitmap + SET_HEADROOM, size, &set,
						   &problem) == ROARING_OK &&
		  is_wide_result(set, model_copy(sample->model)));
	host_free(bitmap);
}

/* docs/format64.md says why populous ranges can take a few bytes more. */
void
check_wide_size(Runs set)
{
	SetBuffer made = any_from_ranges(WIDTH_64, set.runs, set.count);
	AnyView view = any_view_of(made);
	WideStats stats = any_stats(&view);
	uint64_t allowed = stats.lists.members == view.cardinality
						   ? 0
						   : 32 * (stats.dense.chunks[CHUNK_BITMAP].count +
								   stats.dense.chunks[CHUNK_RUNS].count);

	if (view.cardinality >= 10 && view.cardinality < 1 << 28)
	{
		CHECK(made.size <= ARRAY_HEADER_BYTES + 8 * view.cardinality);
		CHECK(made.size <= reference_roaring_size(set, true) + allowed);
		CHECK(made.size <= reference_roaring_size(set, false) + allowed);
	}
	host_free(made.memory);
}

static int
sign_of(int number)
{
	return (number > 0) - (number < 0);
}

void
check_wide_pair(const WideCase *a, const WideCase *b)
{
	for (CombineOp op = COMBINE_AND; op <= COMBINE_AND_NOT; op++)
	{
		Runs expected = model_combine(op, a->model, b->model);

		CHECK(any_combine_count(op, &a->set, &b->set) == model_count(expected));
		if (op == COMBINE_AND)
			CHECK(any_overlaps(&a->set, &b->set) == (expected.count > 0));
		if (op == COMBINE_AND_NOT)
			CHECK(any_is_subset(&a->set, &b->set) == (expected.count == 0));
		CHECK(is_wide_result(any_combine(op, &a->set, &b->set), expected));
	}
	CHECK(any_equals(&a->set, &b->set) == model_equals(a->model, b->model));
	CHECK(sign_of(any_compare(&a->set, &b->set)) ==
		  model_compare(a->model, b->model));
}
