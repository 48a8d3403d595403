/* Operations on two sets. Only the chunks that both have are looked into. */
#include "core/chunk/chunk_algebra.h"
#include "core/algebra/pairs.h"
#include "core/chunk/list_count.h"
#include "core/format/writer.h"

enum
{
	/* Moving a payload of this size takes longer than matching its key. */
	LARGE_CHUNK_BYTES = 256
};

static uint32_t
payload_bytes(const SetView *set)
{
	return set->size - set->payloads_offset;
}

/* Copies chunks of two sets that have no key in common, in order of key. */
static void
interleave(SetWriter *writer, const SetView *a, ChunkSpan a_span,
		   const SetView *b, ChunkSpan b_span)
{
	while (a_span.from < a_span.to && b_span.from < b_span.to)
	{
		bool a_is_next = key_at(a, a_span.from) < key_at(b, b_span.from);
		const SetView *set = a_is_next ? a : b;
		ChunkSpan *span = a_is_next ? &a_span : &b_span;
		uint32_t limit =
			max_u32(key_at(a, a_span.from), key_at(b, b_span.from));
		uint32_t to = span->from + 1;

		while (to < span->to && key_at(set, to) < limit)
			to++;
		set_writer_add_span(writer, set, (ChunkSpan){span->from, to});
		span->from = to;
	}
	set_writer_add_span(writer, a, a_span);
	set_writer_add_span(writer, b, b_span);
}

/* Copies the chunks that one side alone has, if the operation keeps them. */
static inline void
copy_unpaired(SetWriter *writer, CombineOp op, const SetView *a,
			  ChunkSpan a_span, const SetView *b, ChunkSpan b_span)
{
	if (op == COMBINE_AND_NOT)
		set_writer_add_span(writer, a, a_span);
	else if (op != COMBINE_AND &&
			 (a_span.from < a_span.to || b_span.from < b_span.to))
		interleave(writer, a, a_span, b, b_span);
}

static uint32_t
count_common_keys(const SetView *a, const SetView *b)
{
	uint32_t count = 0;

	for (uint32_t i = 0, j = 0; i < a->chunk_count && j < b->chunk_count;)
	{
		uint32_t a_key = key_at(a, i);
		uint32_t b_key = key_at(b, j);

		count += a_key == b_key;
		i += a_key <= b_key;
		j += b_key <= a_key;
	}
	return count;
}

static void
begin_result(SetWriter *writer, CombineOp op, const SetView *a,
			 const SetView *b)
{
	if (op == COMBINE_AND)
	{
		set_writer_init(writer, min_u32(a->chunk_count, b->chunk_count), 0);
		return;
	}
	load_directory(a);
	if (op == COMBINE_AND_NOT)
	{
		set_writer_init(writer, a->chunk_count, payload_bytes(a));
		return;
	}
	load_directory(b);

	uint64_t size = (uint64_t) payload_bytes(a) + payload_bytes(b);
	uint32_t chunks = a->chunk_count + b->chunk_count;

	/*
	 * If the number of chunks is right, the writer need not move their
	 * payloads.
	 */
	if (size > WRITER_INLINE_BYTES &&
		size > (uint64_t) LARGE_CHUNK_BYTES * chunks)
		chunks -= count_common_keys(a, b);
	set_writer_init(writer, chunks, size);
}

SetBuffer
set_combine(CombineOp op, const SetView *a, const SetView *b)
{
	SetWriter writer;
	ChunkPairs pairs;
	uint32_t a_from = 0;
	uint32_t b_from = 0;

	begin_result(&writer, op, a, b);
	for (pairs_init(&pairs, a, b); pairs_next(&pairs);)
	{
		uint32_t a_index = side_index(&pairs.a, pairs.position);
		uint32_t b_index = side_index(&pairs.b, pairs.position);

		copy_unpaired(&writer, op, a, (ChunkSpan){a_from, a_index}, b,
					  (ChunkSpan){b_from, b_index});
		pairs_load(&pairs);
		set_writer_add_combined(&writer, key_at(a, a_index), op, pair_a(&pairs),
								pair_b(&pairs));
		a_from = a_index + 1;
		b_from = b_index + 1;
	}
	copy_unpaired(&writer, op, a, (ChunkSpan){a_from, a->chunk_count}, b,
				  (ChunkSpan){b_from, b->chunk_count});
	return set_writer_finish(&writer);
}

ALWAYS_INLINE uint32_t
count_common(ChunkPairs *pairs)
{
	pairs_load(pairs);
	return chunk_intersect_count(pair_a(pairs), pair_b(pairs));
}

static __attribute__((noinline)) uint64_t
count_in_batches(const SetView *a, const SetView *b)
{
	ChunkPairs pairs;
	uint64_t common = 0;

	for (pairs_init(&pairs, a, b); pairs_next(&pairs);)
		common += count_common(&pairs);
	return common;
}

