#include "core/chunk/convert.h"

#include "core/chunk/run_lists.h"
#include "kernels/bit_range.h"

/* The chunk as an array, runs, a tree or a bitmap. */
static inline Chunk
plain_form(const Chunk *chunk, uint8_t room[LIST_BUFFER_BYTES])
{
	return chunk->kind == CHUNK_FULL ? full_chunk_as_runs
									 : chunk_unpacked(chunk, room);
}

void
chunk_apply_to_bitmap(CombineOp op, const Chunk *chunk, uint8_t *bitmap)
{
	uint8_t room[LIST_BUFFER_BYTES];
	Chunk plain = plain_form(chunk, room);

	kernel->apply_to_bitmap(op, &plain, bitmap);
}

static uint32_t
to_bitmap(const Chunk *chunk, uint8_t *out)
{
	memset(out, 0, BITMAP_BYTES);
	kernel->apply_to_bitmap(COMBINE_OR, chunk, out);
	return BITMAP_BYTES;
}

static uint32_t
to_tree(const Chunk *chunk, uint8_t *out)
{
	if (chunk->kind == CHUNK_ARRAY)
		return kernel->array_to_tree(chunk, out);
	if (chunk->kind == CHUNK_RUNS)
		return runs_to_tree(chunk, out);
	return kernel->bitmap_to_tree(chunk->payload, out).size;
}

/* A tree or a bitmap as runs. Gives up once past max_size. */
static uint32_t
bits_to_runs(const Chunk *chunk, uint32_t max_size, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bitmap[BITMAP_BYTES];

	if (chunk->kind == CHUNK_BITMAP)
		return kernel->bitmap_to_runs(chunk->payload, max_size, out);
	if (chunk->size < 2 * kernel->slicing_cost)
		return kernel->tree_to_runs(chunk, max_size, out);
	to_bitmap(chunk, bitmap);
	return kernel->bitmap_to_runs(bitmap, max_size, out);
}

static uint32_t
bits_to_array(const Chunk *chunk, uint8_t *out)
{
	uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk tree = *chunk;

	if (chunk->kind == CHUNK_BITMAP)
		tree = (Chunk){room, to_tree(chunk, room), 0, CHUNK_TREE};
	return kernel->tree_to_array(&tree, out);
}

static bool
is_made_of_bits(const Chunk *chunk)
{
	return chunk->kind == CHUNK_TREE || chunk->kind == CHUNK_BITMAP;
}

static uint32_t
convert_plain(const Chunk *chunk, ChunkKind kind, uint8_t *out)
{
	if (chunk->kind == kind)
	{
		memcpy(out, chunk->payload, chunk->size);
		return chunk->size;
	}
	if (kind == CHUNK_TREE)
		return to_tree(chunk, out);
	if (kind == CHUNK_BITMAP)
		return to_bitmap(chunk, out);
	if (is_made_of_bits(chunk))
		return kind == CHUNK_RUNS ? bits_to_runs(chunk, UINT32_MAX, out)
								  : bits_to_array(chunk, out);
	return kind == CHUNK_RUNS ? kernel->array_to_runs(chunk, out)
							  : runs_to_array(chunk, out);
}

uint32_t
chunk_convert(const Chunk *chunk, ChunkKind kind, uint8_t *out)
{
	uint8_t room[LIST_BUFFER_BYTES];
	Chunk plain = plain_form(chunk, room);

	if (kind != CHUNK_BYTE_BLOCKS)
		return convert_plain(&plain, kind, out);
	if (plain.kind != CHUNK_ARRAY)
		plain = (Chunk){room, convert_plain(&plain, CHUNK_ARRAY, room), 0,
						CHUNK_ARRAY};
	return kernel->array_to_blocks(&plain, out);
}

uint32_t
chunk_count_runs(const Chunk *chunk)
{
	uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk plain = plain_form(chunk, room);

	if (!is_made_of_bits(&plain))
		return kernel->profile(&plain).min_runs;

	const uint8_t *bitmap = chunk_as(chunk, CHUNK_BITMAP, room).payload;
	uint64_t carry = 0;

	/* Keeps the first bit of each run. */
	for (uint32_t i = 0; i < BITMAP_BYTES; i += 8)
	{
		uint64_t bits = load_le64(bitmap + i);

		store_le64(room + i, bits & ~(bits << 1 | carry));
		carry = bits >> 63;
	}
	return kernel->bitmap_count(room);
}

/*
 * A tree takes longer to read than the other forms, so it stands against them
 * at one and a half times its size.
 */
static inline uint32_t
tree_weight(uint32_t size)
{
	return size + size / 2;
}

