/* Sets made from one other set. */
#include "core/wide/writer.h"

static SetBuffer
with_membership(const WideView *set, int64_t member, bool is_wanted)
{
	WideRange changed = {member, member};
	WideWriter writer = {0};
	WideReader reader;

	reader_begin(&reader, set);

	bool is_in_range =
		reader_seek(&reader, member) && reader_is_in_range(&reader, member);

	if (is_in_range)
		changed = range_of(range_key(member));
	if (changed.first > INT64_MIN)
		wide_writer_add_span(&writer, &reader,
							 (WideRange){INT64_MIN, changed.first - 1});
	if (is_in_range && reader_seek(&reader, member))
		wide_writer_add_narrow(&writer, range_key(member),
							   (is_wanted ? set_add : set_remove)(
								   reader_range(&reader), (uint32_t) member));
	else if (is_wanted)
		wide_writer_add_run(&writer, changed);
	if (changed.last < INT64_MAX)
		wide_writer_add_span(&writer, &reader,
							 (WideRange){changed.last + 1, INT64_MAX});
	reader_end(&reader);
	return wide_writer_finish(&writer);
}

SetBuffer
wide_add(const WideView *set, int64_t member)
{
	return with_membership(set, member, true);
}

SetBuffer
wide_remove(const WideView *set, int64_t member)
{
	return with_membership(set, member, false);
}

SetBuffer
wide_clip(const WideView *set, WideRange range)
{
	WideWriter writer = {0};
	WideReader reader;

	reader_begin(&reader, set);
	wide_writer_add_span(&writer, &reader, range);
	reader_end(&reader);
	return wide_writer_finish(&writer);
}

static void
add_shifted_list(WideWriter *writer, RunList runs, WideRange kept,
				 int64_t distance)
{
	ListRoom shifted;

	runs = runs_touching(runs, kept);
	for (size_t i = 0; i < runs.count; i++)
	{
		WideRange run = overlap_of(run_at(runs, i), kept);

		shifted.firsts[i] = run.first + distance;
		shifted.lasts[i] = run.last + distance;
	}
	wide_writer_add_runs(writer,
						 (RunList){shifted.firsts, shifted.lasts, runs.count},
						 WIDE_EVERYTHING);
}

/* A range's members land in two ranges. */
static void
add_shifted_range(WideWriter *writer, WideReader *reader, int64_t distance)
{
	for (int64_t carry = 0; carry <= 1; carry++)
	{
		int64_t key = carry + reader_key(reader) + range_key(distance);

		if (key >= INT32_MIN && key <= INT32_MAX)
			wide_writer_add_narrow(
				writer, (int32_t) key,
				set_shift(reader_range(reader),
						  (uint32_t) distance - (carry << RANGE_BITS)));
	}
}

SetBuffer
wide_shift(const WideView *set, int64_t distance)
{
	WideRange kept = {INT64_MIN - min_i64(distance, 0),
					  INT64_MAX - max_i64(distance, 0)};
	WideWriter writer = {0};
	WideReader reader;

	reader_begin(&reader, set);
	for (bool has = reader_first_within(&reader, kept); has;
		 has = reader_next_within(&reader, kept))
	{
		if (reader.piece.is_range)
			add_shifted_range(&writer, &reader, distance);
		else
			add_shifted_list(&writer, reader_runs(&reader), kept, distance);
	}
	reader_end(&reader);
	return wide_writer_finish(&writer);
}

SetBuffer
wide_from_narrow(const SetView *set)
{
	WideWriter writer = {0};

	wide_writer_add_narrow(&writer, 0, set_copy(set));
	return wide_writer_finish(&writer);
}

SetBuffer
wide_to_narrow(const WideView *set, int32_t key)
{
	WideReader reader;

	reader_begin(&reader, set);

	SetBuffer narrow = reader_to_narrow(&reader, range_of(key));

	reader_end(&reader);
	return narrow;
}
