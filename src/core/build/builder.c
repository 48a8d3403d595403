#include "core/build/builder.h"

#include "core/expression/expression.h"
#include "core/format/directory.h"
#include "core/interrupts.h"

enum
{
	FIRST_BATCH_BYTES = 256,

	/* Even a small set gets batches this large, once it has many members. */
	GENEROUS_BATCH_BYTES = 256 * 1024,
	MIN_BATCH_BYTES = 64 * 1024,

	/* A clustered batch has this many members for each chunk that it spans. */
	MIN_CLUSTER_MEMBERS = 256,
	CLUSTER_SAMPLES = 16,

	/* A set with no more members is cheaper to add one by one. */
	MAX_UNPACKED_MEMBERS = 64,

	/* What a waiting set costs beyond its bytes, when its batch is folded. */
	SET_OVERHEAD_BYTES = sizeof(SetView) + 64,

	/* A set as large as these, in all and for each chunk, starts a canvas. */
	MIN_CANVAS_BYTES = 16 * 1024,
	MIN_CANVAS_CHUNK_BYTES = 64
};

void
set_builder_init(SetBuilder *builder, CombineOp op)
{
	*builder = (SetBuilder){.op = op};
}

/*
 * Folding needs the old set, the new one, the batch and as much again to sort
 * it. A quarter of the set keeps all that within three times the set.
 */
static uint32_t
batch_limit(const SetBuilder *builder)
{
	if (builder->canvas != NULL)
		return max_u32(canvas_largest_size(builder->canvas) / 8,
					   MIN_BATCH_BYTES / 2);
	if (builder->folded.memory == NULL)
		return MIN_BATCH_BYTES;

	uint64_t as_list =
		set_view_of(builder->folded).cardinality * sizeof(uint32_t);

	return builder->folded.size / 4 +
		   (as_list < GENEROUS_BATCH_BYTES / 2
				? max_u32(2 * (uint32_t) as_list, MIN_BATCH_BYTES)
				: GENEROUS_BATCH_BYTES);
}

static void
replace_folded(SetBuilder *builder, SetBuffer set)
{
	host_free(builder->folded.memory);
	builder->folded = set;
}

static void
fold_view(SetBuilder *builder, const SetView *set)
{
	if (builder->canvas != NULL)
		canvas_apply(builder->canvas, set);
	else if (builder->folded.memory == NULL)
		builder->folded = set_copy(set);
	else
	{
		SetView folded = set_view_of(builder->folded);

		replace_folded(builder, set_combine(builder->op, &folded, set));
	}
}

static void
fold_buffer(SetBuilder *builder, SetBuffer batch)
{
	if (builder->folded.memory == NULL && builder->canvas == NULL)
	{
		builder->folded = batch;
		return;
	}

	SetView set = set_view_of(batch);

	fold_view(builder, &set);
	host_free(batch.memory);
}

static void
fold_members(SetBuilder *builder)
{
	if (builder->member_count == 0)
		return;
	fold_buffer(builder,
				set_from_unsorted(builder->members, builder->member_count));
	builder->member_count = 0;
}

static void
fold_ranges(SetBuilder *builder)
{
	if (builder->range_count == 0)
		return;
	fold_buffer(builder,
				set_from_ranges(builder->ranges, builder->range_count));
	builder->range_count = 0;
}

static void
fold_sets(SetBuilder *builder)
{
	if (builder->set_count == 0)
		return;

	SetView *views = host_alloc(sizeof *views * (builder->set_count + 1));
	const uint8_t *next = builder->sets;
	uint32_t count = 0;

	for (; count < builder->set_count; count++)
	{
		(void) set_open(&views[count], next + 4, load_le32(next), NULL);
		next += 4 + views[count].size;
	}
	if (builder->folded.memory != NULL)
		views[count++] = set_view_of(builder->folded);

	SetBuffer combined = set_combine_many(builder->op, views, count);

	replace_folded(builder, (SetBuffer){0});
	fold_buffer(builder, combined);
	host_free(views);
	builder->set_count = 0;
	builder->sets_size = 0;
}

/* The next size for a batch that is full: the same, if it is time to fold. */
static uint32_t
next_capacity(const SetBuilder *builder, uint32_t capacity, uint32_t item_bytes)
{
	uint32_t limit = batch_limit(builder) / item_bytes;

	if (capacity + capacity / 4 > limit)
		return capacity;
	return min_u32(max_u32(2 * capacity, FIRST_BATCH_BYTES / item_bytes),
				   limit);
}

static void
start_canvas(SetBuilder *builder)
{
	SetBuffer folded = builder->folded;

	builder->canvas = canvas_create(builder->op);
	builder->folded = (SetBuffer){0};
	if (folded.memory != NULL)
		fold_buffer(builder, folded);
}

static void
queue_set(SetBuilder *builder, const SetView *set, uint32_t limit)
{
	uint32_t needed = 4 + set->size;

	if (builder->sets_size + needed > builder->sets_capacity)
	{
		uint32_t capacity = min_u32(2 * (builder->sets_size + needed), limit);

		builder->sets = host_realloc(builder->sets, capacity);
		builder->sets_capacity = capacity;
	}

	uint8_t *copy = builder->sets + builder->sets_size;

	store_le32(copy, set->size);
	copy_bytes(set, 0, set->size, copy + 4);
	builder->sets_size += needed;
	builder->set_count++;
}

