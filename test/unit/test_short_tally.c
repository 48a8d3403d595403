/* Short tallies against an array of counts, at the ends of both widths. */
#include "core/any/short_tally.h"
#include "wide.h"

enum
{
	WINDOW = 150,
	MOST_RUNS_IN_A_SET = 4
};

/* The counts of the values from base on. */
typedef struct Counts
{
	SetWidth width;
	int64_t base;
	uint64_t highest;
	uint64_t of[WINDOW];
} Counts;

static uint32_t
runs_in(const Counts *counts)
{
	uint32_t runs = 0;

	for (uint32_t i = 0; i < WINDOW; i++)
		runs +=
			counts->of[i] > 0 && (i == 0 || counts->of[i] != counts->of[i - 1]);
	return runs;
}

static void
check_members(SetBuffer found, const Counts *counts, uint64_t times)
{
	AnyView set = any_view_of(found);
	uint64_t expected = 0;

	for (uint32_t i = 0; i < WINDOW; i++)
	{
		expected += counts->of[i] >= times;
		CHECK(any_contains(&set, counts->base + i) == (counts->of[i] >= times));
	}
	CHECK(set.cardinality == expected &&
		  any_validate(counts->width, set.bytes, set.size) == NULL);
	host_free(found.memory);
}

/* A random set, which counts weight times. */
static void
draw_set(Counts *counts, uint64_t weight, uint64_t *random, ShortTally *tally)
{
	WideRange ranges[MOST_RUNS_IN_A_SET];
	uint32_t count = 1 + random_below(random, MOST_RUNS_IN_A_SET);
	bool is_member[WINDOW] = {false};

	for (uint32_t i = 0; i < count; i++)
	{
		uint32_t first = random_below(random, WINDOW);
		uint32_t last =
			min_u32(first + random_below(random, 1 + 9 * i), WINDOW - 1);

		ranges[i] = (WideRange){counts->base + first, counts->base + last};
		while (first <= last)
			is_member[first++] = true;
	}
	for (uint32_t i = 0; i < WINDOW; i++)
		if (is_member[i] && (counts->of[i] += weight) > counts->highest)
			counts->of[i] = counts->highest;

	SetBuffer buffer = any_from_ranges(counts->width, ranges, count);
	AnyView set = any_view_of(buffer);

	CHECK(short_tally_of_set(&set, tally));
	for (uint32_t i = 0; i < tally->run_count; i++)
		tally->runs[i].count = weight;
	host_free(buffer.memory);
}

/* Damaged bytes are refused, or else they are the counts of a valid set. */
static void
check_damaged(uint8_t *bytes, size_t size, const Counts *counts,
			  uint64_t *random)
{
	ShortTally tally;

	size -= random_below(random, 2);
	bytes[random_below(random, (uint32_t) size)] =
		(uint8_t) random_below(random, 256);

	uint8_t *copy = exact_copy(bytes, size);

	if (short_tally_read(copy, size, counts->width, counts->highest, &tally) ==
		NULL)
	{
		SetBuffer set = short_tally_members(&tally, counts->width, 1);

		CHECK(any_validate(counts->width, set.memory + SET_HEADROOM,
						   set.size) == NULL);
		host_free(set.memory);
	}
	exact_free(copy, size);
}

static void
check_until_full(Counts *counts, uint64_t *random)
{
	uint8_t bytes[SHORT_TALLY_MAX_BYTES];
	ShortTally tally = {0};

	for (uint32_t row = 0; row < 60; row++)
	{
		uint64_t times = 1 + random_bits(random, 63) % counts->highest;
		ShortTally added;
		ShortTally sum;
		AnyTally full;

		draw_set(counts, 1 + times / 4, random, &added);

		bool fits = short_tally_sum(&tally, &added, counts->highest, &sum);

		CHECK(fits == (runs_in(counts) <= SHORT_TALLY_MAX_RUNS));
		if (!fits)
			return;

		size_t size = short_tally_write(&sum, bytes);

		CHECK(short_tally_read(bytes, size, counts->width, counts->highest,
							   &tally) == NULL);
		check_members(short_tally_members(&tally, counts->width, times), counts,
					  times);
		any_tally_init(&full, counts->width, counts->highest);
		short_tally_add_to(&tally, &full);
		check_members(any_tally_members(&full, times), counts, times);
		any_tally_free(&full);
		check_damaged(bytes, size, counts, random);
	}
}

static void
short_tallies(void)
{
	static const int64_t bases[] = {0, UINT32_MAX - WINDOW + 1, INT64_MIN,
									-WINDOW / 2, INT64_MAX - WINDOW + 1};
	static const uint64_t limits[] = {1, 3, 1000, TALLY_EXACT};
	uint64_t random = 5;

	for (uint32_t trial = 0; trial < 20 + 200 / thinning; trial++)
	{
		uint32_t place = trial % LENGTH_OF(bases);
		Counts counts = {.width = place < 2 ? WIDTH_32 : WIDTH_64,
						 .base = bases[place],
						 .highest = limits[trial % LENGTH_OF(limits)]};

		describe("trial %u", trial);
		check_until_full(&counts, &random);
	}
}

void
test_short_tally(void)
{
	run_test("a short tally counts a few members up to any limit",
			 short_tallies);
}
