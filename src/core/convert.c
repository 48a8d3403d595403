#include "core/convert.h"

#include "core/runs.h"
#include "kernels/bit_range.h"

void
chunk_apply_to_bitmap(CombineOp op, const Chunk *chunk, uint8_t *bitmap)
{
	if (chunk->kind == CHUNK_FULL)
		chunk = &full_chunk_as_runs;

	const uint8_t *payload = chunk->payload;
	uint32_t size = chunk->size;

	if (chunk->kind == CHUNK_RUNS)
	{
		for (uint32_t i = 0; i < size / RUN_BYTES; i++)
			mark_bit_range(bitmap, run_first(payload, i),
						   run_last(payload, i) + 1, op == COMBINE_XOR);
	}
	else if (chunk->kind == CHUNK_ARRAY)
	{
		for (uint32_t i = 0; i < size / VALUE_BYTES; i++)
		{
			uint8_t *byte = bitmap + value_at(payload, i) / 8;
			uint32_t bit = 1U << value_at(payload, i) % 8;

			*byte = (uint8_t) (op == COMBINE_XOR ? *byte ^ bit : *byte | bit);
		}
	}
	else
		kernel->apply_to_bitmap(op, chunk, bitmap);
}

static uint32_t
to_tree(const Chunk *chunk, uint8_t *out)
{
	if (chunk->kind == CHUNK_ARRAY)
		return kernel->array_to_tree(chunk, out);
	if (chunk->kind == CHUNK_RUNS)
		return runs_to_tree(chunk, out);
	return kernel->bitmap_to_tree(chunk->payload, out);
}

/* A tree or a bitmap as an array or as runs, the latter up to max_size. */
static uint32_t
list_bits(const Chunk *chunk, ChunkKind kind, uint32_t max_size, uint8_t *out)
{
	uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk tree = *chunk;

	if (chunk->kind == CHUNK_BITMAP)
		tree = (Chunk){room, to_tree(chunk, room), 0, CHUNK_TREE};
	return kind == CHUNK_ARRAY ? kernel->tree_to_array(&tree, out)
							   : kernel->tree_to_runs(&tree, max_size, out);
}

static bool
is_made_of_bits(const Chunk *chunk)
{
	return chunk->kind == CHUNK_TREE || chunk->kind == CHUNK_BITMAP;
}

uint32_t
chunk_convert(const Chunk *chunk, ChunkKind kind, uint8_t *out)
{
	if (chunk->kind == CHUNK_FULL)
		chunk = &full_chunk_as_runs;
	if (chunk->kind == kind)
	{
		memcpy(out, chunk->payload, chunk->size);
		return chunk->size;
	}
	if (kind == CHUNK_TREE)
		return to_tree(chunk, out);
	if (kind == CHUNK_BITMAP)
	{
		memset(out, 0, BITMAP_BYTES);
		chunk_apply_to_bitmap(COMBINE_OR, chunk, out);
		return BITMAP_BYTES;
	}
	if (is_made_of_bits(chunk))
		return list_bits(chunk, kind, UINT32_MAX, out);
	return kind == CHUNK_RUNS ? array_to_runs(chunk, out)
							  : runs_to_array(chunk, out);
}

uint32_t
chunk_count_runs(const Chunk *chunk)
{
	if (chunk->kind == CHUNK_FULL)
		return 1;
	if (chunk->kind == CHUNK_RUNS)
		return run_count(chunk);
	if (chunk->kind == CHUNK_ARRAY)
		return kernel->profile(chunk).min_runs;

	uint8_t room[CHUNK_BUFFER_BYTES];
	const uint8_t *bitmap = chunk_as(chunk, CHUNK_BITMAP, room).payload;
	uint64_t carry = 0;

	/* Keeps the first bit of each run. */
	for (uint32_t i = 0; i < BITMAP_BYTES; i += 8)
	{
		uint64_t bits = load_le64(bitmap + i);

		store_le64(room + i, bits & ~(bits << 1 | carry));
		carry = bits >> 63;
	}
	return kernel->count_bits(room, CHUNK_VALUES);
}

/*
 * The part of settling that rewrites the draft. best is the smallest form
 * other than runs.
 */
static Chunk
settle_by_converting(const Chunk *draft, Chunk best, uint32_t min_runs,
					 uint8_t *out)
{
	uint8_t room[CHUNK_BUFFER_BYTES];
	const uint8_t *payload = room;
	uint32_t runs_size = RUN_BYTES * min_runs;

	/* For these kinds only the conversion tells how many runs there are. */
	if (runs_size < best.size && is_made_of_bits(draft))
		runs_size = list_bits(draft, CHUNK_RUNS, best.size, room);
	if (runs_size < best.size)
		best = (Chunk){out, runs_size, best.cardinality, CHUNK_RUNS};

	if (best.kind == draft->kind)
		payload = draft->payload;
	else if (best.kind != CHUNK_RUNS || !is_made_of_bits(draft))
	{
		uint8_t *target = draft->payload == out ? room : out;

		chunk_convert(draft, best.kind, target);
		payload = target;
	}
	if (payload != out)
		memcpy(out, payload, best.size);
	return best;
}

/* The smallest form wins. Ties go to bitmap, then array, tree and runs. */
Chunk
chunk_settle_profiled(const uint8_t *payload, const Draft *draft, uint8_t *out)
{
	uint32_t cardinality = draft->profile.cardinality;
	Chunk best = {out, VALUE_BYTES * cardinality, cardinality, CHUNK_ARRAY};

	if (cardinality == 0)
		return best;
	if (cardinality == CHUNK_VALUES)
		return (Chunk){out, 0, cardinality, CHUNK_FULL};
	if (draft->profile.tree_size < best.size)
		best = (Chunk){out, draft->profile.tree_size, cardinality, CHUNK_TREE};
	if (best.size >= BITMAP_BYTES)
		best = (Chunk){out, BITMAP_BYTES, cardinality, CHUNK_BITMAP};

	if (payload == out && best.kind == draft->kind &&
		RUN_BYTES * draft->profile.min_runs >= best.size)
		return best;
	return settle_by_converting(
		&(Chunk){payload, draft->size, cardinality, draft->kind}, best,
		draft->profile.min_runs, out);
}

Chunk
chunk_settle(const Chunk *draft, uint8_t *out)
{
	Draft profiled = {.kind = draft->kind, .size = draft->size};

	if (draft->kind == CHUNK_FULL)
		profiled.profile.cardinality = CHUNK_VALUES;
	else if (draft->kind == CHUNK_RUNS)
		profiled.profile = runs_profile(draft);
	else if (draft->size > 0)
		profiled.profile = kernel->profile(draft);
	return chunk_settle_profiled(draft->payload, &profiled, out);
}
