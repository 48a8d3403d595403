/*
 * A compressed set of 32-bit unsigned integers: the core's interface.
 *
 * A set is a string of bytes that depends on its members alone, so equal sets
 * have equal bytes (see format.h). Operations read those bytes in place
 * through a SetView and return new ones in a SetBuffer. They trust what they
 * read: bytes from outside must pass set_validate first.
 *
 * build/builder.h makes sets from unordered input, and expression/expression.h
 * combines more than two.
 */
#ifndef SLICING_CORE_SET_H
#define SLICING_CORE_SET_H

#include "kernels/chunk.h"

enum
{
	SET_FORMAT_VERSION = 1,

	/* Free bytes in front of every result, for the host's length word. */
	SET_HEADROOM = 4,

	/* Spare elements that a decode may overwrite after the last member. */
	SET_DECODE_SLACK = 64,

	/* No stored chunk is larger. */
	SET_FETCH_BYTES = BITMAP_BYTES,

	/* So many of a set's first bytes tell the size of its directory. */
	SET_HEADER_BYTES = 8
};

/*
 * Reads a set that is not in memory. The view's bytes then need room only for
 * the directory, and hold only what has been loaded. The core asks before each
 * read, whether or not it asked for that range before.
 */
typedef struct SetLoader
{
	/* Puts a range of the directory at its place in the view's bytes. */
	void (*load)(struct SetLoader *self, uint32_t offset, uint32_t length);

	/* Any range of up to SET_FETCH_BYTES. It is valid until the next fetch. */
	const uint8_t *(*fetch)(struct SetLoader *self, uint32_t offset,
							uint32_t length);
} SetLoader;

/* An open set. It owns nothing and may be copied. */
typedef struct SetView
{
	const uint8_t *bytes;
	SetLoader *loader; /* NULL when every byte is there; may be set so later */
	uint64_t cardinality;
	uint32_t size;
	uint32_t chunk_count;

	/* Where the parts of the format lie; private to the core. */
	uint32_t keys_offset;
	uint32_t entries_offset;
	uint32_t payloads_offset;
	uint32_t rank_mask;
	uint8_t rank_bits;
	uint8_t entry_bytes;
	uint8_t entry_shift;
	uint8_t recorded_groups;

	/* One more than the keys that lack after the first, if few do; else 0. */
	uint16_t key_choices;
	uint16_t first_key;
} SetView;

/* A result: SET_HEADROOM free bytes and then the set, from host_alloc. */
typedef struct SetBuffer
{
	uint8_t *memory;
	uint32_t size; /* of the set, without the headroom */
} SetBuffer;

/* All of first..last. */
typedef struct SetRange
{
	uint32_t first;
	uint32_t last;
} SetRange;

/* Opening */

/* Returns false if the first byte is not a format version that we know. */
bool set_open(SetView *set, const uint8_t *bytes, uint32_t size,
			  SetLoader *loader);
SetView set_view_of(SetBuffer buffer);

/* The header may be cut short only where the set ends. */
uint32_t set_directory_size(const uint8_t *header, uint32_t size);

/* Returns NULL for the bytes of a set, or else a sentence on what is wrong. */
const char *set_validate(const uint8_t *bytes, size_t size);

/* Making */

SetBuffer set_empty(void);
SetBuffer set_copy(const SetView *set);

/* The members must be strictly increasing. */
SetBuffer set_from_sorted(const uint32_t *members, size_t count);

/* Any order, duplicates allowed. The members are overwritten. */
SetBuffer set_from_unsorted(uint32_t *members, size_t count);
SetBuffer set_from_ranges(const SetRange *ranges, size_t count);

/* Point queries. They load a few directory entries and one or two chunks. */

bool set_contains(const SetView *set, uint32_t member);

/* How many members are <= bound. */
uint64_t set_rank(const SetView *set, uint32_t bound);

/* The member that has index smaller ones; index must be below the count. */
uint32_t set_select(const SetView *set, uint32_t index);

/* These return false if there is no such member. */
bool set_next_geq(const SetView *set, uint32_t bound, uint32_t *member);
bool set_prev_leq(const SetView *set, uint32_t bound, uint32_t *member);

/* Decoding. The output needs room for the members plus SET_DECODE_SLACK. */

void set_decode(const SetView *set, uint32_t *members);

/* Returns how many members that chunk has: at most CHUNK_VALUES. */
uint32_t set_decode_chunk(const SetView *set, uint32_t chunk_index,
						  uint32_t *members);

/* Algebra. Intersections and tests load only the chunks that both sides have.
 */

SetBuffer set_combine(CombineOp op, const SetView *a, const SetView *b);
uint64_t set_combine_count(CombineOp op, const SetView *a, const SetView *b);

/* The size of a result, from those of the operands and their intersection. */
static inline uint64_t
combined_count(CombineOp op, uint64_t a, uint64_t b, uint64_t common)
{
	if (op == COMBINE_AND)
		return common;
	if (op == COMBINE_AND_NOT)
		return a - common;
	return a + b - (op == COMBINE_XOR ? 2 * common : common);
}

bool set_overlaps(const SetView *a, const SetView *b);
bool set_is_subset(const SetView *part, const SetView *whole);
bool set_equals(const SetView *a, const SetView *b);

/* Orders sets as their member lists sort: negative, zero or positive. */
int set_compare(const SetView *a, const SetView *b);

/* Editing. Each returns a new set. */

SetBuffer set_add(const SetView *set, uint32_t member);
SetBuffer set_remove(const SetView *set, uint32_t member);

/* The members within the range, which must not be empty. Loads only those. */
SetBuffer set_clip(const SetView *set, SetRange range);

/* Every member plus distance; those that leave the 32-bit range are dropped. */
SetBuffer set_shift(const SetView *set, int64_t distance);

/* Inspecting */

/*
 * Loads a chunk and returns the upper 16 bits of its members. If the set has a
 * loader, the payload is valid until another of its chunks is loaded.
 */
uint32_t set_chunk(const SetView *set, uint32_t chunk_index, Chunk *chunk);

typedef struct SetUsage
{
	uint64_t count;
	uint64_t members;
	uint64_t bytes;
} SetUsage;

typedef struct SetStats
{
	/* These add up to the set's size. The directory counts its entries. */
	SetUsage directory;
	SetUsage chunks[CHUNK_KIND_COUNT];

	/* The nonzero blocks inside tree chunks, with their masks and leaves. */
	SetUsage blocks;
} SetStats;

SetStats set_stats(const SetView *set);
const char *chunk_kind_name(ChunkKind kind);

#endif
