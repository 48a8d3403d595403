/* Little-endian loads and stores at any alignment, on any CPU. */
#ifndef SLICING_KERNELS_BYTES_H
#define SLICING_KERNELS_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define LITTLE_ENDIAN_BITS(bits, value) __builtin_bswap##bits(value)
#else
#define LITTLE_ENDIAN_BITS(bits, value) (value)
#endif

/* Defines load_le16 and store_le16, and so on. */
#define DEFINE_LOAD_AND_STORE(bits)                                            \
	static inline uint##bits##_t load_le##bits(const uint8_t *from)            \
	{                                                                          \
		uint##bits##_t value;                                                  \
		memcpy(&value, from, sizeof value);                                    \
		return LITTLE_ENDIAN_BITS(bits, value);                                \
	}                                                                          \
	static inline void store_le##bits(uint8_t *to, uint##bits##_t value)       \
	{                                                                          \
		value = LITTLE_ENDIAN_BITS(bits, value);                               \
		memcpy(to, &value, sizeof value);                                      \
	}

DEFINE_LOAD_AND_STORE(16)
DEFINE_LOAD_AND_STORE(32)
DEFINE_LOAD_AND_STORE(64)

/* For prefetching only, since there need be no memory there. */
static inline const void *
address_beyond(const void *from, size_t distance)
{
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	return (const void *) ((uintptr_t) from + distance);
}

/* Into the second cache, for a later chunk. */
static inline void
prefetch_beyond(const uint8_t *from, size_t distance)
{
	__builtin_prefetch(address_beyond(from, distance), 0, 2);
}

static inline uint32_t
min_u32(uint32_t a, uint32_t b)
{
	return a < b ? a : b;
}

static inline uint32_t
max_u32(uint32_t a, uint32_t b)
{
	return a > b ? a : b;
}

#endif
