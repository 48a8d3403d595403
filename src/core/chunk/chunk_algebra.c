/*
 * Picks a method for each pair of kinds. A list that bounds the result is
 * filtered, and lists and runs are merged as lists. Other pairs meet as trees,
 * or in a bitmap when making the trees would cost more than slicing that.
 */
#include "core/chunk/chunk_algebra.h"

#include "core/chunk/chunk_search.h"
#include "core/chunk/convert.h"
#include "core/chunk/run_lists.h"

enum
{
	SHORT_LISTS_BYTES = 64,

	/* Up to this product of sizes, vectors take longer to load than a loop to
	 * run. */
	TINY_LISTS_PRODUCT = 64,

	/* Blocks that are this many times as long as a list are probed in place. */
	PROBING_RATIO = 2,

	/* Scattered values in trees of this size together make a bitmap. */
	BITMAP_OF_TREES_BYTES = 7300,

	/* In the unit of slicing_cost: writing a run into a tree, and finding it in
	 * one. */
	RUN_TO_TREE_COST = 20,
	RUN_LOOKUP_COST = 12
};

static Chunk
copy_chunk(const Chunk *chunk, uint8_t *out)
{
	memcpy(out, chunk->payload, chunk->size);
	return (Chunk){out, chunk->size, chunk->cardinality, chunk->kind};
}

static Chunk
settle_in_place(ChunkKind kind, uint32_t size, uint8_t *out)
{
	if (size == 0)
		return (Chunk){.payload = out};
	return chunk_settle(&(Chunk){out, size, 0, kind}, out);
}

static Chunk
settle_draft(Draft draft, uint8_t *out)
{
	return chunk_settle_profiled(out, &draft, out);
}

static inline bool
either_is(ChunkKind kind, const Chunk *a, const Chunk *b)
{
	return a->kind == kind || b->kind == kind;
}

static inline bool
lists_values(const Chunk *chunk)
{
	return chunk->kind == CHUNK_ARRAY || chunk->kind == CHUNK_BYTE_BLOCKS;
}

/* Arrays and blocks come first, the shorter before the longer; then by kind. */
static inline uint32_t
place_in_order(const Chunk *chunk)
{
	return lists_values(chunk) ? chunk->cardinality
							   : (uint32_t) chunk->kind << 16;
}

static inline void
put_in_order(const Chunk **a, const Chunk **b)
{
	const Chunk *pair[2] = {*a, *b};
	bool swaps = place_in_order(*a) > place_in_order(*b);

	*a = pair[swaps];
	*b = pair[!swaps];
}

/* Short lists of clustered data mostly lie apart. Others are not looked at. */
static inline bool
are_apart(const Chunk *a, const Chunk *b)
{
	return is_list(a) && is_list(b) && a->size + b->size <= SHORT_LISTS_BYTES &&
		   min_u32(chunk_max(a), chunk_max(b)) <
			   max_u32(chunk_min(a), chunk_min(b));
}

/* Whether another list is too short for a list to look into it value by value.
 */
static inline bool
is_walked_beside(const Chunk *list, const Chunk *other)
{
	return other->kind == CHUNK_ARRAY ||
		   (other->kind == CHUNK_BYTE_BLOCKS &&
			other->cardinality < PROBING_RATIO * list->cardinality);
}

/* Whether finding the ends of the runs in the blocks beats unpacking those. */
static inline bool
are_few_runs_in_blocks(const Chunk *blocks, const Chunk *runs)
{
	return blocks->kind == CHUNK_BYTE_BLOCKS && runs->kind == CHUNK_RUNS &&
		   32 * runs->size < blocks->size;
}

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
	uint8_t rooms[2][LIST_BUFFER_BYTES];

	if (are_few_runs_in_blocks(list, other))
		return count_runs_in_blocks(list, other);

	Chunk array = chunk_unpacked(list, rooms[0]);

	if (!is_walked_beside(list, other))
		return kernel->array_match(&array, other, rooms[1]);

	Chunk partner = chunk_unpacked(other, rooms[1]);

	return kernel->array_intersect_count(&array, &partner);
}

