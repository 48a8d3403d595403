/* Sets made from unordered members, ranges and other sets. */
#include "core/build/builder.h"
#include "unit.h"

/* The list in random order, with some members twice. */
static List
shuffled(List list, uint64_t *random)
{
	uint32_t count = list.count + list.count / 4;
	uint32_t *members = allocate(count + 1, sizeof *members);

	for (uint32_t i = 0; i < count; i++)
	{
		uint32_t place = random_below(random, i + 1);

		members[i] = members[place];
		members[place] =
			list.members[i < list.count ? i : random_below(random, list.count)];
	}
	return (List){members, count};
}

/* A range from each member to some later one in the same run. */
static SetRange
range_from(List list, uint32_t member, uint64_t *random)
{
	uint32_t first = list_count_below(list, member);
	uint32_t last =
		min_u32(first + random_below(random, 4) * random_below(random, 30000),
				list.count - 1);

	return (SetRange){member, list.members[last] - member == last - first
								  ? list.members[last]
								  : member};
}

static void
from_members_and_ranges(void)
{
	uint64_t random = 11;

	for (uint32_t trial = 0; trial < 10 + 80 / thinning; trial++)
	{
		Sample sample = sample_of(random_list(&random));
		List input = shuffled(sample.list, &random);
		SetRange *ranges = allocate(input.count + 1, sizeof *ranges);
		SetBuilder builder;

		describe("trial %u", trial);
		set_builder_init(&builder, COMBINE_OR);
		for (uint32_t i = 0; i < input.count; i++)
		{
			ranges[i] = range_from(sample.list, input.members[i], &random);
			if (i % 3 < trial % 4)
				set_builder_add_range(&builder, ranges[i]);
			else
				set_builder_add(&builder, input.members[i]);
			if (i == input.count / 2 && trial % 5 == 0)
				CHECK(set_view_of(set_builder_peek(&builder)).cardinality > 0);
		}
		CHECK(is_result(set_builder_finish(&builder), &sample.set));
		CHECK(is_result(set_from_ranges(ranges, input.count), &sample.set));
		CHECK(is_result(
			set_from_unsorted((uint32_t *) input.members, input.count),
			&sample.set));
		free(ranges);
		sample_free(input);
		drop_sample(sample);
	}
}

static void
from_sets(void)
{
	uint64_t random = 12;

	for (uint32_t trial = 0; trial < 2 + 6 / thinning; trial++)
	{
		CombineOp op = trial % 2 == 0 ? COMBINE_OR : COMBINE_XOR;
		Sample total = sample_of(list_copy(&trial, 0));
		SetBuilder builder;

		set_builder_init(&builder, op);
		for (uint32_t i = 0; i < 40; i++)
		{
			Sample added = sample_of(
				i == 0 && trial > 1
					? shape_list(&(Shape){families, 30000, false}, 0, 1)
					: random_list(&random));
			Sample next = sample_of(list_combine(op, total.list, added.list));
			PartialSet partial;

			describe("trial %u, set %u", trial, i);
			set_builder_add_set(&builder, open_partial(&partial, &added.set));
			close_partial(&partial);
			drop_sample(added);
			drop_sample(total);
			total = next;
			if (i > 10 && trial % 4 < 2)
				CHECK(set_builder_count(&builder) == total.list.count);
			if (i % 10 == 3)
			{
				set_builder_settle(&builder);
				CHECK(is_result(set_builder_copy(&builder), &total.set));
			}
			if (i == 25)
			{
				SetView so_far = set_view_of(set_builder_peek(&builder));

				CHECK(is_result(set_copy(&so_far), &total.set));
			}
		}
		CHECK(is_result(set_builder_finish(&builder), &total.set));
		drop_sample(total);
	}
}

static List
spaced_list(uint64_t *random, uint32_t first_key, uint32_t key_count,
			uint32_t widest_gap)
{
	uint32_t *members = allocate(
		key_count * CHUNK_VALUES / (widest_gap / 4 + 1), sizeof *members);
	uint32_t count = 0;

	for (uint32_t i = 0; i < key_count * CHUNK_VALUES;
		 i += 1 + random_below(random, widest_gap))
		members[count++] = first_key * CHUNK_VALUES + i;
	return (List){members, count};
}

