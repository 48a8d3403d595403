/*
 * Variable-Byte: each gap less one, seven bits to a byte, with the top bit set
 * in all bytes but its last.
 *
 * Decoding follows Masked VByte (Plaisance, Kurz and Lemire): the top bits
 * pick a shuffle that moves several gaps into lanes at once.
 */
#include <string.h>

#include "block_codecs.h"

enum
{
	DIGIT_BITS = 7,
	CONTINUES = 1 << DIGIT_BITS
};

static void
encode(BitWriter *writer, const uint32_t *members, BlockBounds bounds)
{
	for (uint32_t i = 0; i < bounds.count; i++)
	{
		uint32_t gap = members[i] - (i > 0 ? members[i - 1] + 1 : bounds.least);

		for (; gap >= CONTINUES; gap >>= DIGIT_BITS)
			bits_append(writer, gap % CONTINUES | CONTINUES, 8);
		bits_append(writer, gap, 8);
	}
}

static inline uint32_t
read_gap(const uint64_t *words, uint32_t *offset)
{
	uint32_t gap = 0;

	for (uint32_t shift = 0;; shift += DIGIT_BITS)
	{
		uint32_t byte =
			(uint32_t) bits_get(words, UINT64_C(8) * (*offset)++, 8);

		gap |= byte % CONTINUES << shift;
		if (byte < CONTINUES)
			return gap;
	}
}

#ifdef __AVX2__

#include <immintrin.h>

enum
{
	LANES = 8,
	LANE_BYTES = 4,
	STEP_BYTES = 8,
	WINDOW_BYTES = 32,
	SHUFFLE_ZERO = 0x80
};

/* For each mask of top bits: the whole gaps that fit a lane, at the front. */
static _Alignas(32) uint8_t shuffles[1 << STEP_BYTES][LANES * LANE_BYTES];
static uint8_t gap_counts[1 << STEP_BYTES];
static uint8_t byte_counts[1 << STEP_BYTES];

static __attribute__((constructor)) void
fill_tables(void)
{
	memset(shuffles, SHUFFLE_ZERO, sizeof shuffles);
	for (uint32_t mask = 0; mask < 1 << STEP_BYTES; mask++)
		for (;;)
		{
			uint8_t *lane = shuffles[mask] + LANE_BYTES * gap_counts[mask];
			uint32_t length = __builtin_ctz(~(mask >> byte_counts[mask])) + 1;

			if (length > LANE_BYTES || byte_counts[mask] + length > STEP_BYTES)
				break;
			for (uint32_t i = 0; i < length; i++)
				lane[i] = byte_counts[mask]++;
			gap_counts[mask]++;
		}
}

static inline __m256i
gather_gaps(const uint8_t *bytes, uint32_t mask)
{
	__m256i lanes = _mm256_shuffle_epi8(
		_mm256_broadcastq_epi64(_mm_loadl_epi64((const __m128i *) bytes)),
		_mm256_load_si256((const __m256i *) shuffles[mask]));
	__m256i digits = _mm256_and_si256(lanes, _mm256_set1_epi8(CONTINUES - 1));
	__m256i pairs = _mm256_maddubs_epi16(
		_mm256_set1_epi16((int16_t) (CONTINUES << 8 | 1)), digits);

	return _mm256_madd_epi16(
		pairs, _mm256_set1_epi32(CONTINUES * CONTINUES << 16 | 1));
}

/* Stores the members that follow previous, and returns the last of count. */
static inline __m256i
store_members(__m256i gaps, uint32_t count, __m256i previous, uint32_t *out)
{
	__m256i sums = _mm256_add_epi32(gaps, _mm256_set1_epi32(1));

	sums = _mm256_add_epi32(sums, _mm256_slli_si256(sums, 4));
	sums = _mm256_add_epi32(sums, _mm256_slli_si256(sums, 8));
	sums = _mm256_add_epi32(
		sums, _mm256_shuffle_epi32(_mm256_permute2x128_si256(sums, sums, 0x08),
								   0xFF));
	_mm256_storeu_si256((__m256i *) out, _mm256_add_epi32(previous, sums));
	return _mm256_add_epi32(
		previous,
		_mm256_permutevar8x32_epi32(sums, _mm256_set1_epi32((int) count - 1)));
}

static void
decode(const uint64_t *words, uint32_t offset, BlockBounds bounds,
	   uint32_t *out)
{
	const uint8_t *bytes = (const uint8_t *) words;
	const uint32_t *end = out + bounds.count;
	__m256i previous = _mm256_set1_epi32((int) (bounds.least - 1));

	while (out < end)
	{
		uint32_t window_start = offset;
		uint64_t window = (uint32_t) _mm256_movemask_epi8(
			_mm256_loadu_si256((const __m256i *) (bytes + offset)));

		if (window == 0)
		{
			for (int i = 0; i < WINDOW_BYTES / LANES; i++)
			{
				__m128i gaps =
					_mm_loadl_epi64((const __m128i *) (bytes + offset));

				previous = store_members(_mm256_cvtepu8_epi32(gaps), LANES,
										 previous, out);
				offset += LANES;
				out += LANES;
			}
			continue;
		}
		while (out < end && offset - window_start <= WINDOW_BYTES - STEP_BYTES)
		{
			uint8_t mask = (uint8_t) (window >> (offset - window_start));
			uint32_t count = gap_counts[mask];
			__m256i gaps = gather_gaps(bytes + offset, mask);

			offset += byte_counts[mask];
			if (count == 0)
			{
				gaps = _mm256_set1_epi32((int) read_gap(words, &offset));
				count = 1;
			}
			previous = store_members(gaps, count, previous, out);
			out += count;
		}
	}
}

#else

static void
decode(const uint64_t *words, uint32_t offset, BlockBounds bounds,
	   uint32_t *out)
{
	uint32_t member = bounds.least - 1;

	for (uint32_t i = 0; i < bounds.count; i++)
	{
		member += read_gap(words, &offset) + 1;
		out[i] = member;
	}
}

#endif

const BlockCodec vbyte_codec = {encode, decode};
