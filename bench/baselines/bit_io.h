/* Strings of bits, lowest first, in 64-bit words. */
#ifndef SLICING_BENCH_BIT_IO_H
#define SLICING_BENCH_BIT_IO_H

#ifdef __BMI2__
#include <immintrin.h>
#endif

#include "utility.h"

/* Starts as {0}. At least one zero word follows the last bit. */
typedef struct BitWriter
{
	uint64_t *words;
	uint64_t size;
	size_t capacity;
} BitWriter;

/* Adds zeros, and returns the position of the first. */
uint64_t bits_extend(BitWriter *writer, uint64_t count);

/* Fills in a field that is still zero. */
static inline void
bits_put(BitWriter *writer, uint64_t position, uint64_t value)
{
	writer->words[position / 64] |= value << position % 64;
	writer->words[position / 64 + 1] |= value >> 1 >> (63 - position % 64);
}

static inline void
bits_append(BitWriter *writer, uint64_t value, uint32_t width)
{
	bits_put(writer, bits_extend(writer, width), value);
}

/* The width is at most 57. */
static inline uint64_t
bits_get(const uint64_t *words, uint64_t position, uint32_t width)
{
	uint64_t bits;

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
	__builtin_memcpy(&bits, (const uint8_t *) words + position / 8,
					 sizeof bits);
	bits >>= position % 8;
#else
	bits = words[position / 64] >> position % 64 |
		   words[position / 64 + 1] << 1 << (63 - position % 64);
#endif
	return bits & ((UINT64_C(1) << width) - 1);
}

/* How many bits a number has, up to its highest one. It must not be 0. */
static inline uint32_t
bit_width(uint64_t value)
{
	return 64 - __builtin_clzll(value);
}

static inline uint32_t
select_in_word(uint64_t word, uint32_t skipped)
{
#ifdef __BMI2__
	word = _pdep_u64(UINT64_C(1) << skipped, word);
#else
	while (skipped-- > 0)
		word &= word - 1;
#endif
	return __builtin_ctzll(word);
}

#define SELECT_ONES 0
#define SELECT_ZEROS UINT64_MAX

/* From a position on, skips that many ones or zeros and finds the next. */
static inline uint64_t
bits_select(const uint64_t *words, uint64_t which, uint64_t from,
			uint64_t skipped)
{
	uint64_t index = from / 64;
	uint64_t word = (words[index] ^ which) & UINT64_MAX << from % 64;

	for (uint32_t count; (count = __builtin_popcountll(word)) <= skipped;)
	{
		skipped -= count;
		word = words[++index] ^ which;
	}
	return index * 64 + select_in_word(word, (uint32_t) skipped);
}

/* Walks the ones of a string. */
typedef struct OneReader
{
	uint64_t word; /* without the ones that were read */
	uint64_t index;
} OneReader;

static inline OneReader
ones_from(const uint64_t *words, uint64_t position)
{
	return (OneReader){words[position / 64] & UINT64_MAX << position % 64,
					   position / 64};
}

static inline uint64_t
next_one(const uint64_t *words, OneReader *reader)
{
	while (reader->word == 0)
		reader->word = words[++reader->index];

	uint64_t position = reader->index * 64 + __builtin_ctzll(reader->word);

	reader->word &= reader->word - 1;
	return position;
}

/* The last one before a position. */
static inline uint64_t
previous_one(const uint64_t *words, uint64_t position)
{
	uint64_t index = position / 64;
	uint64_t word = words[index] & ~(UINT64_MAX << position % 64);

	while (word == 0)
		word = words[--index];
	return index * 64 + bit_width(word) - 1;
}

#endif
