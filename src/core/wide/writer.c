#include "core/wide/writer.h"

#include "core/chunk/convert.h"
#include "core/interrupts.h"
#include "core/search/runs.h"

enum
{
	/* Runs are looked at once so many wait, since the last few have to stay. */
	RUNS_PER_ROUND = 1024
};

/* Most dense sets show enough runs in their first chunks. */
static bool
is_populous_set(const SetView *set)
{
	uint64_t needed = runs_for_populous(set->cardinality, set->chunk_count);
	uint64_t within_chunks = 0;

	if (needed > set->cardinality)
		return false;
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk = load_chunk(set, i);

		/* At each of the i borders so far, two of these may be one. */
		within_chunks += chunk_count_runs(&chunk);
		if (within_chunks - i >= needed)
			return true;
		check_interrupts_at(i);
	}
	return within_chunks >= needed && set_count_runs(set) >= needed;
}

/* How many of them would make the range populous. */
static uint64_t
runs_needed(RunList runs, WideRange range, uint64_t other_members)
{
	uint64_t members = other_members;
	uint32_t chunks = 0;
	uint32_t previous = UINT32_MAX;

	for (size_t i = 0; i < runs.count; i++)
	{
		WideRange run = overlap_of(run_at(runs, i), range);
		uint32_t first = key_of((uint32_t) run.first);
		uint32_t last = key_of((uint32_t) run.last);

		members += distance_between(run.first, run.last) + 1;
		chunks += last - first + (first != previous);
		previous = last;
	}
	return runs_for_populous(members, chunks);
}

static bool
are_populous_runs(RunList runs, WideRange range)
{
	return runs.count >= ALWAYS_POPULOUS_RUNS ||
		   runs.count >= runs_needed(runs, range, 0);
}

static RunList
unwritten_runs(const WideWriter *writer)
{
	return runs_between(runs_in(&writer->waiting), writer->written,
						writer->waiting.count);
}

/* The last list stays, unless it is complete or nothing can follow it. */
static void
write_lists(WideWriter *writer, bool is_final)
{
	RunList runs = runs_in(&writer->waiting);

	while (writer->written < writer->listed)
	{
		size_t from = writer->written;
		size_t to = from + LIST_MIN_RUNS;

		while (to <= writer->listed &&
			   !list_ends_with(runs.lasts[to - 1], to - from))
			to++;
		if (to > writer->listed && !is_final)
			return;
		writer->written = to < writer->listed ? to : writer->listed;
		pieces_add_list(&writer->pieces,
						runs_between(runs, from, writer->written));
	}
}

/* Ends the lists before the range, which the runs listed..to-1 reach into. */
static void
write_populous_runs(WideWriter *writer, int32_t key, size_t to)
{
	RunBuffer *waiting = &writer->waiting;
	WideRange range = range_of(key);
	SetBuffer set = runs_to_narrow(
		runs_between(runs_in(waiting), writer->listed, to), range);

	if (waiting->firsts[writer->listed] < range.first)
		waiting->lasts[writer->listed++] = range.first - 1;
	write_lists(writer, true);
	pieces_add_range(&writer->pieces, key, set);
	if (waiting->lasts[to - 1] > range.last)
		waiting->firsts[--to] = range.last + 1;
	writer->written = writer->listed = to;
}

/*
 * Finds the waiting runs that belong in lists. Only a range that many runs
 * reach into needs a closer look, once it is complete.
 */
