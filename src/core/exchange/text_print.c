#include "core/exchange/text_print.h"

#include "core/exchange/base64.h"
#include "core/format/directory.h"
#include "core/interrupts.h"

const char digit_pairs[] = "00010203040506070809"
						   "10111213141516171819"
						   "20212223242526272829"
						   "30313233343536373839"
						   "40414243444546474849"
						   "50515253545556575859"
						   "60616263646566676869"
						   "70717273747576777879"
						   "80818283848586878889"
						   "90919293949596979899";

enum
{
	/* Whole groups of base64, so that no padding comes between pieces. */
	PACKED_PIECE_BYTES = SET_FETCH_BYTES / 3 * 3
};

char *
text_print_packed(const char *prefix, const SetView *set)
{
	uint32_t size = set->size;
	size_t prefix_length = strlen(prefix);
	size_t length = prefix_length + base64_length(size);
	char *text = host_alloc(length + 1);

	memcpy(text, prefix, prefix_length + 1);
	for (uint32_t at = 0; at < size; at += PACKED_PIECE_BYTES)
	{
		uint32_t piece = min_u32(size - at, PACKED_PIECE_BYTES);

		base64_encode(fetch_bytes(set, at, piece), piece,
					  text + prefix_length + base64_length(at));
		check_interrupts_at(at / PACKED_PIECE_BYTES);
	}
	text[length] = '\0';
	return text;
}
