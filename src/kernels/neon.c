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
	SLICING_COST = 3000,
	PROBE_BYTES = 16,
	WINDOW_VALUES = 8
};

#include "kernels/generic/values.h"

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
	return vtbl1_u8(vld1_u8(from), vcreate_u8(bit_rank_rows[mask].ranks));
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

KERNEL_INLINE uint32_t
probe_bytes_from(const uint8_t *bytes, uint8_t bound)
{
	return (uint32_t) vec_nonzero(
		(Vec) vcgeq_u8(vld1q_u8(bytes), vdupq_n_u8(bound)));
}

KERNEL_INLINE uint32_t
probe_bytes(const uint8_t *bytes, uint8_t wanted)
{
	return (uint32_t) vec_nonzero(
		(Vec) vceqq_u8(vld1q_u8(bytes), vdupq_n_u8(wanted)));
}

KERNEL_INLINE Values
load_window(const uint8_t *window, uint32_t count)
{
	if (count >= WINDOW_VALUES)
		return load_values(window, 0);
	return (Values) (Vec){load_four_values(window, count),
						  load_next_four_values(window, count)};
}

KERNEL_INLINE Values
widen_bytes(const uint8_t *bytes)
{
	return vmovl_u8(vld1_u8(bytes));
}

KERNEL_INLINE void
store_low_bytes(uint8_t *to, Values values)
{
	vst1_u8(to, vmovn_u16(values));
}

#define lanewise_min vminq_u16
#define lanewise_max vmaxq_u16

KERNEL_INLINE uint32_t
lanes_equal(Values a, Values b)
{
	return mask_of(vmovn_u16(vceqq_u16(a, b)));
}

KERNEL_INLINE uint32_t
lanes_below(Values a, Values b)
{
	return mask_of(vmovn_u16(vcltq_u16(a, b)));
}

KERNEL_INLINE uint32_t
count_lanes_up_to(Values values, Values bounds)
{
	return vaddvq_u16(vshrq_n_u16(vcleq_u16(values, bounds), 15));
}

KERNEL_INLINE void
store_marked_values(uint8_t *to, uint32_t mask, Values values)
{
	Values lanes = vmovl_u8(vcreate_u8(bit_positions[mask]));

	vst1q_u8(to, vqtbl1q_u8((uint8x16_t) values,
							(uint8x16_t) (lanes * 0x0202 + 0x0100)));
}

KERNEL_INLINE Values
lane_bits(Values positions)
{
	return repeat_value(1) << (positions & 7);
}

KERNEL_INLINE Values
running_sums(Values values)
{
	values += vextq_u16(repeat_value(0), values, 7);
	values += vextq_u16(repeat_value(0), values, 6);
	return values + vextq_u16(repeat_value(0), values, 4);
}

KERNEL_INLINE Values
repeat_last_lane(Values values)
{
	return vdupq_laneq_u16(values, WINDOW_VALUES - 1);
}

KERNEL_INLINE void
interleave(Values *a, Values *b)
{
	uint16x8x2_t zipped = vzipq_u16(*a, *b);

	*a = zipped.val[0];
	*b = zipped.val[1];
}

KERNEL_INLINE void
deinterleave(Values *a, Values *b)
{
	uint16x8x2_t unzipped = vuzpq_u16(*a, *b);

	*a = unzipped.val[0];
	*b = unzipped.val[1];
}

/* A bitonic network. */
KERNEL_INLINE void
merge_sorted(Values *low, Values *high)
{
	*low = vrev64q_u16(vextq_u16(*low, *low, 4));
#pragma GCC unroll 4
	for (uint32_t layer = 0; layer < 4; layer++)
	{
		Values smaller = vminq_u16(*low, *high);

		*high = vmaxq_u16(*low, *high);
		*low = smaller;
		interleave(low, high);
	}
}

KERNEL_INLINE uint32_t
window_match(Values values, Values others)
{
	Values found = {0};

#pragma GCC unroll 8
	for (uint32_t i = 0; i < WINDOW_VALUES; i++)
	{
		found |= vceqq_u16(values, others);
		others = vextq_u16(others, others, 1);
	}
	return mask_of(vmovn_u16(found));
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

KERNEL_INLINE void
store_window_members(uint32_t *to, uint16x8_t offsets, uint32_t base)
{
	vst1q_u32(to, vaddw_u16(vdupq_n_u32(base), vget_low_u16(offsets)));
	vst1q_u32(to + 4, vaddw_high_u16(vdupq_n_u32(base), offsets));
}

KERNEL_INLINE void
spread_byte_members(uint32_t *to, uint32_t mask, uint32_t base)
{
	store_window_members(to, positions_of(mask), base);
}

#include "kernels/generic/all.h"

#endif