/* COMBINE_AND or COMBINE_AND_NOT of an array or blocks with any chunk. */
static Chunk
filter(CombineOp op, const Chunk *list, const Chunk *other, uint8_t *out)
{
	uint8_t rooms[2][LIST_BUFFER_BYTES];
	uint8_t indexes[LIST_BUFFER_BYTES];
	Chunk array = chunk_unpacked(list, rooms[0]);
	Chunk partner = is_walked_beside(list, other)
						? chunk_unpacked(other, rooms[1])
						: *other;
	uint32_t count = kernel->array_match(&array, &partner, indexes);

	if (count == (op == COMBINE_AND ? list->cardinality : 0))
		return copy_chunk(list, out);
	if (op == COMBINE_AND_NOT)
		return settle_in_place(
			CHUNK_ARRAY, kernel->array_drop(&array, indexes, count, out), out);
	for (uint32_t i = 0; i < count; i++)
		put_value(out, i, value_at(array.payload, value_at(indexes, i)));
	return settle_in_place(CHUNK_ARRAY, VALUE_BYTES * count, out);
}

/* Any operation but COMBINE_AND. */
static __attribute__((noinline)) Chunk
combine_in_bitmap(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t room[CHUNK_BUFFER_BYTES];

	/* If it is to stay a bitmap, that spares a copy. */
	uint8_t *bitmap = a->size + b->size >= BITMAP_OF_TREES_BYTES ? out : room;

	chunk_convert(a, CHUNK_BITMAP, bitmap);
	chunk_apply_to_bitmap(op, b, bitmap);
	return chunk_settle(&(Chunk){bitmap, BITMAP_BYTES, 0, CHUNK_BITMAP}, out);
}

/* Brings both sides to one kind: trees or bitmaps. */
static __attribute__((noinline)) Chunk
combine_as(ChunkKind kind, CombineOp op, const Chunk *a, const Chunk *b,
		   uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t rooms[2][CHUNK_BUFFER_BYTES];
	Chunk left = chunk_as(a, kind, rooms[0]);
	Chunk right = chunk_as(b, kind, rooms[1]);

	return settle_draft(
		kind == CHUNK_TREE
			? kernel->tree_combine(op, &left, &right, out)
			: kernel->bitmap_combine(op, left.payload, right.payload, out),
		out);
}

/* a is runs, and b is not a bitmap. */
static Chunk
combine_as_runs(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk list = b->kind == CHUNK_TREE ? chunk_as(b, CHUNK_RUNS, room)
									   : chunk_unpacked(b, room);

	return settle_in_place(CHUNK_RUNS, kernel->runs_combine(op, a, &list, out),
						   out);
}

/* Many runs are cheaper to draw in a bitmap than to find in a tree. */
static const Chunk *
partner_for_tree(const Chunk *chunk, Chunk *bitmap, uint8_t *room)
{
	if (chunk->kind != CHUNK_RUNS ||
		RUN_LOOKUP_COST * run_count(chunk) < kernel->slicing_cost)
		return chunk;
	*bitmap = chunk_as(chunk, CHUNK_BITMAP, room);
	return bitmap;
}

