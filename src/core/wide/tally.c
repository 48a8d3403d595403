#include "core/wide/tally.h"

#include "core/host.h"
#include "core/wide/writer.h"

void
wide_tally_init(WideTally *tally, uint64_t highest)
{
	*tally = (WideTally){.highest = highest};
}

static void
free_stack(PlaneStack *stack)
{
	while (stack->depth > 0)
		planes_free(&stack->counts[--stack->depth]);
	host_free(stack->counts);
	stack->counts = NULL;
}

void
wide_tally_free(WideTally *tally)
{
	free_stack(&tally->added);
	free_stack(&tally->removed);
	for (uint32_t i = 0; i < tally->busy.count; i++)
		tally_free(tally->busy.ranges[i].state);
	busy_ranges_free(&tally->busy);
}

static void
add_top(const WideTally *tally, PlaneStack *stack)
{
	WidePlanes *top = &stack->counts[stack->depth - 1];

	planes_add(top - 1, top, planes_for_count(tally->highest));
	planes_free(top);
	stack->depth--;
}

static void
push_counts(const WideTally *tally, PlaneStack *stack, WidePlanes counts)
{
	if (counts.count == 0)
		return;
	stack->counts =
		host_realloc(stack->counts, sizeof counts * (stack->depth + 1));
	stack->counts[stack->depth++] = counts;
	while (stack->depth > 1 &&
		   planes_size(&stack->counts[stack->depth - 1]) >=
			   planes_size(&stack->counts[stack->depth - 2]) / 2)
		add_top(tally, stack);
}

/* Leaves one entry on the stack of those added, or none. */
static void
fold_stacks(WideTally *tally)
{
	while (tally->added.depth > 1)
		add_top(tally, &tally->added);
	for (uint32_t i = 0; i < tally->removed.depth; i++)
		planes_subtract(tally->added.counts, &tally->removed.counts[i]);
	free_stack(&tally->removed);
}

typedef struct Addition
{
	uint64_t highest;
	uint32_t level;
} Addition;

static void
add_range(BusyRange *range, const SetView *members, void *context)
{
	const Addition *addition = context;

	if (range->state == NULL)
	{
		range->state = host_alloc(sizeof(Tally));
		tally_init(range->state, addition->highest);
	}
	tally_add_set(range->state, members, addition->level);
}

void
wide_tally_add_set(WideTally *tally, const WideView *set, uint32_t level)
{
	SetBuffer rest = busy_ranges_take(&tally->busy, set, add_range,
									  &(Addition){tally->highest, level});

	push_counts(tally, &tally->added, planes_of_set(rest, level));
}

/* A range is busy from when it is first met or never, so it is where it was. */
static void
remove_range(BusyRange *range, const SetView *members, void *unused)
{
	(void) unused;
	tally_remove_set(range->state, members);
}

void
wide_tally_remove_set(WideTally *tally, const WideView *set)
{
	SetBuffer rest = busy_ranges_take(&tally->busy, set, remove_range, NULL);

	push_counts(tally, &tally->removed, planes_of_set(rest, 0));
	if (tally->removed.depth > 0 && planes_size(tally->removed.counts) >=
										planes_size(tally->added.counts) / 2)
		fold_stacks(tally);
}

void
wide_tally_prepare_to_read(WideTally *tally)
{
	fold_stacks(tally);
	for (uint32_t i = 0; i < tally->busy.count; i++)
		tally_prepare_to_read(tally->busy.ranges[i].state);
}

/* The counts in all, made without a change to the tally. */
typedef struct Reading
{
	const WidePlanes *stacked;
	WidePlanes sum;

	/* The busy ranges that have no stacked members. The others join the sum. */
	BusyRanges apart;
	BusyRange ranges[MAX_BUSY_RANGES];
} Reading;

static bool
has_stacked_members(const WidePlanes *stacked, int32_t key)
{
	for (uint32_t level = 0; level < stacked->count; level++)
	{
		WideView plane = planes_view(stacked, level);

		if (wide_count_within(&plane, range_of(key)) > 0)
			return true;
	}
	return false;
}

