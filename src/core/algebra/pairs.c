#include "core/algebra/pairs.h"

#include "core/host.h"

enum
{
	/* Loading a gap of this size costs no more than a separate request. */
	LOAD_GAP_BYTES = 4096
};

static Chunk
keys_as_array(const SetView *set, ChunkSpan span)
{
	load_keys(set, span);
	return (Chunk){.payload = keys_from(set, span.from),
				   .size = KEY_BYTES * (span.to - span.from),
				   .kind = CHUNK_ARRAY};
}

bool
have_common_key(const SetView *a, const SetView *b)
{
	Chunk a_keys = keys_as_array(a, (ChunkSpan){0, a->chunk_count});
	Chunk b_keys = keys_as_array(b, (ChunkSpan){0, b->chunk_count});

	return kernel->array_intersect_count(&a_keys, &b_keys) > 0;
}

/* For very few keys, and for keys so far apart that few others are loaded. */
ALWAYS_INLINE uint32_t
match_key_by_key(PairSide *few, uint32_t key_count, PairSide *many)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < key_count; i++)
	{
		uint32_t key = key_at(few->set, few->first_index + i);
		uint32_t index =
			min_u32(find_key(many->set, key), many->set->chunk_count - 1);

		put_value(few->offsets, count, i);
		put_value(many->offsets, count, index);
		count += key_at(many->set, index) == key;
	}
	return count;
}

static uint32_t
match_many_keys(PairSide *few, ChunkSpan span, PairSide *many)
{
	Chunk keys = keys_as_array(few->set, span);
	ChunkSpan other_span = {0, many->set->chunk_count};

	if (other_span.to > GROUP_CHUNKS)
		other_span = find_key_range(many->set, key_at(few->set, span.from),
									key_at(few->set, span.to - 1));
	if (other_span.from == other_span.to)
		return 0;
	if (KEY_BYTES * (other_span.to - other_span.from) >
		LOAD_GAP_BYTES * (span.to - span.from))
		return match_key_by_key(few, span.to - span.from, many);

	Chunk other_keys = keys_as_array(many->set, other_span);

	if (kernel->array_match(&keys, &other_keys, few->offsets) == 0)
		return 0;
	many->first_index = other_span.from;
	return kernel->array_match(&other_keys, &keys, many->offsets);
}

ALWAYS_INLINE uint32_t
match_keys(PairSide *few, ChunkSpan span, PairSide *many)
{
	few->first_index = span.from;
	many->first_index = 0;
	if (span.to - span.from > MAX_KEYS_SEARCHED)
		return match_many_keys(few, span, many);
	load_keys(few->set, span);
	return match_key_by_key(few, span.to - span.from, many);
}

/* Gathers increasing ranges of a set into as few loads as is worthwhile. */
typedef struct PendingLoad
{
	const SetView *set;
	uint32_t from;
	uint32_t to;
} PendingLoad;

static void
finish_load(const PendingLoad *load)
{
	load_bytes(load->set, load->from, load->to - load->from);
}

static void
add_to_load(PendingLoad *load, uint32_t offset, uint32_t length)
{
	if (load->from == load->to || offset > load->to + LOAD_GAP_BYTES)
	{
		finish_load(load);
		load->from = offset;
	}
	load->to = offset + length;
}

static void
load_side_entries(const PairSide *side, uint32_t count)
{
	const SetView *set = side->set;
	PendingLoad load = {.set = set};

	for (uint32_t i = 0; i < count; i++)
		add_to_load(&load,
					set->entries_offset +
						set->entry_bytes * side_index(side, i) -
						set->entry_bytes,
					2U * set->entry_bytes);
	finish_load(&load);
}

ALWAYS_INLINE void
find_chunks(PairSide *side, uint32_t count, bool prefetches)
{
	if (side->set->loader != NULL)
		load_side_entries(side, count);

	/* A copy, which the stores below are known not to change. */
	const SetView set = *side->set;

	for (uint32_t i = 0; i < count; i++)
		side->chunks[i] = place_at(&set, side_index(side, i)).chunk;
	for (uint32_t i = 0; prefetches && i < min_u32(count, PAIRS_PREFETCHED);
		 i++)
		prefetch_chunk(&side->chunks[i]);
}

bool
pairs_next_batch(ChunkPairs *pairs)
{
	bool a_leads = pairs->a.set->chunk_count <= pairs->b.set->chunk_count;
	PairSide *few = a_leads ? &pairs->a : &pairs->b;
	PairSide *many = a_leads ? &pairs->b : &pairs->a;

	pairs->position = 0;
	do
	{
		ChunkSpan span = group_span(few->set, pairs->keys_done / GROUP_CHUNKS);

		if (pairs->keys_done == pairs->key_count)
			return false;
		if (span.from > 0)
			host_check_interrupts();
		pairs->count = match_keys(few, span, many);
		pairs->keys_done = span.to;
	} while (pairs->count == 0);

	find_chunks(few, pairs->count, pairs->prefetches);
	find_chunks(many, pairs->count, pairs->prefetches);
	return true;
}
