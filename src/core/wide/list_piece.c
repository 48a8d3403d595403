#include "core/wide/list_piece.h"

enum
{
	LIST_HEADER_BYTES = 2,
	HAS_LENGTHS = 0x80,
	HAS_EXCEPTIONS = 0x80
};

/*
 * Its width; with exceptions, their count and the width of their upper bits.
 * Then the lower bits of all numbers, the exceptions' indexes and upper bits.
 */
typedef struct Column
{
	uint32_t count;
	uint32_t width;
	uint32_t exceptions;
	uint32_t upper_width;
} Column;

static uint32_t
packed_bytes(uint32_t count, uint32_t width)
{
	return (count * width + 7) / 8;
}

static uint32_t
column_header_bytes(Column column)
{
	return column.exceptions > 0 ? 3 : 1;
}

static uint32_t
column_bytes(Column column)
{
	return column_header_bytes(column) +
		   packed_bytes(column.count, column.width) + column.exceptions +
		   packed_bytes(column.exceptions, column.upper_width);
}

/* The width that takes the fewest bytes, and of several such the widest. */
static Column
plan_column(const uint64_t *numbers, uint32_t count)
{
	uint16_t with_length[65] = {0};
	uint64_t all = 0;

	for (uint32_t i = 0; i < count; i++)
	{
		all |= numbers[i];
		with_length[bit_length(numbers[i])]++;
	}

	Column best = {.count = count, .width = bit_length(all)};
	uint32_t best_bytes = column_bytes(best);

	for (Column next = best; next.width > 0 && next.exceptions < count;)
	{
		next.exceptions += with_length[next.width--];
		next.upper_width++;
		if (column_bytes(next) < best_bytes)
		{
			best = next;
			best_bytes = column_bytes(next);
		}
	}
	return best;
}

typedef struct BitWriter
{
	uint8_t *out;
	uint64_t waiting;
	uint32_t waiting_bits;
} BitWriter;

/* Up to 56 of a number's lowest bits. */
ALWAYS_INLINE void
put_bits(BitWriter *bits, uint64_t number, uint32_t width)
{
	bits->waiting |= (number & (((uint64_t) 1 << width) - 1))
					 << bits->waiting_bits;
	bits->waiting_bits += width;
	store_le64(bits->out, bits->waiting);
	bits->out += bits->waiting_bits / 8;
	bits->waiting >>= bits->waiting_bits / 8 * 8;
	bits->waiting_bits %= 8;
}

static uint8_t *
pack(const uint64_t *numbers, uint32_t count, uint32_t width, uint8_t *out)
{
	BitWriter bits = {out, 0, 0};

	for (uint32_t i = 0; width <= 56 && i < count; i++)
		put_bits(&bits, numbers[i], width);
	for (uint32_t i = 0; width > 56 && i < count; i++)
	{
		put_bits(&bits, numbers[i], 32);
		put_bits(&bits, numbers[i] >> 32, width - 32);
	}
	return out + packed_bytes(count, width);
}

/* Overwrites the numbers. */
static uint8_t *
write_column(uint64_t *numbers, uint32_t count, uint8_t *out)
{
	Column column = plan_column(numbers, count);

	out[0] =
		(uint8_t) (column.width | (column.exceptions > 0 ? HAS_EXCEPTIONS : 0));
	out[1] = (uint8_t) column.exceptions;
	out[2] = (uint8_t) column.upper_width;
	out = pack(numbers, count, column.width, out + column_header_bytes(column));
	if (column.exceptions == 0)
		return out;

	uint32_t found = 0;

	for (uint32_t i = 0; i < count; i++)
	{
		uint64_t upper = numbers[i] >> column.width;

		out[found] = (uint8_t) i;
		numbers[found] = upper;
		found += upper != 0;
	}
	return pack(numbers, found, column.upper_width, out + found);
}

