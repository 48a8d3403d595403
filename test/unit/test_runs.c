/* Runs, gaps and strings of bits against sorted lists. */
#include "core/exchange/bit_string.h"
#include "core/search/runs.h"
#include "unit.h"

typedef struct RunCheck
{
	List list;
	const SetView *set;
	uint32_t position; /* in the list, of the next run */
	uint32_t count;
} RunCheck;

static void
check_absent(const SetView *set, uint32_t bound, uint64_t expected)
{
	uint32_t absent;

	CHECK(set_next_absent(set, bound, &absent) ? absent == expected
											   : expected > UINT32_MAX);
}

static void
check_run(SetRange run, void *context)
{
	RunCheck *check_state = context;
	const uint32_t *members = check_state->list.members + check_state->position;
	uint32_t left = check_state->list.count - check_state->position;
	uint32_t length = 0;

	while (length < left && members[length] == members[0] + length)
		length++;
	CHECK(length > 0 && run.first == members[0] &&
		  run.last == members[length - 1]);
	if (check_state->count++ % 16 == 0 || length == left)
	{
		check_absent(check_state->set, run.first, run.last + 1ULL);
		check_absent(check_state->set, run.first + length / 2, run.last + 1ULL);
		if (run.first > 0)
			check_absent(check_state->set, run.first - 1, run.first - 1);
	}
	check_state->position += length;
}

static void
check_bit_string(const Sample *sample)
{
	List list = sample->list;
	uint32_t size = list.count == 0 ? 0 : list.members[list.count - 1] / 8 + 1;

	if (size > 1 << 20)
		return;

	uint8_t *expected = allocate(size + 1, 1);

	for (uint32_t i = 0; i < list.count; i++)
		expected[list.members[i] / 8] |= 0x80 >> list.members[i] % 8;

	uint8_t *bytes = exact_copy(expected, size);
	PartialSet partial;

	CHECK(is_result(set_from_bit_string(bytes, size), &sample->set));
	memset(bytes, 0xa5, size);
	set_to_bit_string(open_partial(&partial, &sample->set), bytes, size);
	CHECK(memcmp(bytes, expected, size) == 0);
	close_partial(&partial);
	exact_free(bytes, size);
	free(expected);
}

static void
check_forms(List list)
{
	Sample sample = sample_of(list);

	FOR_EACH_KERNEL (id)
	{
		RunCheck runs = {.list = list, .set = &sample.set};
		PartialSet partial;
		const SetView *set = open_partial(&partial, &sample.set);

		set_visit_runs(set, check_run, &runs);
		CHECK(runs.position == list.count);
		CHECK(set_count_runs(set) == runs.count);
		close_partial(&partial);
		check_bit_string(&sample);
	}
	drop_sample(sample);
}

/* Each shape is followed by one that may go on with its last run. */
static void
forms_of_shapes(void)
{
	const Shape *shapes;
	size_t count = list_shapes(&shapes);

	for (size_t i = 0; i < count; i++)
	{
		List low = shape_list(&shapes[i], 0, 5);
		List high = shape_list(&shapes[i * 7 % count], 0, 6);

		describe("%s, %u", shapes[i].family->name, shapes[i].n);
		check_forms(list_combine(COMBINE_OR, low, high));
		sample_free(low);
		sample_free(high);
	}
}

static void
forms_of_random_sets(void)
{
	uint64_t random = 32;

	for (uint32_t trial = 0; trial < 10 + 40 / thinning; trial++)
	{
		describe("trial %u", trial);
		check_forms(random_list(&random));
	}
}

static void
ends_of_long_runs(void)
{
	static const SetRange runs[] = {
		{0, UINT32_MAX}, {0, UINT32_MAX - 1}, {7, 1U << 31}, {1, 65535}};

	for (size_t i = 0; i < LENGTH_OF(runs); i++)
	{
		SetBuffer buffer = set_from_ranges(&runs[i], 1);
		SetView set = set_view_of(buffer);
		PartialSet partial;

		check_absent(open_partial(&partial, &set), runs[i].first,
					 runs[i].last + 1ULL);
		CHECK(partial.loads < 400);
		CHECK(set_count_runs(&set) == 1);
		close_partial(&partial);
		host_free(buffer.memory);
	}
}

void
test_runs(void)
{
	run_test("runs, gaps and bit strings of every shape", forms_of_shapes);
	run_test("runs, gaps and bit strings of random sets", forms_of_random_sets);
	run_test("the end of a long run is found in few loads", ends_of_long_runs);
}
