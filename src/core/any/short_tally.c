#include "core/any/short_tally.h"

#include "core/host.h"
#include "core/wide/run_list.h"

enum
{
	/* A larger set is not worth a look at its runs. */
	MAX_SET_BYTES = 512
};

static void
clear(ShortTally *tally)
{
	tally->run_count = 0;
	tally->has_overflowed = false;
}

/* The run must lie beyond the others. */
static inline void
append_run(ShortTally *tally, CountedRun run)
{
	CountedRun *end = tally->runs + tally->run_count;

	if (tally->run_count > 0 && end[-1].count == run.count &&
		end[-1].members.last + 1 == run.members.first)
		end[-1].members.last = run.members.last;
	else if (tally->run_count < SHORT_TALLY_MAX_RUNS)
		tally->runs[tally->run_count++] = run;
	else
		tally->has_overflowed = true;
}

static void
count_once(WideRange members, void *tally)
{
	append_run(tally, (CountedRun){members, 1});
}

bool
short_tally_of_set(const AnyView *set, ShortTally *tally)
{
	if (set->size > MAX_SET_BYTES)
		return false;
	clear(tally);
	any_visit_runs(set, count_once, tally);
	return !tally->has_overflowed;
}

typedef struct RunsLeft
{
	CountedRun *next;
	const CountedRun *end;
} RunsLeft;

/* Takes members from the front of the next run. */
static inline void
take_through(RunsLeft *runs, int64_t last)
{
	if (runs->next->members.last == last)
		runs->next++;
	else
		runs->next->members.first = last + 1;
}

/* Takes the lowest members that have one count. The first list starts them. */
static inline CountedRun
take_lowest(RunsLeft *first, RunsLeft *second)
{
	CountedRun run = *first->next;
	const CountedRun *other = second->next;

	if (other != second->end && other->members.first == run.members.first)
	{
		run.members.last = min_i64(run.members.last, other->members.last);
		run.count += other->count;
		take_through(second, run.members.last);
	}
	else if (other != second->end)
		run.members.last = min_i64(run.members.last, other->members.first - 1);
	take_through(first, run.members.last);
	return run;
}

bool
short_tally_sum(ShortTally *a, ShortTally *b, uint64_t highest, ShortTally *sum)
{
	RunsLeft left = {a->runs, a->runs + a->run_count};
	RunsLeft right = {b->runs, b->runs + b->run_count};

	clear(sum);
	while (left.next != left.end || right.next != right.end)
	{
		bool is_left_lowest =
			right.next == right.end ||
			(left.next != left.end &&
			 left.next->members.first <= right.next->members.first);
		CountedRun run = is_left_lowest ? take_lowest(&left, &right)
										: take_lowest(&right, &left);

		run.count = run.count < highest ? run.count : highest;
		append_run(sum, run);
	}
	return !sum->has_overflowed;
}

const char *
short_tally_read(const uint8_t *bytes, size_t size, SetWidth width,
				 uint64_t highest, ShortTally *tally)
{
	VarintReader in = {bytes, bytes + size, false};

	clear(tally);
	for (int64_t last = 0; in.next != in.end;)
	{
		int64_t first = moved_by(last, read_varint(&in));
		bool is_in_order = tally->run_count == 0 || first > last;
		uint64_t marked_count = read_varint(&in);
		uint64_t count = marked_count / 2;

		last = moved_by(first, marked_count % 2 == 1 ? read_varint(&in) : 0);
		if (in.is_cut_short)
			return "It ends within a run.";
		if (!is_in_order || last < first)
			return "Its members are out of order.";
		if (!width_allows(width, first) || !width_allows(width, last))
			return "A member is out of range.";
		if (count == 0 || count > highest)
			return "A count is out of range.";
		if (tally->run_count == SHORT_TALLY_MAX_RUNS)
			return "It has too many runs.";
		tally->runs[tally->run_count++] = (CountedRun){{first, last}, count};
	}
	return NULL;
}

size_t
short_tally_write(const ShortTally *tally, uint8_t *out)
{
	uint8_t *next = out;
	int64_t last = 0;

	for (uint32_t i = 0; i < tally->run_count; i++)
	{
		CountedRun run = tally->runs[i];
		uint64_t length = distance_between(run.members.first, run.members.last);

		next = write_varint(next, distance_between(last, run.members.first));
		next = write_varint(next, 2 * run.count + (length > 0));
		if (length > 0)
			next = write_varint(next, length);
		last = run.members.last;
	}
	return (size_t) (next - out);
}

/* The members whose count, cut down to those binary digits, is at least times.
 */
static SetBuffer
select_members(const ShortTally *tally, SetWidth width, uint64_t digits,
			   uint64_t times)
{
	WideRange ranges[SHORT_TALLY_MAX_RUNS];
	size_t count = 0;

	for (uint32_t i = 0; i < tally->run_count; i++)
		if ((tally->runs[i].count & digits) >= times)
			ranges[count++] = tally->runs[i].members;
	return count > 0 ? any_from_ranges(width, ranges, count) : any_empty(width);
}

SetBuffer
short_tally_members(const ShortTally *tally, SetWidth width, uint64_t times)
{
	return select_members(tally, width, UINT64_MAX, times);
}

void
short_tally_add_to(const ShortTally *tally, AnyTally *other)
{
	uint64_t digits = 0;

	for (uint32_t i = 0; i < tally->run_count; i++)
		digits |= tally->runs[i].count;
	for (; digits != 0; digits &= digits - 1)
	{
		uint32_t level = (uint32_t) __builtin_ctzll(digits);
		SetBuffer plane =
			select_members(tally, other->width, (uint64_t) 1 << level, 1);
		AnyView view = any_view_of(plane);

		any_tally_add_set(other, &view, level);
		host_free(plane.memory);
	}
}
