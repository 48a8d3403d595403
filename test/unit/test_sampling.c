/* Samples against the steps of docs/counting.md, and against chance. */
#include "core/counting/random_subset.h"
#include "unit.h"

static List
reference_sample(List list, uint32_t size, uint64_t seed)
{
	bool keeps_drawn = 2ULL * size <= list.count;
	uint32_t wanted =
		keeps_drawn ? size : list.count - min_u32(size, list.count);
	bool *is_drawn = allocate(list.count + 1, sizeof *is_drawn);
	uint32_t *members = allocate(list.count + 1, sizeof *members);
	uint32_t count = 0;
	uint32_t width = 0;

	while (1ULL << width < list.count)
		width++;
	while (wanted > 0)
	{
		uint64_t rank = sample_next_random(&seed) >> (64 - width);

		if (rank < list.count && !is_drawn[rank])
		{
			is_drawn[rank] = true;
			wanted--;
		}
	}
	for (uint32_t i = 0; i < list.count; i++)
		if (is_drawn[i] == keeps_drawn)
			members[count++] = list.members[i];
	free(is_drawn);
	return (List){members, count};
}

static void
check_samples(List list, uint64_t *random)
{
	Sample sample = sample_of(list);
	uint32_t count = list.count;
	uint32_t sizes[] = {0,		   1,	  count / 300, count / 2, count / 2 + 1,
						count - 1, count, count + 1};

	for (size_t i = 0; i < LENGTH_OF(sizes); i++)
	{
		uint64_t seed = *random * i;
		Sample expected = sample_of(reference_sample(list, sizes[i], seed));
		PartialSet partial;

		CHECK(is_result(
			set_sample(open_partial(&partial, &sample.set), sizes[i], seed),
			&expected.set));
		close_partial(&partial);
		drop_sample(expected);
	}
	drop_sample(sample);
}

static void
samples_follow_the_steps(void)
{
	uint64_t random = 31;
	const Shape *shapes;
	size_t shape_count = list_shapes(&shapes);

	FOR_EACH_KERNEL (id)
	{
		for (size_t i = (size_t) id; i < shape_count; i += 2 * thinning)
		{
			describe("%s, %u", shapes[i].family->name, shapes[i].n);
			check_samples(shape_list(&shapes[i], 0, 5), &random);
			if (i % 3 == 0)
				check_samples(random_list(&random), &random);
		}
	}
}

static void
generator_is_splitmix64(void)
{
	uint64_t state = 0;

	CHECK(sample_next_random(&state) == 0xe220a8397b1dcdaf);
	CHECK(sample_next_random(&state) == 0x6e789e6aa1b965f4);
	CHECK(sample_next_random(&state) == 0x06c45d188009454f);
}

/* Pearson's statistic of the cells that are not empty, and their number. */
static double
chi_squared(const uint32_t *cells, uint32_t count, double expected,
			uint32_t *used)
{
	double sum = 0;

	*used = 0;
	for (uint32_t i = 0; i < count; i++)
	{
		*used += cells[i] > 0;
		if (cells[i] > 0)
			sum += (cells[i] - expected) * (cells[i] - expected) / expected;
	}
	return sum;
}

/* With 34 degrees of freedom, it is outside 14..66 once in 600 times. */
static void
check_subsets_are_even(uint32_t size)
{
	enum
	{
		SUBSETS = 35,
		SEEDS = 200 * SUBSETS
	};
	static const uint32_t members[] = {
		0, 1, 65538, 131075, 131076, 1 << 31 | 5, UINT32_MAX - 1};
	Sample sample = sample_of(list_copy(members, LENGTH_OF(members)));
	uint32_t cells[1 << LENGTH_OF(members)] = {0};
	uint32_t used;

	for (uint64_t seed = 0; seed < SEEDS; seed++)
	{
		SetBuffer drawn = set_sample(&sample.set, size, seed);
		SetView view = set_view_of(drawn);
		uint32_t subset = 0;

		for (uint32_t i = 0; i < LENGTH_OF(members); i++)
			subset |= (uint32_t) set_contains(&view, members[i]) << i;
		cells[subset]++;
		host_free(drawn.memory);
	}

	double statistic = chi_squared(cells, LENGTH_OF(cells), 200, &used);

	describe("size %u: %u subsets, chi squared %.1f", size, used, statistic);
	CHECK(used == SUBSETS && statistic > 14 && statistic < 66);
	drop_sample(sample);
}

/* With 255 degrees of freedom, it is outside 190..331 once in 500 times. */
static void
check_ranks_are_even(uint32_t last)
{
	enum
	{
		CELLS = 256,
		SIZE = 100 * CELLS
	};
	SetBuffer all = set_from_ranges(&(SetRange){0, last}, 1);
	SetView view = set_view_of(all);
	SetBuffer drawn = set_sample(&view, SIZE, 1);
	uint32_t *members = allocate(SIZE + SET_DECODE_SLACK, sizeof *members);
	uint32_t cells[2][CELLS] = {{0}};
	uint32_t used;

	view = set_view_of(drawn);
	CHECK(view.cardinality == SIZE);
	set_decode(&view, members);
	for (uint32_t i = 0; i < SIZE; i++)
	{
		cells[0][members[i] % CELLS]++;
		cells[1][(uint64_t) members[i] * CELLS / (last + 1ULL)]++;
	}
	for (size_t i = 0; i < LENGTH_OF(cells); i++)
	{
		double statistic = chi_squared(cells[i], CELLS, 100, &used);

		describe("up to %u: chi squared %.1f", last, statistic);
		CHECK(used == CELLS && statistic > 190 && statistic < 331);
	}
	free(members);
	host_free(drawn.memory);
	host_free(all.memory);
}

static void
samples_are_uniform(void)
{
	check_subsets_are_even(3);
	check_subsets_are_even(4);
	check_ranks_are_even(UINT32_MAX);
	check_ranks_are_even(3U << 30);
}

void
test_sampling(void)
{
	run_test("the sample's generator is SplitMix64", generator_is_splitmix64);
	run_test("samples follow the documented steps", samples_follow_the_steps);
	run_test("samples are uniform", samples_are_uniform);
}
