#include "core/format/directory.h"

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
	uint32_t count = load_le16(bytes + HEADER_LAST_CHUNK) + 1U;

	set->cardinality = (uint64_t) load_le32(bytes + HEADER_LAST_RANK) + 1;
	set->chunk_count = count;
	set->rank_bits = (uint8_t) (8 * rank_bytes);
	set->entry_bytes = (uint8_t) (rank_bytes + bytes[HEADER_WIDTHS] / 16);
	set->entry_shift = (uint8_t) (64 - 8 * set->entry_bytes);
	set->rank_mask = (uint32_t) (((uint64_t) 1 << 8 * (rank_bytes % 4)) - 1);
	set->recorded_groups = (uint8_t) recorded_groups(count);
	set->keys_offset = HEADER_BYTES + GROUP_BYTES * recorded_groups(count);
	set->entries_offset = set->keys_offset + KEY_BYTES * count;
	set->payloads_offset = directory_bytes(count, set->entry_bytes);
	load_bytes(set, HEADER_BYTES, set->keys_offset - HEADER_BYTES);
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
set_load_all(const SetView *set)
{
	load_bytes(set, 0, set->size);
}

void
load_span(const SetView *set, ChunkSpan span)
{
	if (set->loader == NULL || span.from == span.to)
		return;
	load_keys(set, span);
	load_entries(set, span);

	Chunk first = place_at(set, span.from).chunk;
	Chunk last = place_at(set, span.to - 1).chunk;

	load_bytes(set, payload_offset(set, &first),
			   (uint32_t) (last.payload - first.payload) + last.size);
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
