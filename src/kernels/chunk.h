/*
 * A chunk: the members of a set that share their upper 16 bits. Its payload
 * holds the lower 16 bits, here called values, in one of six forms.
 *
 *	array	the values in increasing order, two bytes each
 *	blocks	an array with a byte for each value
 *	runs	the first and last value of each maximal run, four bytes a run
 *	bitmap	65,536 bits
 *	full	nothing: every value is present
 *	tree	the bitmap with its zeros sliced away
 *
 * The blocks form cuts the chunk into 256 blocks by the values' upper byte. It
 * holds the lower bytes in order, and then the blocks' lengths in unary: a one
 * for each value and a zero at the end of each block, in whole 64-bit words.
 *
 * A tree sees the bitmap as 128 blocks of 8 words of 8 bytes, and keeps four
 * streams, one after the other:
 *
 *	leaves		the bitmap's nonzero bytes
 *	word masks	for each nonzero word, a byte that marks its nonzero bytes
 *	block masks	for each nonzero block, a byte that marks its nonzero words
 *	root		16 bytes that mark the nonzero blocks
 *
 * So each set bit of a stream owns one byte of the stream before it. The root
 * comes last so that a 16-byte load from any stream stays inside the payload.
 */
#ifndef SLICING_KERNELS_CHUNK_H
#define SLICING_KERNELS_CHUNK_H

#include "kernels/bytes.h"

enum
{
	CHUNK_VALUES = 65536,
	CHUNK_MAX_VALUE = CHUNK_VALUES - 1,
	CHUNK_BLOCKS = 128, /* of a tree, 512 values each */
	CHUNK_WORDS = 1024,
	BITMAP_BYTES = 8192,
	VALUE_BYTES = 2,
	RUN_BYTES = 4,
	ROOT_BYTES = 16,
	BYTE_BLOCKS = 256, /* of the blocks form, 256 values each */
	CACHE_LINE_BYTES = 64,

	/* A list is stored as an array up to the first, else as blocks. */
	ARRAY_MAX_VALUES = 64,
	LIST_MAX_VALUES = 2048,

	TREE_MAX_BYTES = BITMAP_BYTES + CHUNK_WORDS + CHUNK_BLOCKS + ROOT_BYTES,

	/* Kernels store whole vectors, so an output needs this much spare room. */
	OUTPUT_SLACK = 256,

	/* Room for any stored form of a chunk, and for any tree. */
	CHUNK_BUFFER_BYTES = (TREE_MAX_BYTES + 63) / 64 * 64 + OUTPUT_SLACK
};

/* The first four are stored in the directory under these numbers. */
typedef enum ChunkKind
{
	CHUNK_ARRAY = 0,
	CHUNK_TREE = 1,
	CHUNK_RUNS = 2,
	CHUNK_BITMAP = 3,
	CHUNK_FULL = 4,
	CHUNK_BYTE_BLOCKS = 5
} ChunkKind;

enum
{
	CHUNK_KIND_COUNT = CHUNK_BYTE_BLOCKS + 1
};

/*
 * A stored chunk has the one kind that its values call for. A draft is a
 * well-formed payload of any kind, whose cardinality may be unset unless it is
 * in blocks.
 */
typedef struct Chunk
{
	const uint8_t *payload;
	uint32_t size;
	uint32_t cardinality;
	ChunkKind kind;
} Chunk;

typedef enum CombineOp
{
	COMBINE_AND,
	COMBINE_OR,
	COMBINE_XOR,
	COMBINE_AND_NOT
} CombineOp;

static inline uint32_t
byte_blocks_size(uint32_t cardinality)
{
	return cardinality + (cardinality + BYTE_BLOCKS + 63) / 64 * 8;
}

static inline uint32_t
value_at(const uint8_t *array, size_t index)
{
	return load_le16(array + VALUE_BYTES * index);
}

static inline void
put_value(uint8_t *array, size_t index, uint32_t value)
{
	store_le16(array + VALUE_BYTES * index, (uint16_t) value);
}

static inline bool
values_increase(const uint8_t *array, uint32_t count)
{
	for (uint32_t i = 1; i < count; i++)
		if (value_at(array, i) <= value_at(array, i - 1))
			return false;
	return true;
}

static inline uint32_t
run_first(const uint8_t *runs, size_t index)
{
	return value_at(runs, 2 * index);
}

static inline uint32_t
run_last(const uint8_t *runs, size_t index)
{
	return value_at(runs, 2 * index + 1);
}

static inline void
put_run(uint8_t *runs, size_t index, uint32_t first, uint32_t last)
{
	store_le32(runs + RUN_BYTES * index, first | last << 16);
}

/* How many more aligned parts of 2^bits a run touches than those before it. */
static inline uint32_t
new_parts(uint32_t previous_last, uint32_t first, uint32_t last, uint32_t bits)
{
	return (last >> bits) - (first >> bits) +
		   (first >> bits != previous_last >> bits);
}

#endif
