/*
 * The layout of a portable Roaring bitmap. Every number is little-endian.
 *
 *	cookie		12346 and the container count, 4 bytes each; or 12347 and the
 *				count less one, 2 bytes each
 *	run flags	after 12347 only: a bit for each container
 *	descriptors	for each, its key and its cardinality less one, 2 bytes each
 *	offsets		for each, where it starts, 4 bytes; left out after 12347 if
 *				there are fewer than four containers
 *	containers	runs if flagged, else an array up to 4,096 values, else a bitmap
 *
 * Arrays and bitmaps are the same bytes as ours. Runs come after a 2-byte
 * count, and each gives its length less one where ours gives its last value.
 *
 * A 64-bit bitmap is an 8-byte count and then that many buckets. Each is the
 * upper 32 bits of its members, increasing, and a 32-bit bitmap of the lower.
 * Java's Roaring64NavigableMap by default has a byte that says whether the keys
 * are in signed order, a 4-byte count, and the count and keys big-endian.
 */
#ifndef SLICING_CORE_EXCHANGE_ROARING_FORMAT_H
#define SLICING_CORE_EXCHANGE_ROARING_FORMAT_H

#include "kernels/chunk.h"

enum
{
	ROARING_COOKIE_WITHOUT_RUNS = 12346,
	ROARING_COOKIE_WITH_RUNS = 12347,
	ROARING_COOKIE_BYTES = 4,
	ROARING_COUNT_BYTES = 4,
	ROARING_DESCRIPTOR_BYTES = 4,
	ROARING_OFFSET_BYTES = 4,
	ROARING_RUN_COUNT_BYTES = 2,
	ROARING_FEWEST_WITH_OFFSETS = 4,
	ROARING_LARGEST_ARRAY = 4096,
	ROARING_MAX_CONTAINERS = 65536,
	ROARING_BUCKET_COUNT_BYTES = 8,
	ROARING_BUCKET_KEY_BYTES = 4,
	ROARING_JAVA_HEADER_BYTES = 5
};

static inline bool
roaring_is_cookie(uint32_t word)
{
	return word == ROARING_COOKIE_WITHOUT_RUNS ||
		   (uint16_t) word == ROARING_COOKIE_WITH_RUNS;
}

/* Where the parts begin. The run flags follow the cookie. */
typedef struct RoaringLayout
{
	uint32_t count;
	bool has_run_flags;
	bool has_offsets;
	uint32_t descriptors;
	uint32_t offsets;
	uint32_t containers;
} RoaringLayout;

static inline RoaringLayout
roaring_layout(uint32_t count, bool has_run_flags)
{
	RoaringLayout layout = {.count = count, .has_run_flags = has_run_flags};

	layout.has_offsets = !has_run_flags || count >= ROARING_FEWEST_WITH_OFFSETS;
	layout.descriptors =
		ROARING_COOKIE_BYTES +
		(has_run_flags ? (count + 7) / 8 : ROARING_COUNT_BYTES);
	layout.offsets = layout.descriptors + count * ROARING_DESCRIPTOR_BYTES;
	layout.containers = layout.offsets +
						(layout.has_offsets ? count * ROARING_OFFSET_BYTES : 0);
	return layout;
}

/* The kind and size of a container that is not flagged as runs. */
static inline Chunk
roaring_plain_container(uint32_t cardinality)
{
	bool is_array = cardinality <= ROARING_LARGEST_ARRAY;

	return (Chunk){.size = is_array ? cardinality * VALUE_BYTES : BITMAP_BYTES,
				   .cardinality = cardinality,
				   .kind = is_array ? CHUNK_ARRAY : CHUNK_BITMAP};
}

static inline Chunk
roaring_smallest_container(uint32_t cardinality, uint32_t runs)
{
	Chunk container = roaring_plain_container(cardinality);
	uint32_t size_as_runs = ROARING_RUN_COUNT_BYTES + runs * RUN_BYTES;

	if (size_as_runs < container.size)
	{
		container.kind = CHUNK_RUNS;
		container.size = size_as_runs;
	}
	return container;
}

#endif