static void
sort_out_runs(WideWriter *writer, bool is_complete)
{
	RunList runs = runs_in(&writer->waiting);

	for (;;)
	{
		size_t from = writer->listed;

		while (from + POPULOUS_RUNS <= runs.count &&
			   range_key(runs.lasts[from]) !=
				   range_key(runs.firsts[from + POPULOUS_RUNS - 1]))
			from++;
		writer->listed = from;
		if (from + POPULOUS_RUNS > runs.count)
			break;

		int32_t key = range_key(runs.lasts[from]);
		size_t to = runs_up_to(runs, range_of(key).last);

		if (to == runs.count && !is_complete)
			return;
		if ((writer->has_sparse_key && key == writer->sparse_key) ||
			!are_populous_runs(runs_between(runs, from, to), range_of(key)))
			writer->listed = to - 1;
		else
			write_populous_runs(writer, key, to);
	}
	if (is_complete)
		writer->listed = runs.count;
}

static void
drop_written_runs(WideWriter *writer)
{
	RunBuffer *waiting = &writer->waiting;
	size_t written = writer->written;

	if (written == 0)
		return;
	waiting->count -= written;
	memmove(waiting->firsts, waiting->firsts + written,
			waiting->count * sizeof(int64_t));
	memmove(waiting->lasts, waiting->lasts + written,
			waiting->count * sizeof(int64_t));
	writer->listed -= written;
	writer->written = 0;
}

static void
write_what_is_known(WideWriter *writer, bool is_complete, bool is_final)
{
	sort_out_runs(writer, is_complete);
	write_lists(writer, is_final);
	drop_written_runs(writer);
}

static void
write_if_many_wait(WideWriter *writer)
{
	if (writer->waiting.count >= RUNS_PER_ROUND)
		write_what_is_known(writer, false, false);
}

static void
unite_with_open(WideWriter *writer, SetBuffer set)
{
	SetView a = set_view_of(writer->open);
	SetView b = set_view_of(set);
	SetBuffer both = set_combine(COMBINE_OR, &a, &b);

	host_free(writer->open.memory);
	host_free(set.memory);
	writer->open = both;
}

/* Those that reach into the open range are the last that wait. */
static RunBuffer
take_open_runs(WideWriter *writer)
{
	RunBuffer *waiting = &writer->waiting;
	WideRange range = range_of(writer->open_key);
	RunList inside = runs_touching(unwritten_runs(writer), range);
	RunBuffer taken = {0};

	if (inside.count == 0)
		return taken;
	run_buffer_append(&taken, inside, range);
	waiting->count -= inside.count;
	if (inside.firsts[0] < range.first)
		waiting->lasts[waiting->count++] = range.first - 1;
	return taken;
}

/* Tells without cutting long runs into chunks. The set's own only add to those.
 */
static bool
may_be_populous(const WideWriter *writer, RunList runs)
{
	SetView set = set_view_of(writer->open);
	uint64_t needed =
		runs_needed(runs, range_of(writer->open_key), set.cardinality);

	return needed <= POPULOUS_RUNS ||
		   needed <= runs.count + set_count_runs(&set);
}

typedef struct RunMerger
{
	WideWriter *writer;
	RunList others; /* those that have not been passed yet */
} RunMerger;

static void
push_others(RunMerger *merger, size_t count)
{
	run_buffer_append(&merger->writer->waiting,
					  runs_between(merger->others, 0, count), WIDE_EVERYTHING);
	merger->others = runs_between(merger->others, count, merger->others.count);
}

static void
push_narrow_run(SetRange run, void *context)
{
	RunMerger *merger = context;
	WideWriter *writer = merger->writer;
	int64_t first = wide_member(writer->open_key, run.first);

	if (merger->others.count > 0 && merger->others.firsts[0] < first)
		push_others(merger, runs_below(merger->others, first));
	if (writer->waiting.count == writer->waiting.capacity)
		run_buffer_reserve(&writer->waiting, 1);
	run_buffer_push(&writer->waiting, first,
					wide_member(writer->open_key, run.last));
}

