/*
 * Picks a method for each pair of kinds. A list that bounds the result is
 * filtered, and lists and runs are merged as lists. Other pairs meet as trees,
 * or in a bitmap when making the trees would cost more than slicing that.
 */
#include "core/chunk/chunk_algebra.h"

#include "core/chunk/chunk_pair.h"

enum
{
	/* Scattered values in trees of this size together make a bitmap. */
	BITMAP_OF_TREES_BYTES = 7300,

	/* Of writing a run into a tree, in the unit of slicing_cost. */
	RUN_TO_TREE_COST = 20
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

/* COMBINE_AND or COMBINE_AND_NOT of an array or blocks with any chunk. */
static Chunk
filter(CombineOp op, const Chunk *list, const Chunk *other, uint8_t *out)
{
	uint8_t room[LIST_BUFFER_BYTES];
	uint8_t indexes[LIST_BUFFER_BYTES];
	Chunk array = chunk_unpacked(list, room);
	uint32_t count = kernel->array_match(&array, other, indexes);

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

static __attribute__((noinline)) Chunk
intersect_tree(const Chunk *tree, const Chunk *other, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk bitmap;

	return settle_draft(kernel->tree_intersect(
							tree, partner_for_tree(other, &bitmap, room), out),
						out);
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
