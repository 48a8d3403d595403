/* Integers in seven bits a byte, the lowest first. A top bit means more. */
#ifndef SLICING_CORE_WIDE_VARINT_H
#define SLICING_CORE_WIDE_VARINT_H

#include <stdbool.h>
#include <stdint.h>

enum
{
	VARINT_MAX_BYTES = 10
};

typedef struct VarintReader
{
	const uint8_t *next;
	const uint8_t *end;
	bool is_cut_short;
} VarintReader;

static inline uint32_t
read_byte(VarintReader *in)
{
	in->is_cut_short |= in->next == in->end;
	return in->is_cut_short ? 0 : *in->next++;
}

static inline uint64_t
read_varint(VarintReader *in)
{
	uint64_t value = 0;
	uint64_t byte = 0x80;

	for (uint32_t shift = 0; shift < 64 && byte >= 0x80; shift += 7)
	{
		byte = read_byte(in);
		value |= (byte & 0x7f) << shift;
	}
	return value;
}

static inline uint8_t *
write_varint(uint8_t *out, uint64_t value)
{
	for (; value >= 0x80; value >>= 7)
		*out++ = (uint8_t) (value | 0x80);
	*out = (uint8_t) value;
	return out + 1;
}

#endif
