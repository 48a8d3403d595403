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
 *
 *	WINDOW_VALUES		how many values of an array are handled at once; a
 *						window has from one to that many, and is not overread
 *	window_count_below	how many of its values are below a bound
 *	window_match		a bit for each of its values that another window has
 *	window_match_runs	the same against a window of first and last values
 *	spread_window		stores base + i as a value for each bit i of such a mask
 *
 *	spread_byte			the same for the bits of a byte
 *	spread_byte_members	the same, storing members
 *	unpack_byte			reads the values that a byte of block lengths marks
 *	store_counting_members	stores MEMBERS_PER_STORE consecutive members
 *	decode_window		widens a window's values to members
 *
 * Where an algorithm stands under "#ifndef OWN_...", it is the portable one,
 * and a kernel that defines the macro supplies a faster one.
 */
#include "kernels/generic/bits.h"
#include "kernels/generic/tree.h"
#include "kernels/generic/tree_search.h"
#include "kernels/generic/bitmap.h"
#include "kernels/generic/counters.h"
#include "kernels/generic/tree_combine.h"
#include "kernels/generic/array.h"
#include "kernels/generic/tree_intersect.h"
#include "kernels/generic/match.h"
#include "kernels/generic/runs.h"
#include "kernels/generic/blocks.h"
#include "kernels/generic/decode.h"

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

const Kernel KERNEL_TABLE = {
	.is_supported = is_supported,
	.count_bits = count_bits,
	.select_bit = select_one,
	.count_below = count_below,
	.array_match = array_match,
	.array_merge = array_merge,
	.tree_combine = tree_combine,
	.bitmap_combine = bitmap_combine,
	.tree_intersect = tree_intersect,
	.tree_intersect_count = tree_intersect_count,
	.bitmap_intersect_count = bitmap_intersect_count,
	.runs_intersect_count = runs_intersect_count,
	.runs_intersect = runs_intersect,
	.runs_rank = runs_rank,
	.runs_select = runs_select,
	.blocks_contains = blocks_contains,
	.blocks_find = blocks_find,
	.blocks_select = blocks_select,
	.array_to_blocks = array_to_blocks,
	.blocks_to_array = blocks_to_array,
	.apply_to_bitmap = apply_to_bitmap,
	.counters_step = counters_step,
	.counters_at_least = counters_at_least,
	.tree_contains = tree_contains,
	.tree_rank = tree_rank,
	.tree_select = tree_select,
	.tree_next = tree_next,
	.tree_prev = tree_prev,
	.profile = profile,
	.array_to_tree = array_to_tree,
	.bitmap_to_tree = bitmap_to_tree,
	.tree_to_array = tree_to_array,
	.tree_to_runs = tree_to_runs,
	.decode = decode,
	.members_to_array = members_to_array,
};
