/* How many values two chunks share, by their pair of kinds. */
#include "core/chunk/chunk_algebra.h"
#include "core/chunk/chunk_pair.h"

enum
{
	/*
	 * Up to this product of sizes, a loop ends before vectors would be loaded.
	 */
	TINY_LISTS_PRODUCT = 160
};

static uint32_t
count_runs_in_blocks(const Chunk *blocks, const Chunk *runs)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < run_count(runs); i++)
		count += chunk_rank(blocks, run_last(runs->payload, i)) -
				 kernel->blocks_find(blocks, run_first(runs->payload, i)).index;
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
	if (lists_values(a))
		return count_matches(a, b);
	if (a->kind == CHUNK_TREE)
		return count_in_tree(a, b);
	return kernel->bitmap_intersect_count(b->payload, a);
}

/* Each run or value of one list against each of the other. */
static inline uint32_t
count_in_tiny_lists(const Chunk *a, const Chunk *b)
{
	size_t a_last = a->kind == CHUNK_RUNS ? VALUE_BYTES : 0;
	size_t b_last = b->kind == CHUNK_RUNS ? VALUE_BYTES : 0;
	uint32_t count = 0;

	for (size_t i = 0; i < a->size; i += a_last + VALUE_BYTES)
		for (size_t j = 0; j < b->size; j += b_last + VALUE_BYTES)
		{
			uint32_t first =
				max_u32(load_le16(a->payload + i), load_le16(b->payload + j));
			uint32_t last = min_u32(load_le16(a->payload + i + a_last),
									load_le16(b->payload + j + b_last));

			count += max_u32(first, last + 1) - first;
		}
	return count;
}

uint32_t
chunk_intersect_count(const Chunk *a, const Chunk *b)
{
	if (!is_list(a) || !is_list(b))
		return count_in_kernel(a, b);
	if (are_apart(a, b))
		return 0;
	if (a->size * b->size <= TINY_LISTS_PRODUCT)
		return count_in_tiny_lists(a, b);
	if (a->kind != b->kind)
		return count_in_kernel(a, b);
	return a->kind == CHUNK_RUNS ? kernel->runs_intersect_count(a, b)
								 : kernel->array_intersect_count(a, b);
}
