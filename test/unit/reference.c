/* The expected answers, worked out with none of the core's code. */
#include "unit.h"

static uint32_t *
room_for(size_t count)
{
	return reallocate(NULL, count + 1, sizeof(uint32_t));
}

List
list_copy(const uint32_t *members, uint32_t count)
{
	return (List){memcpy(room_for(count), members, count * sizeof *members),
				  count};
}

List
list_combine(CombineOp op, List a, List b)
{
	uint32_t *members = room_for((size_t) a.count + b.count);
	uint32_t count = 0;

	for (uint32_t i = 0, j = 0; i < a.count || j < b.count;)
	{
		bool in_a =
			j == b.count || (i < a.count && a.members[i] <= b.members[j]);
		bool in_b =
			i == a.count || (j < b.count && b.members[j] <= a.members[i]);

		if (op == COMBINE_AND	? in_a && in_b
			: op == COMBINE_XOR ? in_a != in_b
								: op == COMBINE_OR || !in_b)
			members[count++] = in_a ? a.members[i] : b.members[j];
		i += in_a;
		j += in_b;
	}
	return (List){members, count};
}

List
list_shift(List list, int64_t distance)
{
	uint32_t *members = room_for(list.count);
	uint32_t count = 0;

	for (uint32_t i = 0; i < list.count; i++)
		if (distance >= -(int64_t) list.members[i] &&
			distance <= (int64_t) (UINT32_MAX - list.members[i]))
			members[count++] = (uint32_t) (list.members[i] + distance);
	return (List){members, count};
}

