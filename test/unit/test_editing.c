/* Adding, removing, clipping and shifting against sorted lists. */
#include "unit.h"

/* Runs an edit of set under each kernel, on a set that is not yet loaded. */
#define CHECK_EDIT(edit, list)                                                 \
	do                                                                         \
	{                                                                          \
		Sample expected = sample_of(list);                                     \
                                                                               \
		FOR_EACH_KERNEL (id)                                                   \
		{                                                                      \
			PartialSet partial;                                                \
			const SetView *set = open_partial(&partial, &sample->set);         \
                                                                               \
			CHECK(is_result(edit, &expected.set));                             \
			close_partial(&partial);                                           \
		}                                                                      \
		drop_sample(expected);                                                 \
	} while (0)

static uint32_t
near_a_member(List list, uint64_t *random)
{
	uint32_t member =
		list.count == 0 ? 0 : list.members[random_below(random, list.count)];

	return member ^ random_below(random, 1U << random_below(random, 4) * 6);
}

static void
check_clip(const Sample *sample, uint32_t first, uint32_t last)
{
	uint32_t from = list_count_below(sample->list, first);
	uint32_t to = list_count_below(sample->list, last + 1ULL);

	CHECK_EDIT(set_clip(set, (SetRange){first, last}),
			   list_copy(sample->list.members + from, to - from));
}

static void
check_shift(const Sample *sample, int64_t distance)
{
	CHECK_EDIT(set_shift(set, distance), list_shift(sample->list, distance));
}

static void
check_edits(List list, uint64_t *random)
{
	static const int64_t distances[] = {
		0,		   1,		  -1,		64,			65535,
		65536,	   -65536,	  -65537,	UINT32_MAX, -(int64_t) UINT32_MAX,
		1LL << 32, INT64_MAX, INT64_MIN};
	Sample owned = sample_of(list);

	const Sample *sample = &owned;

	CHECK_EDIT(set_copy(set), list_copy(list.members, list.count));
	check_clip(sample, 0, UINT32_MAX);
	for (uint32_t trial = 0; trial < 1 + 2 / thinning; trial++)
	{
		uint32_t member = near_a_member(list, random);
		uint32_t other = near_a_member(list, random);
		List single = {&member, 1};

		CHECK_EDIT(set_add(set, member),
				   list_combine(COMBINE_OR, list, single));
		CHECK_EDIT(set_remove(set, member),
				   list_combine(COMBINE_AND_NOT, list, single));
		check_clip(sample, min_u32(member, other), max_u32(member, other));
		check_shift(sample,
					distances[random_below(random, LENGTH_OF(distances))]);
		check_shift(sample,
					trial % 2 == 0 ? -(int64_t) member : UINT32_MAX - member);
		check_shift(sample, (int64_t) random_below(random, 300000) - 150000);
	}
	drop_sample(owned);
}

static void
edits_on_shapes(void)
{
	uint64_t random = 9;
	const Shape *shapes;

	for (size_t i = list_shapes(&shapes); i-- > 0;)
	{
		describe("%s, %u", shapes[i].family->name, shapes[i].n);
		check_edits(shape_list(&shapes[i], 0, 5), &random);
	}
}

static void
edits_on_random_sets(void)
{
	uint64_t random = 10;

	for (uint32_t trial = 0; trial < 10 + 60 / thinning; trial++)
	{
		describe("trial %u", trial);
		check_edits(random_list(&random), &random);
	}
}

void
test_editing(void)
{
	run_test("add, remove, clip and shift on every shape", edits_on_shapes);
	run_test("add, remove, clip and shift on random sets",
			 edits_on_random_sets);
}
