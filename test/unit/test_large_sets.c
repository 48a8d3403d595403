/* Sets too large for a list, and how little of a large set gets loaded. */
#include "core/expression/expression.h"
#include "unit.h"

static SetBuffer
range_set(uint32_t first, uint32_t last)
{
	return set_from_ranges(&(SetRange){first, last}, 1);
}

/* Frees the result. */
static bool
is_range(SetBuffer result, uint32_t first, uint32_t last)
{
	SetView set = set_view_of(result);
	bool is_right = set_validate(set.bytes, set.size) == NULL &&
					set.cardinality == last - first + 1ULL &&
					set_select(&set, 0) == first &&
					set_select(&set, last - first) == last;

	host_free(result.memory);
	return is_right;
}

static void
full_set(void)
{
	static const uint32_t members[] = {0,	  255,		256,	   65535,
									   65536, 1U << 31, UINT32_MAX};
	Sample edges = sample_of(list_copy(members, LENGTH_OF(members)));
	SetBuffer buffer = range_set(0, UINT32_MAX);
	SetView full = set_view_of(buffer);

	CHECK(full.size == 8 + 255 * 10 + 65536 * (2 + 3 + 1));
	for (size_t i = 0; i < LENGTH_OF(members); i++)
	{
		uint32_t next = 1;
		uint32_t previous = 1;

		CHECK(set_contains(&full, members[i]));
		CHECK(set_rank(&full, members[i]) == members[i] + 1ULL);
		CHECK(set_select(&full, members[i]) == members[i]);
		CHECK(set_next_geq(&full, members[i], &next) && next == members[i]);
		CHECK(set_prev_leq(&full, members[i], &previous) && previous == next);
	}
	CHECK(set_combine_count(COMBINE_AND, &full, &full) == 1ULL << 32);
	CHECK(set_combine_count(COMBINE_XOR, &full, &edges.set) ==
		  (1ULL << 32) - edges.list.count);
	CHECK(set_is_subset(&edges.set, &full) && set_is_subset(&full, &full));
	CHECK(is_result(set_combine(COMBINE_AND, &full, &edges.set), &edges.set));
	CHECK(is_range(set_combine(COMBINE_OR, &edges.set, &full), 0, UINT32_MAX));
	CHECK(is_range(
		set_combine_many(COMBINE_XOR, (SetView[]){full, full, full}, 3), 0,
		UINT32_MAX));
	CHECK(is_range(set_remove(&full, UINT32_MAX), 0, UINT32_MAX - 1));
	CHECK(is_range(set_add(&full, 5), 0, UINT32_MAX));
	CHECK(is_range(set_shift(&full, UINT32_MAX), UINT32_MAX, UINT32_MAX));
	CHECK(is_range(set_shift(&full, -(int64_t) UINT32_MAX), 0, 0));
	CHECK(is_range(
		set_from_ranges((SetRange[]){{5, UINT32_MAX}, {9, UINT32_MAX}}, 2), 5,
		UINT32_MAX));
	CHECK(is_range(set_shift(&full, 70001), 70001, UINT32_MAX));
	CHECK(is_range(set_shift(&full, -1), 0, UINT32_MAX - 1));
	CHECK(is_range(set_clip(&full, (SetRange){65536, 3000000000}), 65536,
				   3000000000));
	host_free(buffer.memory);
	drop_sample(edges);
}

/* Megabytes, in every chunk of the universe. */
static Sample
large_sample(void)
{
	const uint32_t count = 1 << 20;
	uint32_t *members = allocate(count, sizeof *members);

	for (uint32_t i = 0; i < count; i++)
		members[i] = i << 12 | i % 1000;
	return sample_of((List){members, count});
}

static void
check_loaded(PartialSet *partial, uint32_t loads, uint32_t bytes)
{
	describe("%u loads of %u bytes", partial->loads,
			 (uint32_t) partial->bytes_loaded);
	CHECK(partial->loads <= loads && partial->bytes_loaded <= bytes);
	close_partial(partial);
}

static void
little_is_loaded(void)
{
	Sample wide = large_sample();
	const uint32_t *members = wide.list.members;
	uint32_t picked[] = {members[5], members[400000], members[400001] + 1,
						 members[999999]};
	Sample few = sample_of(list_copy(picked, LENGTH_OF(picked)));
	PartialSet partial;

	CHECK(open_partial(&partial, &wide.set)->cardinality == wide.list.count);
	check_loaded(&partial, 2, 2600);
	CHECK(set_contains(open_partial(&partial, &wide.set), members[700000]));
	check_loaded(&partial, 5, 3200);
	CHECK(set_select(open_partial(&partial, &wide.set), 700000) ==
		  members[700000]);
	check_loaded(&partial, 5, 4000);
	CHECK(set_combine_count(COMBINE_AND, &few.set,
							open_partial(&partial, &wide.set)) == 3);
	check_loaded(&partial, 14, 6000);
	CHECK(is_range(set_clip(open_partial(&partial, &wide.set),
							(SetRange){members[9000], members[9000] + 1}),
				   members[9000], members[9000]));
	check_loaded(&partial, 8, 4000);
	drop_sample(few);
	drop_sample(wide);
}

/* 65,536 chunks must not pass without the host being asked many times. */
#define CHECK_INTERRUPTIBLE(condition, at_least)                               \
	(host_log.interrupt_checks = 0, CHECK(condition),                          \
	 CHECK(host_log.interrupt_checks >= (at_least)))

static bool
has_size(SetBuffer result, uint32_t size)
{
	host_free(result.memory);
	return result.size == size;
}

static void
long_loops_check_for_interrupts(void)
{
	Sample wide = large_sample();
	const SetView *set = &wide.set;
	const SetView three[] = {*set, *set, *set};
	uint32_t *members =
		allocate(wide.list.count + SET_DECODE_SLACK, sizeof *members);

	CHECK_INTERRUPTIBLE(set_validate(set->bytes, set->size) == NULL, 255);
	CHECK_INTERRUPTIBLE(set_is_subset(set, set), 255);
	CHECK_INTERRUPTIBLE(set_compare(set, set) == 0, 255);
	CHECK_INTERRUPTIBLE(set_equals(set, set), 2);
	CHECK_INTERRUPTIBLE(set_stats(set).directory.count == 65536, 255);
	CHECK_INTERRUPTIBLE(has_size(set_copy(set), set->size), 2);
	CHECK_INTERRUPTIBLE(has_size(set_combine(COMBINE_OR, set, set), set->size),
						255);
	CHECK_INTERRUPTIBLE(has_size(set_shift(set, 1), set->size), 255);
	for (CombineOp op = COMBINE_AND; op <= COMBINE_XOR; op++)
		CHECK_INTERRUPTIBLE(
			set_combine_many_count(op, three, 3) == set->cardinality, 255);
	CHECK_INTERRUPTIBLE((set_decode(set, members), members[1] == 4097), 255);
	members[0] = members[1];
	members[1] = 0;
	CHECK_INTERRUPTIBLE(
		has_size(set_from_unsorted(members, wide.list.count), set->size), 1040);
	free(members);
	drop_sample(wide);
}

void
test_large_sets(void)
{
	run_test("the full set", full_set);
	run_test("queries load little of a large set", little_is_loaded);
	run_test("long loops check for interrupts",
			 long_loops_check_for_interrupts);
}
