/* The NEON kernel, for little-endian 64-bit ARM, where every CPU has it. */
#include "kernels/kernel.h"

#ifdef HAVE_NEON_KERNEL

#include <arm_neon.h>

#define KERNEL_TABLE neon_kernel
#define KERNEL_TARGET

#include "kernels/generic/prelude.h"

typedef uint64_t Vec __attribute__((vector_size(16)));

enum
{
	VECTOR_BYTES = 16,
	WORDS_PER_LOOKUP = 3,
	WINDOW_VALUES = 8,
	MEMBERS_PER_STORE = 8
};

/* Byte i holds 1 << i. */
static const uint64_t bit_of_each_byte = 0x8040201008040201;

static bool
is_supported(void)
{
	return true;
}

KERNEL_INLINE Vec
vec_load(const uint8_t *from)
{
	return (Vec) vld1q_u8(from);
}

KERNEL_INLINE void
vec_store(uint8_t *to, Vec bytes)
{
	vst1q_u8(to, (uint8x16_t) bytes);
}

/* A bit for each byte that is all ones. */
KERNEL_INLINE uint32_t
mask_of(uint8x8_t flags)
{
	return vaddv_u8(vand_u8(flags, vcreate_u8(bit_of_each_byte)));
}

KERNEL_INLINE uint64_t
vec_nonzero(Vec bytes)
{
	uint8x16_t flags = vtstq_u8((uint8x16_t) bytes, (uint8x16_t) bytes);

	return mask_of(vget_low_u8(flags)) | mask_of(vget_high_u8(flags)) << 8;
}

KERNEL_INLINE uint8x8_t
expand_lane(uint64_t mask, const uint8_t *from)
{
	return vtbl1_u8(vld1_u8(from), vcreate_u8(bit_ranks[mask]));
}

KERNEL_INLINE uint64_t
expand_word(uint64_t mask, const uint8_t *from)
{
	return vget_lane_u64(vreinterpret_u64_u8(expand_lane(mask, from)), 0);
}

KERNEL_INLINE Vec
vec_expand(uint64_t mask, const uint8_t *from)
{
	return (Vec) vcombine_u8(
		expand_lane(mask & 0xff, from),
		expand_lane(mask >> 8, from + popcount(mask & 0xff)));
}

KERNEL_INLINE void
vec_compress(uint8_t *to, uint64_t mask, Vec bytes)
{
	vst1_u8(to, vtbl1_u8(vget_low_u8((uint8x16_t) bytes),
						 vcreate_u8(bit_positions[mask & 0xff])));
	vst1_u8(to + popcount(mask & 0xff),
			vtbl1_u8(vget_high_u8((uint8x16_t) bytes),
					 vcreate_u8(bit_positions[mask >> 8])));
}

KERNEL_INLINE Vec
vec_popcount(Vec bits)
{
	return (Vec) vpaddlq_u32(
		vpaddlq_u16(vpaddlq_u8(vcntq_u8((uint8x16_t) bits))));
}

KERNEL_INLINE uint32_t
vec_sum(Vec lanes)
{
	return (uint32_t) vaddvq_u64((uint64x2_t) lanes);
}

/* Repeats the last value in the lanes that a short window leaves over. */
KERNEL_INLINE uint16x8_t
load_window(const uint8_t *window, uint32_t count)
{
	uint16_t values[WINDOW_VALUES];

	if (count == WINDOW_VALUES)
		return vreinterpretq_u16_u8(vld1q_u8(window));
	for (uint32_t i = 0; i < WINDOW_VALUES; i++)
		values[i] = (uint16_t) value_at(window, min_u32(i, count - 1));
	return vld1q_u16(values);
}

KERNEL_INLINE uint32_t
window_mask(uint16x8_t flags, uint32_t count)
{
	return mask_of(vmovn_u16(flags)) & (uint32_t) bits_before(count);
}

KERNEL_INLINE uint32_t
window_count_below(const uint8_t *window, uint32_t count, uint32_t bound)
{
	return popcount(window_mask(
		vcltq_u16(load_window(window, count), vdupq_n_u16((uint16_t) bound)),
		count));
}

KERNEL_INLINE uint32_t
window_match(const uint8_t *a, uint32_t a_count, const uint8_t *b,
			 uint32_t b_count)
{
	uint16x8_t values = load_window(a, a_count);
	uint16x8_t others = load_window(b, b_count);
	uint16x8_t found = vdupq_n_u16(0);

#pragma GCC unroll 8
	for (uint32_t i = 0; i < WINDOW_VALUES; i++)
	{
		found = vorrq_u16(found, vceqq_u16(values, others));
		others = vextq_u16(others, others, 1);
	}
	return window_mask(found, a_count);
}

KERNEL_INLINE uint32_t
window_match_runs(const uint8_t *a, uint32_t a_count, const uint8_t *runs,
				  uint32_t end_count)
{
	uint16x8_t values = load_window(a, a_count);
	uint16x8_t found = vdupq_n_u16(0);

	for (uint32_t i = 0; i < end_count / 2; i++)
		found = vorrq_u16(
			found,
			vandq_u16(
				vcgeq_u16(values, vdupq_n_u16((uint16_t) run_first(runs, i))),
				vcleq_u16(values, vdupq_n_u16((uint16_t) run_last(runs, i)))));
	return window_mask(found, a_count);
}

KERNEL_INLINE uint16x8_t
positions_of(uint32_t mask)
{
	return vmovl_u8(vcreate_u8(bit_positions[mask]));
}

KERNEL_INLINE void
spread_byte(uint8_t *to, uint32_t mask, uint32_t base)
{
	vst1q_u8(to, vreinterpretq_u8_u16(vaddq_u16(positions_of(mask),
												vdupq_n_u16((uint16_t) base))));
}

#define spread_window spread_byte

KERNEL_INLINE void
unpack_byte(uint8_t *to, uint32_t ones, const uint8_t *lows, uint32_t ended)
{
	uint8x8_t zeros_before = vsub_u8(vcreate_u8(bit_positions[ones]),
									 vcreate_u8(bit_positions[0xff]));

	vst2_u8(to, ((uint8x8x2_t){
					{vld1_u8(lows),
					 vadd_u8(zeros_before, vdup_n_u8((uint8_t) ended))}}));
}

KERNEL_INLINE void
store_members(uint32_t *to, uint16x8_t offsets, uint32_t base)
{
	vst1q_u32(to, vaddw_u16(vdupq_n_u32(base), vget_low_u16(offsets)));
	vst1q_u32(to + 4, vaddw_high_u16(vdupq_n_u32(base), offsets));
}

KERNEL_INLINE void
spread_byte_members(uint32_t *to, uint32_t mask, uint32_t base)
{
	store_members(to, positions_of(mask), base);
}

KERNEL_INLINE void
store_counting_members(uint32_t *to, uint32_t first)
{
	store_members(to, positions_of(0xff), first);
}

KERNEL_INLINE void
decode_window(const uint8_t *window, uint32_t count, uint32_t base,
			  uint32_t *to)
{
	store_members(to, load_window(window, count), base);
}

#include "kernels/generic/all.h"

#endif