uint32_t
list_count_below(List list, uint64_t bound)
{
	uint32_t low = 0;
	uint32_t high = list.count;

	while (low < high)
	{
		uint32_t middle = low + (high - low) / 2;

		if (list.members[middle] < bound)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int
list_compare(List a, List b)
{
	for (uint32_t i = 0; i < a.count && i < b.count; i++)
		if (a.members[i] != b.members[i])
			return a.members[i] < b.members[i] ? -1 : 1;
	return (a.count > b.count) - (a.count < b.count);
}

static bool
starts_run(List chunk, uint32_t i)
{
	return i == 0 || chunk.members[i] != chunk.members[i - 1] + 1;
}

static bool
starts_part(List chunk, uint32_t i, uint32_t span)
{
	return i == 0 || chunk.members[i] / span != chunk.members[i - 1] / span;
}

static uint32_t
length_bytes(uint32_t count)
{
	return (count + 256 + 63) / 64 * 8;
}

ChunkKind
reference_kind(List chunk)
{
	uint32_t n = chunk.count;
	uint32_t tree = 16;
	uint32_t runs = 0;

	for (uint32_t i = 0; i < n; i++)
	{
		tree += starts_part(chunk, i, 8) + starts_part(chunk, i, 64) +
				starts_part(chunk, i, 512);
		runs += 4 * starts_run(chunk, i);
	}

	uint32_t weight = tree * 3 / 2;

	if (n == 65536)
		return CHUNK_FULL;
	if (weight >= 8192)
		return runs < 8192 ? CHUNK_RUNS : CHUNK_BITMAP;
	if (n > 2048 || weight < 2 * n)
		return runs < weight ? CHUNK_RUNS : CHUNK_TREE;
	if (n > 64)
		return runs < n + length_bytes(n) ? CHUNK_RUNS : CHUNK_BYTE_BLOCKS;
	return runs < 2 * n ? CHUNK_RUNS : CHUNK_ARRAY;
}

static uint8_t *
put_number(uint8_t *at, uint32_t number, uint32_t width)
{
	for (uint32_t i = 0; i < width; i++)
		*at++ = (uint8_t) (number >> 8 * i);
	return at;
}

static void
put_bit(uint8_t *bits, uint32_t position)
{
	bits[position / 8] |= (uint8_t) (1 << position % 8);
}

static uint8_t *
encode_tree(List chunk, uint8_t *at)
{
	for (uint32_t unit = 1; unit < 512; unit *= 8)
	{
		for (uint32_t i = 0; i < chunk.count; i++)
		{
			at += starts_part(chunk, i, 8 * unit);
			put_bit(at - 1, chunk.members[i] / unit % 8);
		}
	}
	for (uint32_t i = 0; i < chunk.count; i++)
		put_bit(at, chunk.members[i] % 65536 / 512);
	return at + 16;
}

/* Writes to zeroed memory, and returns the end. */
static uint8_t *
encode_chunk(List chunk, ChunkKind kind, uint8_t *at)
{
	uint8_t *start = at;

	if (kind == CHUNK_TREE)
		return encode_tree(chunk, at);
	for (uint32_t i = 0; i < chunk.count; i++)
	{
		uint32_t value = chunk.members[i] % 65536;

		if (kind == CHUNK_ARRAY || (kind == CHUNK_RUNS && starts_run(chunk, i)))
			at = put_number(at, value, 2);
		if (kind == CHUNK_RUNS &&
			(i + 1 == chunk.count || starts_run(chunk, i + 1)))
			at = put_number(at, value, 2);
		if (kind == CHUNK_BITMAP)
			put_bit(start, value);
		if (kind == CHUNK_BYTE_BLOCKS)
		{
			at = put_number(at, value, 1);
			put_bit(start + chunk.count, value / 256 + i);
		}
	}
	if (kind == CHUNK_BYTE_BLOCKS)
		return at + length_bytes(chunk.count);
	return kind == CHUNK_BITMAP ? at + 8192 : at;
}

typedef struct Listed
{
	uint32_t key;
	uint32_t members_before;
	uint32_t bytes_before;
	uint32_t rank_field;
	uint32_t end_field;
} Listed;

static uint32_t
widen_for(uint32_t width, uint32_t field)
{
	while (width < 4 && field >> 8 * width != 0)
		width++;
	return width;
}

static uint8_t *
encode_directory(const Listed *listed, uint32_t count, uint32_t members,
				 uint8_t *at)
{
	uint32_t rank_width = 1;
	uint32_t end_width = 1;

	for (uint32_t i = 0; i < count; i++)
	{
		rank_width = widen_for(rank_width, listed[i].rank_field);
		end_width = widen_for(end_width, listed[i].end_field);
	}
	at = put_number(at, rank_width + 16 * end_width, 1);
	at = put_number(put_number(at, count - 1, 2), members - 1, 4);
	for (uint32_t i = 256; i < count; i += 256)
		at = put_number(at, listed[i].key, 2);
	for (uint32_t i = 256; i < count; i += 256)
		at = put_number(at, listed[i].members_before, 4);
	for (uint32_t i = 256; i < count; i += 256)
		at = put_number(at, listed[i].bytes_before, 4);
	for (uint32_t i = 0; i < count; i++)
		at = put_number(at, listed[i].key, 2);
	for (uint32_t i = 0; i < count; i++)
		at = put_number(put_number(at, listed[i].rank_field, rank_width),
						listed[i].end_field, end_width);
	return at;
}

uint8_t *
reference_encode(List list, uint32_t *size)
{
	static const uint32_t codes[CHUNK_KIND_COUNT] = {[CHUNK_TREE] = 1,
													 [CHUNK_RUNS] = 2,
													 [CHUNK_BITMAP] = 3,
													 [CHUNK_FULL] = 3};
	Listed *listed =
		reallocate(NULL, min_u32(list.count, 65536) + 1, sizeof *listed);
	uint8_t *payloads = allocate((size_t) list.count + 1, 4);
	uint32_t count = 0;
	uint32_t bytes = 0;

	for (uint32_t from = 0, to; from < list.count; from = to, count++)
	{
		uint32_t key = list.members[from] / 65536;

		to = list_count_below(list, (key + 1ULL) * 65536);

		List chunk = {list.members + from, to - from};
		ChunkKind kind = reference_kind(chunk);
		const Listed *group = &listed[count / 256 * 256];

		listed[count] = (Listed){key, from, bytes, 0, 0};
		bytes =
			(uint32_t) (encode_chunk(chunk, kind, payloads + bytes) - payloads);
		listed[count].rank_field = to - group->members_before - 1;
		listed[count].end_field =
			4 * (bytes - group->bytes_before) + codes[kind];
	}

	uint8_t *set = reallocate(NULL, 8 + (size_t) 9 * count + bytes, 1);
	uint8_t *at = put_number(set, 1, 1);

	if (count > 0)
		at = encode_directory(listed, count, list.count, at);
	memcpy(at, payloads, bytes);
	*size = (uint32_t) (at - set) + bytes;
	free(payloads);
	free(listed);
	return set;
}
