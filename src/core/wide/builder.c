#include "core/wide/builder.h"

#include "core/build/builder.h"
#include "core/host.h"
#include "core/wide/format.h"

enum
{
	FIRST_BATCH_BYTES = 256,

	/* Sorting a batch takes as much again. */
	MAX_BATCH_BYTES = 256 * 1024,

	/* A set with no more members is cheaper to add run by run. */
	MAX_UNPACKED_MEMBERS = 256,

	/* More are likely a long run, which a busy range would cut into chunks. */
	MAX_ABSORBED_MEMBERS = 256 * CHUNK_VALUES
};

void
wide_builder_init(WideBuilder *builder, CombineOp op)
{
	*builder = (WideBuilder){.op = op};
}

static void
combine_top(WideBuilder *builder)
{
	SetBuffer *top = &builder->stack[builder->depth - 1];
	WideView lower = wide_view_of(top[-1]);
	WideView upper = wide_view_of(top[0]);
	SetBuffer both = wide_combine(builder->op, &lower, &upper);

	host_free(top[-1].memory);
	host_free(top[0].memory);
	top[-1] = both;
	builder->depth--;
}

static void
push(WideBuilder *builder, SetBuffer set)
{
	SetBuffer *stack = builder->stack =
		host_realloc(builder->stack, sizeof set * (builder->depth + 1));

	stack[builder->depth++] = set;
	while (builder->depth > 1 &&
		   stack[builder->depth - 1].size >= stack[builder->depth - 2].size / 2)
		combine_top(builder);
}

static void
take_range(BusyRange *range, const SetView *members, void *context)
{
	const WideBuilder *builder = context;

	if (range->state == NULL)
	{
		range->state = host_alloc(sizeof(SetBuilder));
		set_builder_init(range->state, builder->op);
	}
	set_builder_add_set(range->state, members);
}

static void
add_whole_set(WideBuilder *builder, const WideView *set)
{
	SetBuffer rest = busy_ranges_take(&builder->busy, set, take_range, builder);

	if (rest.size > EMPTY_SET_BYTES)
		push(builder, rest);
	else
		host_free(rest.memory);
}

static void
add_batch(WideBuilder *builder, SetBuffer batch)
{
	WideView set = wide_view_of(batch);

	add_whole_set(builder, &set);
	host_free(batch.memory);
}

/* Members of a busy range need no 64-bit sort. Returns how many are left. */
static uint32_t
hand_members_over(const BusyRange *range, int64_t *members, uint32_t count)
{
	SetBuilder *narrow = range->state;
	uint32_t left = 0;

	for (uint32_t i = 0; i < count; i++)
	{
		if (range_key(members[i]) != range->key)
			members[left++] = members[i];
		else if (!set_builder_try_add(narrow, (uint32_t) members[i]))
			set_builder_add(narrow, (uint32_t) members[i]);
	}
	return left;
}

static void
fold_members(WideBuilder *builder)
{
	for (uint32_t i = 0; i < builder->busy.count; i++)
		builder->member_count = hand_members_over(
			&builder->busy.ranges[i], builder->members, builder->member_count);
	if (builder->member_count > 0)
		add_batch(builder,
				  wide_from_unsorted(builder->members, builder->member_count));
	builder->member_count = 0;
}

static void
fold_ranges(WideBuilder *builder)
{
	if (builder->range_count > 0)
		add_batch(builder,
				  wide_from_ranges(builder->ranges, builder->range_count));
	builder->range_count = 0;
}

static void *
grow_batch(void *items, uint32_t *capacity, uint32_t item_bytes)
{
	uint32_t size = max_u32(2 * *capacity * item_bytes, FIRST_BATCH_BYTES);

	items = host_realloc(items, size);
	*capacity = size / item_bytes;
	return items;
}

void
wide_builder_add(WideBuilder *builder, int64_t member)
{
	if (builder->member_count == MAX_BATCH_BYTES / sizeof member)
		fold_members(builder);
	else if (builder->member_count == builder->member_capacity)
		builder->members = grow_batch(builder->members,
									  &builder->member_capacity, sizeof member);
	builder->members[builder->member_count++] = member;
}

