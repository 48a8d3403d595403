/*
 * Intersection, union and symmetric difference of many sets in one pass: each
 * chunk of the result is finished before the next is begun.
 */
#include <stdlib.h>

#include "core/chunk/chunk_algebra.h"
#include "core/chunk/convert.h"
#include "core/interrupts.h"
#include "core/algebra/pairs.h"
#include "core/format/writer.h"

enum
{
	/* More chunks than this are merged in a bitmap rather than two by two. */
	MAX_MERGED_IN_PAIRS = 4,

	INLINE_SETS = 16
};

/* A result that is either written or only counted. */
typedef struct Sink
{
	SetWriter *writer;
	uint64_t count;
} Sink;

/* The result so far for one key. It alternates between the two rooms. */
typedef struct Fold
{
	Chunk chunk;
	uint8_t rooms[2][DRAFT_BUFFER_BYTES];
} Fold;

static void
fold_in(Fold *fold, CombineOp op, const Chunk *chunk)
{
	Chunk so_far = fold->chunk;

	fold->chunk =
		so_far.cardinality == 0
			? *chunk
			: chunk_combine(op, &so_far, chunk,
							fold->rooms[so_far.payload == fold->rooms[0]]);
}

static void
emit(Sink *sink, uint32_t key, const Chunk *chunk)
{
	if (sink->writer != NULL)
		set_writer_add_chunk(sink->writer, key, chunk);
	sink->count += chunk->cardinality;
}

/* A set, with a number to order it by in the upper half. */
typedef uint64_t Ranked;

static Ranked
ranked(uint32_t order, uint32_t set_index)
{
	return (uint64_t) order << 32 | set_index;
}

static int
compare_ranked(const void *a, const void *b)
{
	return (*(const Ranked *) a > *(const Ranked *) b) -
		   (*(const Ranked *) a < *(const Ranked *) b);
}

/* Narrows a nonempty fold by one more set. Returns whether anything is left. */
static bool
narrow(Fold *fold, uint32_t key, const SetView *set)
{
	uint32_t index = find_key(set, key);

	if (!has_key_at(set, index, key))
		return false;

	Chunk chunk = load_chunk(set, index);

	fold_in(fold, COMBINE_AND, &chunk);
	return fold->chunk.cardinality > 0;
}

static void
intersect_all(const SetView *sets, uint32_t count, Ranked *by_size, Sink *sink)
{
	ChunkPairs pairs;
	Fold fold;

	for (uint32_t i = 0; i < count; i++)
	{
		if (sets[i].cardinality == 0)
			return;
		by_size[i] = ranked((uint32_t) (sets[i].cardinality - 1), i);
	}
	qsort(by_size, count, sizeof *by_size, compare_ranked);

	pairs_init(&pairs, &sets[(uint32_t) by_size[0]],
			   &sets[(uint32_t) by_size[1]]);
	while (pairs_next(&pairs))
	{
		uint32_t key = pair_key(&pairs);

		pairs_load(&pairs);
		fold.chunk = chunk_combine(COMBINE_AND, pair_a(&pairs), pair_b(&pairs),
								   fold.rooms[0]);

		bool is_left = fold.chunk.cardinality > 0;

		for (uint32_t i = 2; is_left && i < count; i++)
		{
			is_left = narrow(&fold, key, &sets[(uint32_t) by_size[i]]);
			check_interrupts_at(i);
		}
		if (is_left)
			emit(sink, key, &fold.chunk);
		check_interrupts_at(pairs.position);
	}
}

/* The sets that have chunks left, as a binary heap by their next key. */
typedef struct Merge
{
	const SetView *sets;
	Ranked *heap;
	uint32_t *next_chunks;
	uint32_t count;
	uint32_t chunks_taken;
} Merge;

static void
sift_down(Merge *merge, size_t place)
{
	Ranked *heap = merge->heap;
	Ranked moved = heap[place];

	for (size_t child; (child = 2 * place + 1) < merge->count; place = child)
	{
		child += child + 1 < merge->count && heap[child + 1] < heap[child];
		if (moved < heap[child])
			break;
		heap[place] = heap[child];
	}
	heap[place] = moved;
}

static bool
has_chunk_with(const Merge *merge, uint32_t key)
{
	return merge->count > 0 && merge->heap[0] >> 32 == key;
}

