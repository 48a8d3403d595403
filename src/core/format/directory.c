#include "core/format/directory.h"

#include "core/interrupts.h"

static uint32_t
entry_bytes_of(const uint8_t *header)
{
	return header[HEADER_WIDTHS] % 16U + header[HEADER_WIDTHS] / 16U;
}

static uint32_t
chunk_count_of(const uint8_t *header)
{
	return load_le16(header + HEADER_LAST_CHUNK) + 1U;
}

uint32_t
set_directory_size(const uint8_t *header, uint32_t size)
{
	if (size < HEADER_BYTES)
		return size;
	return directory_bytes(chunk_count_of(header), entry_bytes_of(header));
}

/* Ids that are spread over a table leave out few chunks, or none. */
static void
note_missing_keys(SetView *set)
{
	uint32_t first = key_at(set, 0);
	uint32_t missing =
		key_at(set, set->chunk_count - 1) - first + 1 - set->chunk_count;

	set->first_key = (uint16_t) first;
	if (missing <= set->chunk_count / 4)
		set->key_choices = (uint16_t) (missing + 1);
}

bool
set_open(SetView *set, const uint8_t *bytes, uint32_t size, SetLoader *loader)
{
	*set = (SetView){.bytes = bytes, .loader = loader, .size = size};
	load_bytes(set, 0, min_u32(size, HEADER_BYTES));
	if (size == 0 || bytes[0] != SET_FORMAT_VERSION)
		return false;
	if (size < HEADER_BYTES)
	{
		set->keys_offset = set->entries_offset = set->payloads_offset = size;
		return true;
	}

	uint32_t rank_bytes = bytes[HEADER_WIDTHS] % 16;
	uint32_t count = chunk_count_of(bytes);

	set->cardinality = (uint64_t) load_le32(bytes + HEADER_LAST_RANK) + 1;
	set->chunk_count = count;
	set->rank_bits = (uint8_t) (8 * rank_bytes);
	set->entry_bytes = (uint8_t) entry_bytes_of(bytes);
	set->entry_shift = (uint8_t) (64 - 8 * set->entry_bytes);
	set->rank_mask = (uint32_t) (((uint64_t) 1 << 8 * (rank_bytes % 4)) - 1);
	set->recorded_groups = (uint8_t) recorded_groups(count);
	set->keys_offset = HEADER_BYTES + GROUP_BYTES * recorded_groups(count);
	set->entries_offset = set->keys_offset + KEY_BYTES * count;
	set->payloads_offset = directory_bytes(count, set->entry_bytes);
	load_bytes(set, HEADER_BYTES, set->keys_offset - HEADER_BYTES);
	if (loader == NULL && set->entries_offset <= size)
		note_missing_keys(set);
	return true;
}

SetView
set_view_of(SetBuffer buffer)
{
	SetView set;

	(void) set_open(&set, buffer.memory + SET_HEADROOM, buffer.size, NULL);
	return set;
}

void
copy_bytes(const SetView *set, uint32_t offset, uint32_t length, uint8_t *to)
{
	if (set->loader == NULL)
	{
		copy_interruptibly(to, set->bytes + offset, length);
		return;
	}
	for (uint32_t done = 0; done < length; done += SET_FETCH_BYTES)
	{
		uint32_t piece = min_u32(length - done, SET_FETCH_BYTES);

		memcpy(to + done, fetch_bytes(set, offset + done, piece), piece);
		check_interrupts_at(done / SET_FETCH_BYTES);
	}
}

/* The groups' keys, which came with the header, say which keys to load. */
uint32_t
find_key_in_partial_set(const SetView *set, uint32_t key)
{
	uint32_t groups = set->recorded_groups;
	ChunkSpan span = group_span(
		set, groups == 0
				 ? 0
				 : count_keys_below(set->bytes + HEADER_BYTES, groups, key));

	span.to = min_u32(span.to + 1, set->chunk_count);
	load_keys(set, span);
	return span.from + count_keys_below(keys_from(set, span.from),
										span.to - span.from, key);
}

ChunkSpan
find_key_range(const SetView *set, uint32_t first, uint32_t last)
{
	if (set->chunk_count == 0)
		return (ChunkSpan){0, 0};
	return (ChunkSpan){find_key(set, first), last == CHUNK_MAX_VALUE
												 ? set->chunk_count
												 : find_key(set, last + 1)};
}

uint32_t
set_chunk(const SetView *set, uint32_t chunk_index, Chunk *chunk)
{
	*chunk = load_chunk(set, chunk_index);
	return load_key(set, chunk_index);
}
