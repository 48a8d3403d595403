/*
 * The kernels' algorithms, written once and compiled for each instruction set.
 * A kernel's file defines the primitives below and then includes this one.
 *
 *	KERNEL_TABLE		the name of the table to define
 *	KERNEL_TARGET		the function attribute that enables the instructions
 *	is_supported		whether this machine can run them
 *
 *	Vec, VECTOR_BYTES	64-bit lanes that work with C's operators
 *	vec_load, vec_store
 *	vec_nonzero			a mask with a bit for each nonzero byte
 *	vec_expand			loads consecutive bytes into the places that a mask
 *						marks; may read 16 bytes past the last one
 *	vec_compress		stores the marked bytes consecutively
 *	vec_popcount		counts the bits of each lane
 *	vec_sum				adds up the lanes
 *	expand_word			vec_expand for one lane
 *	WORDS_PER_LOOKUP	how many words a pass handles in the time of a look-up
 *	SLICING_COST		see kernel.h
 *	probe_bytes			a bit for each of PROBE_BYTES bytes that equals a byte
 *	probe_bytes_from	the same for those that are at least that byte
 *
 *	WINDOW_VALUES		the lanes of Values (values.h)
 *	load_window			up to that many values, padded with the largest
 *	widen_bytes			loads a byte into each lane
 *	store_low_bytes		the reverse
 *	lanewise_min, lanewise_max
 *	lanes_equal			a bit for each lane in which two windows agree
 *	lanes_below			the same where the first is smaller
 *	count_lanes_up_to	in how many lanes the first is not larger
 *	store_marked_values	stores the lanes that such a mask marks consecutively
 *	lane_bits			1 << each lane's lowest three bits
 *	running_sums		adds to each lane all those before it
 *	repeat_last_lane
 *	interleave			the lanes of two windows; deinterleave undoes it
 *	merge_sorted		sorts the lanes of two sorted windows
 *	window_match		a bit for each lane that a sorted window has too
 *
 *	spread_byte			stores base + i as a value for each bit i of a byte
 *	spread_byte_members	the same, storing members
 *	store_window_members	widens a window's values to members
 *
 * Where an algorithm stands under "#ifndef OWN_...", it is the portable one,
 * and a kernel that defines the macro supplies a faster one. One under
 * "#ifdef HAS_..." is for the kernels that have the primitives for it.
 */
#include "kernels/generic/bits.h"
#include "kernels/generic/tree.h"
#include "kernels/generic/tree_search.h"
#include "kernels/generic/bitmap.h"
#include "kernels/generic/apply.h"
#include "kernels/generic/counters.h"
#include "kernels/generic/tree_align.h"
#include "kernels/generic/tree_combine.h"
#include "kernels/generic/array.h"
#include "kernels/generic/tree_intersect.h"
#include "kernels/generic/merge.h"
#include "kernels/generic/blocks.h"
#include "kernels/generic/match.h"
#include "kernels/generic/runs.h"
#include "kernels/generic/runs_combine.h"
#include "kernels/generic/decode_runs.h"
#include "kernels/generic/decode.h"
#include "kernels/generic/sparse.h"

KERNEL_FUNCTION ChunkProfile
profile(const Chunk *chunk)
{
	if (chunk->kind == CHUNK_ARRAY)
		return array_profile(chunk->payload, chunk->size / VALUE_BYTES);
	if (chunk->kind == CHUNK_RUNS)
		return runs_profile(chunk);
	if (chunk->kind == CHUNK_BITMAP)
		return bitmap_profile(chunk->payload);

	Tree tree = tree_open(chunk);

	return tree_profile(tree.leaves, tree_leaf_count(&tree), chunk->size);
}

#define DEFINE_ENTRY(type, query)                                              \
	KERNEL_FUNCTION type query##_entry(CHUNK_FIELDS, uint32_t argument)        \
	{                                                                          \
		Chunk chunk = {                                                        \
			.payload = payload, .size = size, .cardinality = cardinality};     \
		return query(&chunk, argument);                                        \
	}

DEFINE_ENTRY(bool, tree_contains)
DEFINE_ENTRY(uint32_t, tree_rank)
DEFINE_ENTRY(uint32_t, tree_select)
DEFINE_ENTRY(uint32_t, tree_next)
DEFINE_ENTRY(uint32_t, tree_prev)
DEFINE_ENTRY(uint32_t, runs_rank)
DEFINE_ENTRY(uint32_t, runs_select)
DEFINE_ENTRY(bool, blocks_contains)
DEFINE_ENTRY(ListPlace, blocks_find)
DEFINE_ENTRY(uint32_t, blocks_prev)
DEFINE_ENTRY(uint32_t, blocks_select)

const Kernel KERNEL_TABLE = {
	.is_supported = is_supported,
	.slicing_cost = SLICING_COST,
	.count_bits = count_bits,
	.select_bit = select_one,
	.count_below = count_below,
	.array_match = array_match,
	.array_intersect_count = array_intersect_count,
	.blocks_intersect_count = blocks_intersect_count,
	.array_drop = array_drop,
	.array_merge = array_merge,
	.tree_combine = tree_combine,
	.bitmap_combine = bitmap_combine,
	.bitmap_combine_unprofiled = bitmap_combine_unprofiled,
	.tree_intersect = tree_intersect,
	.tree_intersect_count = tree_intersect_count,
	.bitmap_count = bitmap_count,
	.bitmap_intersect_count = bitmap_intersect_count,
	.spans_intersect_count = spans_intersect_count,
	.runs_combine = runs_combine,
	.runs_rank = runs_rank_entry,
	.runs_select = runs_select_entry,
	.blocks_contains = blocks_contains_entry,
	.blocks_find = blocks_find_entry,
	.blocks_prev = blocks_prev_entry,
	.blocks_select = blocks_select_entry,
	.array_to_blocks = array_to_blocks,
	.blocks_to_array = blocks_to_array,
	.apply_to_bitmap = apply_to_bitmap,
	.apply_bitmaps = apply_bitmaps,
	.counters_step = counters_step,
	.counters_at_least = counters_at_least,
	.tree_contains = tree_contains_entry,
	.tree_rank = tree_rank_entry,
	.tree_select = tree_select_entry,
	.tree_next = tree_next_entry,
	.tree_prev = tree_prev_entry,
	.profile = profile,
	.array_to_tree = array_to_tree,
	.array_to_runs = array_to_runs,
	.bitmap_likely_kind = bitmap_likely_kind,
	.bitmap_to_runs = bitmap_to_runs,
	.bitmap_to_tree = bitmap_to_tree,
	.tree_to_array = tree_to_array,
	.tree_to_runs = tree_to_runs,
	.decode = decode,
	.members_to_array = members_to_array,
	.sparse_unpack = sparse_unpack,
	.sparse_sum = sparse_sum,
	.sparse_intersect_count = sparse_intersect_count,
	.sparse_combine = sparse_combine,
};
