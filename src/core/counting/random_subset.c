#include "core/counting/random_subset.h"

#include "core/build/builder.h"
#include "core/chunk/chunk_search.h"
#include "core/format/writer.h"
#include "core/interrupts.h"
#include "core/search/listing.h"

enum
{
	/* One search in a chunk takes as long as decoding this many values. */
	VALUES_PER_SEARCH = 256
};

/*
 * A round draws as many ranks as are missing, so it cannot overshoot. Most of
 * them are new, so the rounds are few.
 */
static SetBuffer
draw_ranks(uint64_t population, uint64_t count, uint64_t state)
{
	SetBuilder ranks;

	set_builder_init(&ranks, COMBINE_OR);
	for (uint64_t missing = count; missing > 0;
		 missing = count - set_view_of(set_builder_peek(&ranks)).cardinality)
	{
		for (uint64_t i = 0; i < missing; i++)
		{
			uint32_t rank = (uint32_t) sample_draw_rank(&state, population - 1);

			if (!set_builder_try_add(&ranks, rank))
				set_builder_add(&ranks, rank);
			if (i % CHUNK_VALUES == 0)
				host_check_interrupts();
		}
	}
	return set_builder_finish(&ranks);
}

/* Takes the members at increasing ranks, a chunk of the set at a time. */
typedef struct Picker
{
	const SetView *set;
	SetWriter writer;

	uint32_t chunk_index;
	uint32_t first_rank;
	uint64_t end_rank;
	uint8_t *indexes; /* an array of the ranks so far, within the chunk */
	uint32_t index_count;
	uint32_t *values;
} Picker;

static void
finish_chunk(Picker *picker)
{
	uint32_t count = picker->index_count;
	uint8_t *picked = picker->indexes;
	Chunk chunk;

	if (count == 0)
		return;

	uint32_t key = set_chunk(picker->set, picker->chunk_index, &chunk);

	if (chunk.kind == CHUNK_FULL ||
		count * VALUES_PER_SEARCH < chunk.cardinality)
	{
		for (uint32_t i = 0; i < count; i++)
			put_value(picked, i, chunk_select(&chunk, value_at(picked, i)));
	}
	else
	{
		kernel->decode(&chunk, 0, picker->values);
		for (uint32_t i = 0; i < count; i++)
			put_value(picked, i, picker->values[value_at(picked, i)]);
	}
	set_writer_add_draft(
		&picker->writer, key,
		&(Chunk){picked, VALUE_BYTES * count, count, CHUNK_ARRAY});
	picker->index_count = 0;
}

static void
move_to_rank(Picker *picker, uint32_t rank)
{
	const SetView *set = picker->set;

	finish_chunk(picker);
	picker->chunk_index = find_key(set, key_of(set_select(set, rank)));

	ChunkPlace place = load_place(set, picker->chunk_index);

	picker->first_rank = place.members_before;
	picker->end_rank =
		(uint64_t) place.members_before + place.chunk.cardinality;
}

static SetBuffer
members_at_ranks(const SetView *set, const SetView *ranks)
{
	uint32_t *listed = set_alloc_chunk_members(ranks);
	uint32_t rank_count = (uint32_t) ranks->cardinality;
	Picker picker;

	picker.set = set;
	picker.end_rank = 0;
	picker.index_count = 0;
	picker.indexes =
		host_alloc((size_t) VALUE_BYTES * min_u32(rank_count, CHUNK_VALUES) +
				   OUTPUT_SLACK);
	picker.values = set_alloc_chunk_members(set);
	set_writer_init(&picker.writer, min_u32(set->chunk_count, rank_count), 0);
	for (uint32_t chunk = 0; chunk < ranks->chunk_count; chunk++)
	{
		uint32_t count = set_decode_chunk(ranks, chunk, listed);

		for (uint32_t i = 0; i < count; i++)
		{
			if (listed[i] >= picker.end_rank)
				move_to_rank(&picker, listed[i]);
			put_value(picker.indexes, picker.index_count++,
					  listed[i] - picker.first_rank);
		}
	}
	finish_chunk(&picker);
	host_free(picker.values);
	host_free(picker.indexes);
	host_free(listed);
	return set_writer_finish(&picker.writer);
}

static SetBuffer
draw_members(const SetView *set, uint64_t count, uint64_t seed)
{
	SetBuffer ranks = draw_ranks(set->cardinality, count, seed);
	SetView view = set_view_of(ranks);
	SetBuffer members = members_at_ranks(set, &view);

	host_free(ranks.memory);
	return members;
}

SetBuffer
set_sample(const SetView *set, uint64_t size, uint64_t seed)
{
	if (size >= set->cardinality)
		return set_copy(set);
	if (size <= set->cardinality / 2)
		return draw_members(set, size, seed);

	SetBuffer left_out = draw_members(set, set->cardinality - size, seed);
	SetView view = set_view_of(left_out);
	SetBuffer sample = set_combine(COMBINE_AND_NOT, set, &view);

	host_free(left_out.memory);
	return sample;
}
