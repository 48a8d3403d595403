/*
 * The stored form of a set, after Giulio Ermanno Pibiri, "On Slicing Sorted
 * Integer Sequences". docs/format.md specifies it in full.
 *
 * The universe is cut into chunks of 2^16 (kernels/chunk.h), and a directory
 * finds the nonempty ones by their key: the upper 16 bits of their members.
 * Everything is little-endian and unaligned.
 *
 *	header		version (1), field widths (1), chunks - 1 (2), members - 1 (4)
 *	groups		for every 256th chunk but the first: its key (2); then for each
 *				the members before it (4); then the payload bytes before it (4)
 *	keys		of every chunk (2)
 *	entries		for every chunk, counting from the start of its group: the
 *				members up to its end, less one (1 to 3); and four times the
 *				payload bytes up to its end, plus its kind (1 to 3)
 *	payloads
 *
 * The empty set is the version byte alone. A chunk costs 4 to 8 bytes of
 * directory and at most 8,192 of payload, so no set exceeds SET_MAX_BYTES.
 *
 * The bytes are a function of the members: the fields are as narrow as they
 * can be and one rule picks the form of each chunk (convert.c). validate.c
 * checks that, and equality and hashing rely on it.
 *
 * The paper lets each block of a chunk be an array or a bitmap. Here they are
 * all arrays (byte blocks) or all sliced bitmaps (a tree), so that no loop
 * branches per block. Array and run chunks and running totals are ours too.
 */
#ifndef SLICING_CORE_FORMAT_FORMAT_H
#define SLICING_CORE_FORMAT_FORMAT_H

#include "core/set.h"
#include "kernels/kernel.h"

enum
{
	EMPTY_SET_BYTES = 1,
	HEADER_WIDTHS = 1,
	HEADER_LAST_CHUNK = 2,
	HEADER_LAST_RANK = 4,
	HEADER_BYTES = SET_HEADER_BYTES,

	MAX_CHUNKS = 65536,
	GROUP_CHUNKS = 256,
	GROUP_BYTES = 10,
	KEY_BYTES = 2,
	MAX_FIELD_BYTES = 3,
	KIND_BITS = 2,

	MAX_PAYLOAD_BYTES = MAX_CHUNKS * BITMAP_BYTES,
	SET_MAX_BYTES = HEADER_BYTES + MAX_CHUNKS / GROUP_CHUNKS * GROUP_BYTES +
					MAX_CHUNKS * (KEY_BYTES + 2 * MAX_FIELD_BYTES) +
					MAX_PAYLOAD_BYTES
};

static inline uint32_t
key_of(uint32_t member)
{
	return member >> 16;
}

static inline uint32_t
value_of(uint32_t member)
{
	return member & CHUNK_MAX_VALUE;
}

static inline uint32_t
member_of(uint32_t key, uint32_t value)
{
	return key << 16 | value;
}

/* How many groups have a record: all but the first. */
static inline uint32_t
recorded_groups(uint32_t chunk_count)
{
	return (chunk_count - 1) / GROUP_CHUNKS;
}

static inline uint32_t
directory_bytes(uint32_t chunk_count, uint32_t entry_bytes)
{
	return HEADER_BYTES + GROUP_BYTES * recorded_groups(chunk_count) +
		   chunk_count * (KEY_BYTES + entry_bytes);
}

/* The width of a field, given all its values or-ed together. */
static inline uint32_t
field_bytes(uint32_t used_bits)
{
	return 1U + (used_bits > 0xff) + (used_bits > 0xffff);
}

/* A full chunk is listed as a bitmap of no size, and blocks as a long array. */
static inline uint32_t
stored_kind(ChunkKind kind)
{
	return kind == CHUNK_FULL		   ? CHUNK_BITMAP
		   : kind == CHUNK_BYTE_BLOCKS ? CHUNK_ARRAY
									   : kind;
}

static inline ChunkKind
actual_kind(uint32_t stored, uint32_t size, uint32_t cardinality)
{
	uint32_t is_blocks =
		(stored == CHUNK_ARRAY) & (cardinality > ARRAY_MAX_VALUES);

	return (ChunkKind) (stored + (size == 0) + CHUNK_BYTE_BLOCKS * is_blocks);
}

#endif
