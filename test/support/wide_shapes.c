#include <stdlib.h>

#include "wide_model.h"

uint32_t
roll(Dice *dice, uint32_t sides)
{
	if (dice->size == 0 || sides > 256)
		return random_below(&dice->random, sides);
	dice->size--;
	return *dice->bytes++ % sides;
}

uint64_t
random_bits(uint64_t *random, uint32_t bits)
{
	uint64_t upper = random_below(random, (uint64_t) 1 << 32);
	uint64_t all = upper << 32 | random_below(random, (uint64_t) 1 << 32);

	return bits == 0 ? 0 : all >> (64 - bits);
}

/* The ends of bigint, or the border between two ranges near zero. */
static uint64_t
random_anchor(Dice *dice)
{
	uint32_t choice = roll(dice, 16);

	if (choice < 3)
		return (uint64_t) INT64_MIN;
	return (uint64_t) (choice < 13 ? choice % 3 : roll(dice, 24)) *
			   0x100000000 -
		   (choice % 2 == 0 ? 0 : 0x100000000);
}

static void
add_wrapping(Runs *set, uint64_t first, uint64_t last)
{
	if ((int64_t) first <= (int64_t) last)
		model_add(set, (int64_t) first, (int64_t) last);
	else
	{
		model_add(set, (int64_t) first, INT64_MAX);
		model_add(set, INT64_MIN, (int64_t) last);
	}
}

/* Runs with random gaps that lead up from an anchor, or down, or both ways. */
static void
add_shape(Dice *dice, Runs *set)
{
	static const uint32_t counts[] = {1,   1,	2,	 9,	  40,	128, 255,
									  256, 257, 300, 700, 1500, 4000};
	static const uint8_t gap_bits[] = {0,  1,  2,  4,  8,  11, 12, 13, 14,
									   15, 17, 22, 24, 26, 33, 41, 55, 63};
	static const uint8_t length_bits[] = {0, 0, 0, 0,  0,  0,
										  1, 2, 5, 13, 20, 34};
	uint32_t count = counts[roll(dice, LENGTH_OF(counts))];
	uint32_t gaps = gap_bits[roll(dice, LENGTH_OF(gap_bits))];
	uint32_t lengths = length_bits[roll(dice, LENGTH_OF(length_bits))];
	uint32_t shift = roll(dice, 8) == 0 ? roll(dice, 20) : 0;
	uint32_t outlier_odds = roll(dice, 3) == 0 ? 1 + roll(dice, 200) : 0;
	uint32_t directions = 1 + roll(dice, 3);
	uint64_t anchor = random_anchor(dice);
	uint64_t random = roll(dice, 256);
	uint64_t offset = random_bits(&random, roll(dice, 2) * roll(dice, 34));

	for (uint32_t way = 1; way <= 2; way++)
		for (uint64_t i = 0, at = offset; (directions & way) && i < count; i++)
		{
			bool is_outlier =
				outlier_odds > 0 && random_below(&random, outlier_odds) == 0;
			uint64_t last =
				at + random_bits(&random, is_outlier && i % 2 == 0
											  ? random_below(&random, 36)
											  : lengths);

			add_wrapping(set, way == 1 ? anchor + at : anchor + ~last,
						 way == 1 ? anchor + last : anchor + ~at);
			at = last + ((2 + random_bits(&random,
										  is_outlier ? random_below(&random, 64)
													 : gaps))
						 << shift);
		}
}

Runs
random_runs(Dice *dice)
{
	uint32_t sort = roll(dice, 32);
	Runs set = {0};

	for (uint32_t shapes = sort % 4 + (sort > 1); shapes > 0; shapes--)
		add_shape(dice, &set);
	set = model_tidy(set);
	if (sort > 3 && sort < 30)
		return set;

	Runs everything = model_range(INT64_MIN, INT64_MAX);
	Runs other = model_combine(
		COMBINE_AND_NOT, roll(dice, 2) == 0 ? everything : (Runs){0}, set);

	free(everything.runs);
	free(set.runs);
	return other;
}

int64_t
random_place(Dice *dice, Runs set)
{
	uint64_t place = random_anchor(dice);

	if (set.count > 0 && roll(dice, 4) > 0)
	{
		WideRange run = set.runs[roll(dice, (uint32_t) set.count)];

		place = (uint64_t) (roll(dice, 2) == 0 ? run.first : run.last);
	}
	if (roll(dice, 4) == 0)
		place += random_bits(&dice->random, roll(dice, 65));
	return (int64_t) (place + roll(dice, 3) - 1);
}

Runs
related_runs(Dice *dice, Runs set)
{
	uint32_t sort = roll(dice, 8);
	uint32_t drop_odds = 1 + roll(dice, 3) * roll(dice, 200);
	Runs related = {0};

	if (sort < 3)
		return random_runs(dice);
	if (sort == 3)
	{
		int64_t a = random_place(dice, set);
		int64_t b = random_place(dice, set);

		return model_range(a < b ? a : b, a < b ? b : a);
	}
	for (size_t i = 0; i < set.count; i++)
		if ((random_below(&dice->random, drop_odds + 1) > 0) != (sort == 4))
			model_add(&related, set.runs[i].first, set.runs[i].last);
	if (sort == 5)
		add_shape(dice, &related);
	return model_tidy(related);
}
