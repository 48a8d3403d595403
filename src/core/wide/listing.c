/* Going through a whole set: for its members, its runs or its parts. */
#include "core/host.h"
#include "core/search/runs.h"
#include "core/wide/reader.h"

enum
{
	/* A batch ends with the chunk or the member that brings it to so many. */
	BATCH_MEMBERS = 4096
};

void
batches_begin(MemberBatches *batches, uint64_t cardinality)
{
	size_t room = (cardinality < BATCH_MEMBERS + CHUNK_VALUES
					   ? (size_t) cardinality
					   : BATCH_MEMBERS + CHUNK_VALUES) +
				  SET_DECODE_SLACK;
	int64_t *members = host_alloc(room * (sizeof(int64_t) + sizeof(uint32_t)));

	*batches = (MemberBatches){.members = members,
							   .narrow = (uint32_t *) (members + room),
							   .next = INT64_MIN};
}

void
batches_end(MemberBatches *batches)
{
	host_free(batches->members);
}

static uint32_t
list_chunks(WideReader *reader, MemberBatches *batches, uint32_t count)
{
	const SetView *range = reader_range(reader);
	int64_t base = reader->piece.start;
	uint32_t from = (uint32_t) max_i64(batches->next, base);

	/* A batch ends with a chunk, so that one is left out. */
	for (uint32_t i = find_key(range, key_of(from) + (value_of(from) > 0));
		 i < range->chunk_count && count < BATCH_MEMBERS; i++)
	{
		uint32_t decoded = set_decode_chunk(range, i, batches->narrow);

		widen_members(batches->narrow, decoded, base, batches->members + count);
		count += decoded;
	}
	return count;
}

static uint32_t
list_runs(WideReader *reader, MemberBatches *batches, uint32_t count)
{
	WideRange rest = {batches->next, INT64_MAX};
	RunList runs = runs_touching(reader_runs(reader), rest);

	for (size_t i = 0; i < runs.count && count < BATCH_MEMBERS; i++)
	{
		int64_t member = max_i64(runs.firsts[i], rest.first);

		batches->members[count++] = member;
		while (member < runs.lasts[i] && count < BATCH_MEMBERS)
			batches->members[count++] = ++member;
	}
	return count;
}

uint32_t
wide_next_batch(const WideView *set, MemberBatches *batches)
{
	WideRange rest = {batches->next, INT64_MAX};
	uint32_t count = 0;
	WideReader reader;

	if (batches->is_done)
		return 0;
	host_check_interrupts();
	reader_begin(&reader, set);
	for (bool has = reader_first_within(&reader, rest);
		 has && count < BATCH_MEMBERS; has = reader_next_within(&reader, rest))
		count = (reader.piece.is_range ? list_chunks
									   : list_runs)(&reader, batches, count);
	reader_end(&reader);
	batches->is_done =
		count < BATCH_MEMBERS || batches->members[count - 1] == INT64_MAX;
	if (!batches->is_done)
		batches->next = batches->members[count - 1] + 1;
	return count;
}

/* Holds a run back until it is known not to go on in the next piece. */
typedef struct RunJoiner
{
	VisitRun visit;
	void *context;
	bool has_run;
	WideRange run;
	int32_t key;
} RunJoiner;

static void
join_run(RunJoiner *joiner, WideRange run)
{
	if (joiner->has_run && joiner->run.last + 1 == run.first)
		run.first = joiner->run.first;
	else if (joiner->has_run)
		joiner->visit(joiner->run, joiner->context);
	joiner->run = run;
	joiner->has_run = true;
}

static void
join_narrow_run(SetRange run, void *context)
{
	RunJoiner *joiner = context;

	join_run(joiner, (WideRange){wide_member(joiner->key, run.first),
								 wide_member(joiner->key, run.last)});
}

void
wide_visit_runs(const WideView *set, VisitRun visit, void *context)
{
	RunJoiner joiner = {.visit = visit, .context = context};
	WideReader reader;

	reader_begin(&reader, set);
	for (uint32_t piece = 0; reader_move_to(&reader, piece); piece++)
	{
		joiner.key = reader_key(&reader);
		if (reader.piece.is_range)
			set_visit_runs(reader_range(&reader), join_narrow_run, &joiner);
		else
			for (size_t i = 0; i < reader_runs(&reader).count; i++)
				join_run(&joiner, run_at(reader.runs, i));
	}
	reader_end(&reader);
	if (joiner.has_run)
		visit(joiner.run, context);
}

uint64_t
wide_count_runs(const WideView *set)
{
	uint64_t count = 0;
	bool reaches_next = false;
	WideReader reader;

	reader_begin(&reader, set);
	for (uint32_t piece = 0; reader_move_to(&reader, piece); piece++)
	{
		count += reader.piece.is_range ? set_count_runs(reader_range(&reader))
									   : reader_runs(&reader).count;
		count -= reaches_next && reader_contains(&reader, reader.piece.start);
		reaches_next = reader_contains(&reader, reader.end);
	}
	reader_end(&reader);
	return count;
}

static void
add_usage(SetUsage *total, SetUsage part)
{
	total->count += part.count;
	total->members = add_counts(total->members, part.members);
	total->bytes += part.bytes;
}

static void
add_stats(SetStats *total, SetStats part)
{
	add_usage(&total->directory, part.directory);
	add_usage(&total->blocks, part.blocks);
	for (uint32_t kind = 0; kind < CHUNK_KIND_COUNT; kind++)
		add_usage(&total->chunks[kind], part.chunks[kind]);
}

WideStats
wide_stats(const WideView *set)
{
	WideStats stats = {0};
	WideReader reader;

	reader_begin(&reader, set);
	stats.dense.directory = (SetUsage){.count = reader.header.piece_count,
									   .bytes = reader.header.payloads_offset};
	for (uint32_t piece = 0; reader_move_to(&reader, piece); piece++)
	{
		if (reader.piece.is_range)
			add_stats(&stats.dense, set_stats(reader_range(&reader)));
		else
			add_usage(&stats.lists,
					  (SetUsage){1, runs_cardinality(reader_runs(&reader)),
								 reader.size});
	}
	reader_end(&reader);
	return stats;
}
