/*
 * Reading a set's directory (format.h). The find_ and load_ functions ask a
 * partly loaded set for what they read; before the others, the caller must.
 * In such a set a chunk's payload is only a position until load_payload.
 */
#ifndef SLICING_CORE_FORMAT_DIRECTORY_H
#define SLICING_CORE_FORMAT_DIRECTORY_H

#include "core/format/format.h"

/* Where a chunk's members and payload lie in the set. */
typedef struct ChunkPlace
{
	Chunk chunk;
	uint32_t members_before;
} ChunkPlace;

/* The chunks from..to-1. */
typedef struct ChunkSpan
{
	uint32_t from;
	uint32_t to;
} ChunkSpan;

ALWAYS_INLINE void
load_bytes(const SetView *set, uint32_t offset, uint32_t length)
{
	if (__builtin_expect(set->loader != NULL, 0) && length > 0)
		set->loader->load(set->loader, offset, length);
}

ALWAYS_INLINE const uint8_t *
keys_from(const SetView *set, uint32_t index)
{
	return set->bytes + set->keys_offset + (size_t) KEY_BYTES * index;
}

ALWAYS_INLINE uint32_t
key_at(const SetView *set, uint32_t index)
{
	return load_le16(keys_from(set, index));
}

ALWAYS_INLINE void
load_keys(const SetView *set, ChunkSpan span)
{
	load_bytes(set, set->keys_offset + KEY_BYTES * span.from,
			   KEY_BYTES * (span.to - span.from));
}

/* A chunk starts where the one before it ends, so that entry comes too. */
ALWAYS_INLINE void
load_entries(const SetView *set, ChunkSpan span)
{
	uint32_t from = span.from - (span.from > 0);

	load_bytes(set, set->entries_offset + set->entry_bytes * from,
			   set->entry_bytes * (span.to - from));
}

/*
 * The entry that ends where the index-th begins. Entries are never at the very
 * front, so eight bytes can be loaded from behind whatever their width.
 */
ALWAYS_INLINE uint64_t
entry_before(const SetView *set, uint32_t index)
{
	return load_le64(set->bytes + set->entries_offset +
					 (size_t) set->entry_bytes * index - 8) >>
		   set->entry_shift;
}

ALWAYS_INLINE uint32_t
entry_last_rank(const SetView *set, uint64_t entry)
{
	return (uint32_t) entry & set->rank_mask;
}

ALWAYS_INLINE uint32_t
entry_end_and_kind(const SetView *set, uint64_t entry)
{
	return (uint32_t) (entry >> set->rank_bits);
}

/* The second field of entry_before, with one shift. */
ALWAYS_INLINE uint32_t
end_and_kind_before(const SetView *set, uint32_t index)
{
	return load_le32(set->bytes + set->entries_offset +
					 (size_t) set->entry_bytes * index - 4) >>
		   (set->entry_shift + set->rank_bits - 32);
}

/* Reads a group's total from a column that has no row for the first group. */
ALWAYS_INLINE uint32_t
group_total(const SetView *set, uint32_t columns_from_end, uint32_t group)
{
	if (set->recorded_groups == 0)
		return 0;

	const uint8_t *column =
		set->bytes + set->keys_offset -
		(size_t) 4 * columns_from_end * set->recorded_groups;

	return load_le32(column + (size_t) 4 * group - 4) &
		   (0 - (uint32_t) (group != 0));
}

ALWAYS_INLINE uint32_t
members_before_group(const SetView *set, uint32_t group)
{
	return group_total(set, 2, group);
}

ALWAYS_INLINE uint32_t
bytes_before_group(const SetView *set, uint32_t group)
{
	return group_total(set, 1, group);
}

ALWAYS_INLINE ChunkPlace
place_at(const SetView *set, uint32_t index)
{
	uint32_t group = index / GROUP_CHUNKS;
	uint32_t follows = 0 - (uint32_t) (index % GROUP_CHUNKS != 0);
	uint64_t previous = entry_before(set, index);
	uint64_t entry = entry_before(set, index + 1);
	uint32_t rank = (entry_last_rank(set, previous) + 1) & follows;
	uint32_t start = entry_end_and_kind(set, previous) >> KIND_BITS & follows;
	uint32_t end_and_kind = entry_end_and_kind(set, entry);
	uint32_t size = (end_and_kind >> KIND_BITS) - start;
	uint32_t cardinality = entry_last_rank(set, entry) + 1 - rank;

	return (ChunkPlace){
		.chunk = {.payload = set->bytes + set->payloads_offset +
							 bytes_before_group(set, group) + start,
				  .size = size,
				  .cardinality = cardinality,
				  .kind = actual_kind(end_and_kind % (1 << KIND_BITS), size,
									  cardinality)},
		.members_before = members_before_group(set, group) + rank};
}

/* Reads a group's chunks in order, with one entry for each and no totals. */
typedef struct GroupReader
{
	const uint8_t *payloads;
	uint32_t members;
	uint32_t bytes;
} GroupReader;

