/* The 64-bit format: its bytes, its thresholds, its validator and its kernels.
 */
#include <stdio.h>

#include "kernels/kernel.h"
#include "wide.h"

#define RANGE ((int64_t) 1 << 32)

static Runs
spaced(int64_t first, uint32_t count, int64_t step, int64_t length)
{
	Runs set = {0};

	for (int64_t i = 0; i < count; i++)
		model_add(&set, first + i * step, first + i * step + (length - 1));
	return set;
}

static Runs
united(Runs a, Runs b)
{
	Runs both = model_combine(COMBINE_OR, a, b);

	free(a.runs);
	free(b.runs);
	return both;
}

static void
check_bytes(Runs set, const char *start, uint32_t size)
{
	SetBuffer made = any_from_ranges(WIDTH_64, set.runs, set.count);
	char hex[100] = "";

	for (size_t i = 0; i < made.size && 2 * i < strlen(start); i++)
		snprintf(hex + 2 * i, 3, "%02x", made.memory[SET_HEADROOM + i]);
	describe("%s in %u bytes", hex, made.size);
	CHECK(strcmp(hex, start) == 0 && made.size == size);
	CHECK(is_wide_result(made, set));
}

/* The examples of docs/format64.md, worked out by hand. */
static void
test_pinned_bytes(void)
{
	check_bytes((Runs){0}, "81", 1);
	check_bytes(model_range(-1, -1), "810001000000", 6);
	check_bytes(united(spaced(5, 2, 4, 1), model_range(21, 21)),
				"81000a0202020208", 8);
	check_bytes(united(model_range(1, 1000), model_range(1003, 1003)),
				"810002e807018002020ae70300", 13);
	check_bytes(united(spaced(0, 8, 2, 1), spaced(RANGE + 16, 1, 1, 1)),
				"81000008080180012007"
				"00000080",
				14);
	check_bytes(model_range(INT64_MIN, INT64_MAX),
				"8100ffffffffffffffffff01ffffffffffffffffff01008040"
				"ffffffffffffffff",
				33);
	check_bytes(spaced(RANGE, 256, 2, 1), "81030201210000ff000000", 105);
	check_bytes(united(model_range(-1, -1), spaced(0, 256, 2, 1)),
				"810401800200010105"
				"0000"
				"01210000ff000000",
				113);
}

static void
check_kinds(Runs set, bool has_lists, bool has_ranges)
{
	Dice dice = {.random = set.count};
	WideCase sample;

	describe("%zu runs", set.count);
	open_case(&sample, set, true);

	WideStats stats = any_stats(&sample.set);

	CHECK((stats.lists.count > 0) == has_lists);
	CHECK((stats.lists.members < sample.set.cardinality) == has_ranges);
	CHECK(is_wide_result(any_from_ranges(WIDTH_64, set.runs, set.count),
						 model_copy(set)));

	/* The same members, but as a 32-bit set that the writer must judge. */
	SetBuffer narrow = wide_to_narrow(&sample.set.wide, 0);
	SetView view = set_view_of(narrow);

	CHECK(is_wide_result(wide_from_narrow(&view), model_copy(set)));
	host_free(narrow.memory);
	if (set.count > 100000)
		check_wide_queries(&dice, &sample);
	close_case(&sample);
}

static void
test_populous_thresholds(void)
{
	check_kinds(spaced(0, 255, 2, 1), true, false);
	check_kinds(spaced(0, 256, 2, 1), false, true);

	/* Four runs, and then sixteen members, in each of 100 chunks. */
	check_kinds(spaced(0, 399, 16384, 9), true, false);
	check_kinds(spaced(0, 400, 16384, 9), false, true);
	check_kinds(spaced(0, 1599, 4096, 1), true, false);
	check_kinds(spaced(0, 1600, 4096, 1), false, true);

	/* A run that crosses into the next chunk counts once. */
	check_kinds(spaced(65536 - 3 * 100 - 1, 255, 3, 2), true, false);
	check_kinds(spaced(65536 - 3 * 100 - 1, 256, 3, 2), false, true);
	if (thinning > 1)
		return;
	check_kinds(spaced(0, 262143, 16384, 1), true, false);
	check_kinds(spaced(0, 262144, 16384, 1), false, true);
}

/* What the validator accepts must be the one encoding of what it reads as. */
static void
check_damaged(const uint8_t *bytes, uint32_t size)
{
	uint8_t *copy = exact_copy(bytes, size);
	AnyView set;

	if (any_validate(WIDTH_64, copy, size) == NULL)
		CHECK(any_open(&set, copy, size, NULL) &&
			  is_wide_result(any_copy(&set), model_tidy(runs_of_set(&set))));
	exact_free(copy, size);
}

static void
damage_everywhere(Runs model)
{
	static const uint8_t flips[] = {0x01, 0x04, 0x40, 0x80, 0xff};
	uint32_t size;
	uint8_t *bytes = reference_encode_wide(model, &size);

	for (uint32_t at = 0; at < size; at += at < 60 ? 1 : 3 * thinning)
	{
		describe("byte %u of %u", at, size);
		CHECK(at == 1 || wide_validate(bytes, at) != NULL);
		for (size_t i = 0; i < LENGTH_OF(flips); i++)
		{
			bytes[at] ^= flips[i];
			check_damaged(bytes, size);
			bytes[at] ^= flips[i];
		}
	}
	bytes = reallocate(bytes, size + 1, 1);
	bytes[size] = 0;
	CHECK(wide_validate(bytes, size + 1) != NULL);
	free(bytes);
	free(model.runs);
}

