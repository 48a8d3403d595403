/* Accepted text must mean the numbers in it, and must print and read back. */
#include "core/exchange/text.h"
#include "text_reference.h"
#include "wide_support.h"

typedef struct ModelSink
{
	TextSink sink;
	Runs set;
} ModelSink;

static void
add_to_model(TextSink *sink, int64_t first, int64_t last)
{
	model_add(&((ModelSink *) sink)->set, first, last);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	TextReport report;
	SetBuffer set;

	pick_kernel(size);
	if (!wide_parse_text((const char *) data, size, &set, &report))
	{
		EXPECT(report.detail != NULL && report.offset <= size);
		return 0;
	}

	char *string = memcpy(allocate(size + 1, 1), data, size);
	AnyView view = any_view_of(set);
	WideCase sample;

	if (strstr(string, "\\x") == NULL &&
		strstr(string, WIDE_PACKED_PREFIX) == NULL &&
		strstr(string, SET_PACKED_PREFIX) == NULL)
	{
		ModelSink expected = {.sink = {.lowest = INT64_MIN,
									   .highest = INT64_MAX,
									   .add_range = add_to_model}};

		EXPECT(is_list_syntax(string) &&
			   read_list_plainly(string, &expected.sink));
		EXPECT(is_wide_result(any_copy(&view), model_tidy(expected.set)));
	}
	open_case(&sample, runs_of_set(&view), false);
	check_wide_exchange(&sample);
	close_case(&sample);
	check_accepted_wide(set);
	free(string);
	return 0;
}
