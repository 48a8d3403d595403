/*
 * Picks a method for each pair of kinds. An array that bounds the result is
 * filtered, and runs meet runs as lists. Other pairs are brought to the denser
 * of their two forms, where one kernel loop serves every operation.
 */
#include "core/chunk/chunk_algebra.h"

#include "core/chunk/chunk_search.h"
#include "core/chunk/convert.h"
#include "core/chunk/run_lists.h"

enum
{
	/* Past this product of values and tree bytes, a bitmap is faster to probe.
	 */
	MAX_TREE_PROBE_WORK = 1 << 20,

	SHORT_LISTS_BYTES = 64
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

static __attribute__((noinline)) uint32_t
match_in_bitmap_of(const Chunk *array, const Chunk *tree, uint8_t *indexes)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk bitmap = chunk_as(tree, CHUNK_BITMAP, room);

	return kernel->array_match(array, &bitmap, indexes);
}

static inline uint32_t
match(const Chunk *array, const Chunk *other, uint8_t *indexes)
{
	if (other->kind == CHUNK_TREE &&
		array->cardinality * other->size > MAX_TREE_PROBE_WORK)
		return match_in_bitmap_of(array, other, indexes);
	return kernel->array_match(array, other, indexes);
}

static Chunk
keep_matches(const Chunk *array, const Chunk *other, uint8_t *out)
{
	uint32_t count = match(array, other, out);

	for (uint32_t i = 0; i < count; i++)
		put_value(out, i, value_at(array->payload, value_at(out, i)));
	return settle_in_place(CHUNK_ARRAY, VALUE_BYTES * count, out);
}

static Chunk
drop_matches(const Chunk *array, const Chunk *other, uint8_t *out)
{
	uint8_t indexes[LIST_BUFFER_BYTES];
	uint32_t count = match(array, other, indexes);
	uint32_t size = 0;
	uint32_t from = 0;

	if (count == 0 && array->cardinality <= ARRAY_MAX_VALUES)
		return copy_chunk(array, out);
	put_value(indexes, count, array->size / VALUE_BYTES);
	for (uint32_t i = 0; i <= count; i++)
	{
		uint32_t to = VALUE_BYTES * value_at(indexes, i);

		memcpy(out + size, array->payload + from, to - from);
		size += to - from;
		from = to + VALUE_BYTES;
	}
	return settle_in_place(CHUNK_ARRAY, size, out);
}

static Chunk
combine_as(ChunkKind kind, CombineOp op, const Chunk *a, const Chunk *b,
		   uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t rooms[2][CHUNK_BUFFER_BYTES];
	Chunk left = chunk_as(a, kind, rooms[0]);
	Chunk right = chunk_as(b, kind, rooms[1]);

	if (kind == CHUNK_TREE)
		return settle_draft(kernel->tree_combine(op, &left, &right, out), out);
	if (kind == CHUNK_BITMAP)
		return settle_draft(
			kernel->bitmap_combine(op, left.payload, right.payload, out), out);
	return settle_in_place(CHUNK_RUNS,
						   op == COMBINE_OR ? runs_union(&left, &right, out)
											: runs_xor(&left, &right, out),
						   out);
}

static bool
either_is(ChunkKind kind, const Chunk *a, const Chunk *b)
{
	return a->kind == kind || b->kind == kind;
}

/* Puts the kind that comes first in ChunkKind on the left. */
static void
order_by_kind(const Chunk **a, const Chunk **b)
{
	const Chunk *pair[2] = {*a, *b};
	bool swaps = (*a)->kind > (*b)->kind;

	*a = pair[swaps];
	*b = pair[!swaps];
}

/* Unpacks byte blocks, which all that follows sees as arrays. */
typedef struct Operands
{
	Chunk a;
	Chunk b;
	uint8_t rooms[2][LIST_BUFFER_BYTES];
} Operands;

static inline void
unpack_operands(Operands *operands, const Chunk **a, const Chunk **b)
{
	if ((*a)->kind == CHUNK_BYTE_BLOCKS)
	{
		operands->a = chunk_unpacked(*a, operands->rooms[0]);
		*a = &operands->a;
	}
	if ((*b)->kind == CHUNK_BYTE_BLOCKS)
	{
		operands->b = chunk_unpacked(*b, operands->rooms[1]);
		*b = &operands->b;
	}
}

