/* Joins sets of 64-bit members to the parser and the printer. */
#include "core/exchange/wide_text.h"

#include "core/exchange/text_print.h"
#include "core/exchange/wide_roaring.h"
#include "core/format/directory.h"
#include "core/wide/builder.h"

/* The builder holds a set that came in one of the byte forms too. */
typedef struct WideSink
{
	TextSink sink;
	WideBuilder builder;
} WideSink;

static WideBuilder *
builder_of(TextSink *sink)
{
	return &((WideSink *) sink)->builder;
}

static void
add_members(TextSink *sink, const int64_t *members, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!wide_builder_try_add(builder_of(sink), members[i]))
			wide_builder_add(builder_of(sink), members[i]);
}

static void
add_range(TextSink *sink, int64_t first, int64_t last)
{
	wide_builder_add_range(builder_of(sink), (WideRange){first, last});
}

static const char *
take_packed(TextSink *sink, uint8_t *memory, size_t size)
{
	const char *problem = wide_validate(memory + SET_HEADROOM, size);

	if (problem == NULL)
		wide_builder_replace(builder_of(sink),
							 (SetBuffer){memory, (uint32_t) size});
	else
		host_free(memory);
	return problem;
}

static const char *
read_roaring(TextSink *sink, const uint8_t *bytes, size_t size)
{
	SetBuffer set;
	const char *problem = wide_from_roaring(bytes, size, &set);

	if (problem == NULL)
		wide_builder_replace(builder_of(sink), set);
	return problem;
}

bool
wide_parse_text(const char *text, size_t length, SetBuffer *set,
				TextReport *report)
{
	WideSink sink = {.sink = {INT64_MIN, INT64_MAX, WIDE_PACKED_PREFIX,
							  add_members, add_range, take_packed,
							  read_roaring}};

	wide_builder_init(&sink.builder, COMBINE_OR);

	bool is_valid = text_parse(text, length, &sink.sink, report);

	*set = wide_builder_finish(&sink.builder);
	if (!is_valid)
	{
		host_free(set->memory);
		set->memory = NULL;
	}
	return is_valid;
}

char *
wide_print_list(const WideView *set)
{
	WideRange extremes = {0, 0};
	MemberBatches batches;

	if (wide_next_geq(set, INT64_MIN, &extremes.first))
		wide_prev_leq(set, INT64_MAX, &extremes.last);

	ListPrinter printer =
		list_printer_start(set->raw.cardinality, extremes.first, extremes.last);

	batches_begin(&batches, set->raw.cardinality);
	for (uint32_t count; (count = wide_next_batch(set, &batches)) > 0;)
		for (uint32_t i = 0; i < count; i++)
			list_printer_add(&printer, batches.members[i]);
	batches_end(&batches);
	return list_printer_finish(&printer);
}

static const uint8_t *
fetch_wide_piece(const void *set, uint32_t offset, uint32_t length)
{
	return fetch_bytes(&((const WideView *) set)->raw, offset, length);
}

char *
wide_print_packed(const WideView *set)
{
	return text_print_packed(WIDE_PACKED_PREFIX, set, set->raw.size,
							 fetch_wide_piece);
}
