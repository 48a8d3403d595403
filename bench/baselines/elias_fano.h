/*
 * An Elias-Fano sequence: increasing values below a universe.
 *
 * Value i keeps its low bits in an array, and its high bits as the position
 * of a one: the high bits plus i. Samples give the position of every 256th one
 * and of every 512th zero.
 */
#ifndef SLICING_BENCH_ELIAS_FANO_H
#define SLICING_BENCH_ELIAS_FANO_H

#include "bit_io.h"

enum
{
	ONES_PER_SAMPLE = 256,
	ZEROS_PER_SAMPLE = 512,

	/* A search that is this near steps instead of skipping. */
	EF_NEAR_ZEROS = 8
};

/* The parts' positions in the string of bits, in their order. */
typedef struct EfLayout
{
	uint64_t zero_samples;
	uint64_t one_samples;
	uint64_t highs;
	uint64_t lows;
	uint64_t end;
	uint32_t low_width;
	uint32_t sample_width;
} EfLayout;

static inline EfLayout
ef_layout(uint64_t start, uint32_t count, uint64_t universe)
{
	EfLayout layout = {.zero_samples = start};

	/* The floor of log2(universe / count), without the division. */
	layout.low_width = bit_width(universe) - bit_width(count);
	layout.low_width -= (uint64_t) count << layout.low_width > universe;

	uint64_t zeros = (universe - 1) >> layout.low_width;

	layout.sample_width = bit_width(zeros + count);
	layout.one_samples = start + zeros / ZEROS_PER_SAMPLE * layout.sample_width;
	layout.highs = layout.one_samples + (uint64_t) (count - 1) /
											ONES_PER_SAMPLE *
											layout.sample_width;
	layout.lows = layout.highs + zeros + count;
	layout.end = layout.lows + (uint64_t) count * layout.low_width;
	return layout;
}

/* Appends the values less base, which end at universe - 1. */
EfLayout ef_write(BitWriter *writer, const uint32_t *values, uint32_t count,
				  uint32_t base);

void ef_decode(const uint64_t *words, const EfLayout *layout, uint32_t count,
			   uint32_t base, uint32_t *out);

typedef struct EfCursor
{
	const uint64_t *words;
	EfLayout layout;
	OneReader ones;
	uint64_t position; /* just after the current value's one */
	uint32_t passed;   /* values up to and with the current one */
	uint32_t value;
} EfCursor;

/* Stands before the first value. */
static inline void
ef_open(EfCursor *cursor, const uint64_t *words, EfLayout layout)
{
	cursor->words = words;
	cursor->layout = layout;
	cursor->ones = ones_from(words, layout.highs);
	cursor->position = layout.highs;
	cursor->passed = 0;
	cursor->value = 0;
}

static inline uint32_t
ef_value(const uint64_t *words, const EfLayout *layout, uint32_t index,
		 uint64_t one)
{
	uint32_t width = layout->low_width;

	return (uint32_t) ((one - layout->highs - index) << width |
					   bits_get(words, layout->lows + (uint64_t) index * width,
								width));
}

static inline uint32_t
ef_next(EfCursor *cursor)
{
	uint64_t one = next_one(cursor->words, &cursor->ones);

	cursor->position = one + 1;
	cursor->value =
		ef_value(cursor->words, &cursor->layout, cursor->passed++, one);
	return cursor->value;
}

/* The value before the current one, which must not be the first. */
static inline uint32_t
ef_previous(const EfCursor *cursor)
{
	return ef_value(cursor->words, &cursor->layout, cursor->passed - 2,
					previous_one(cursor->words, cursor->position - 1));
}

/* Sample 0 is the start, and is not stored. */
static inline uint64_t
sample_at(const uint64_t *words, uint64_t samples, uint32_t width,
		  uint64_t number)
{
	return number > 0 ? bits_get(words, samples + (number - 1) * width, width)
					  : 0;
}

static inline uint32_t
ef_move_to(EfCursor *cursor, uint32_t index)
{
	const EfLayout *layout = &cursor->layout;
	uint64_t from = layout->highs +
					sample_at(cursor->words, layout->one_samples,
							  layout->sample_width, index / ONES_PER_SAMPLE);

	cursor->ones =
		ones_from(cursor->words, bits_select(cursor->words, SELECT_ONES, from,
											 index % ONES_PER_SAMPLE));
	cursor->passed = index;
	return ef_next(cursor);
}

/* Goes to just after that many zeros, of which it has passed fewer. */
static inline void
ef_skip_zeros(EfCursor *cursor, uint64_t zeros, uint64_t zeros_passed)
{
	const EfLayout *layout = &cursor->layout;
	uint64_t position = cursor->position;

	if (zeros / ZEROS_PER_SAMPLE > zeros_passed / ZEROS_PER_SAMPLE)
	{
		position = layout->highs +
				   sample_at(cursor->words, layout->zero_samples,
							 layout->sample_width, zeros / ZEROS_PER_SAMPLE);
		zeros_passed = zeros - zeros % ZEROS_PER_SAMPLE;
	}
	if (zeros > zeros_passed)
		position = 1 + bits_select(cursor->words, SELECT_ZEROS, position,
								   zeros - zeros_passed - 1);
	cursor->ones = ones_from(cursor->words, position);
	cursor->passed = (uint32_t) (position - layout->highs - zeros);
}

/* The bound must be above the current value, and at most the last. */
static inline uint32_t
ef_next_geq(EfCursor *cursor, uint32_t bound)
{
	uint64_t zeros = (uint64_t) bound >> cursor->layout.low_width;
	uint64_t zeros_passed =
		(uint64_t) cursor->value >> cursor->layout.low_width;

	if (zeros > zeros_passed + EF_NEAR_ZEROS)
		ef_skip_zeros(cursor, zeros, zeros_passed);
	while (ef_next(cursor) < bound)
		;
	return cursor->value;
}

#endif