/* The stored form of a chunk that is neither empty nor full, unless runs. */
static inline Chunk
best_without_runs(ChunkProfile profile, const uint8_t *out)
{
	uint32_t count = profile.cardinality;

	if (tree_weight(profile.tree_size) >= BITMAP_BYTES)
		return (Chunk){out, BITMAP_BYTES, count, CHUNK_BITMAP};
	if (count > LIST_MAX_VALUES ||
		tree_weight(profile.tree_size) < VALUE_BYTES * count)
		return (Chunk){out, profile.tree_size, count, CHUNK_TREE};
	if (count > ARRAY_MAX_VALUES)
		return (Chunk){out, byte_blocks_size(count), count, CHUNK_BYTE_BLOCKS};
	return (Chunk){out, VALUE_BYTES * count, count, CHUNK_ARRAY};
}

/* Runs are stored instead if they take fewer bytes than this. */
static inline uint32_t
runs_size_limit(const Chunk *best)
{
	return best->kind == CHUNK_TREE ? tree_weight(best->size) : best->size;
}

/* The part of settling that may have to rewrite the draft. */
static __attribute__((noinline)) Chunk
settle_by_converting(const Chunk *draft, Chunk best, uint32_t min_runs,
					 uint8_t *out)
{
	uint8_t room[CHUNK_BUFFER_BYTES];
	const uint8_t *payload = room;
	uint32_t runs_size = RUN_BYTES * min_runs;
	uint32_t limit = runs_size_limit(&best);

	/* For these kinds only the conversion tells how many runs there are. */
	if (runs_size < limit && is_made_of_bits(draft))
		runs_size = bits_to_runs(draft, limit, room);
	if (runs_size < limit)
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

Chunk
chunk_settle_profiled(const uint8_t *payload, const Draft *draft, uint8_t *out)
{
	uint32_t cardinality = draft->profile.cardinality;

	if (cardinality == 0)
		return (Chunk){.payload = out};
	if (cardinality == CHUNK_VALUES)
		return (Chunk){out, 0, cardinality, CHUNK_FULL};

	Chunk best = best_without_runs(draft->profile, out);

	if (payload == out && best.kind == draft->kind &&
		RUN_BYTES * draft->profile.min_runs >= runs_size_limit(&best))
		return best;
	if (payload == out && draft->kind == CHUNK_RUNS &&
		draft->size < runs_size_limit(&best))
		return (Chunk){out, draft->size, cardinality, CHUNK_RUNS};
	return settle_by_converting(
		&(Chunk){payload, draft->size, cardinality, draft->kind}, best,
		draft->profile.min_runs, out);
}

static inline Chunk
settle_plain(const Chunk *plain, uint8_t *out)
{
	Draft profiled = {.kind = plain->kind, .size = plain->size};

	if (plain->size > 0)
		profiled.profile = kernel->profile(plain);
	return chunk_settle_profiled(plain->payload, &profiled, out);
}

/*
 * Goes straight to the likely form, which is quicker to profile than the
 * bitmap.
 */
static __attribute__((noinline)) Chunk
settle_bitmap(const Chunk *bitmap, uint8_t *out)
{
	uint8_t room[CHUNK_BUFFER_BYTES];
	ChunkKind likely = kernel->bitmap_likely_kind(bitmap->payload);

	if (likely == CHUNK_TREE)
	{
		Draft tree = kernel->bitmap_to_tree(bitmap->payload, out);

		return chunk_settle_profiled(out, &tree, out);
	}
	if (likely == CHUNK_RUNS)
	{
		Chunk runs = runs_chunk(
			room, kernel->bitmap_to_runs(bitmap->payload, BITMAP_BYTES, room));

		if (runs.size < BITMAP_BYTES)
			return settle_plain(&runs, out);
	}
	if (bitmap->payload == out)
		return settle_plain(bitmap, out);

	/* The union with itself is a copy and a profile in one pass. */
	Draft copy = kernel->bitmap_combine(COMBINE_OR, bitmap->payload,
										bitmap->payload, out);

	return chunk_settle_profiled(out, &copy, out);
}

static __attribute__((noinline)) Chunk
settle_unpacked(const Chunk *draft, uint8_t *out)
{
	uint8_t room[LIST_BUFFER_BYTES];
	Chunk plain = plain_form(draft, room);

	return settle_plain(&plain, out);
}

Chunk
chunk_settle(const Chunk *draft, uint8_t *out)
{
	if (draft->kind == CHUNK_BITMAP)
		return settle_bitmap(draft, out);
	if (draft->kind == CHUNK_BYTE_BLOCKS || draft->kind == CHUNK_FULL)
		return settle_unpacked(draft, out);
	return settle_plain(draft, out);
}
