/* Tallies and regions against a count for each member of the union. */
#include "core/any/regions.h"
#include "core/counting/tally.h"
#include "unit.h"

enum
{
	MAX_POOL = 9
};

/* Some sets, and which of them have each member of their union. */
typedef struct Pool
{
	Sample samples[MAX_POOL];
	uint32_t count;
	List all;
	uint32_t *holders;
} Pool;

static void
index_pool(Pool *pool)
{
	pool->all = list_copy(pool->samples[0].list.members, 0);
	for (uint32_t i = 0; i < pool->count; i++)
	{
		List grown = list_combine(COMBINE_OR, pool->all, pool->samples[i].list);

		sample_free(pool->all);
		pool->all = grown;
	}
	pool->holders = allocate(pool->all.count + 1, sizeof *pool->holders);
	for (uint32_t i = 0; i < pool->count; i++)
	{
		List list = pool->samples[i].list;

		for (uint32_t j = 0, at = 0; j < list.count; at++)
			if (pool->all.members[at] == list.members[j])
			{
				pool->holders[at] |= 1U << i;
				j++;
			}
	}
}

/* Every sort of pool: large sparse sets, random ones, short lists and shapes.
 */
static Pool
random_pool(uint64_t *random, uint32_t trial)
{
	const Shape *shapes;
	size_t shape_count = list_shapes(&shapes);
	Pool pool = {.count = 1 + random_below(random, MAX_POOL)};

	describe("trial %u", trial);
	for (uint32_t i = 0; i < pool.count; i++)
	{
		const Shape *shape = &shapes[random_below(random, shape_count)];
		List list;

		if (trial % 32 == 6)
			list = scattered_list(random, 1000 + 2000 * i, 20000);
		else if (trial % 4 == 0)
			list = random_list(random);
		else if (random_below(random, 8) == 0)
			list = family_member(&families[1], 1, 0, CHUNK_MAX_VALUE);
		else if (trial % 4 == 1)
			list = family_member(&families[i % 2 == 0 ? 3 : 7],
								 1 + random_below(random, 10), i / 4,
								 CHUNK_MAX_VALUE);
		else
			list = shape_list(shape, i, CHUNK_MAX_VALUE - (i % 5 == 4));
		pool.samples[i] = sample_of(list);
	}
	index_pool(&pool);
	return pool;
}

static void
drop_pool(Pool *pool)
{
	for (uint32_t i = 0; i < pool->count; i++)
		drop_sample(pool->samples[i]);
	sample_free(pool->all);
	free(pool->holders);
}

/* The members for whose holders is_wanted is true. */
static Sample
pool_members(const Pool *pool, const bool is_wanted[1 << MAX_POOL])
{
	uint32_t *members = allocate(pool->all.count + 1, sizeof *members);
	uint32_t count = 0;

	for (uint32_t i = 0; i < pool->all.count; i++)
		if (is_wanted[pool->holders[i]])
			members[count++] = pool->all.members[i];
	return sample_of((List){members, count});
}

/* uses says how many times each set of the pool is in the tally. */
static void
check_members(Tally *tally, const Pool *pool, const uint64_t *uses,
			  uint64_t times)
{
	bool is_wanted[1 << MAX_POOL];

	for (uint32_t holders = 0; holders < 1U << pool->count; holders++)
	{
		uint64_t count = 0;

		for (uint32_t i = 0; i < pool->count; i++)
			count += (holders >> i & 1) * uses[i];
		is_wanted[holders] = times == TALLY_ODD ? count % 2 : count >= times;
	}

	Sample expected = pool_members(pool, is_wanted);

	tally_prepare_to_read(tally);
	CHECK(is_result(tally_members(tally, times), &expected.set));
	CHECK(tally_cardinality(tally, times) == expected.list.count);
	drop_sample(expected);
}

static void
add_partial(Tally *tally, const Sample *sample, uint32_t level)
{
	PartialSet partial;

	tally_add_set(tally, open_partial(&partial, &sample->set), level);
	close_partial(&partial);
}

static void
add_planes(Tally *to, const Tally *from)
{
	SetBuffer planes[TALLY_MAX_PLANES];

	for (uint32_t level = tally_planes(from, planes); level-- > 0;)
	{
		SetView plane = set_view_of(planes[level]);

		CHECK(set_validate(plane.bytes, plane.size) == NULL);
		tally_add_set(to, &plane, level);
		host_free(planes[level].memory);
	}
}

/* Two tallies share the rows, as two workers do, and are then put together. */
static void
check_threshold(const Pool *pool, uint32_t rows, uint64_t times, bool weighs,
				uint64_t random)
{
	uint64_t uses[MAX_POOL] = {0};
	Tally tallies[2];

	tally_init(&tallies[0], times);
	tally_init(&tallies[1], times);
	for (uint32_t row = 0; row < rows; row++)
	{
		uint32_t chosen = random_below(&random, pool->count);
		uint32_t level =
			weighs ? random_below(&random, planes_for_count(times)) : 0;

		add_partial(&tallies[row % 3 == 2], &pool->samples[chosen], level);
		uses[chosen] += (uint64_t) 1 << level;
	}
	add_planes(&tallies[0], &tallies[1]);
	check_members(&tallies[0], pool, uses, times);
	check_members(&tallies[0], pool, uses, times / 2 + 1);
	tally_free(&tallies[0]);
	tally_free(&tallies[1]);
}

