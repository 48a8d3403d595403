/*
 * Accepted text must mean the numbers in it, and must print and read back. The
 * same goes for the parser and printer under the limits of signed 64 bits.
 */
#include "model.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/exchange/roaring.h"
#include "core/exchange/text.h"
#include "core/exchange/text_print.h"
#include "text_reference.h"

enum
{
	MOST_PRINTED = 1 << 12
};

typedef struct ReferenceSink
{
	TextSink sink;
	Reference set;
} ReferenceSink;

/* Keeps a sum of the items that does not depend on their order. */
typedef struct DigestSink
{
	TextSink sink;
	uint64_t digest;
} DigestSink;

static void
add_to_reference(TextSink *sink, int64_t first, int64_t last)
{
	reference_apply_range(&((ReferenceSink *) sink)->set, COMBINE_OR, first,
						  last + 1);
}

static void
digest_range(TextSink *sink, int64_t first, int64_t last)
{
	uint64_t mixed = ((uint64_t) first * 3 + (uint64_t) last * 4 + 1) *
					 UINT64_C(0x9E3779B97F4A7C15);

	((DigestSink *) sink)->digest += mixed ^ mixed >> 29;
}

static void
digest_members(TextSink *sink, const int64_t *members, size_t count)
{
	ListPrinter printer = list_printer_start(count, INT64_MIN, INT64_MAX);

	for (size_t i = 0; i < count; i++)
	{
		char expected[sizeof "-9223372036854775808,"];
		const char *printed = printer.end;
		int length =
			snprintf(expected, sizeof expected, "%" PRId64 ",", members[i]);

		list_printer_add(&printer, members[i]);
		EXPECT(printer.end - printed == length &&
			   memcmp(printed, expected, (size_t) length) == 0);
		digest_range(sink, members[i], members[i]);
	}
	host_free(list_printer_finish(&printer));
}

static SetBuffer
make_no_set(TextSink *sink)
{
	(void) sink;
	return (SetBuffer){0};
}

static void
expect_sane_report(const TextReport *report, bool is_valid, size_t length)
{
	EXPECT(is_valid ==
		   (report->verdict == TEXT_SOUND || report->verdict == TEXT_DOUBTFUL));
	EXPECT(report->offset <= length &&
		   report->length <= length - report->offset);
	if (report->verdict == TEXT_OUT_OF_RANGE ||
		report->verdict == TEXT_DOUBTFUL)
		EXPECT(report->length > 0);
	if (report->verdict != TEXT_SOUND)
		EXPECT(report->detail != NULL && report->detail[0] != '\0');
}

/* The string is the text with a terminator. Returns is_valid. */
static bool
expect_list_verdict(const char *string, bool is_valid, TextSink *expected)
{
	if (is_valid)
		EXPECT(is_list_syntax(string) && read_list_plainly(string, expected));
	else
		EXPECT(!is_comma_list_syntax(string) ||
			   !read_list_plainly(string, expected));
	return is_valid;
}

static void
check_wide_list(const char *text, size_t length, const char *string)
{
	DigestSink found = {.sink = {.lowest = INT64_MIN,
								 .highest = INT64_MAX,
								 .packed_prefix = SET_PACKED_PREFIX,
								 .add_members = digest_members,
								 .add_range = digest_range,
								 .finish_list = make_no_set}};
	DigestSink expected = found;
	TextReport report;
	SetBuffer none;
	bool is_valid = text_parse(text, length, &found.sink, &none, &report);

	expect_sane_report(&report, is_valid, length);
	if (expect_list_verdict(string, is_valid, &expected.sink))
		EXPECT(found.digest == expected.digest);
}

/* The model is NULL if the list was refused. */
static void
check_list(const char *string, const Model *model)
{
	ReferenceSink expected = {
		.sink = {.highest = UINT32_MAX, .add_range = add_to_reference}};

	if (expect_list_verdict(string, model != NULL, &expected.sink))
		EXPECT(reference_compare(&expected.set, &model->reference) == 0);
	reference_free(&expected.set);
}

static void
check_hex(const char *digits, const Model *model)
{
	size_t size = strspn(digits, "0123456789abcdefABCDEF") / 2;
	uint8_t *bytes = allocate(size, 1);
	const char *problem;
	SetBuffer set;

	for (size_t i = 0; i < size; i++)
		bytes[i] = (uint8_t) strtoul(
			(const char[]){digits[2 * i], digits[2 * i + 1], '\0'}, NULL, 16);
	EXPECT(set_from_roaring(bytes, size, &set, &problem) == ROARING_OK);
	expect_set(model, set);
	free(bytes);
}

static void
expect_reads_back(const Model *model, char *text)
{
	SetBuffer set;
	TextReport report;

	EXPECT(set_parse_text(text, strlen(text), &set, &report));
	EXPECT(report.verdict == TEXT_SOUND);
	expect_set(model, set);
	host_free(text);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *text = (const char *) data;
	char *string = memcpy(allocate(size + 1, 1), text, size);
	const char *hex = strstr(string, "\\x");
	bool is_list = strlen(string) == size && hex == NULL &&
				   strstr(string, SET_PACKED_PREFIX) == NULL;
	SetBuffer set;
	TextReport report;

	kernel_activate(kernel_best());

	bool is_valid = set_parse_text(text, size, &set, &report);

	expect_sane_report(&report, is_valid, size);
	if (is_list)
		check_wide_list(text, size, string);
	if (is_valid)
	{
		Model model = model_of_set(set);

		EXPECT(strlen(string) == size);
		if (is_list)
			check_list(string, &model);
		if (hex != NULL)
			check_hex(hex + 2, &model);
		expect_reads_back(&model, set_print_packed(&model.set));
		if (model.set.cardinality <= MOST_PRINTED)
			expect_reads_back(&model, set_print_list(&model.set));
		model_free(&model);
	}
	else if (is_list)
		check_list(string, NULL);
	free(string);
	return 0;
}
