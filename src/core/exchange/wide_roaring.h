/*
 * Sets of 64-bit members and Roaring's formats. There a negative member is its
 * unsigned bit pattern.
 */
#ifndef SLICING_CORE_EXCHANGE_WIDE_ROARING_H
#define SLICING_CORE_EXCHANGE_WIDE_ROARING_H

#include "core/wide/wide.h"

/*
 * Takes a portable 32-bit or 64-bit bitmap, or the default form of Java's
 * Roaring64NavigableMap. Returns NULL and makes the set, or else a sentence on
 * what is wrong.
 */
const char *wide_from_roaring(const uint8_t *bytes, size_t size,
							  SetBuffer *set);

/*
 * The portable 64-bit format, behind SET_HEADROOM as from set_to_roaring.
 * Returns NULL, having made nothing, if it would pass WIDE_MAX_BYTES.
 */
uint8_t *wide_to_roaring(const WideView *set, uint32_t *size);

#endif
