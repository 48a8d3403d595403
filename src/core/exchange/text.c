/* Joins sets of 32-bit members to the parser and the printer. */
#include "core/exchange/text.h"

#include "core/build/builder.h"
#include "core/exchange/roaring.h"
#include "core/exchange/text_print.h"
#include "core/format/directory.h"
#include "core/host.h"
#include "core/search/listing.h"

enum
{
	FEW_MEMBERS = 64
};

typedef struct SetSink
{
	TextSink sink;
	SetBuilder builder;

	/* A short list goes round the builder, which would allocate for it. */
	uint32_t few[FEW_MEMBERS];
	uint32_t few_count;
	bool has_more;

	SetBuffer whole; /* no memory unless the text is one of the byte forms */
} SetSink;

static SetBuilder *
builder_of(SetSink *set)
{
	for (uint32_t i = 0; !set->has_more && i < set->few_count; i++)
		set_builder_add(&set->builder, set->few[i]);
	set->has_more = true;
	return &set->builder;
}

static void
add_members(TextSink *sink, const int64_t *members, size_t count)
{
	SetSink *set = (SetSink *) sink;

	if (!set->has_more && set->few_count + count <= FEW_MEMBERS)
	{
		for (size_t i = 0; i < count; i++)
			set->few[set->few_count++] = (uint32_t) members[i];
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
	set_builder_add_range(builder_of((SetSink *) sink),
						  (SetRange){(uint32_t) first, (uint32_t) last});
}

static const char *
take_packed(TextSink *sink, uint8_t *memory, size_t size)
{
	((SetSink *) sink)->whole = (SetBuffer){memory, (uint32_t) size};
	return set_validate(memory + SET_HEADROOM, size);
}

static const char *
read_roaring(TextSink *sink, const uint8_t *bytes, size_t size)
{
	const char *problem = NULL;

	set_from_roaring(bytes, size, &((SetSink *) sink)->whole, &problem);
	return problem;
}

static SetBuffer
finish_set(SetSink *set)
{
	if (set->whole.memory != NULL)
		return set->whole;
	if (!set->has_more)
		return set_from_unsorted(set->few, set->few_count);
	return set_builder_finish(&set->builder);
}

bool
set_parse_text(const char *text, size_t length, SetBuffer *set,
			   TextReport *report)
{
	static const TextSink members = {.lowest = 0,
									 .highest = UINT32_MAX,
									 .packed_prefix = SET_PACKED_PREFIX,
									 .add_members = add_members,
									 .add_range = add_range,
									 .take_packed = take_packed,
									 .read_roaring = read_roaring};
	SetSink sink;

	sink.sink = members;
	sink.whole.memory = NULL;
	sink.few_count = 0;
	sink.has_more = false;
	set_builder_init(&sink.builder, COMBINE_OR);

	bool is_valid = text_parse(text, length, &sink.sink, report);

	*set = finish_set(&sink);
	if (!is_valid)
	{
		host_free(set->memory);
		set->memory = NULL;
	}
	return is_valid;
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

static const uint8_t *
fetch_piece(const void *set, uint32_t offset, uint32_t length)
{
	return fetch_bytes(set, offset, length);
}

char *
set_print_packed(const SetView *set)
{
	return text_print_packed(SET_PACKED_PREFIX, set, set->size, fetch_piece);
}