/* The set must not be empty. */
static void
add_whole_set(SetBuilder *builder, const SetView *set)
{
	/* Sets need no room for sorting, so their batches can be twice the size. */
	uint32_t limit = 2 * batch_limit(builder);
	uint32_t needed = 4 + set->size;

	if (needed > limit ||
		(builder->canvas != NULL && canvas_is_cheap_for(builder->canvas, set)))
	{
		fold_view(builder, set);
		return;
	}
	if (builder->sets_size + SET_OVERHEAD_BYTES * builder->set_count + needed >
		limit)
		fold_sets(builder);
	queue_set(builder, set, limit);
}

/* Whether a large batch seems to come from input that is more or less sorted.
 */
static bool
is_clustered(const uint32_t *members, uint32_t count)
{
	uint32_t lowest = UINT32_MAX;
	uint32_t highest = 0;

	if (count < MIN_BATCH_BYTES / sizeof *members)
		return false;
	for (uint32_t i = 0; i < count; i += count / CLUSTER_SAMPLES)
	{
		lowest = min_u32(lowest, members[i]);
		highest = max_u32(highest, members[i]);
	}
	return (highest - lowest) / CHUNK_VALUES < count / MIN_CLUSTER_MEMBERS;
}

/* Packed, such a batch waits in far less room, so folds can be rarer. */
static void
pack_members(SetBuilder *builder)
{
	SetBuffer batch =
		set_from_unsorted(builder->members, builder->member_count);
	SetView set = set_view_of(batch);

	builder->member_count = 0;
	add_whole_set(builder, &set);
	host_free(batch.memory);
}

void
set_builder_add(SetBuilder *builder, uint32_t member)
{
	if (set_builder_try_add(builder, member))
		return;

	uint32_t capacity =
		next_capacity(builder, builder->member_capacity, sizeof member);

	if (is_clustered(builder->members, builder->member_count))
		pack_members(builder);
	else if (capacity == builder->member_capacity)
		fold_members(builder);
	else
	{
		builder->members =
			host_realloc(builder->members, capacity * sizeof member);
		builder->member_capacity = capacity;
	}
	builder->members[builder->member_count++] = member;
}

void
set_builder_add_range(SetBuilder *builder, SetRange range)
{
	if (builder->range_count == builder->range_capacity)
	{
		uint32_t capacity =
			next_capacity(builder, builder->range_capacity, sizeof range);

		if (capacity == builder->range_capacity)
			fold_ranges(builder);
		else
		{
			builder->ranges =
				host_realloc(builder->ranges, capacity * sizeof range);
			builder->range_capacity = capacity;
		}
	}
	builder->ranges[builder->range_count++] = range;
}

static void
add_members_of(SetBuilder *builder, const SetView *set)
{
	uint32_t members[MAX_UNPACKED_MEMBERS + SET_DECODE_SLACK];

	set_decode(set, members);
	for (uint32_t i = 0; i < set->cardinality; i++)
		set_builder_add(builder, members[i]);
}

void
set_builder_add_set(SetBuilder *builder, const SetView *set)
{
	if (builder->canvas == NULL && set->size >= MIN_CANVAS_BYTES &&
		set->size / MIN_CANVAS_CHUNK_BYTES >= set->chunk_count)
		start_canvas(builder);
	if (builder->op == COMBINE_OR && set->cardinality <= MAX_UNPACKED_MEMBERS)
		add_members_of(builder, set);
	else if (set->cardinality > 0)
		add_whole_set(builder, set);
}

static void
fold_batches(SetBuilder *builder)
{
	fold_members(builder);
	fold_ranges(builder);
	fold_sets(builder);
	if (builder->folded.memory == NULL && builder->canvas == NULL)
		builder->folded = set_empty();
}

SetBuffer
set_builder_peek(SetBuilder *builder)
{
	fold_batches(builder);
	if (builder->canvas != NULL)
	{
		builder->folded = canvas_copy(builder->canvas);
		canvas_free(builder->canvas);
		builder->canvas = NULL;
	}
	return builder->folded;
}

void
set_builder_settle(SetBuilder *builder)
{
	fold_batches(builder);
}

uint64_t
set_builder_count(SetBuilder *builder)
{
	if (builder->was_read && builder->canvas == NULL &&
		builder->folded.size >= BITMAP_BYTES / 4)
		start_canvas(builder);
	builder->was_read = true;
	fold_batches(builder);
	return builder->canvas != NULL ? canvas_count(builder->canvas)
								   : set_view_of(builder->folded).cardinality;
}

SetBuffer
set_builder_copy(const SetBuilder *builder)
{
	if (builder->canvas != NULL)
		return canvas_copy(builder->canvas);

	SetView folded = set_view_of(builder->folded);

	return set_copy(&folded);
}

SetBuffer
set_builder_finish(SetBuilder *builder)
{
	SetBuffer set = set_builder_peek(builder);

	host_free(builder->members);
	host_free(builder->ranges);
	host_free(builder->sets);
	set_builder_init(builder, builder->op);
	return set;
}
