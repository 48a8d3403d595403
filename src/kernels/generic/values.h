/*
 * A window: as many of an array's values as a vector holds. A kernel includes
 * this once it has defined WINDOW_VALUES. See all.h.
 */

typedef uint16_t Values
	__attribute__((vector_size(VALUE_BYTES * WINDOW_VALUES)));
typedef Values UnalignedValues __attribute__((aligned(1), may_alias));

KERNEL_INLINE Values
little_endian_values(Values values)
{
	return LITTLE_ENDIAN_BITS(16, 1) == 1 ? values : values << 8 | values >> 8;
}

KERNEL_INLINE Values
load_values(const uint8_t *array, size_t index)
{
	return little_endian_values(
		*(const UnalignedValues *) (array + VALUE_BYTES * index));
}

KERNEL_INLINE void
store_values(uint8_t *array, size_t index, Values values)
{
	*(UnalignedValues *) (array + VALUE_BYTES * index) =
		little_endian_values(values);
}

KERNEL_INLINE Values
lane_numbers(void)
{
	return load_values(counting_array, 0);
}

KERNEL_INLINE Values
repeat_value(uint32_t value)
{
	return (Values){0} + (uint16_t) value;
}

/* The lanes in use when count values are left, however many that is. */
KERNEL_INLINE uint32_t
window_lanes(uint32_t count)
{
	return (uint32_t) bits_before(min_u32(count, WINDOW_VALUES));
}

/* The first four of count values, with ones in place of those that lack. */
KERNEL_INLINE uint64_t
load_four_values(const uint8_t *array, uint32_t count)
{
	if (count >= 4)
		return load_le64(array);
	if (count == 0)
		return UINT64_MAX;
	return value_at(array, 0) | value_at(array, count / 2) << 16 |
		   (uint64_t) value_at(array, count - 1) << 32 |
		   UINT64_MAX << 16 * count;
}

/* Likewise the next four of fewer than eight. */
KERNEL_INLINE uint64_t
load_next_four_values(const uint8_t *array, uint32_t count)
{
	if (count < 4)
		return UINT64_MAX;
	return ~(~load_le64(array + (size_t) VALUE_BYTES * (count - 4)) >> 16 >>
			 16 * (7 - count));
}
