/*
 * Accepts exactly the bytes that the writer would produce for some set. Each
 * step checks what the next one needs in order to read safely.
 */
#include "core/chunk/convert.h"
#include "core/format/directory.h"
#include "core/interrupts.h"
#include "core/chunk/run_lists.h"

static bool
is_well_formed_array(const Chunk *array)
{
	return array->size % VALUE_BYTES == 0 &&
		   values_increase(array->payload, array->size / VALUE_BYTES);
}

static bool
is_well_formed_runs(const Chunk *runs)
{
	uint32_t earliest = 0;

	for (uint32_t i = 0; i < run_count(runs); i++)
	{
		uint32_t first = run_first(runs->payload, i);
		uint32_t last = run_last(runs->payload, i);

		if (first < earliest || last < first)
			return false;
		earliest = last + 2;
	}
	return runs->size % RUN_BYTES == 0;
}

/* Only the order of the values is left to check once they are unpacked. */
static bool
is_well_formed_blocks(const Chunk *blocks)
{
	uint8_t room[LIST_BUFFER_BYTES];
	uint32_t count = blocks->cardinality;

	if (count > LIST_MAX_VALUES || blocks->size != byte_blocks_size(count))
		return false;

	const uint8_t *lengths = blocks->payload + count;

	/* Every one must come before the zero that ends the last block. */
	if (kernel->count_bits(lengths, 8 * (blocks->size - count)) != count ||
		kernel->count_bits(lengths, count + BYTE_BLOCKS - 1) != count)
		return false;

	Chunk array = chunk_unpacked(blocks, room);

	return is_well_formed_array(&array);
}

static bool
is_well_formed_tree(const Chunk *tree)
{
	if (tree->size < ROOT_BYTES)
		return false;

	uint32_t start = tree->size - ROOT_BYTES;
	uint32_t length = ROOT_BYTES;

	if (memchr(tree->payload, 0, start) != NULL)
		return false;
	for (uint32_t level = 0; level < 3; level++)
	{
		length = kernel->count_bits(tree->payload + start, 8 * length);
		if (length == 0 || length > start)
			return false;
		start -= length;
	}
	return start == 0;
}

static const char *
check_chunk(const Chunk *chunk)
{
	uint8_t room[CHUNK_BUFFER_BYTES];

	if (chunk->kind == CHUNK_ARRAY && !is_well_formed_array(chunk))
		return "An array chunk is not a list of increasing values.";
	if (chunk->kind == CHUNK_BYTE_BLOCKS && !is_well_formed_blocks(chunk))
		return "A chunk of blocks is not a list of increasing values.";
	if (chunk->kind == CHUNK_RUNS && !is_well_formed_runs(chunk))
		return "A run chunk is not a list of increasing, separate runs.";
	if (chunk->kind == CHUNK_TREE && !is_well_formed_tree(chunk))
		return "The masks of a tree chunk do not match its contents.";
	if (chunk->kind == CHUNK_BITMAP && chunk->size != BITMAP_BYTES)
		return "A bitmap chunk has the wrong size.";

	Chunk settled = chunk_settle(chunk, room);

	if (settled.cardinality != chunk->cardinality)
		return "A chunk does not have as many members as the directory says.";
	if (settled.cardinality == 0 || settled.kind != chunk->kind)
		return "A chunk is not in the form that its members call for.";
	return NULL;
}

/* What the chunks checked so far add up to. */
typedef struct Totals
{
	uint64_t members;
	uint32_t bytes;
	uint32_t rank_bits;
	uint32_t end_bits;
} Totals;

static bool
is_group_recorded(const SetView *set, uint32_t index, const Totals *totals)
{
	uint32_t group = index / GROUP_CHUNKS;

	return value_at(set->bytes + HEADER_BYTES, group - 1) ==
			   key_at(set, index) &&
		   members_before_group(set, group) == totals->members &&
		   bytes_before_group(set, group) == totals->bytes;
}

static const char *
check_entry(const SetView *set, uint32_t index, Totals *totals)
{
	if (index > 0 && key_at(set, index) <= key_at(set, index - 1))
		return "The chunks are not in increasing order.";
	if (index > 0 && index % GROUP_CHUNKS == 0 &&
		!is_group_recorded(set, index, totals))
		return "A group of chunks does not match its record.";

	uint64_t entry = entry_before(set, index + 1);
	uint32_t end_and_kind = entry_end_and_kind(set, entry);
	uint32_t end = bytes_before_group(set, index / GROUP_CHUNKS) +
				   (end_and_kind >> KIND_BITS);

	if (end > set->size - set->payloads_offset)
		return "The data ends inside a chunk.";
	if (end - totals->bytes > BITMAP_BYTES ||
		(end == totals->bytes &&
		 end_and_kind % (1 << KIND_BITS) != CHUNK_BITMAP))
		return "A chunk has an impossible size.";

	Chunk chunk = place_at(set, index).chunk;

	totals->members += chunk.cardinality;
	totals->bytes = end;
	totals->rank_bits |= entry_last_rank(set, entry);
	totals->end_bits |= end_and_kind;
	return check_chunk(&chunk);
}

static bool
is_field_width(uint32_t bytes)
{
	return bytes >= 1 && bytes <= MAX_FIELD_BYTES;
}

static const char *
check_chunks(const SetView *set)
{
	uint32_t rank_bytes = set->bytes[HEADER_WIDTHS] % 16;
	uint32_t end_bytes = set->bytes[HEADER_WIDTHS] / 16;
	Totals totals = {0};

	if (!is_field_width(rank_bytes) || !is_field_width(end_bytes))
		return "The directory's field widths are out of range.";
	if (set->payloads_offset > set->size)
		return "The data ends inside the directory.";
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		const char *problem = check_entry(set, i, &totals);

		if (problem != NULL)
			return problem;
		check_interrupts_at(i);
	}
	if (totals.bytes != set->size - set->payloads_offset)
		return "There are bytes after the last chunk.";
	if (totals.members != set->cardinality)
		return "The chunks do not have as many members as the header says.";
	if (rank_bytes != field_bytes(totals.rank_bits) ||
		end_bytes != field_bytes(totals.end_bits))
		return "The directory's fields are wider than they need to be.";
	return NULL;
}

const char *
set_validate(const uint8_t *bytes, size_t size)
{
	SetView set;

	if (size == 0)
		return "There is no data.";
	if (size > SET_MAX_BYTES)
		return "The data is larger than any set.";
	if (!set_open(&set, bytes, (uint32_t) size, NULL))
		return "The format version is not one that this release can read.";
	if (size == EMPTY_SET_BYTES)
		return NULL;
	if (size < HEADER_BYTES)
		return "The data ends inside the header.";
	return check_chunks(&set);
}
