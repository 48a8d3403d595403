#include "core/any/any.h"

#include "core/counting/random_subset.h"
#include "core/interrupts.h"
#include "core/search/runs.h"
#include "core/wide/run_list.h"

const char *
any_validate(SetWidth width, const uint8_t *bytes, size_t size)
{
	return (width == WIDTH_64 ? wide_validate : set_validate)(bytes, size);
}

SetBuffer
any_empty(SetWidth width)
{
	return width == WIDTH_64 ? wide_empty() : set_empty();
}

SetBuffer
any_from_sorted(SetWidth width, const int64_t *members, size_t count)
{
	return width == WIDTH_64 ? wide_from_sorted(members, count)
							 : narrow_from_members(members, count, true);
}

static SetRange
narrow_range(WideRange range)
{
	return (SetRange){(uint32_t) range.first, (uint32_t) range.last};
}

SetBuffer
any_from_ranges(SetWidth width, const WideRange *ranges, size_t count)
{
	if (width == WIDTH_64)
		return wide_from_ranges(ranges, count);

	SetRange *narrow = host_alloc(count * sizeof *narrow);

	for (size_t i = 0; i < count; check_interrupts_at(i++))
		narrow[i] = narrow_range(ranges[i]);

	SetBuffer set = set_from_ranges(narrow, count);

	host_free(narrow);
	return set;
}

bool
any_convert(const AnyView *set, SetWidth width, SetBuffer *converted,
			int64_t *misfit)
{
	if (any_width(set) == width)
		*converted = any_copy(set);
	else if (width == WIDTH_64)
		*converted = wide_from_narrow(&set->narrow);
	else if (wide_prev_leq(&set->wide, -1, misfit) ||
			 wide_next_geq(&set->wide, (int64_t) UINT32_MAX + 1, misfit))
		return false;
	else
		*converted = wide_to_narrow(&set->wide, 0);
	return true;
}

bool
any_next_absent(const AnyView *set, int64_t bound, int64_t *absent)
{
	uint32_t found;

	if (any_is_wide(set))
		return wide_next_absent(&set->wide, bound, absent);
	if (bound > UINT32_MAX ||
		!set_next_absent(&set->narrow, clamp_to_narrow(bound), &found))
		return false;
	*absent = found;
	return true;
}

/* A 32-bit set comes a chunk at a time, and next counts those. */
static uint32_t
next_narrow_batch(const SetView *set, MemberBatches *batches)
{
	uint32_t index = (uint32_t) distance_between(INT64_MIN, batches->next);

	if (index == set->chunk_count)
		return 0;
	batches->next++;
	host_check_interrupts();

	uint32_t count = set_decode_chunk(set, index, batches->narrow);

	widen_members(batches->narrow, count, 0, batches->members);
	return count;
}

uint32_t
any_next_batch(const AnyView *set, MemberBatches *batches)
{
	return any_is_wide(set) ? wide_next_batch(&set->wide, batches)
							: next_narrow_batch(&set->narrow, batches);
}

void
any_decode(const AnyView *set, int64_t *members)
{
	MemberBatches batches;

	batches_begin(&batches, set->cardinality);

	/* A batch writes no more than its members, so it can go straight there. */
	MemberBatches direct = batches;

	direct.members = members;
	for (uint32_t count; (count = any_next_batch(set, &direct)) > 0;)
		direct.members += count;
	batches_end(&batches);
}

typedef struct RunVisitor
{
	VisitRun visit;
	void *context;
} RunVisitor;

static void
visit_narrow_run(SetRange run, void *context)
{
	const RunVisitor *visitor = context;

	visitor->visit((WideRange){run.first, run.last}, visitor->context);
}

void
any_visit_runs(const AnyView *set, VisitRun visit, void *context)
{
	if (any_is_wide(set))
		wide_visit_runs(&set->wide, visit, context);
	else
		set_visit_runs(&set->narrow, visit_narrow_run,
					   &(RunVisitor){visit, context});
}

uint64_t
any_count_runs(const AnyView *set)
{
	return any_is_wide(set) ? wide_count_runs(&set->wide)
							: set_count_runs(&set->narrow);
}

SetBuffer
any_add(const AnyView *set, int64_t member)
{
	return any_is_wide(set) ? wide_add(&set->wide, member)
							: set_add(&set->narrow, (uint32_t) member);
}

SetBuffer
any_remove(const AnyView *set, int64_t value)
{
	if (any_is_wide(set))
		return wide_remove(&set->wide, value);
	return width_allows(WIDTH_32, value)
			   ? set_remove(&set->narrow, (uint32_t) value)
			   : any_copy(set);
}

SetBuffer
any_clip(const AnyView *set, WideRange range)
{
	range = overlap_of(range, width_range(any_width(set)));
	if (range.first > range.last)
		return any_empty(any_width(set));
	return any_is_wide(set) ? wide_clip(&set->wide, range)
							: set_clip(&set->narrow, narrow_range(range));
}

SetBuffer
any_shift(const AnyView *set, int64_t distance)
{
	return any_is_wide(set) ? wide_shift(&set->wide, distance)
							: set_shift(&set->narrow, distance);
}

SetBuffer
any_sample(const AnyView *set, uint64_t size, uint64_t seed)
{
	return any_is_wide(set) ? wide_sample(&set->wide, size, seed)
							: set_sample(&set->narrow, size, seed);
}

static uint64_t
count_below(const AnyView *set, int64_t bound)
{
	return bound == INT64_MIN ? 0 : any_rank(set, bound - 1);
}

/*
 * The index of the last member that is at most the bound, if there is one. It
 * fits 64 bits even where the count does not.
 */
static bool
find_last_index(const AnyView *set, int64_t bound, uint64_t *index)
{
	uint64_t rank = any_rank(set, bound);

	*index = rank < UINT64_MAX
				 ? rank - 1
				 : count_below(set, bound) - !any_contains(set, bound);
	return rank > 0;
}

SetBuffer
any_page(const AnyView *set, WideWalk walk, uint64_t size)
{
	uint64_t first = walk.is_descending ? 0 : count_below(set, walk.start);
	uint64_t last;

	if (size == 0 ||
		!find_last_index(set, walk.is_descending ? walk.start : INT64_MAX,
						 &last) ||
		first > last || walk.skip > last - first)
		return any_empty(any_width(set));
	if (walk.is_descending)
		last -= walk.skip;
	else
		first += walk.skip;
	if (size <= last - first && walk.is_descending)
		first = last - (size - 1);
	else if (size <= last - first)
		last = first + (size - 1);
	return any_clip(set,
					(WideRange){any_select(set, first), any_select(set, last)});
}

WideStats
any_stats(const AnyView *set)
{
	return any_is_wide(set) ? wide_stats(&set->wide)
							: (WideStats){.dense = set_stats(&set->narrow)};
}