static __attribute__((noinline)) Chunk
intersect_tree(const Chunk *tree, const Chunk *other, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk bitmap;

	return settle_draft(kernel->tree_intersect(
							tree, partner_for_tree(other, &bitmap, room), out),
						out);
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

/* Whether a count, which is quick for these, finds nothing in common. */
static inline bool
are_seen_to_be_disjoint(const Chunk *a, const Chunk *b)
{
	return ((a->kind == CHUNK_RUNS && is_list(b)) ||
			are_few_runs_in_blocks(a, b) ||
			(a->kind == CHUNK_BYTE_BLOCKS && b->kind == CHUNK_ARRAY)) &&
		   chunk_intersect_count(a, b) == 0;
}

static Chunk
intersect(const Chunk *a, const Chunk *b, uint8_t *out)
{
	put_in_order(&a, &b);
	if (are_apart(a, b) || are_seen_to_be_disjoint(a, b))
		return (Chunk){.payload = out};
	if (lists_values(a))
		return filter(COMBINE_AND, a, b, out);
	if (a->kind == CHUNK_TREE)
		return intersect_tree(a, b, out);
	if (b->kind == CHUNK_RUNS)
		return combine_as_runs(COMBINE_AND, a, b, out);
	return combine_as(CHUNK_BITMAP, COMBINE_AND, a, b, out);
}

/* Any operation but COMBINE_AND on runs and a tree. */
static Chunk
combine_runs_and_tree(CombineOp op, const Chunk *runs, const Chunk *tree,
					  uint8_t *out)
{
	/* A few values among long runs: the result is likely to be runs again. */
	if (tree->cardinality <=
			min_u32(LIST_MAX_VALUES, kernel->slicing_cost / 2) &&
		tree->cardinality * 8 < runs->cardinality)
		return combine_as_runs(op, runs, tree, out);
	if (RUN_TO_TREE_COST * run_count(runs) + runs->cardinality / 16 <
		kernel->slicing_cost)
		return combine_as(CHUNK_TREE, op, runs, tree, out);
	return combine_in_bitmap(op, runs, tree, out);
}

static __attribute__((noinline)) Chunk
subtract_runs_from_tree(const Chunk *tree, const Chunk *runs, uint8_t *out)
{
	uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk gaps = runs_chunk(room, runs_complement(runs, room));

	return intersect_tree(tree, &gaps, out);
}

static Chunk
subtract(const Chunk *a, const Chunk *b, uint8_t *out)
{
	if (are_apart(a, b) || are_seen_to_be_disjoint(a, b))
		return copy_chunk(a, out);
	if (lists_values(a))
		return filter(COMBINE_AND_NOT, a, b, out);
	if (a->kind == CHUNK_TREE)
	{
		if (b->kind == CHUNK_RUNS)
			return subtract_runs_from_tree(a, b, out);
		if (b->kind == CHUNK_BITMAP)
			return settle_draft(
				kernel->tree_combine(COMBINE_AND_NOT, a, b, out), out);
		return combine_as(CHUNK_TREE, COMBINE_AND_NOT, a, b, out);
	}
	if (b->kind == CHUNK_BITMAP)
		return combine_as(CHUNK_BITMAP, COMBINE_AND_NOT, a, b, out);
	if (a->kind == CHUNK_BITMAP)
		return combine_in_bitmap(COMBINE_AND_NOT, a, b, out);
	if (b->kind == CHUNK_TREE)
		return combine_runs_and_tree(COMBINE_AND_NOT, a, b, out);
	return combine_as_runs(COMBINE_AND_NOT, a, b, out);
}

static Chunk
merge_lists(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	uint8_t rooms[2][LIST_BUFFER_BYTES];
	Chunk left = chunk_unpacked(a, rooms[0]);
	Chunk right = chunk_unpacked(b, rooms[1]);

	return settle_in_place(
		CHUNK_ARRAY, VALUE_BYTES * kernel->array_merge(op, &left, &right, out),
		out);
}

/* COMBINE_OR and COMBINE_XOR. */
static Chunk
merge(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	put_in_order(&a, &b);
	if (lists_values(b))
		return a->cardinality + b->cardinality <= LIST_MAX_VALUES
				   ? merge_lists(op, a, b, out)
				   : combine_in_bitmap(op, a, b, out);
	if (b->kind == CHUNK_TREE)
		return a->size + b->size < BITMAP_OF_TREES_BYTES
				   ? combine_as(CHUNK_TREE, op, a, b, out)
				   : combine_in_bitmap(op, a, b, out);
	if (b->kind == CHUNK_RUNS)
		return a->kind == CHUNK_TREE ? combine_runs_and_tree(op, b, a, out)
									 : combine_as_runs(op, b, a, out);
	return a->kind == CHUNK_BITMAP ? combine_as(CHUNK_BITMAP, op, a, b, out)
								   : combine_in_bitmap(op, b, a, out);
}

Chunk
chunk_combine(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	if (either_is(CHUNK_FULL, a, b))
	{
		const Chunk *other = a->kind == CHUNK_FULL ? b : a;

		if (op == COMBINE_AND)
			return copy_chunk(other, out);
		if (op == COMBINE_OR)
			return (Chunk){out, 0, CHUNK_VALUES, CHUNK_FULL};
		if (b->kind == CHUNK_FULL &&
			(op == COMBINE_AND_NOT || a->kind == CHUNK_FULL))
			return (Chunk){.payload = out};

		/* What is left is the other chunk's complement. */
		op = COMBINE_AND_NOT;
		a = &full_chunk_as_runs;
		b = other;
	}
	if (op == COMBINE_AND)
		return intersect(a, b, out);
	if (op == COMBINE_AND_NOT)
		return subtract(a, b, out);
	return merge(op, a, b, out);
}
