#include "core/wide/run_list.h"

#include "core/host.h"
#include "kernels/kernel.h"

enum
{
	FEWEST_BUFFERED_RUNS = 32
};

ALWAYS_INLINE size_t
count_before(const int64_t *ends, size_t count, int64_t bound, bool or_equal)
{
	size_t skipped = 0;

	if (count == 0)
		return 0;
	for (; count > 1; count -= count / 2)
	{
		int64_t end = ends[skipped + count / 2];

		skipped += (or_equal ? end <= bound : end < bound) ? count / 2 : 0;
	}
	return skipped +
		   (or_equal ? ends[skipped] <= bound : ends[skipped] < bound);
}

size_t
runs_below(RunList runs, int64_t bound)
{
	return count_before(runs.lasts, runs.count, bound, false);
}

size_t
runs_up_to(RunList runs, int64_t bound)
{
	return count_before(runs.firsts, runs.count, bound, true);
}

RunList
runs_touching(RunList runs, WideRange range)
{
	if (runs.count == 0)
		return runs;
	return runs_between(
		runs, runs.lasts[0] >= range.first ? 0 : runs_below(runs, range.first),
		runs.firsts[runs.count - 1] <= range.last
			? runs.count
			: runs_up_to(runs, range.last));
}

static bool
are_single(RunList runs)
{
	return runs.firsts == runs.lasts;
}

static SparseList
as_members(RunList runs)
{
	return (SparseList){runs.firsts, (uint32_t) runs.count};
}

uint64_t
runs_cardinality(RunList runs)
{
	uint64_t beyond_firsts = 0;

	for (size_t i = 0; !are_single(runs) && i < runs.count; i++)
		beyond_firsts += distance_between(runs.firsts[i], runs.lasts[i]);
	return add_counts(beyond_firsts, runs.count);
}

uint64_t
runs_common_count(RunList a, RunList b)
{
	uint64_t beyond_firsts = 0;
	uint64_t overlaps = 0;

	if (are_single(a) && are_single(b))
		return kernel->sparse_intersect_count(as_members(a), as_members(b));
	for (size_t i = 0, j = 0; i < a.count && j < b.count;)
	{
		WideRange both = overlap_of(run_at(a, i), run_at(b, j));
		uint64_t is_shared = both.first <= both.last;

		beyond_firsts +=
			distance_between(both.first, both.last) & (0 - is_shared);
		overlaps += is_shared;
		i += a.lasts[i] == both.last;
		j += b.lasts[j] == both.last;
	}
	return add_counts(beyond_firsts, overlaps);
}

int64_t
runs_member_at(RunList runs, uint64_t index)
{
	size_t i = 0;

	if (are_single(runs))
		return runs.firsts[index];
	for (; index > distance_between(runs.firsts[i], runs.lasts[i]); i++)
		index -= distance_between(runs.firsts[i], runs.lasts[i]) + 1;
	return moved_by(runs.firsts[i], index);
}

void
run_buffer_reserve(RunBuffer *buffer, size_t more)
{
	if (buffer->count + more <= buffer->capacity)
		return;

	size_t capacity = 2 * buffer->count + more + FEWEST_BUFFERED_RUNS;

	buffer->firsts =
		host_realloc(buffer->firsts, 2 * capacity * sizeof(int64_t));
	buffer->lasts =
		memmove(buffer->firsts + capacity, buffer->firsts + buffer->capacity,
				buffer->count * sizeof(int64_t));
	buffer->capacity = capacity;
}

void
run_buffer_free(RunBuffer *buffer)
{
	host_free(buffer->firsts);
	*buffer = (RunBuffer){0};
}

