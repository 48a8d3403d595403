/* Joins sets of 32-bit members to the parser and the printer. */
#include "core/exchange/text.h"

#include "core/build/builder.h"
#include "core/exchange/roaring.h"
#include "core/exchange/text_print.h"
#include "core/host.h"
#include "core/search/listing.h"

enum
{
	FEW_MEMBERS = 64,
	FEW_RANGES = 32
};

typedef struct SetSink
{
	TextSink sink;

	/* A short list goes round the builder, which would allocate for it. */
	uint32_t few[FEW_MEMBERS];
	uint32_t few_count;
	SetRange few_ranges[FEW_RANGES];
	uint32_t few_range_count;

	bool has_builder;
	SetBuilder builder;
} SetSink;

static SetBuilder *
builder_of(SetSink *set)
{
	if (!set->has_builder)
	{
		set_builder_init(&set->builder, COMBINE_OR);
		for (uint32_t i = 0; i < set->few_count; i++)
			set_builder_add(&set->builder, set->few[i]);
		for (uint32_t i = 0; i < set->few_range_count; i++)
			set_builder_add_range(&set->builder, set->few_ranges[i]);
		set->has_builder = true;
	}
	return &set->builder;
}

static void
add_members(TextSink *sink, const int64_t *members, size_t count)
{
	SetSink *set = (SetSink *) sink;

	if (!set->has_builder && set->few_count + count <= FEW_MEMBERS)
	{
		uint32_t *to = set->few + set->few_count;

		for (size_t i = 0; i < count; i++)
			to[i] = (uint32_t) members[i];
		set->few_count += (uint32_t) count;
		return;
	}

	SetBuilder *builder = builder_of(set);

	while (count > 0)
	{
		/* This one makes room, and the rest fill it. */
		set_builder_add(builder, (uint32_t) *members++);

		uint32_t room = builder->member_capacity - builder->member_count;
		uint32_t taken = --count < room ? (uint32_t) count : room;
		uint32_t *to = builder->members + builder->member_count;

		for (uint32_t i = 0; i < taken; i++)
			to[i] = (uint32_t) members[i];
		builder->member_count += taken;
		members += taken;
		count -= taken;
	}
}

static void
add_range(TextSink *sink, int64_t first, int64_t last)
{
	SetSink *set = (SetSink *) sink;
	SetRange range = {(uint32_t) first, (uint32_t) last};

	if (!set->has_builder && set->few_range_count < FEW_RANGES)
		set->few_ranges[set->few_range_count++] = range;
	else
		set_builder_add_range(builder_of(set), range);
}

static SetBuffer
finish_list(TextSink *sink)
{
	SetSink *set = (SetSink *) sink;

	if (!set->has_builder && set->few_range_count == 0)
		return set_from_unsorted(set->few, set->few_count);
	if (set->has_builder || set->few_range_count + set->few_count > FEW_RANGES)
		return set_builder_finish(builder_of(set));
	for (uint32_t i = 0; i < set->few_count; i++)
		set->few_ranges[set->few_range_count++] =
			(SetRange){set->few[i], set->few[i]};
	return set_from_ranges(set->few_ranges, set->few_range_count);
}

static const char *
read_roaring(const uint8_t *bytes, size_t size, SetBuffer *set)
{
	const char *problem = NULL;

	set_from_roaring(bytes, size, set, &problem);
	return problem;
}

bool
set_parse_text(const char *text, size_t length, SetBuffer *set,
			   TextReport *report)
{
	SetSink sink;

	sink.sink = (TextSink){.lowest = 0,
						   .highest = UINT32_MAX,
						   .packed_prefix = SET_PACKED_PREFIX,
						   .add_members = add_members,
						   .add_range = add_range,
						   .finish_list = finish_list,
						   .validate = set_validate,
						   .read_roaring = read_roaring};
	sink.few_count = 0;
	sink.few_range_count = 0;
	sink.has_builder = false;
	return text_parse(text, length, &sink.sink, set, report);
}

char *
set_print_list(const SetView *set)
{
	uint32_t largest = 0;

	set_prev_leq(set, UINT32_MAX, &largest);

	ListPrinter printer = list_printer_start(set->cardinality, 0, largest);
	uint32_t *members = set_alloc_chunk_members(set);

	for (uint32_t chunk = 0; chunk < set->chunk_count; chunk++)
	{
		uint32_t count = set_decode_chunk(set, chunk, members);

		host_check_interrupts();
		for (uint32_t i = 0; i < count; i++)
			list_printer_add(&printer, members[i]);
	}
	host_free(members);
	return list_printer_finish(&printer);
}

char *
set_print_packed(const SetView *set)
{
	return text_print_packed(SET_PACKED_PREFIX, set);
}
