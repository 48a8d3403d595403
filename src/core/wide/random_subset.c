/* counting/random_subset.h's algorithm, on ranks of up to 64 bits. */
#include "core/counting/random_subset.h"

#include "core/host.h"
#include "core/wide/builder.h"
#include "core/wide/writer.h"

/* Ranks are kept as members, in their order. */
#define RANK_ZERO INT64_MIN

static SetBuffer
draw_wide_ranks(uint64_t last_rank, uint64_t count, uint64_t state)
{
	WideBuilder ranks;

	wide_builder_init(&ranks, COMBINE_OR);
	for (uint64_t missing = count; missing > 0;
		 missing = count - wide_builder_count(&ranks))
	{
		for (uint64_t i = 0; i < missing; i++)
			wide_builder_add(
				&ranks,
				moved_by(RANK_ZERO, sample_draw_rank(&state, last_rank)));
		host_check_interrupts();
	}
	return wide_builder_finish(&ranks);
}

/* The members at increasing ranks, which they overwrite. */
static void
select_members(WideReader *reader, int64_t *ranks, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++)
		ranks[i] = reader_select(reader, distance_between(RANK_ZERO, ranks[i]));
}

static SetBuffer
members_at(WideReader *reader, const WideView *ranks)
{
	MemberBatches batches;
	WideBuilder members;

	wide_builder_init(&members, COMBINE_OR);
	batches_begin(&batches, ranks->raw.cardinality);
	for (uint32_t count; (count = wide_next_batch(ranks, &batches)) > 0;)
	{
		select_members(reader, batches.members, count);
		for (uint32_t i = 0; i < count; i++)
			wide_builder_add(&members, batches.members[i]);
	}
	batches_end(&batches);
	return wide_builder_finish(&members);
}

/* A set that is one range has the same ranks as that 32-bit set. */
static SetBuffer
draw_from_range(WideReader *reader, uint64_t count, uint64_t seed)
{
	WideWriter writer = {0};

	wide_writer_add_narrow(&writer, reader_key(reader),
						   set_sample(reader_range(reader), count, seed));
	return wide_writer_finish(&writer);
}

/*
 * To say which one in n was drawn takes more than log2(n) + 1 bits in any
 * format, so a sample that is bound to be too large is refused at once.
 */
static SetBuffer
draw_wide_members(WideReader *reader, uint64_t count, uint64_t seed)
{
	uint64_t last_rank = reader->header.last_rank;

	if (reader->header.piece_count == 1 && reader_move_to(reader, 0) &&
		reader->piece.is_range)
		return draw_from_range(reader, count, seed);
	if (count > 0 &&
		count / 8 > WIDE_MAX_BYTES / max_u32(bit_length(last_rank / count), 1))
		host_refuse_large_set();

	SetBuffer ranks = draw_wide_ranks(last_rank, count, seed);
	WideView view = wide_view_of(ranks);
	SetBuffer members = members_at(reader, &view);

	host_free(ranks.memory);
	return members;
}

SetBuffer
wide_sample(const WideView *set, uint64_t size, uint64_t seed)
{
	WideReader reader;

	if (size >= set->raw.cardinality)
		return set_copy(&set->raw);
	reader_begin(&reader, set);

	uint64_t last_rank = reader.header.last_rank;
	bool is_few = size <= last_rank / 2 + last_rank % 2;
	SetBuffer drawn =
		draw_wide_members(&reader, is_few ? size : last_rank - size + 1, seed);

	reader_end(&reader);
	if (is_few)
		return drawn;

	WideView left_out = wide_view_of(drawn);
	SetBuffer sample = wide_combine(COMBINE_AND_NOT, set, &left_out);

	host_free(drawn.memory);
	return sample;
}
