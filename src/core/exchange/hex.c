#include "core/exchange/hex.h"

#include "core/interrupts.h"

/* One more than each digit's value. A test for letters would be mispredicted.
 */
static const uint8_t codes[256] = {
	['0'] = 1,	['1'] = 2,	['2'] = 3,	['3'] = 4,	['4'] = 5,	['5'] = 6,
	['6'] = 7,	['7'] = 8,	['8'] = 9,	['9'] = 10, ['a'] = 11, ['b'] = 12,
	['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16, ['A'] = 11, ['B'] = 12,
	['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16};

size_t
hex_to_bytes(const char *text, size_t length, uint8_t *bytes)
{
	size_t size = 0;

	for (; size < length / 2; size++)
	{
		uint32_t upper = codes[(uint8_t) text[2 * size]];
		uint32_t lower = codes[(uint8_t) text[2 * size + 1]];

		if (upper == 0 || lower == 0)
			break;
		bytes[size] = (uint8_t) ((upper - 1) << 4 | (lower - 1));
		if (size % BYTES_BETWEEN_CHECKS == 0)
			host_check_interrupts();
	}
	return size;
}