static void
thresholds(void)
{
	uint64_t random = 21;

	for (uint32_t trial = 0; trial < 8 + 72 / thinning; trial++)
	{
		Pool pool = random_pool(&random, trial);
		uint32_t rows = random_below(&random, trial % 5 == 1 ? 120 : 14);
		bool weighs = trial % 7 == 3;
		uint64_t times = 1 + random_below(&random, rows / 2 + 2);

		FOR_EACH_KERNEL (id)
			check_threshold(&pool, rows, weighs ? times << trial % 50 : times,
							weighs, random);
		drop_pool(&pool);
	}
}

static void
check_frames(const Pool *pool, uint32_t width, uint64_t random)
{
	uint64_t uses[MAX_POOL] = {0};
	uint64_t leaving = random;
	uint64_t questions = ~random;
	uint32_t rows = 2 * width + 3;
	Tally tally;

	tally_init(&tally, TALLY_EXACT);
	for (uint32_t row = 0; row < rows + width; row++)
	{
		if (row >= width)
		{
			uint32_t chosen = random_below(&leaving, pool->count);

			tally_remove_set(&tally, &pool->samples[chosen].set);
			uses[chosen]--;
		}
		if (row < rows)
		{
			uint32_t chosen = random_below(&random, pool->count);

			add_partial(&tally, &pool->samples[chosen], 0);
			uses[chosen]++;
		}
		if (row % (width / 2 + 1) == 0)
			check_members(&tally, pool, uses,
						  random_below(&questions, width / 2 + 2));
	}
	check_members(&tally, pool, uses, 1);
	tally_free(&tally);
}

static void
sliding_frames(void)
{
	uint64_t random = 22;

	for (uint32_t trial = 0; trial < 8 + 24 / thinning; trial++)
	{
		Pool pool = random_pool(&random, trial);
		uint32_t width = 1 + random_below(&random, trial % 3 == 0 ? 9 : 50);

		FOR_EACH_KERNEL (id)
			check_frames(&pool, width, random);
		drop_pool(&pool);
	}
}

static void
check_regions(const Pool *pool)
{
	bool exists[1 << MAX_POOL] = {false};
	SetView sets[MAX_POOL];
	SetBuffer members;
	Regions regions;

	for (uint32_t i = 0; i < pool->all.count; i++)
		exists[pool->holders[i]] = true;
	for (uint32_t i = 0; i < pool->count; i++)
		sets[i] = pool->samples[i].set;
	regions_begin(&regions, (const AnyView *) sets, pool->count);
	for (uint32_t holders = 1; holders < 1U << pool->count; holders++)
	{
		bool is_wanted[1 << MAX_POOL] = {false};

		if (!exists[holders])
			continue;
		is_wanted[holders] = true;

		Sample expected = pool_members(pool, is_wanted);

		CHECK(regions_next(&regions, &members) &&
			  is_result(members, &expected.set));
		for (uint32_t i = 0; i < pool->count; i++)
			CHECK(regions.is_inside[i] == (holders >> i & 1));
		drop_sample(expected);
	}
	CHECK(!regions_next(&regions, &members));
	regions_end(&regions);

	/* Stopping early leaks nothing. */
	regions_begin(&regions, (const AnyView *) sets, pool->count);
	regions_end(&regions);
}

static void
venn_regions(void)
{
	uint64_t random = 23;

	for (uint32_t trial = 0; trial < 4 + 24 / thinning; trial++)
	{
		Pool pool = random_pool(&random, trial);

		check_regions(&pool);
		drop_pool(&pool);
	}
}

/* Forty days of 2.6 million users, each with one user in so many. */
static void
check_memory(uint32_t sparseness, uint64_t times, uint32_t digits)
{
	const uint32_t users = 40 * CHUNK_VALUES;
	uint32_t *members = allocate(users, sizeof *members);
	uint64_t random = sparseness;
	Tally tally;

	describe("one user in %u, with %u digits", sparseness, digits);
	tally_init(&tally, times);
	for (uint32_t day = 0; day < 40; day++)
	{
		uint32_t count = 0;

		for (uint32_t user = 0; user < users;
			 user += 1 + random_below(&random, 2 * sparseness))
			members[count++] = user;

		SetBuffer set = set_from_sorted(members, count);
		SetView view = set_view_of(set);

		tally_add_set(&tally, &view, 0);
		host_free(set.memory);
		CHECK(host_log.bytes <= (digits + 1) * users / 8 + (1 << 20));
	}
	tally_free(&tally);
	free(members);
}

static void
memory_is_bounded(void)
{
	static const uint32_t sparsenesses[] = {20, 40, 300};

	for (size_t i = 0; i < LENGTH_OF(sparsenesses); i++)
	{
		check_memory(sparsenesses[i], 3, 2);

		/* No count is above the number of days. */
		check_memory(sparsenesses[i], 1000000, 6);
	}
}

/* With bitmaps for them, these chunks would take a gigabyte. */
static void
full_chunks_take_no_counters(void)
{
	Tally tally;

	tally_init(&tally, 3);
	for (uint32_t i = 0; i < 5; i++)
	{
		SetBuffer set =
			set_from_ranges(&(SetRange){100 * i, UINT32_MAX - i}, 1);
		SetView view = set_view_of(set);

		tally_add_set(&tally, &view, 0);
		host_free(set.memory);
	}
	CHECK(tally_cardinality(&tally, 3) == (1ULL << 32) - 202);
	CHECK(host_log.peak_bytes < 8 << 20);
	CHECK(host_log.interrupt_checks > 1000);
	tally_free(&tally);
}

void
test_tally(void)
{
	run_test("members of at least k sets, counted in two parts", thresholds);
	run_test("counts over a sliding frame", sliding_frames);
	run_test("regions of a Venn diagram", venn_regions);
	run_test("a tally's memory follows its planes", memory_is_bounded);
	run_test("full chunks take no counters", full_chunks_take_no_counters);
}
