/* How many values two chunks share, by their pair of kinds. */
#include "core/chunk/chunk_algebra.h"
#include "core/chunk/chunk_pair.h"

static uint32_t
count_runs_in_blocks(const Chunk *blocks, const Chunk *runs)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < run_count(runs); i++)
		count +=
			chunk_rank(blocks, run_last(runs->payload, i)) -
			kernel->blocks_find(FIELDS_OF(blocks), run_first(runs->payload, i))
				.index;
	return count;
}

static __attribute__((noinline)) uint32_t
count_matches(const Chunk *list, const Chunk *other)
{
	uint8_t room[LIST_BUFFER_BYTES];
	uint8_t indexes[LIST_BUFFER_BYTES];

	if (are_few_runs_in_blocks(list, other))
		return count_runs_in_blocks(list, other);

	Chunk array = chunk_unpacked(list, room);

	return lists_values(other) ? kernel->array_intersect_count(&array, other)
							   : kernel->array_match(&array, other, indexes);
}

static __attribute__((noinline)) uint32_t
count_in_tree(const Chunk *tree, const Chunk *other)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk bitmap;

	return kernel->tree_intersect_count(tree,
										partner_for_tree(other, &bitmap, room));
}

static __attribute__((noinline)) uint32_t
count_in_kernel(const Chunk *a, const Chunk *b)
{
	put_in_order(&a, &b);
	if (b->kind == CHUNK_FULL)
		return a->cardinality;
	if (a->kind == CHUNK_BYTE_BLOCKS && b->kind == CHUNK_BYTE_BLOCKS)
		return kernel->blocks_intersect_count(a, b);
	if (lists_values(a))
		return count_matches(a, b);
	if (a->kind == CHUNK_TREE)
		return count_in_tree(a, b);
	return kernel->bitmap_intersect_count(b->payload, a);
}

/* Each span of one list against each of the other. */
static inline uint32_t
count_in_tiny_lists(Spans a, Spans b)
{
	const uint8_t *a_lasts = a.ends + a.span_bytes - VALUE_BYTES;
	const uint8_t *b_lasts = b.ends + b.span_bytes - VALUE_BYTES;
	uint32_t count = 0;

	for (size_t i = 0; i < a.size; i += a.span_bytes)
		for (size_t j = 0; j < b.size; j += b.span_bytes)
		{
			uint32_t first =
				max_u32(load_le16(a.ends + i), load_le16(b.ends + j));
			uint32_t last =
				min_u32(load_le16(a_lasts + i), load_le16(b_lasts + j));

			count += max_u32(first, last + 1) - first;
		}
	return count;
}

static __attribute__((noinline)) uint32_t
count_in_arrays(Spans a, Spans b)
{
	return kernel->array_intersect_count(
		&(Chunk){a.ends, a.size, a.size / VALUE_BYTES, CHUNK_ARRAY},
		&(Chunk){b.ends, b.size, b.size / VALUE_BYTES, CHUNK_ARRAY});
}

uint32_t
spans_count_common(Spans a, Spans b)
{
	if (a.size * b.size <= TINY_LISTS_PRODUCT)
		return count_in_tiny_lists(a, b);
	if (a.span_bytes + b.span_bytes == 2 * VALUE_BYTES)
		return count_in_arrays(a, b);

	/* An array comes first, or else the shorter runs. */
	bool swaps = (a.span_bytes << 16 | a.size) > (b.span_bytes << 16 | b.size);

	return kernel->spans_intersect_count(swaps ? b : a, swaps ? a : b);
}

uint32_t
chunk_intersect_count(const Chunk *a, const Chunk *b)
{
	if (!is_list(a) || !is_list(b))
		return count_in_kernel(a, b);
	if (are_apart(a, b))
		return 0;
	if (a->kind != b->kind && min_u32(a->size, b->size) > SHORT_LISTS_BYTES)
		return count_in_kernel(a, b);
	return spans_count_common(spans_of(a), spans_of(b));
}