void
wide_builder_add_range(WideBuilder *builder, WideRange range)
{
	if (builder->range_count == MAX_BATCH_BYTES / sizeof range / 2)
		fold_ranges(builder);
	else if (builder->range_count == builder->range_capacity)
		builder->ranges =
			grow_batch(builder->ranges, &builder->range_capacity, sizeof range);
	builder->ranges[builder->range_count++] = range;
}

static void
add_run(WideRange run, void *builder)
{
	if (run.first == run.last)
		wide_builder_add(builder, run.first);
	else
		wide_builder_add_range(builder, run);
}

void
wide_builder_add_set(WideBuilder *builder, const WideView *set)
{
	if (builder->op == COMBINE_OR &&
		set->raw.cardinality <= MAX_UNPACKED_MEMBERS)
		wide_visit_runs(set, add_run, builder);
	else
		add_whole_set(builder, set);
}

static SetBuffer
absorb_range(const BusyRange *range, void *stacked)
{
	SetBuffer part = wide_to_narrow(stacked, range->key);
	SetView members = set_view_of(part);

	set_builder_add_set(range->state, &members);
	host_free(part.memory);
	return set_empty();
}

static SetBuffer
finish_range(const BusyRange *range, void *unused)
{
	(void) unused;
	return set_builder_finish(range->state);
}

/* The set with the busy ranges in it, which are then busy no more. */
static SetBuffer
end_busy_ranges(WideBuilder *builder, SetBuffer set)
{
	WideView others = wide_view_of(set);
	SetBuffer all =
		busy_ranges_join(&builder->busy, &others, finish_range, NULL);

	busy_ranges_free(&builder->busy);
	host_free(set.memory);
	return all;
}

static void
fold_stack(WideBuilder *builder)
{
	while (builder->depth > 1)
		combine_top(builder);
}

/* Leaves one set on the stack, which has no member in a busy range. */
static void
fold_all(WideBuilder *builder)
{
	uint64_t strays = 0;

	fold_members(builder);
	fold_ranges(builder);
	if (builder->depth == 0)
		push(builder, wide_empty());
	fold_stack(builder);

	WideView stacked = wide_view_of(builder->stack[0]);

	for (uint32_t i = 0; i < builder->busy.count; i++)
		strays +=
			wide_count_within(&stacked, range_of(builder->busy.ranges[i].key));
	if (strays > MAX_ABSORBED_MEMBERS)
	{
		push(builder, end_busy_ranges(builder, wide_empty()));
		fold_stack(builder);
	}
	else if (strays > 0)
	{
		SetBuffer rest =
			busy_ranges_join(&builder->busy, &stacked, absorb_range, &stacked);

		host_free(builder->stack[0].memory);
		builder->stack[0] = rest;
	}
}

void
wide_builder_settle(WideBuilder *builder)
{
	fold_all(builder);
	for (uint32_t i = 0; i < builder->busy.count; i++)
		set_builder_settle(builder->busy.ranges[i].state);
}

uint64_t
wide_builder_count(WideBuilder *builder)
{
	fold_all(builder);

	uint64_t count = wide_view_of(builder->stack[0]).raw.cardinality;

	for (uint32_t i = 0; i < builder->busy.count; i++)
		count =
			add_counts(count, set_builder_count(builder->busy.ranges[i].state));
	return count;
}

static SetBuffer
copy_range(const BusyRange *range, void *unused)
{
	(void) unused;
	return set_builder_copy(range->state);
}

SetBuffer
wide_builder_copy(const WideBuilder *builder)
{
	WideView stacked = wide_view_of(builder->stack[0]);

	return busy_ranges_join(&builder->busy, &stacked, copy_range, NULL);
}

SetBuffer
wide_builder_peek(WideBuilder *builder)
{
	fold_all(builder);
	if (builder->busy.count > 0)
		builder->stack[0] = end_busy_ranges(builder, builder->stack[0]);
	return builder->stack[0];
}

SetBuffer
wide_builder_finish(WideBuilder *builder)
{
	SetBuffer set = wide_builder_peek(builder);

	host_free(builder->members);
	host_free(builder->ranges);
	host_free(builder->stack);
	wide_builder_init(builder, builder->op);
	return set;
}

void
wide_builder_replace(WideBuilder *builder, SetBuffer set)
{
	host_free(wide_builder_finish(builder).memory);
	push(builder, set);
}
