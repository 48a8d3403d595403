/* Which values of an array another chunk has. */

#include "kernels/generic/match_blocks.h"

enum
{
	/* From this ratio of sizes, searching beats walking through both. */
	GALLOP_RATIO = 2 * WINDOW_VALUES + 8,

	/*
	 * If more values lie in a tree's words, it pays to sift them by its bytes.
	 */
	MAX_WORD_CANDIDATES = 1024 / VECTOR_BYTES,

	/* The matches of so many windows can wait for those before them. */
	MAX_BACK_WINDOWS = 128
};

#ifndef OWN_RUN_MATCH

KERNEL_INLINE uint32_t
window_match_runs(Values values, const uint8_t *runs, uint32_t end_count)
{
	Values found = {0};

	for (uint32_t i = 0; i < end_count / 2; i++)
		found |= (Values) (lanewise_min(
							   lanewise_max(values,
											repeat_value(run_first(runs, i))),
							   repeat_value(run_last(runs, i))) == values);
	return lanes_equal(found, repeat_value(CHUNK_MAX_VALUE));
}

#endif

/* Looks each of few values up among many. Lists the indexes of either side. */
KERNEL_INLINE uint32_t
match_by_searching(const uint8_t *few, uint32_t few_count, const uint8_t *many,
				   uint32_t many_count, bool wants_few, uint8_t *indexes)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < few_count; i++)
	{
		uint32_t value = value_at(few, i);
		uint32_t j =
			min_u32(count_below(many, many_count, value), many_count - 1);

		put_value(indexes, count, wants_few ? i : j);
		count += value_at(many, j) == value;
	}
	return count;
}

/* A walk through two arrays, which have been matched before i and j. */
typedef struct MatchWalk
{
	const uint8_t *a;
	const uint8_t *b;
	uint32_t i;
	uint32_t j;
	uint32_t a_end;
	uint32_t b_end;
	uint32_t count;
} MatchWalk;

KERNEL_INLINE bool
has_windows_left(const MatchWalk *walk, uint32_t windows)
{
	return min_u32(walk->a_end - walk->i, walk->b_end - walk->j) >=
		   windows * WINDOW_VALUES;
}

/* Each side moves past the last value of the other's window. */
KERNEL_INLINE void
match_front(MatchWalk *walk, uint8_t *indexes)
{
	Values values = load_values(walk->a, walk->i);
	Values others = load_values(walk->b, walk->j);
	Values a_last =
		repeat_value(value_at(walk->a, (size_t) walk->i + WINDOW_VALUES - 1));
	Values b_last =
		repeat_value(value_at(walk->b, (size_t) walk->j + WINDOW_VALUES - 1));

	walk->count = add_matches(indexes, walk->count,
							  window_match(values, others), walk->i);
	walk->i += count_lanes_up_to(values, b_last);
	walk->j += count_lanes_up_to(others, a_last);
}

/* The same from the other end. Returns the lanes that match. */
KERNEL_INLINE uint32_t
match_back(MatchWalk *walk)
{
	size_t i = (size_t) walk->a_end - WINDOW_VALUES;
	size_t j = (size_t) walk->b_end - WINDOW_VALUES;
	Values values = load_values(walk->a, i);
	Values others = load_values(walk->b, j);

	walk->a_end -=
		count_lanes_up_to(repeat_value(value_at(walk->b, j)), values);
	walk->b_end -=
		count_lanes_up_to(repeat_value(value_at(walk->a, i)), others);
	return window_match(values, others);
}

/*
 * Finishes a walk with windows that may be short. b is an array, or else runs,
 * which read as a nondecreasing array of ends.
 */
KERNEL_INLINE uint32_t
match_rest(MatchWalk walk, bool b_is_runs, uint8_t *indexes)
{
	while (walk.i < walk.a_end && walk.j < walk.b_end)
	{
		uint32_t a_width = min_u32(walk.a_end - walk.i, WINDOW_VALUES);
		uint32_t b_width =
			min_u32(walk.b_end - walk.j,
					b_is_runs ? max_u32(WINDOW_VALUES, 2) : WINDOW_VALUES);
		uint32_t a_last = value_at(walk.a, walk.i + a_width - 1);
		uint32_t b_last = value_at(walk.b, walk.j + b_width - 1);
		Values values = window_at(walk.a, walk.i, walk.a_end);
		Values others = window_at(walk.b, walk.j, walk.b_end);
		uint32_t passed =
			window_lanes(a_width) & ~lanes_below(repeat_value(b_last), values);
		uint32_t found =
			b_is_runs
				? window_match_runs(
					  values, walk.b + (size_t) VALUE_BYTES * walk.j, b_width)
				: window_match(values, others);

		walk.count = add_matches(indexes, walk.count, found & passed, walk.i);
		if (b_is_runs)
		{
			walk.i += a_width & (0 - (uint32_t) (a_last <= b_last));
			walk.j += b_width & (0 - (uint32_t) (b_last <= a_last));
		}
		else
		{
			walk.i += popcount(passed);
			walk.j += min_u32(count_lanes_up_to(others, repeat_value(a_last)),
							  b_width);
		}
	}
	return walk.count;
}