static void
close_open_range(WideWriter *writer)
{
	if (writer->open.memory == NULL)
		return;

	RunBuffer taken = take_open_runs(writer);
	RunMerger merger = {writer, runs_in(&taken)};

	if (taken.count > 0 && may_be_populous(writer, merger.others))
	{
		unite_with_open(
			writer, runs_to_narrow(merger.others, range_of(writer->open_key)));
		merger.others.count = 0;
	}

	SetView set = set_view_of(writer->open);

	if (merger.others.count == 0 && is_populous_set(&set))
	{
		write_what_is_known(writer, true, true);
		pieces_add_range(&writer->pieces, writer->open_key, writer->open);
	}
	else
	{
		set_visit_runs(&set, push_narrow_run, &merger);
		if (merger.others.count > 0)
			push_others(&merger, merger.others.count);
		host_free(writer->open.memory);
		write_if_many_wait(writer);
	}
	run_buffer_free(&taken);
	writer->open.memory = NULL;
}

void
wide_writer_add_runs(WideWriter *writer, RunList runs, WideRange range)
{
	runs = runs_touching(runs, range);
	if (runs.count > 0 && writer->open.memory != NULL)
	{
		int64_t last = min_i64(runs.lasts[runs.count - 1], range.last);
		int64_t open_last = range_of(writer->open_key).last;

		if (range.first <= open_last)
			run_buffer_append(
				&writer->waiting, runs,
				(WideRange){range.first, min_i64(open_last, last)});
		if (last <= open_last)
			return;
		close_open_range(writer);
		range.first = max_i64(range.first, open_last + 1);
	}
	for (size_t from = 0; from < runs.count; from += RUNS_PER_ROUND)
	{
		size_t to = from + RUNS_PER_ROUND;

		run_buffer_append(
			&writer->waiting,
			runs_between(runs, from, to < runs.count ? to : runs.count), range);
		write_if_many_wait(writer);
		check_interrupts_at(from / RUNS_PER_ROUND);
	}
}

void
wide_writer_add_narrow(WideWriter *writer, int32_t key, SetBuffer set)
{
	if (set.size == EMPTY_SET_BYTES)
		host_free(set.memory);
	else if (writer->open.memory != NULL && writer->open_key == key)
		unite_with_open(writer, set);
	else
	{
		close_open_range(writer);
		writer->open = set;
		writer->open_key = key;
	}
}

/*
 * For a list whose ranges have the same members here as in its own set, and
 * which another list follows there. It keeps its bytes if a list ends before
 * it.
 */
static void
add_inner_list(WideWriter *writer, WideReader *reader)
{
	close_open_range(writer);
	writer->has_sparse_key = true;
	writer->sparse_key = reader_key(reader);
	write_what_is_known(writer, true, false);
	if (writer->waiting.count == 0)
		pieces_copy_list(&writer->pieces, reader);
	else
		run_buffer_append(&writer->waiting, reader_runs(reader),
						  WIDE_EVERYTHING);
	writer->listed = writer->waiting.count;
	writer->sparse_key = range_key(reader->end + 1);
}

void
wide_writer_add_span(WideWriter *writer, WideReader *reader, WideRange span)
{
	for (bool has = reader_first_within(reader, span); has;
		 has = reader_next_within(reader, span))
	{
		int32_t key = reader_key(reader);

		if (reader->piece.is_range)
			wide_writer_add_narrow(
				writer, key,
				reader_to_narrow(reader, overlap_of(span, range_of(key))));
		else if (reader->precedes_list && key > range_key(span.first) &&
				 range_key(reader->end + 1) < range_key(span.last))
			add_inner_list(writer, reader);
		else
			wide_writer_add_runs(writer, reader_runs(reader), span);
	}
}

SetBuffer
wide_writer_finish(WideWriter *writer)
{
	close_open_range(writer);
	write_what_is_known(writer, true, true);
	run_buffer_free(&writer->waiting);
	return pieces_finish(&writer->pieces);
}

void
wide_writer_discard(WideWriter *writer)
{
	host_free(writer->open.memory);
	run_buffer_free(&writer->waiting);
	pieces_free(&writer->pieces);
}