static Chunk
intersect(const Chunk *a, const Chunk *b, uint8_t *out)
{
	order_by_kind(&a, &b);
	if (a->kind == CHUNK_ARRAY)
		return keep_matches(a, b, out);
	if (a->kind == CHUNK_TREE)
		return settle_draft(kernel->tree_intersect(a, b, out), out);
	if (b->kind == CHUNK_RUNS)
		return settle_in_place(CHUNK_RUNS, kernel->runs_intersect(a, b, out),
							   out);
	return combine_as(CHUNK_BITMAP, COMBINE_AND, a, b, out);
}

static __attribute__((noinline)) uint32_t
count_in_kernel(const Chunk *a, const Chunk *b)
{
	uint8_t indexes[LIST_BUFFER_BYTES];
	Operands operands;

	unpack_operands(&operands, &a, &b);
	order_by_kind(&a, &b);
	if (a->kind == CHUNK_ARRAY)
		return match(a, b, indexes);
	if (a->kind == CHUNK_TREE)
		return kernel->tree_intersect_count(a, b);
	return kernel->bitmap_intersect_count(b->payload, a);
}

/* Short lists of clustered data mostly lie apart. Others are not looked at. */
static inline bool
are_apart(const Chunk *a, const Chunk *b)
{
	return is_list(a) && is_list(b) && a->size + b->size <= SHORT_LISTS_BYTES &&
		   min_u32(chunk_max(a), chunk_max(b)) <
			   max_u32(chunk_min(a), chunk_min(b));
}

uint32_t
chunk_intersect_count(const Chunk *a, const Chunk *b)
{
	if (are_apart(a, b))
		return 0;
	if (a->kind == CHUNK_RUNS && b->kind == CHUNK_RUNS)
		return kernel->runs_intersect_count(a, b);
	if (either_is(CHUNK_FULL, a, b))
		return min_u32(a->cardinality, b->cardinality);
	return count_in_kernel(a, b);
}

/* b is runs or an array, so its complement is a short list of runs. */
static Chunk
intersect_with_complement(const Chunk *a, const Chunk *b, uint8_t *out)
{
	uint8_t rooms[2][CHUNK_BUFFER_BYTES];
	Chunk runs = chunk_as(b, CHUNK_RUNS, rooms[0]);
	Chunk gaps = runs_chunk(rooms[1], runs_complement(&runs, rooms[1]));

	return intersect(a, &gaps, out);
}

static Chunk
subtract(const Chunk *a, const Chunk *b, uint8_t *out)
{
	if (a->kind == CHUNK_ARRAY)
		return drop_matches(a, b, out);
	if (b->kind == CHUNK_RUNS ||
		(a->kind == CHUNK_RUNS && b->kind == CHUNK_ARRAY))
		return intersect_with_complement(a, b, out);
	return combine_as(either_is(CHUNK_BITMAP, a, b) ? CHUNK_BITMAP : CHUNK_TREE,
					  COMBINE_AND_NOT, a, b, out);
}

/* A few values among long runs: the result is likely to be runs again. */
static bool
is_better_as_runs(const Chunk *tree, const Chunk *runs)
{
	return tree->cardinality <= BITMAP_BYTES / RUN_BYTES &&
		   tree->cardinality * 8 < runs->cardinality;
}

/* COMBINE_OR and COMBINE_XOR. */
static Chunk
merge(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	order_by_kind(&a, &b);
	if (b->kind == CHUNK_ARRAY)
		return settle_in_place(
			CHUNK_ARRAY, VALUE_BYTES * kernel->array_merge(op, a, b, out), out);

	if (a->kind == CHUNK_TREE && b->kind == CHUNK_RUNS &&
		!is_better_as_runs(a, b))
		return combine_as(CHUNK_TREE, op, a, b, out);
	return combine_as(b->kind, op, a, b, out);
}

Chunk
chunk_combine(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	Operands operands;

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
	unpack_operands(&operands, &a, &b);
	if (op == COMBINE_AND)
		return intersect(a, b, out);
	if (op == COMBINE_AND_NOT)
		return subtract(a, b, out);
	return merge(op, a, b, out);
}