/* Each step waits for the one before, so the walk starts from both ends. */
KERNEL_INLINE uint32_t
match_by_windows(const uint8_t *a, uint32_t a_count, const uint8_t *b,
				 uint32_t b_count, uint8_t *indexes)
{
	MatchWalk walk = {.a = a, .b = b, .a_end = a_count, .b_end = b_count};
	uint32_t back_lanes[MAX_BACK_WINDOWS];
	uint32_t back_starts[MAX_BACK_WINDOWS];
	size_t back = 0;

	while (has_windows_left(&walk, 2) && back < MAX_BACK_WINDOWS)
	{
		uint32_t start = walk.a_end - WINDOW_VALUES;
		uint32_t found = match_back(&walk);

		match_front(&walk, indexes);
		if (indexes == NULL)
			walk.count += popcount(found);
		else
		{
			back_lanes[back] = found;
			back_starts[back] = start;
			back += found != 0;
		}
	}

	uint32_t count = match_rest(walk, false, indexes);

	while (back-- > 0)
		count =
			add_matches(indexes, count, back_lanes[back], back_starts[back]);
	return count;
}

KERNEL_INLINE uint32_t
match_array(const uint8_t *a, uint32_t a_count, const uint8_t *b,
			uint32_t b_count, uint8_t *indexes)
{
	if (a_count * GALLOP_RATIO <= b_count)
		return match_by_searching(a, a_count, b, b_count, true, indexes);
	if (b_count * GALLOP_RATIO <= a_count)
		return match_by_searching(b, b_count, a, a_count, false, indexes);
	return match_by_windows(a, a_count, b, b_count, indexes);
}

#ifndef OWN_BIT_MATCH

/*
 * Lists the values whose bit is set, after dropping their lowest bits. Only
 * fetching each one's byte is left to scalar code.
 */
KERNEL_INLINE uint32_t
match_bits(const uint8_t *array, uint32_t value_count, const uint8_t *bits,
		   uint32_t dropped, uint8_t *indexes)
{
	uint8_t bytes[256];
	uint32_t count = 0;

	if (value_count < 2 * WINDOW_VALUES || WINDOW_VALUES == 1)
	{
		for (uint32_t i = 0; i < value_count; i++)
		{
			uint32_t position = value_at(array, i) >> dropped;

			put_value(indexes, count, i);
			count += word_holding(bits, position) >> position % 64 & 1;
		}
		return count;
	}
	for (uint32_t done = 0; done < value_count; done += sizeof bytes)
	{
		const uint8_t *batch = array + (size_t) VALUE_BYTES * done;
		uint32_t length = min_u32(value_count - done, sizeof bytes);

#pragma GCC unroll 8
		for (size_t i = 0; i < length; i++)
			bytes[i] = bits[value_at(batch, i) >> dropped >> 3];
		for (uint32_t i = 0; i < length; i += WINDOW_VALUES)
		{
			Values wanted = lane_bits(window_at(batch, i, length) >> dropped);

			count = append_marked(
				indexes, count,
				lanes_equal(widen_bytes(bytes + i) & wanted, wanted) &
					window_lanes(length - i),
				lane_numbers() + (uint16_t) (done + i));
		}
	}
	return count;
}

#endif

/* With a bit for each byte of the tree's bitmap, a leaf is one count away. */
KERNEL_INLINE uint32_t
match_leaves(const uint8_t *array, uint32_t value_count, const TreeIndex *index,
			 uint8_t *indexes)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];
	uint16_t leaves_before[CHUNK_BLOCKS];
	const uint8_t *leaves = index->tree.leaves;
	uint32_t count = 0;

	unfold_bytes(index->tree.word_masks, index->words_present, CHUNK_WORDS,
				 bytes_present);

	uint32_t candidates =
		match_bits(array, value_count, bytes_present, 3, indexes);

	if (candidates == 0)
		return 0;
	running_counts(bytes_present, CHUNK_BLOCKS, leaves_before);
	for (uint32_t i = 0; i < candidates; i++)
	{
		uint32_t candidate = value_at(indexes, i);
		uint32_t value = value_at(array, candidate);

		put_value(indexes, count, candidate);
		count +=
			leaves[indexed_count(bytes_present, leaves_before, value / 8)] >>
				value % 8 &
			1;
	}
	return count;
}