/* About one value in eight of some chunks. */
static List
dense_list(uint64_t *random, uint32_t first_key, uint32_t key_count)
{
	return spaced_list(random, first_key, key_count, 15);
}

/* Light and heavy chunks, full ones and repeats, with memory in its bound. */
static void
on_a_canvas(void)
{
	for (uint32_t trial = 0; trial < 4; trial++)
	{
		CombineOp op = trial % 2 == 0 ? COMBINE_OR : COMBINE_XOR;
		uint64_t random = 14;
		Sample total = sample_of(list_copy(&trial, 0));
		uint32_t largest = 0;
		SetBuilder builder;

		set_builder_init(&builder, op);
		for (uint32_t i = 0; i < 16; i++)
		{
			uint64_t seed = i % 12;
			Sample added =
				sample_of(i % 6 == 2   ? dense_list(&random, 65500 + i, 12)
						  : i % 6 == 3 ? spaced_list(&seed, 65510, 2, 1)
						  : i % 6 == 5 ? scattered_list(&random, 50, 65536)
									   : spaced_list(&seed, 65000, 520, 1200));
			Sample next = sample_of(list_combine(op, total.list, added.list));

			describe("trial %u, set %u", trial, i);
			set_builder_add_set(&builder, &added.set);
			largest = max_u32(largest, max_u32(added.set.size, next.set.size));
			CHECK(host_log.bytes <= 3 * (size_t) largest + (1 << 20));
			CHECK(trial < 2 || set_builder_count(&builder) == next.list.count);
			drop_sample(added);
			drop_sample(total);
			total = next;
		}
		CHECK(builder.canvas != NULL);
		CHECK(is_result(set_builder_finish(&builder), &total.set));
		drop_sample(total);
	}
}

/* Batches of sorted members wait packed, even if the input starts again. */
static void
from_sorted_members(void)
{
	uint64_t random = 15;
	Sample sample = sample_of(dense_list(&random, 7, 200));
	SetBuilder builder;

	host_log.peak_bytes = 0;
	set_builder_init(&builder, COMBINE_OR);
	for (uint32_t i = 0; i < 2 * sample.list.count; i++)
		set_builder_add(&builder, sample.list.members[i % sample.list.count]);
	CHECK(is_result(set_builder_finish(&builder), &sample.set));
	describe("a peak of %zu for %u bytes", host_log.peak_bytes,
			 sample.set.size);
	CHECK(host_log.peak_bytes <= 3 * (size_t) sample.set.size + 1000000);
	drop_sample(sample);
}

/* Three times the final size plus 1 MB, whatever the order and the repeats. */
static void
bounded_memory(void)
{
	static const uint32_t steps[] = {1000003, 37, 1};

	for (size_t i = 0; i < LENGTH_OF(steps); i++)
	{
		uint32_t distinct = i == 0 ? 100 : 2000003 / thinning;
		uint64_t random = 13;
		SetBuilder builder;

		host_log.peak_bytes = 0;
		set_builder_init(&builder, COMBINE_OR);
		for (uint32_t row = 0; row < 3000000 / thinning; row++)
			set_builder_add(&builder,
							steps[i] * random_below(&random, distinct));

		SetBuffer set = set_builder_finish(&builder);

		describe("a peak of %zu for %u bytes", host_log.peak_bytes, set.size);
		CHECK(host_log.peak_bytes <= 3 * (size_t) set.size + 1000000);
		host_free(set.memory);
	}
}

void
test_building(void)
{
	run_test("members and ranges in any order, with repeats",
			 from_members_and_ranges);
	run_test("a builder takes whole sets", from_sets);
	run_test("a builder takes large sets on a canvas", on_a_canvas);
	run_test("a builder takes sorted members", from_sorted_members);
	run_test("a builder's memory stays near the size of its set",
			 bounded_memory);
}
