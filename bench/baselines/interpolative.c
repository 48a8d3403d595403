/*
 * Binary Interpolative coding (Moffat and Stuiver): the middle member, in the
 * fewest bits that its bounds allow, and then each half between the narrower
 * bounds. A run of consecutive members takes no bits.
 *
 * Bounds are kept as the least value of the first member, and the slack: how
 * many values between the bounds are not members.
 */
#include "block_codecs.h"

/* A minimal binary code gives this many of the values a bit less. */
static inline uint64_t
short_code_count(uint64_t values)
{
	return (UINT64_C(1) << bit_width(values)) - values;
}

static void
write_minimal(BitWriter *writer, uint64_t value, uint64_t values)
{
	uint32_t width = bit_width(values) - 1;
	uint64_t short_codes = short_code_count(values);

	if (value < short_codes)
		bits_append(writer, value, width);
	else
	{
		bits_append(writer, (value + short_codes) / 2, width);
		bits_append(writer, (value + short_codes) % 2, 1);
	}
}

static inline uint32_t
read_minimal(const uint64_t *words, uint64_t *position, uint64_t values)
{
	uint32_t width = bit_width(values) - 1;
	uint64_t short_codes = short_code_count(values);
	uint64_t bits = bits_get(words, *position, 33);
	uint64_t head = bits & ((UINT64_C(1) << width) - 1);
	uint64_t is_long = head >= short_codes;

	/* Arithmetic, because no predictor could learn this choice. */
	*position += width + is_long;
	return (uint32_t) (head +
					   ((head + (bits >> width & 1) - short_codes) & -is_long));
}

static void
encode_between(BitWriter *writer, const uint32_t *members, uint32_t count,
			   uint32_t least, uint32_t slack)
{
	if (count == 0 || slack == 0)
		return;

	uint32_t middle = count / 2;
	uint32_t slack_below = members[middle] - least - middle;

	write_minimal(writer, slack_below, (uint64_t) slack + 1);
	encode_between(writer, members, middle, least, slack_below);
	encode_between(writer, members + middle + 1, count - middle - 1,
				   members[middle] + 1, slack - slack_below);
}

/* Returns the position after the code. */
static uint64_t
decode_between(const uint64_t *words, uint64_t position, uint32_t count,
			   uint32_t least, uint32_t slack, uint32_t *out)
{
	/* Short runs fall through, since a code for one value has no bits. */
	while (count > 0 && (slack > 0 || count < 8))
	{
		uint32_t middle = count / 2;
		uint32_t slack_below =
			read_minimal(words, &position, (uint64_t) slack + 1);
		uint32_t member = least + middle + slack_below;

		if (middle == 1)
			out[0] = least +
					 read_minimal(words, &position, (uint64_t) slack_below + 1);
		else if (middle > 1)
			position = decode_between(words, position, middle, least,
									  slack_below, out);
		out[middle] = member;
		out += middle + 1;
		count -= middle + 1;
		least = member + 1;
		slack -= slack_below;
	}
	for (uint32_t i = 0; i < count; i++)
		out[i] = least + i;
	return position;
}

static uint32_t
slack_of(BlockBounds bounds)
{
	return bounds.last - bounds.least - (bounds.count - 1);
}

/* The skip list has the last member. */
static void
encode(BitWriter *writer, const uint32_t *members, BlockBounds bounds)
{
	encode_between(writer, members, bounds.count - 1, bounds.least,
				   slack_of(bounds));
}

static void
decode(const uint64_t *words, uint32_t offset, BlockBounds bounds,
	   uint32_t *out)
{
	decode_between(words, UINT64_C(8) * offset, bounds.count - 1, bounds.least,
				   slack_of(bounds), out);
	out[bounds.count - 1] = bounds.last;
}

const BlockCodec interpolative_codec = {encode, decode};