/*
 * Reads no more of a set's only group than runs or an array need. Arrays that
 * are as large as the smallest blocks are not recognised.
 */
ALWAYS_INLINE bool
peek_at_list(const SetView *set, uint32_t index, Spans *list)
{
	uint32_t end_and_kind = end_and_kind_before(set, index + 1);
	uint32_t kind = end_and_kind % (1 << KIND_BITS);
	uint32_t start = end_and_kind_before(set, index) >> KIND_BITS &
					 (0 - (uint32_t) (index != 0));

	*list = (Spans){set->bytes + set->payloads_offset + start,
					(end_and_kind >> KIND_BITS) - start, VALUE_BYTES + kind};
	return (kind == CHUNK_RUNS) |
		   ((kind == CHUNK_ARRAY) &
			(list->size < byte_blocks_size(ARRAY_MAX_VALUES + 1)));
}

static __attribute__((noinline)) uint32_t
count_in_chunks(const SetView *a, uint32_t a_index, const SetView *b,
				uint32_t b_index)
{
	Chunk left = place_at(a, a_index).chunk;
	Chunk right = place_at(b, b_index).chunk;

	return chunk_intersect_count(&left, &right);
}

/* Apart, so that the walk through the keys keeps its registers. */
static __attribute__((noinline)) uint32_t
count_at(const SetView *a, uint32_t a_index, const SetView *b, uint32_t b_index)
{
	Spans left;
	Spans right;

	if (!peek_at_list(a, a_index, &left) || !peek_at_list(b, b_index, &right))
		return count_in_chunks(a, a_index, b, b_index);
	return spans_are_apart(left, right) ? 0 : spans_count_common(left, right);
}

/* For a set of very few chunks, and one with groups. */
static __attribute__((noinline)) uint64_t
count_key_by_key(const SetView *few, const SetView *many)
{
	uint64_t common = 0;

	for (uint32_t i = 0; i < few->chunk_count; i++)
	{
		uint32_t index = find_key(many, key_at(few, i));

		if (has_key_at(many, index, key_at(few, i)))
			common += count_in_chunks(few, i, many, index);
	}
	return common;
}

static __attribute__((noinline)) uint64_t
count_in_merged_keys(const SetView *a, const SetView *b)
{
	uint64_t common = 0;

	for (CommonKeys keys = begin_common_keys(a, b);
		 next_common_key(&keys, a, b);)
		common += count_at(a, keys.a_index, b, keys.b_index);
	return common;
}

/* For small sets, even a batch would take longer than the counting. */
ALWAYS_INLINE uint64_t
count_intersection(const SetView *a, const SetView *b)
{
	if (a->loader != NULL || b->loader != NULL ||
		min_u32(a->size, b->size) >= MIN_PREFETCHED_BYTES)
		return count_in_batches(a, b);
	if (a->chunk_count == 0 || b->chunk_count == 0)
		return 0;

	CommonKeys keys = common_keys_of(a, b);

	if (keys.next_key > keys.last_key)
		return 0;
	if (can_merge_keys(a, b))
		return count_in_merged_keys(a, b);
	if (a->chunk_count <= MAX_KEYS_SEARCHED)
		return count_key_by_key(a, b);
	return b->chunk_count <= MAX_KEYS_SEARCHED ? count_key_by_key(b, a)
											   : count_in_batches(a, b);
}

static __attribute__((noinline)) uint64_t
count_by_intersection(CombineOp op, const SetView *a, const SetView *b)
{
	return combined_count(op, a->cardinality, b->cardinality,
						  count_intersection(a, b));
}

uint64_t
set_combine_count(CombineOp op, const SetView *a, const SetView *b)
{
	return op == COMBINE_AND ? count_intersection(a, b)
							 : count_by_intersection(op, a, b);
}

bool
set_overlaps(const SetView *a, const SetView *b)
{
	ChunkPairs pairs;

	for (pairs_init(&pairs, a, b); pairs_next(&pairs);)
		if (count_common(&pairs) > 0)
			return true;
	return false;
}

bool
set_is_subset(const SetView *part, const SetView *whole)
{
	ChunkPairs pairs;
	uint32_t covered = 0;

	if (part->cardinality > whole->cardinality ||
		part->chunk_count > whole->chunk_count)
		return false;
	for (pairs_init(&pairs, part, whole); pairs_next(&pairs); covered++)
	{
		uint32_t cardinality = pair_a(&pairs)->cardinality;

		if (side_index(&pairs.a, pairs.position) != covered ||
			cardinality > pair_b(&pairs)->cardinality ||
			count_common(&pairs) < cardinality)
			return false;
	}
	return covered == part->chunk_count;
}