KERNEL_OUTLINE uint32_t
match_tree(const uint8_t *array, uint32_t value_count, const Chunk *tree,
		   uint8_t *indexes)
{
	TreeIndex index;
	uint32_t count = 0;

	index_begin(&index, tree);

	/* As many would pass the words by chance alone. */
	if (value_count * tree_word_count(&index.tree) >
		MAX_WORD_CANDIDATES * CHUNK_WORDS)
		return match_leaves(array, value_count, &index, indexes);

	uint32_t candidates =
		match_bits(array, value_count, index.words_present, 6, indexes);

	if (candidates == 0)
		return 0;
	index_finish(&index);
	for (uint32_t i = 0; i < candidates; i++)
	{
		uint32_t candidate = value_at(indexes, i);
		uint32_t value = value_at(array, candidate);
		uint32_t mask_bit =
			8 * index_find_word(&index, value / 64) + value / 8 % 8;
		uint32_t leaf = index.tree.leaves[index_find_leaf(&index, mask_bit)];

		put_value(indexes, count, candidate);
		count += test_bit(index.tree.word_masks, mask_bit) & leaf >> value % 8;
	}
	return count;
}

KERNEL_OUTLINE uint32_t
match_blocks(const Chunk *array, const Chunk *blocks, bool only_counts,
			 uint8_t *indexes)
{
	uint8_t room[LIST_BUFFER_BYTES];
	const uint8_t *values = array->payload;
	uint32_t count = array->size / VALUE_BYTES;

#ifdef HAS_BLOCK_SEARCH
	if (count >= MIN_VALUES_SEARCHED + blocks->cardinality / 16)
		return only_counts
				   ? match_by_block_search(values, NULL, count, blocks, NULL)
				   : match_by_block_search(values, NULL, count, blocks,
										   indexes);
#endif
	if (PROBING_RATIO * count <= blocks->cardinality)
		return probe_blocks(values, count, blocks,
							only_counts ? room : indexes);
	blocks_to_array(blocks, room);
	return only_counts
			   ? match_by_windows(values, count, room, blocks->cardinality,
								  NULL)
			   : match_array(values, count, room, blocks->cardinality, indexes);
}

KERNEL_FUNCTION uint32_t
blocks_intersect_count(const Chunk *few, const Chunk *many)
{
#ifdef HAS_BLOCK_SEARCH
	uint8_t ones[LIST_MAX_VALUES + OUTPUT_SLACK];

	find_ones(few, ones);
	return match_by_block_search(few->payload, ones, few->cardinality, many,
								 NULL);
#else
	uint8_t room[LIST_BUFFER_BYTES];

	return match_blocks(
		&(Chunk){.payload = room, .size = blocks_to_array(few, room)}, many,
		true, NULL);
#endif
}

KERNEL_FUNCTION uint32_t
array_intersect_count(const Chunk *a, const Chunk *b)
{
	if (b->kind == CHUNK_BYTE_BLOCKS)
		return match_blocks(a, b, true, NULL);
	return match_by_windows(a->payload, a->size / VALUE_BYTES, b->payload,
							b->size / VALUE_BYTES, NULL);
}

KERNEL_FUNCTION uint32_t
array_match(const Chunk *array, const Chunk *other, uint8_t *indexes)
{
	const uint8_t *values = array->payload;
	uint32_t count = array->size / VALUE_BYTES;
	uint32_t other_count = other->size / VALUE_BYTES;

	if (other->kind == CHUNK_ARRAY)
		return match_array(values, count, other->payload, other_count, indexes);
	if (other->kind == CHUNK_TREE)
		return match_tree(values, count, other, indexes);
	if (other->kind == CHUNK_BYTE_BLOCKS)
		return match_blocks(array, other, false, indexes);
	if (other->kind == CHUNK_RUNS)
		return match_rest((MatchWalk){.a = values,
									  .b = other->payload,
									  .a_end = count,
									  .b_end = other_count},
						  true, indexes);
	return match_bits(values, count, other->payload, 0, indexes);
}
