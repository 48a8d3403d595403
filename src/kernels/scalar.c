/* The portable kernel, and the reference for the others: a word at a time. */
#define KERNEL_TABLE scalar_kernel
#define KERNEL_TARGET

#include "kernels/generic/prelude.h"

typedef uint64_t Vec;

enum
{
	VECTOR_BYTES = 8,
	WORDS_PER_LOOKUP = 1,
	SLICING_COST = 8000,
	PROBE_BYTES = 8,
	WINDOW_VALUES = 1
};

#include "kernels/generic/values.h"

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

/* Lanes have no unsigned comparison, so it is spelt out. */
KERNEL_INLINE uint32_t
probe_bytes_from(const uint8_t *bytes, uint8_t bound)
{
	const uint64_t tops = 0x8080808080808080;
	uint64_t bounds = bound * (tops >> 7);
	Vec lows = vec_load(bytes);
	Vec rest_reaches = (lows | tops) - (bounds & ~tops);

	return (uint32_t) vec_nonzero(
		((lows & ~bounds) | (~(lows ^ bounds) & rest_reaches)) & tops);
}

KERNEL_INLINE uint32_t
probe_bytes(const uint8_t *bytes, uint8_t wanted)
{
	return (uint32_t) vec_nonzero(vec_load(bytes) ^
								  (uint64_t) wanted * 0x0101010101010101) ^
		   0xff;
}

KERNEL_INLINE Values
load_window(const uint8_t *window, uint32_t count)
{
	return repeat_value(count > 0 ? value_at(window, 0) : CHUNK_MAX_VALUE);
}

KERNEL_INLINE Values
widen_bytes(const uint8_t *bytes)
{
	return repeat_value(*bytes);
}

KERNEL_INLINE void
store_low_bytes(uint8_t *to, Values values)
{
	*to = (uint8_t) values[0];
}

KERNEL_INLINE Values
lanewise_min(Values a, Values b)
{
	return repeat_value(min_u32(a[0], b[0]));
}

KERNEL_INLINE Values
lanewise_max(Values a, Values b)
{
	return repeat_value(max_u32(a[0], b[0]));
}

KERNEL_INLINE uint32_t
lanes_equal(Values a, Values b)
{
	return a[0] == b[0];
}

KERNEL_INLINE uint32_t
lanes_below(Values a, Values b)
{
	return a[0] < b[0];
}

KERNEL_INLINE uint32_t
count_lanes_up_to(Values values, Values bounds)
{
	return values[0] <= bounds[0];
}

KERNEL_INLINE void
store_marked_values(uint8_t *to, uint32_t mask, Values values)
{
	(void) mask;
	store_values(to, 0, values);
}

KERNEL_INLINE Values
lane_bits(Values positions)
{
	return repeat_value(1U << positions[0] % 8);
}

KERNEL_INLINE void
merge_sorted(Values *low, Values *high)
{
	Values smaller = lanewise_min(*low, *high);

	*high = lanewise_max(*low, *high);
	*low = smaller;
}

/* With one lane, these have nothing to do. */
#define running_sums(values) (values)
#define repeat_last_lane(values) (values)
#define interleave(a, b) ((void) 0)
#define deinterleave(a, b) ((void) 0)
#define window_match lanes_equal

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
store_window_members(uint32_t *to, Values values, uint32_t base)
{
	*to = base + values[0];
}

#include "kernels/generic/all.h"
