/* Writing a set as text. */
#include "core/exchange/text.h"

#include "core/exchange/base64.h"
#include "core/search/listing.h"
#include "core/format/directory.h"
#include "core/interrupts.h"

enum
{
	/* A member is printed as its leading digits and then its last four. */
	TAIL_DIGITS = 4,
	TAIL_VALUES = 10000,

	/* Holds the six leading digits of the largest member. */
	HEAD_BYTES = 8
};

static const char digit_pairs[] = "00010203040506070809"
								  "10111213141516171819"
								  "20212223242526272829"
								  "30313233343536373839"
								  "40414243444546474849"
								  "50515253545556575859"
								  "60616263646566676869"
								  "70717273747576777879"
								  "80818283848586878889"
								  "90919293949596979899";

static uint32_t
count_digits(uint32_t value)
{
	uint32_t digits = 1;

	for (uint64_t limit = 10; value >= limit; limit *= 10)
		digits++;
	return digits;
}

static uint32_t
print_number(uint32_t value, char *out)
{
	uint32_t digits = count_digits(value);

	for (uint32_t i = digits; i-- > 0; value /= 10)
		out[i] = (char) ('0' + value % 10);
	return digits;
}

/*
 * Prints each member and a comma. Neighbours mostly share their leading
 * digits, so those are worked out once. May write HEAD_BYTES too far.
 */
static char *
print_members(const uint32_t *members, uint32_t count, char *out)
{
	char head[HEAD_BYTES] = {0};
	uint32_t head_length = 0;
	uint32_t base = 0;
	uint32_t i = 0;

	for (; i < count && members[i] < TAIL_VALUES; i++)
	{
		out += print_number(members[i], out);
		*out++ = ',';
	}
	for (; i < count; i++)
	{
		if (members[i] - base >= TAIL_VALUES)
		{
			base = members[i] - members[i] % TAIL_VALUES;
			head_length = print_number(base / TAIL_VALUES, head);
		}

		size_t tail = members[i] - base;

		memcpy(out, head, HEAD_BYTES);
		out += head_length;
		memcpy(out, digit_pairs + tail / 100 * 2, 2);
		memcpy(out + 2, digit_pairs + tail % 100 * 2, 2);
		out[TAIL_DIGITS] = ',';
		out += TAIL_DIGITS + 1;
	}
	return out;
}

char *
set_print_list(const SetView *set)
{
	uint32_t largest = 0;

	set_prev_leq(set, UINT32_MAX, &largest);

	char *text =
		host_alloc((size_t) set->cardinality * (count_digits(largest) + 1) +
				   sizeof "{}" + HEAD_BYTES);
	uint32_t *members = set_alloc_chunk_members(set);
	char *out = text;

	*out++ = '{';
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		host_check_interrupts();
		out = print_members(members, set_decode_chunk(set, i, members), out);
	}
	if (set->cardinality > 0)
		out--;
	memcpy(out, "}", sizeof "}");
	host_free(members);
	return text;
}

enum
{
	/* Whole groups of base64, so that no padding comes between pieces. */
	PACKED_PIECE_BYTES = SET_FETCH_BYTES / 3 * 3
};

char *
set_print_packed(const SetView *set)
{
	size_t prefix_length = strlen(SET_PACKED_PREFIX);
	size_t length = prefix_length + base64_length(set->size);
	char *text = host_alloc(length + 1);

	memcpy(text, SET_PACKED_PREFIX, sizeof SET_PACKED_PREFIX);
	for (uint32_t at = 0; at < set->size; at += PACKED_PIECE_BYTES)
	{
		uint32_t piece = min_u32(set->size - at, PACKED_PIECE_BYTES);

		base64_encode(fetch_bytes(set, at, piece), piece,
					  text + prefix_length + base64_length(at));
		check_interrupts_at(at / PACKED_PIECE_BYTES);
	}
	text[length] = '\0';
	return text;
}
