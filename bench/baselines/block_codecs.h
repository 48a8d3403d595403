/* Codes for a block of at most 128 members that is always decoded whole. */
#ifndef SLICING_BENCH_BLOCK_CODECS_H
#define SLICING_BENCH_BLOCK_CODECS_H

#include "bit_io.h"
#include "collection.h"

enum
{
	/* A decoder may read and write this far past the end of a block. */
	BLOCK_SPARE_BYTES = 64,
	BLOCK_SPARE_MEMBERS = 32
};

/* What the skip list knows of a block. */
typedef struct BlockBounds
{
	uint32_t count;
	uint32_t least; /* just above the block before, or 0 */
	uint32_t last;
} BlockBounds;

/* A block starts on a whole byte. */
typedef struct BlockCodec
{
	void (*encode)(BitWriter *writer, const uint32_t *members,
				   BlockBounds bounds);
	void (*decode)(const uint64_t *words, uint32_t byte_offset,
				   BlockBounds bounds, uint32_t *out);
} BlockCodec;

extern const BlockCodec vbyte_codec, interpolative_codec;

#endif
