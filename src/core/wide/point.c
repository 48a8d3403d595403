/* Point queries: find the piece in the directory, then search within it. */
#include "core/search/runs.h"
#include "core/wide/reader.h"

bool
wide_contains(const WideView *set, int64_t member)
{
	WideReader reader;

	reader_begin(&reader, set);

	bool has = reader_contains(&reader, member);

	reader_end(&reader);
	return has;
}

/* The current range's part of a bound that does not lie below it. */
static uint32_t
bound_in_range(const WideReader *reader, int64_t bound)
{
	return reader_is_in_range(reader, bound) ? (uint32_t) bound : UINT32_MAX;
}

static uint64_t
rank_in_piece(WideReader *reader, int64_t bound)
{
	if (reader->piece.is_range)
		return set_rank(reader_range(reader), bound_in_range(reader, bound));

	RunList runs = reader_runs(reader);
	size_t last = runs_up_to(runs, bound) - 1;

	return add_counts(
		runs_cardinality(runs_between(runs, 0, last)) + 1,
		distance_between(runs.firsts[last], min_i64(runs.lasts[last], bound)));
}

uint64_t
wide_rank(const WideView *set, int64_t bound)
{
	uint64_t rank = 0;
	WideReader reader;

	reader_begin(&reader, set);
	if (reader_seek(&reader, bound))
		rank = reader.piece.members_before + rank_in_piece(&reader, bound);
	reader_end(&reader);
	return rank;
}

int64_t
wide_select(const WideView *set, uint64_t index)
{
	WideReader reader;

	reader_begin(&reader, set);

	int64_t member = reader_select(&reader, index);

	reader_end(&reader);
	return member;
}

static bool
next_in_piece(WideReader *reader, int64_t bound, int64_t *member)
{
	uint32_t lower = 0;

	*member = max_i64(bound, reader->piece.start);
	if (reader->piece.is_range)
	{
		bool is_found =
			set_next_geq(reader_range(reader), (uint32_t) *member, &lower);

		*member = wide_member(reader_key(reader), lower);
		return is_found;
	}
	if (*member == reader->piece.start)
		return true;

	RunList runs = reader_runs(reader);
	size_t index = runs_below(runs, bound);

	if (index < runs.count)
		*member = max_i64(bound, runs.firsts[index]);
	return index < runs.count;
}

bool
wide_next_geq(const WideView *set, int64_t bound, int64_t *member)
{
	WideRange rest = {bound, INT64_MAX};
	WideReader reader;

	reader_begin(&reader, set);

	bool has = reader_first_within(&reader, rest);

	while (has && !next_in_piece(&reader, bound, member))
		has = reader_next_within(&reader, rest);
	reader_end(&reader);
	return has;
}

static bool
previous_in_piece(WideReader *reader, int64_t bound, int64_t *member)
{
	uint32_t lower = 0;

	if (reader->piece.is_range)
	{
		bool is_found = set_prev_leq(reader_range(reader),
									 bound_in_range(reader, bound), &lower);

		*member = wide_member(reader_key(reader), lower);
		return is_found;
	}

	RunList runs = reader_runs(reader);

	*member = min_i64(bound, runs.lasts[runs_up_to(runs, bound) - 1]);
	return true;
}

bool
wide_prev_leq(const WideView *set, int64_t bound, int64_t *member)
{
	WideReader reader;

	reader_begin(&reader, set);

	bool has = reader_seek(&reader, bound);

	while (has && !previous_in_piece(&reader, bound, member))
		has = reader_move_to(&reader, reader.index - 1);
	reader_end(&reader);
	return has;
}

/* The last of the current piece's members that follow this one in a row. */
static int64_t
end_of_run(WideReader *reader, int64_t member)
{
	uint32_t absent;

	if (!reader->piece.is_range)
	{
		RunList runs = reader_runs(reader);

		return runs.lasts[runs_below(runs, member)];
	}
	if (!set_next_absent(reader_range(reader), (uint32_t) member, &absent))
		absent = 0;
	return wide_member(reader_key(reader), absent - 1);
}

/* A run goes through three pieces at most, since no populous range is full. */
bool
wide_next_absent(const WideView *set, int64_t bound, int64_t *absent)
{
	bool is_left = true;
	WideReader reader;

	reader_begin(&reader, set);
	for (*absent = bound; is_left && reader_contains(&reader, *absent);)
	{
		int64_t last = end_of_run(&reader, *absent);

		is_left = last < INT64_MAX;
		*absent = last + is_left;
	}
	reader_end(&reader);
	return is_left;
}
