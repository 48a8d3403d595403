/* Strings of bits in which member 0 is the highest bit of the first byte. */
#ifndef SLICING_CORE_EXCHANGE_BIT_STRING_H
#define SLICING_CORE_EXCHANGE_BIT_STRING_H

#include "core/set.h"

/* The string is at most 2^29 bytes long. */
SetBuffer set_from_bit_string(const uint8_t *bytes, uint32_t size);

/*
 * Fills all size bytes, the last of which must hold the largest member. Reads
 * one chunk at a time, in order.
 */
void set_to_bit_string(const SetView *set, uint8_t *bytes, uint32_t size);

#endif