/* This way round, a long run is never cut into chunks. */
static void
add_range_to_sum(Reading *reading, const BusyRange *range, uint32_t max_planes)
{
	SetBuffer planes[TALLY_MAX_PLANES];
	WidePlanes own = {planes, tally_planes(range->state, planes)};

	for (uint32_t level = 0; level < own.count; level++)
	{
		WideWriter writer = {0};

		wide_writer_add_narrow(&writer, range->key, planes[level]);
		planes[level] = wide_writer_finish(&writer);
	}
	if (reading->stacked != &reading->sum)
		planes_add(&reading->sum, reading->stacked, max_planes);
	reading->stacked = &reading->sum;
	planes_add(&reading->sum, &own, max_planes);
	for (uint32_t level = 0; level < own.count; level++)
		host_free(planes[level].memory);
}

static void
begin_reading(Reading *reading, const WideTally *tally)
{
	uint32_t max_planes = planes_for_count(tally->highest);

	*reading =
		(Reading){.stacked = &reading->sum, .apart = {reading->ranges, 0}};
	if (tally->added.depth == 1 && tally->removed.depth == 0)
		reading->stacked = tally->added.counts;
	else
	{
		for (uint32_t i = tally->added.depth; i-- > 0;)
			planes_add(&reading->sum, &tally->added.counts[i], max_planes);
		for (uint32_t i = 0; i < tally->removed.depth; i++)
			planes_subtract(&reading->sum, &tally->removed.counts[i]);
	}
	for (uint32_t i = 0; i < tally->busy.count; i++)
	{
		const BusyRange *range = &tally->busy.ranges[i];

		if (has_stacked_members(reading->stacked, range->key))
			add_range_to_sum(reading, range, max_planes);
		else
			reading->ranges[reading->apart.count++] = *range;
	}
}

static void
end_reading(Reading *reading)
{
	planes_free(&reading->sum);
}

static SetBuffer
stacked_members(const Reading *reading, uint64_t times)
{
	WideView odd = planes_view(reading->stacked, 0);

	return times == TALLY_ODD ? set_copy(&odd.raw)
							  : planes_at_least(reading->stacked, times);
}

/* Sets that have been made for the busy ranges, in their order. */
static SetBuffer
give_next(const BusyRange *range, void *context)
{
	SetBuffer **next = context;

	(void) range;
	return *(*next)++;
}

SetBuffer
wide_tally_members(const WideTally *tally, uint64_t times)
{
	SetBuffer ranges[MAX_BUSY_RANGES];
	SetBuffer *next = ranges;
	Reading reading;

	begin_reading(&reading, tally);
	for (uint32_t i = 0; i < reading.apart.count; i++)
		ranges[i] = tally_members(reading.ranges[i].state, times);

	SetBuffer stacked = stacked_members(&reading, times);
	WideView rest = wide_view_of(stacked);

	end_reading(&reading);
	if (reading.apart.count == 0)
		return stacked;

	SetBuffer members =
		busy_ranges_join(&reading.apart, &rest, give_next, &next);

	host_free(stacked.memory);
	return members;
}

uint64_t
wide_tally_cardinality(const WideTally *tally, uint64_t times)
{
	Reading reading;

	begin_reading(&reading, tally);

	SetBuffer stacked = stacked_members(&reading, times);
	uint64_t count = wide_view_of(stacked).raw.cardinality;

	for (uint32_t i = 0; i < reading.apart.count; i++)
		count = add_counts(count,
						   tally_cardinality(reading.ranges[i].state, times));
	host_free(stacked.memory);
	end_reading(&reading);
	return count;
}

uint32_t
wide_tally_planes(const WideTally *tally, SetBuffer *planes)
{
	SetBuffer narrow[MAX_BUSY_RANGES][TALLY_MAX_PLANES];
	uint32_t heights[MAX_BUSY_RANGES];
	Reading reading;

	begin_reading(&reading, tally);

	uint32_t busy_count = reading.apart.count;
	uint32_t count = reading.stacked->count;

	for (uint32_t i = 0; i < busy_count; i++)
	{
		heights[i] = tally_planes(reading.ranges[i].state, narrow[i]);
		count = max_u32(count, heights[i]);
	}
	for (uint32_t level = 0; level < count; level++)
	{
		WideView rest = planes_view(reading.stacked, level);
		SetBuffer ranges[MAX_BUSY_RANGES];
		SetBuffer *next = ranges;

		for (uint32_t i = 0; i < busy_count; i++)
			ranges[i] = level < heights[i] ? narrow[i][level] : set_empty();
		planes[level] =
			busy_ranges_join(&reading.apart, &rest, give_next, &next);
	}
	end_reading(&reading);
	return count;
}