uint32_t
list_encode(RunList runs, uint8_t *out)
{
	uint64_t numbers[LIST_MAX_RUNS];
	uint32_t gap_count = (uint32_t) runs.count - 1;
	uint8_t *end = out + LIST_HEADER_BYTES;
	uint64_t all = 0;

	out[0] = (uint8_t) gap_count;
	out[1] = 0;
	for (uint32_t i = 0; i < gap_count; i++)
		all |= numbers[i] = distance_between(runs.lasts[i], runs.firsts[i + 1]);
	if (gap_count > 0)
	{
		uint32_t shift = (uint32_t) __builtin_ctzll(all);

		for (uint32_t i = 0; i < gap_count; i++)
			numbers[i] = (numbers[i] >> shift) - 1;
		out[1] = (uint8_t) shift;
		end = write_column(numbers, gap_count, end);
	}
	if (memcmp(runs.firsts, runs.lasts, runs.count * sizeof(int64_t)) != 0)
	{
		for (uint32_t i = 0; i <= gap_count; i++)
			numbers[i] = distance_between(runs.firsts[i], runs.lasts[i]);
		out[1] |= HAS_LENGTHS;
		end = write_column(numbers, gap_count + 1, end);
	}
	return (uint32_t) (end - out);
}

static Column
column_at(const uint8_t *bytes, uint32_t count)
{
	if (bytes[0] < HAS_EXCEPTIONS)
		return (Column){.count = count, .width = bytes[0]};
	return (Column){count, bytes[0] - HAS_EXCEPTIONS, bytes[1], bytes[2]};
}

static const uint8_t *
read_column(const uint8_t *bytes, uint32_t count, uint64_t *numbers)
{
	Column column = column_at(bytes, count);
	const uint8_t *lower = bytes + column_header_bytes(column);
	const uint8_t *indexes = lower + packed_bytes(count, column.width);
	uint64_t upper[LIST_MAX_RUNS + SPARSE_SLACK_BYTES / 8];

	kernel->sparse_unpack(lower, count, column.width, numbers);
	kernel->sparse_unpack(indexes + column.exceptions, column.exceptions,
						  column.upper_width, upper);
	for (uint32_t i = 0; i < column.exceptions; i++)
		numbers[indexes[i]] |= upper[i] << column.width;
	return bytes + column_bytes(column);
}

RunList
list_decode(const uint8_t *bytes, uint32_t size, int64_t first, ListRoom *room)
{
	/* The kernels read past the numbers, which may end the set. */
	uint8_t padded[LIST_ROOM_BYTES];
	const uint8_t *next = padded + LIST_HEADER_BYTES;
	uint64_t *gaps = (uint64_t *) room->firsts + 1;
	uint64_t *lengths = (uint64_t *) room->lasts;
	uint32_t gap_count = bytes[0];
	uint32_t shift = bytes[1] % 64;

	size = min_u32(size, LIST_MAX_BYTES);
	memcpy(padded, bytes, size);
	memset(padded + size, 0, SPARSE_SLACK_BYTES);
	room->firsts[0] = first;
	if (gap_count > 0)
		next = read_column(next, gap_count, gaps);
	if (bytes[1] < HAS_LENGTHS)
	{
		kernel->sparse_sum(gaps, gap_count, shift, (uint64_t) first);
		return (RunList){room->firsts, room->firsts, gap_count + 1};
	}
	read_column(next, gap_count + 1, lengths);

	uint64_t last = lengths[0] += (uint64_t) first;

	for (uint32_t i = 0; i < gap_count; i++)
	{
		gaps[i] = last += (gaps[i] + 1) << shift;
		lengths[i + 1] = last += lengths[i + 1];
	}
	return (RunList){room->firsts, room->lasts, gap_count + 1};
}

/* Steps over a column, unless it could lead a reader astray. */
static bool
pass_column(const uint8_t *bytes, uint32_t size, uint32_t count, uint32_t *at)
{
	if (*at == size || (bytes[*at] >= HAS_EXCEPTIONS && size - *at < 3))
		return false;

	Column column = column_at(bytes + *at, count);
	const uint8_t *indexes = bytes + *at + column_header_bytes(column);

	if (column.width + max_u32(column.upper_width, column.exceptions > 0) >
			64 ||
		column_bytes(column) > size - *at)
		return false;
	indexes += packed_bytes(count, column.width);
	for (uint32_t i = 0; i < column.exceptions; i++)
		if (indexes[i] >= count)
			return false;
	*at += column_bytes(column);
	return true;
}

bool
list_is_readable(const uint8_t *bytes, uint32_t size)
{
	uint32_t at = LIST_HEADER_BYTES;

	return size >= LIST_HEADER_BYTES && size <= LIST_MAX_BYTES &&
		   (bytes[0] == 0 || pass_column(bytes, size, bytes[0], &at)) &&
		   (bytes[1] < HAS_LENGTHS ||
			pass_column(bytes, size, bytes[0] + 1U, &at)) &&
		   at == size;
}