static void
test_wide_validator(void)
{
	static const uint8_t narrow_empty[] = {SET_FORMAT_VERSION};
	static const uint8_t wide_empty_bytes[] = {WIDE_FORMAT_VERSION};

	CHECK(any_validate(WIDTH_64, narrow_empty, 1) != NULL);
	CHECK(any_validate(WIDTH_32, wide_empty_bytes, 1) != NULL);
	CHECK(wide_validate(wide_empty_bytes, (size_t) WIDE_MAX_BYTES + 1) != NULL);
	damage_everywhere(model_range(INT64_MIN, INT64_MAX));
	damage_everywhere(
		united(spaced(0, 8, 2, 1), spaced(INT64_MAX - 9, 2, 8, 2)));
	damage_everywhere(spaced(RANGE - 512, 512, 2, 1));
	damage_everywhere(spaced(INT64_MIN, 600, RANGE, 1));
	damage_everywhere(
		united(spaced(-900, 200, 3, 2),
			   united(spaced(0, 256, 2, 1), spaced(RANGE, 9, 77, 5))));
}

static void
check_unpacking(uint32_t width, uint32_t count, uint64_t *random)
{
	uint8_t bits[8 * 40 + SPARSE_SLACK_BYTES];
	uint64_t expected[40] = {0};
	uint64_t numbers[40 + SPARSE_SLACK_BYTES / 8];
	uint64_t member = random_bits(random, 64);

	for (size_t i = 0; i < sizeof bits; i++)
		bits[i] = (uint8_t) random_below(random, 256);
	for (uint32_t bit = 0; bit < count * width; bit++)
		expected[bit / width] |= (uint64_t) (bits[bit / 8] >> bit % 8 & 1)
								 << bit % width;

	size_t size = (count * width + 7) / 8 + SPARSE_SLACK_BYTES;
	uint8_t *copy = exact_copy(bits, size);

	kernel->sparse_unpack(copy, count, width, numbers);
	exact_free(copy, size);
	CHECK(memcmp(numbers, expected, count * sizeof *numbers) == 0);
	kernel->sparse_sum(numbers, count, width % 64, member);
	for (uint32_t i = 0; i < count; i++)
		CHECK(numbers[i] == (member += (expected[i] + 1) << width % 64));
}

static void
check_merging(CombineOp op, uint64_t *random)
{
	int64_t lists[3][80];
	int64_t out[160];
	uint32_t counts[3] = {0};
	uint32_t odds[2] = {1 + random_below(random, 4),
						1 + random_below(random, 4)};

	for (int64_t member = -40; member < 40; member++)
	{
		bool a = random_below(random, odds[0]) == 0;
		bool b = random_below(random, odds[1]) == 0;
		bool is_in[3] = {a, b, (bool[]){a && b, a || b, a != b, a && !b}[op]};

		for (uint32_t i = 0; i < 3; i++)
			if (is_in[i])
				lists[i][counts[i]++] = member * (INT64_MAX / 40);
	}

	SparseList a = {lists[0], counts[0]};
	SparseList b = {lists[1], counts[1]};

	CHECK(kernel->sparse_combine(op, a, b, out) == counts[2] &&
		  memcmp(out, lists[2], counts[2] * sizeof *out) == 0);
	if (op == COMBINE_AND)
		CHECK(kernel->sparse_intersect_count(a, b) == counts[2]);
}

static void
test_sparse_kernels(void)
{
	FOR_EACH_KERNEL (id)
	{
		uint64_t random = 1;

		for (uint32_t width = 0; width <= 64; width++)
			for (uint32_t count = width % 5; count <= 40; count += 5)
				check_unpacking(width, count, &random);
		for (uint32_t trial = 0; trial < 2000; trial++)
			check_merging((CombineOp) (trial % 4), &random);
	}
}

static void
test_sizes(void)
{
	uint64_t random = 1;
	int64_t *members = allocate(100000, sizeof *members);

	for (uint32_t is_hash = 0; is_hash < 2; is_hash++)
	{
		for (uint32_t i = 0; i < 100000; i++)
			members[i] =
				(int64_t) (is_hash ? random_bits(&random, 64)
								   : random_bits(&random, 35) << 22 |
										 random_bits(&random, 5) << 12 |
										 random_bits(&random, 2));

		SetBuffer set = wide_from_unsorted(members, 100000);

		CHECK(any_view_of(set).cardinality == 100000 && set.size <= 650000);
		host_free(set.memory);
	}
	free(members);
	for (uint32_t trial = 0; trial < 300; trial += thinning)
	{
		Dice dice = {.random = trial};
		Runs model = random_runs(&dice);

		describe("trial %u", trial);
		check_wide_size(model);
		free(model.runs);
	}
}

void
test_wide_format(void)
{
	run_test("64-bit sets have the bytes of the specification",
			 test_pinned_bytes);
	run_test("a range is populous from each threshold on",
			 test_populous_thresholds);
	run_test("the 64-bit validator accepts one encoding alone",
			 test_wide_validator);
	run_test("the kernels of sparse lists", test_sparse_kernels);
	run_test("64-bit sets are smaller than arrays and Roaring", test_sizes);
}