void
run_buffer_append(RunBuffer *buffer, RunList runs, WideRange range)
{
	runs = runs_touching(runs, range);
	if (runs.count == 0)
		return;
	run_buffer_reserve(buffer, runs.count);

	/* A copy, which the stores below are known not to change. */
	RunBuffer out = *buffer;

	run_buffer_push(&out, max_i64(runs.firsts[0], range.first), runs.lasts[0]);
	for (size_t i = 1; i < runs.count; i++)
	{
		out.firsts[out.count] = runs.firsts[i];
		out.count += distance_between(runs.lasts[i - 1], runs.firsts[i]) != 1;
		out.lasts[out.count - 1] = runs.lasts[i];
	}
	out.lasts[out.count - 1] = min_i64(out.lasts[out.count - 1], range.last);
	buffer->count = out.count;
}

/* Which members an operation keeps: those of a alone, of b alone, of both. */
typedef struct Kept
{
	bool a;
	bool b;
	bool both;
} Kept;

static Kept
kept_by(CombineOp op)
{
	return (Kept){.a = op != COMBINE_AND,
				  .b = op == COMBINE_OR || op == COMBINE_XOR,
				  .both = op == COMBINE_AND || op == COMBINE_OR};
}

/* Goes through both lists from one end of a run to the next. */
static void
combine_runs(Kept kept, RunList a, RunList b, RunBuffer *out)
{
	int64_t from = INT64_MIN;
	size_t i = 0;
	size_t j = 0;

	while (i < a.count && j < b.count)
	{
		int64_t a_first = max_i64(a.firsts[i], from);
		int64_t b_first = max_i64(b.firsts[j], from);
		int64_t earlier = min_i64(a_first, b_first);
		int64_t later = max_i64(a_first, b_first);
		int64_t last = min_i64(a.lasts[i], b.lasts[j]);

		if (a_first < b_first ? kept.a : b_first < a_first && kept.b)
			run_buffer_push(out, earlier, min_i64(later - 1, last));
		if (kept.both && later <= last)
			run_buffer_push(out, later, last);
		if (last == INT64_MAX)
			return;
		from = last + 1;
		i += a.lasts[i] == last;
		j += b.lasts[j] == last;
	}
	for (; kept.a && i < a.count; i++)
		run_buffer_push(out, max_i64(a.firsts[i], from), a.lasts[i]);
	for (; kept.b && j < b.count; j++)
		run_buffer_push(out, max_i64(b.firsts[j], from), b.lasts[j]);
}

RunList
runs_combined(CombineOp op, RunList a, RunList b, RunBuffer *out)
{
	Kept kept = kept_by(op);

	if (a.count == 0)
		return kept.b ? b : a;
	if (b.count == 0)
		return kept.a ? a : b;
	out->count = 0;
	run_buffer_reserve(out, a.count + b.count);
	if (are_single(a) && are_single(b))
		return (RunList){out->firsts, out->firsts,
						 kernel->sparse_combine(op, as_members(a),
												as_members(b), out->firsts)};
	combine_runs(kept, a, b, out);
	return runs_in(out);
}

static SetBuffer
members_to_narrow(RunList runs, WideRange part, size_t most)
{
	uint32_t *members = host_alloc(most * sizeof *members);
	size_t count = 0;

	for (size_t i = 0; i < runs.count; i++)
	{
		WideRange run = overlap_of(run_at(runs, i), part);

		for (int64_t step = 0; step <= run.last - run.first; step++)
			members[count++] = (uint32_t) (run.first + step);
	}

	SetBuffer set = set_from_sorted(members, count);

	host_free(members);
	return set;
}

SetBuffer
runs_to_narrow(RunList runs, WideRange part)
{
	runs = runs_touching(runs, part);

	uint64_t most = runs_cardinality(runs);

	if (most <= 2 * runs.count)
		return members_to_narrow(runs, part, (size_t) most);

	SetRange *ranges = host_alloc(runs.count * sizeof *ranges);

	for (size_t i = 0; i < runs.count; i++)
	{
		WideRange run = overlap_of(run_at(runs, i), part);

		ranges[i] = (SetRange){(uint32_t) run.first, (uint32_t) run.last};
	}

	SetBuffer set = set_from_ranges(ranges, runs.count);

	host_free(ranges);
	return set;
}
