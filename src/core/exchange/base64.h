/* Base64 with the standard alphabet (RFC 4648), for the packed text form. */
#ifndef SLICING_CORE_EXCHANGE_BASE64_H
#define SLICING_CORE_EXCHANGE_BASE64_H

#include <stddef.h>
#include <stdint.h>

static inline size_t
base64_length(size_t size)
{
	return (size + 2) / 3 * 4;
}

/* Writes base64_length(size) characters, padded and with no line breaks. */
void base64_encode(const uint8_t *bytes, size_t size, char *text);

/*
 * Decodes up to the first character that does not belong, and returns its
 * offset, or the length. White space is skipped and padding is optional. The
 * output needs room for three bytes per four characters, rounded up.
 */
size_t base64_decode(const char *text, size_t length, uint8_t *bytes,
					 size_t *size);

#endif
