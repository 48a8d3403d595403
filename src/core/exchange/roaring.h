/*
 * Roaring's portable format for 32-bit bitmaps, in and out, as specified by
 * RoaringBitmap/RoaringFormatSpec. Its containers are our chunks.
 */
#ifndef SLICING_CORE_EXCHANGE_ROARING_H
#define SLICING_CORE_EXCHANGE_ROARING_H

#include "core/set.h"

typedef enum RoaringStatus
{
	ROARING_OK,
	ROARING_MALFORMED,
	ROARING_IS_64_BIT
} RoaringStatus;

/*
 * Checks every byte, and makes the set only if all is well. Otherwise it
 * allocates nothing and points *problem at a sentence on what is wrong.
 */
RoaringStatus set_from_roaring(const uint8_t *bytes, size_t size,
							   SetBuffer *set, const char **problem);

/*
 * Returns SET_HEADROOM free bytes and then the bitmap, from host_alloc; *size
 * is without the headroom. Each container takes its smallest form.
 */
uint8_t *set_to_roaring(const SetView *set, uint32_t *size);

#endif
