/*
 * Roaring's portable format, in and out, as specified by
 * RoaringBitmap/RoaringFormatSpec. Its containers are our chunks.
 */
#ifndef SLICING_CORE_EXCHANGE_ROARING_H
#define SLICING_CORE_EXCHANGE_ROARING_H

#include "core/set.h"

typedef enum RoaringStatus
{
	ROARING_OK,
	ROARING_MALFORMED,
	ROARING_TOO_WIDE /* a 64-bit bitmap with a member above 32 bits */
} RoaringStatus;

/*
 * Takes a 32-bit or a 64-bit bitmap. Checks every byte, and makes the set only
 * if all is well. Otherwise it allocates nothing and points *problem at a
 * sentence on what is wrong.
 */
RoaringStatus set_from_roaring(const uint8_t *bytes, size_t size,
							   SetBuffer *set, const char **problem);

typedef enum RoaringWrapping
{
	WRAPPING_NONE,
	WRAPPING_HEADER,
	WRAPPING_BUCKETS, /* a header, and several bitmaps in a layout of its own */
	WRAPPING_BASE64,
	WRAPPING_HEX
} RoaringWrapping;

typedef struct RoaringWrapper
{
	RoaringWrapping kind;

	/* Of the first bitmap behind a header. */
	size_t offset;
	size_t size;
} RoaringWrapper;

/* For bytes that were refused: how they seem to hold a bitmap all the same. */
RoaringWrapper roaring_find_wrapper(const uint8_t *bytes, size_t size);

/*
 * Returns SET_HEADROOM free bytes and then the bitmap, from host_alloc; *size
 * is without the headroom. Each container takes its smallest form.
 */
uint8_t *set_to_roaring(const SetView *set, uint32_t *size);
uint32_t set_roaring_size(const SetView *set);

#endif
