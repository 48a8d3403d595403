/* Joins sets of 64-bit members to the parser and the printer. */
#include "core/exchange/wide_text.h"

#include "core/exchange/text_print.h"
#include "core/exchange/wide_roaring.h"
#include "core/wide/builder.h"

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

static SetBuffer
finish_list(TextSink *sink)
{
	return wide_builder_finish(builder_of(sink));
}

bool
wide_parse_text(const char *text, size_t length, SetBuffer *set,
				TextReport *report)
{
	WideSink sink;

	sink.sink = (TextSink){.lowest = INT64_MIN,
						   .highest = INT64_MAX,
						   .packed_prefix = WIDE_PACKED_PREFIX,
						   .add_members = add_members,
						   .add_range = add_range,
						   .finish_list = finish_list,
						   .validate = wide_validate,
						   .read_roaring = wide_from_roaring,
						   .widen = wide_from_narrow};
	wide_builder_init(&sink.builder, COMBINE_OR);
	return text_parse(text, length, &sink.sink, set, report);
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

char *
wide_print_packed(const WideView *set)
{
	return text_print_packed(WIDE_PACKED_PREFIX, &set->raw);
}
