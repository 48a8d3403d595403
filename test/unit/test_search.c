/* Point queries against a sorted list. */
#include "unit.h"

static void
check_bound(const SetView *set, List list, uint32_t bound)
{
	uint32_t below = list_count_below(list, bound);
	uint32_t rank = list_count_below(list, bound + 1ULL);
	uint32_t member = 0;

	CHECK(set_contains(set, bound) == (rank > below));
	CHECK(set_rank(set, bound) == rank);
	CHECK(set_next_geq(set, bound, &member) == (below < list.count));
	CHECK(below == list.count || member == list.members[below]);
	CHECK(set_prev_leq(set, bound, &member) == (rank > 0));
	CHECK(rank == 0 || member == list.members[rank - 1]);
}

/* Near a member, often at the border of its byte, word, block or chunk. */
static uint32_t
pick_bound(List list, uint64_t *random)
{
	if (list.count == 0)
		return random_below(random, 1ULL << 32);

	uint32_t member = list.members[random_below(random, list.count)];
	uint32_t low_bits = (1U << random_below(random, 19)) - 1;

	member = random_below(random, 2) == 0
				 ? member | low_bits
				 : member ^ random_below(random, low_bits + 1);
	return member + random_below(random, 3) - 1;
}

static void
check_queries(List list, uint64_t *random)
{
	Sample sample = sample_of(list);
	uint32_t step = 1 + list.count / (1000 / thinning);

	FOR_EACH_KERNEL (id)
	{
		check_bound(&sample.set, list, 0);
		check_bound(&sample.set, list, UINT32_MAX);
		for (uint32_t i = 0; i < list.count; i += step)
		{
			uint32_t from_end = list.count - 1 - i;

			CHECK(set_select(&sample.set, i) == list.members[i]);
			CHECK(set_select(&sample.set, from_end) == list.members[from_end]);
			check_bound(&sample.set, list, list.members[from_end] + i % 2);
			check_bound(&sample.set, list, pick_bound(list, random));
		}
	}
	for (uint32_t trial = 0; trial < 1 + 16 / thinning; trial++)
	{
		PartialSet partial;
		uint32_t index = random_below(random, max_u32(list.count, 1));

		check_bound(open_partial(&partial, &sample.set), list,
					pick_bound(list, random));
		close_partial(&partial);
		if (list.count == 0)
			continue;
		CHECK(set_select(open_partial(&partial, &sample.set), index) ==
			  list.members[index]);
		close_partial(&partial);
	}
	drop_sample(sample);
}

static void
queries_on_shapes(void)
{
	uint64_t random = 3;
	const Shape *shapes;

	for (size_t i = list_shapes(&shapes); i-- > 0;)
	{
		describe("%s, %u", shapes[i].family->name, shapes[i].n);
		check_queries(
			shape_list(&shapes[i], 0, (uint32_t) (i % 3 * CHUNK_MAX_VALUE / 2)),
			&random);
	}
}

/* The lengths of byte blocks are searched a word at a time, from any bit. */
static void
gaps_between_blocks(void)
{
	uint32_t members[100];

	for (uint32_t gap = 50; gap < 140; gap++)
	{
		for (uint32_t i = 0; i < LENGTH_OF(members); i++)
			members[i] = 256 * (i + (i < 50 ? 0 : gap)) + 9;

		Sample sample = sample_of(list_copy(members, LENGTH_OF(members)));

		describe("a gap of %u blocks", gap);
		CHECK(reference_kind(sample.list) == CHUNK_BYTE_BLOCKS);
		FOR_EACH_KERNEL (id)
			for (uint32_t bound = members[48]; bound < members[51];
				 bound += 256)
				check_bound(&sample.set, sample.list, bound + 1);
		drop_sample(sample);
	}
}

static void
queries_on_random_sets(void)
{
	uint64_t random = 4;

	for (uint32_t trial = 0; trial < 16 + 100 / thinning; trial++)
	{
		describe("trial %u", trial);
		check_queries(random_list(&random), &random);
	}
}

void
test_search(void)
{
	run_test("point queries on every shape of chunk", queries_on_shapes);
	run_test("point queries on random sets, whole and partly loaded",
			 queries_on_random_sets);
	run_test("point queries across empty byte blocks", gaps_between_blocks);
}
