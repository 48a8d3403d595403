/* The portable kernel, and the reference for the others: a word at a time. */
#define KERNEL_TABLE scalar_kernel
#define KERNEL_TARGET

#include "kernels/generic/prelude.h"

typedef uint64_t Vec;

enum
{
	VECTOR_BYTES = 8,
	WORDS_PER_LOOKUP = 1,
	WINDOW_VALUES = 1,
	MEMBERS_PER_STORE = 4
};

static bool
is_supported(void)
{
	return true;
}

KERNEL_INLINE Vec
vec_load(const uint8_t *from)
{
	return load_le64(from);
}

KERNEL_INLINE void
vec_store(uint8_t *to, Vec bytes)
{
	store_le64(to, bytes);
}

/* Carries each byte's bits into its top one, and multiplies those together. */
KERNEL_INLINE uint64_t
vec_nonzero(Vec bytes)
{
	const uint64_t low_bits = 0x7f7f7f7f7f7f7f7f;
	uint64_t tops = (((bytes & low_bits) + low_bits) | bytes) & ~low_bits;

	return tops * 0x0002040810204081 >> 56;
}

KERNEL_INLINE uint64_t
expand_word(uint64_t mask, const uint8_t *from)
{
	uint64_t word = 0;

	for (; mask != 0; mask &= mask - 1)
		word |= (uint64_t) *from++ << 8 * lowest_bit(mask);
	return word;
}

KERNEL_INLINE Vec
vec_expand(uint64_t mask, const uint8_t *from)
{
	return mask == 0xff ? load_le64(from) : expand_word(mask, from);
}

KERNEL_INLINE void
vec_compress(uint8_t *to, uint64_t mask, Vec bytes)
{
	for (; mask != 0; mask &= mask - 1)
		*to++ = (uint8_t) (bytes >> 8 * lowest_bit(mask));
}

KERNEL_INLINE Vec
vec_popcount(Vec bits)
{
	return popcount(bits);
}

KERNEL_INLINE uint32_t
vec_sum(Vec lanes)
{
	return (uint32_t) lanes;
}

KERNEL_INLINE uint32_t
window_count_below(const uint8_t *window, uint32_t count, uint32_t bound)
{
	(void) count;
	return value_at(window, 0) < bound;
}

KERNEL_INLINE uint32_t
window_match(const uint8_t *a, uint32_t a_count, const uint8_t *b,
			 uint32_t b_count)
{
	(void) a_count;
	(void) b_count;
	return value_at(a, 0) == value_at(b, 0);
}

KERNEL_INLINE uint32_t
window_match_runs(const uint8_t *a, uint32_t a_count, const uint8_t *runs,
				  uint32_t end_count)
{
	(void) a_count;
	(void) end_count;
	return value_at(a, 0) - run_first(runs, 0) <=
		   run_last(runs, 0) - run_first(runs, 0);
}

KERNEL_INLINE void
spread_window(uint8_t *to, uint32_t mask, uint32_t base)
{
	(void) mask;
	put_value(to, 0, base);
}

KERNEL_INLINE void
spread_byte(uint8_t *to, uint32_t mask, uint32_t base)
{
	for (size_t i = 0; mask != 0; mask &= mask - 1)
		put_value(to, i++, base + lowest_bit(mask));
}

KERNEL_INLINE void
spread_byte_members(uint32_t *to, uint32_t mask, uint32_t base)
{
	for (; mask != 0; mask &= mask - 1)
		*to++ = base + lowest_bit(mask);
}

KERNEL_INLINE void
unpack_byte(uint8_t *to, uint32_t ones, const uint8_t *lows, uint32_t ended)
{
	for (uint32_t i = 0; ones != 0; ones &= ones - 1, i++)
		put_value(to, i, (ended + lowest_bit(ones) - i) << 8 | lows[i]);
}

KERNEL_INLINE void
store_counting_members(uint32_t *to, uint32_t first)
{
	for (uint32_t i = 0; i < MEMBERS_PER_STORE; i++)
		to[i] = first + i;
}

KERNEL_INLINE void
decode_window(const uint8_t *window, uint32_t count, uint32_t base,
			  uint32_t *to)
{
	(void) count;
	*to = base + value_at(window, 0);
}

#include "kernels/generic/all.h"