ALWAYS_INLINE GroupReader
group_reader(const SetView *set, uint32_t group)
{
	return (GroupReader){set->bytes + set->payloads_offset +
							 bytes_before_group(set, group),
						 0, 0};
}

ALWAYS_INLINE Chunk
read_next_chunk(GroupReader *reader, const SetView *set, uint32_t index)
{
	uint64_t entry = entry_before(set, index + 1);
	uint32_t end_and_kind = entry_end_and_kind(set, entry);
	Chunk chunk = {.payload = reader->payloads + reader->bytes,
				   .size = (end_and_kind >> KIND_BITS) - reader->bytes,
				   .cardinality =
					   entry_last_rank(set, entry) + 1 - reader->members};

	chunk.kind = actual_kind(end_and_kind % (1 << KIND_BITS), chunk.size,
							 chunk.cardinality);
	reader->members += chunk.cardinality;
	reader->bytes += chunk.size;
	return chunk;
}

ALWAYS_INLINE uint32_t
payload_offset(const SetView *set, const Chunk *chunk)
{
	return (uint32_t) (chunk->payload - set->bytes);
}

/* Loads a chunk's entry, but not its payload. */
ALWAYS_INLINE ChunkPlace
load_place(const SetView *set, uint32_t index)
{
	load_entries(set, (ChunkSpan){index, index + 1});
	return place_at(set, index);
}

/* Up to SET_FETCH_BYTES, which are valid until the next fetch from the set. */
ALWAYS_INLINE const uint8_t *
fetch_bytes(const SetView *set, uint32_t offset, uint32_t length)
{
	if (__builtin_expect(set->loader != NULL, 0) && length > 0)
		return set->loader->fetch(set->loader, offset, length);
	return set->bytes + offset;
}

/* Once for each chunk from place_at. It ends the set's previous payload. */
ALWAYS_INLINE void
load_payload(const SetView *set, Chunk *chunk)
{
	if (__builtin_expect(set->loader != NULL, 0))
		chunk->payload =
			fetch_bytes(set, payload_offset(set, chunk), chunk->size);
}

ALWAYS_INLINE Chunk
load_chunk(const SetView *set, uint32_t index)
{
	Chunk chunk = load_place(set, index).chunk;

	load_payload(set, &chunk);
	return chunk;
}

ALWAYS_INLINE uint32_t
load_key(const SetView *set, uint32_t index)
{
	load_keys(set, (ChunkSpan){index, index + 1});
	return key_at(set, index);
}

ALWAYS_INLINE ChunkSpan
group_span(const SetView *set, uint32_t group)
{
	return (ChunkSpan){group * GROUP_CHUNKS,
					   min_u32((group + 1) * GROUP_CHUNKS, set->chunk_count)};
}

/* Loads the keys and entries of some chunks. */
ALWAYS_INLINE void
load_span(const SetView *set, ChunkSpan span)
{
	load_keys(set, span);
	load_entries(set, span);
}

ALWAYS_INLINE void
load_directory(const SetView *set)
{
	load_bytes(set, 0, set->payloads_offset);
}

void copy_bytes(const SetView *set, uint32_t offset, uint32_t length,
				uint8_t *to);

uint32_t find_key_in_partial_set(const SetView *set, uint32_t key);

/* A binary search with no branch on the keys, of which there must be some. */
ALWAYS_INLINE uint32_t
count_keys_below(const uint8_t *keys, uint32_t count, uint32_t key)
{
	size_t skipped = 0;

	for (; count > 1; count -= count / 2)
		skipped = value_at(keys, skipped + count / 2) < key
					  ? skipped + count / 2
					  : skipped;
	return (uint32_t) skipped + (value_at(keys, skipped) < key);
}

/*
 * The first chunk whose key is at least this one, or else the chunk count.
 * Its key is loaded. The set must not be empty.
 */
ALWAYS_INLINE uint32_t
find_key(const SetView *set, uint32_t key)
{
	if (__builtin_expect(set->loader != NULL, 0))
		return find_key_in_partial_set(set, key);
	if (set->key_choices == 0)
		return count_keys_below(keys_from(set, 0), set->chunk_count, key);

	/* A key's index is its distance from the first, less the keys that lack. */
	uint32_t missing = set->key_choices - 1U;
	uint32_t latest = min_u32(max_u32(key, set->first_key) - set->first_key,
							  set->chunk_count);

	if (missing == 0)
		return latest;

	uint32_t earliest = max_u32(latest, missing) - missing;

	return earliest + count_keys_below(keys_from(set, earliest), missing, key);
}

/* Whether the chunk that find_key gave is the one asked for. */
ALWAYS_INLINE bool
has_key_at(const SetView *set, uint32_t index, uint32_t key)
{
	return index < set->chunk_count && key_at(set, index) == key;
}

/* The chunks whose keys are within first..last. */
ChunkSpan find_key_range(const SetView *set, uint32_t first, uint32_t last);

#endif