static Chunk
take_chunk(Merge *merge)
{
	uint32_t set_index = (uint32_t) merge->heap[0];
	const SetView *set = &merge->sets[set_index];
	uint32_t index = merge->next_chunks[set_index]++;

	merge->heap[0] = index + 1 < set->chunk_count
						 ? ranked(key_at(set, index + 1), set_index)
						 : merge->heap[--merge->count];
	sift_down(merge, 0);
	check_interrupts_at(merge->chunks_taken++);
	return load_chunk(set, index);
}

static void
merge_key(CombineOp op, Merge *merge, uint32_t key, Fold *fold)
{
	Chunk chunks[MAX_MERGED_IN_PAIRS];
	uint32_t count = 0;

	while (count < MAX_MERGED_IN_PAIRS && has_chunk_with(merge, key))
		chunks[count++] = take_chunk(merge);
	if (!has_chunk_with(merge, key))
	{
		fold->chunk.cardinality = 0;
		for (uint32_t i = 0; i < count; i++)
			fold_in(fold, op, &chunks[i]);
		return;
	}

	uint8_t *bitmap = fold->rooms[0];

	memset(bitmap, 0, BITMAP_BYTES);
	for (uint32_t i = 0; i < count; i++)
		chunk_apply_to_bitmap(op, &chunks[i], bitmap);
	while (has_chunk_with(merge, key))
	{
		Chunk chunk = take_chunk(merge);

		chunk_apply_to_bitmap(op, &chunk, bitmap);
	}
	fold->chunk = chunk_settle(&(Chunk){bitmap, BITMAP_BYTES, 0, CHUNK_BITMAP},
							   fold->rooms[1]);
}

static void
merge_all(CombineOp op, Merge *merge, uint32_t set_count, Sink *sink)
{
	Fold fold;

	for (uint32_t i = 0; i < set_count; i++)
	{
		load_directory(&merge->sets[i]);
		merge->next_chunks[i] = 0;
		if (merge->sets[i].chunk_count > 0)
			merge->heap[merge->count++] = ranked(key_at(&merge->sets[i], 0), i);
		check_interrupts_at(i);
	}
	for (uint32_t i = merge->count / 2; i-- > 0;)
	{
		sift_down(merge, i);
		check_interrupts_at(i);
	}
	while (merge->count > 0)
	{
		uint32_t key = (uint32_t) (merge->heap[0] >> 32);

		merge_key(op, merge, key, &fold);
		emit(sink, key, &fold.chunk);
	}
}

static void
combine_all(CombineOp op, const SetView *sets, uint32_t count, Sink *sink)
{
	Ranked inline_ranks[INLINE_SETS];
	uint32_t inline_next_chunks[INLINE_SETS];
	Merge merge = {sets, inline_ranks, inline_next_chunks, 0, 0};

	if (count > INLINE_SETS)
	{
		merge.heap = host_alloc(count * (sizeof(Ranked) + sizeof(uint32_t)));
		merge.next_chunks = (uint32_t *) (merge.heap + count);
	}
	if (op == COMBINE_AND)
		intersect_all(sets, count, merge.heap, sink);
	else
		merge_all(op, &merge, count, sink);
	if (count > INLINE_SETS)
		host_free(merge.heap);
}

SetBuffer
set_combine_many(CombineOp op, const SetView *sets, uint32_t count)
{
	if (count <= 2)
		return count == 1 ? set_copy(sets) : set_combine(op, sets, sets + 1);

	SetWriter writer;
	uint32_t max_chunks = 0;
	uint32_t largest = 0;

	for (uint32_t i = 0; i < count; i++)
	{
		max_chunks = min_u32(max_chunks + sets[i].chunk_count, MAX_CHUNKS);
		largest = max_u32(largest, sets[i].size);
	}
	if (op == COMBINE_AND)
		set_writer_init(&writer, sets[0].chunk_count, 0);
	else
		set_writer_init(&writer, max_chunks, largest + largest / 4);
	combine_all(op, sets, count, &(Sink){.writer = &writer});
	return set_writer_finish(&writer);
}

uint64_t
set_combine_many_count(CombineOp op, const SetView *sets, uint32_t count)
{
	Sink sink = {0};

	if (count <= 2)
		return count == 1 ? sets->cardinality
						  : set_combine_count(op, sets, sets + 1);
	combine_all(op, sets, count, &sink);
	return sink.count;
}
