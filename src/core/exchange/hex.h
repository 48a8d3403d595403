/* Bytes as pairs of hex digits, which is how bytea prints. */
#ifndef SLICING_CORE_EXCHANGE_HEX_H
#define SLICING_CORE_EXCHANGE_HEX_H

#include <stddef.h>
#include <stdint.h>

#define HEX_PREFIX "\\x"

/*
 * Decodes up to the first pair that does not belong, and returns the size. The
 * output needs room for half the length.
 */
size_t hex_to_bytes(const char *text, size_t length, uint8_t *bytes);

#endif
