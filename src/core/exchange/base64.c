#include "core/exchange/base64.h"

#include <stdbool.h>
#include <string.h>

#include "core/host.h"

enum
{
	ALPHABET_SIZE = 64,
	CODE_SPACE = ALPHABET_SIZE,
	CODE_OTHER,
	GROUPS_PER_INTERRUPT_CHECK = 1 << 16
};

static const char alphabet[] =
	"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static inline void
encode_group(const uint8_t *bytes, char *text)
{
	uint32_t bits =
		(uint32_t) bytes[0] << 16 | (uint32_t) bytes[1] << 8 | bytes[2];

	text[0] = alphabet[bits >> 18];
	text[1] = alphabet[bits >> 12 & 63];
	text[2] = alphabet[bits >> 6 & 63];
	text[3] = alphabet[bits & 63];
}

void
base64_encode(const uint8_t *bytes, size_t size, char *text)
{
	size_t groups = size / 3;
	size_t rest = size % 3;

	for (size_t i = 0; i < groups; i++)
	{
		if (i % GROUPS_PER_INTERRUPT_CHECK == 0)
			host_check_interrupts();
		encode_group(bytes + 3 * i, text + 4 * i);
	}
	if (rest > 0)
	{
		uint8_t last[3] = {0};

		memcpy(last, bytes + 3 * groups, rest);
		encode_group(last, text + 4 * groups);
		memset(text + 4 * groups + rest + 1, '=', 3 - rest);
	}
}

static void
fill_codes(uint8_t codes[256])
{
	memset(codes, CODE_OTHER, 256);
	for (int i = 0; i < ALPHABET_SIZE; i++)
		codes[(uint8_t) alphabet[i]] = (uint8_t) i;
	for (const char *space = " \t\n\v\f\r"; *space != '\0'; space++)
		codes[(uint8_t) *space] = CODE_SPACE;
}

size_t
base64_decode(const char *text, size_t length, uint8_t *bytes, size_t *size)
{
	uint8_t codes[256];
	uint32_t bits = 0;
	uint32_t bit_count = 0;
	size_t written = 0;
	size_t at = 0;

	fill_codes(codes);
	for (; at < length; at++)
	{
		uint32_t code = codes[(uint8_t) text[at]];

		if (at / 4 % GROUPS_PER_INTERRUPT_CHECK == 0)
			host_check_interrupts();
		if (code == CODE_OTHER)
			break;
		if (code == CODE_SPACE)
			continue;
		bits = (bits & 63) << 6 | code;
		bit_count += 6;
		if (bit_count >= 8)
		{
			bit_count -= 8;
			bytes[written++] = (uint8_t) (bits >> bit_count);
		}
	}

	/* Each "=" stands for two bits that are left over. */
	for (; at < length && text[at] == '=' && bit_count > 0; at++)
		bit_count -= 2;
	*size = written;
	return at;
}
