/* The text forms, on every CPU. The regression scripts check the wording. */
#include <inttypes.h>
#include <stdio.h>

#include "core/exchange/text.h"
#include "core/exchange/text_print.h"
#include "unit.h"

/* Parses a copy that has no terminator. */
static bool
parse(const char *text, SetBuffer *set, TextReport *report)
{
	size_t length = strlen(text);
	uint8_t *copy = exact_copy((const uint8_t *) text, length);
	bool is_valid = set_parse_text((const char *) copy, length, set, report);

	exact_free(copy, length);
	return is_valid;
}

static void
check_parses_to(const char *text, const SetView *expected)
{
	SetBuffer set;
	TextReport report;

	CHECK(parse(text, &set, &report) && is_result(set, expected) &&
		  report.verdict == TEXT_SOUND);
}

static void
spellings(void)
{
	static const char *const texts[] = {
		"{1,2,3}",
		"3,1,2,2",
		"[1..3]",
		" { 1 .. +2 ,\r\n\t3 } ",
		"{\"1\",'2..3'}",
		"\"{1,2,3}\"",
		"\"1\",2,3",
		"\357\273\277{1,\302\2402,0003}",
		"1\n2\n3\n",
		"\357\273\2771\r\n\r\n2\r\n3\r\n\r\n",
		"1\r2\r3",
		"1,2\n3,1\n",
		"1,2,\n3,\n",
		"\"1\"\n\"2\"\n\"3\"",
		"1\t2\t\t3\t",
		"1;2; 3;",
		"1 2 3",
		"[ 1  2\n  3]",
		"1\302\2402 3",
		"{1,2,3,}",
		"1.0\n2.00\n3.0",
		"[1. 2. 3.]",
		"1.0..3.0",
		"1.000e+00 2.0E0 0.30e+01",
		"1,2,,\r\n,,,\r\n3,,,\r\n",
		"[0:2]={1,2,3}",
		"\"[-5:-2]={1,2,3,3}\"",
		"\\x3b3000000100000200010001000200",
		" '\\x3B3000000100000200010001000200'\n",
		"ss:AREAAAIAAAAAAAISAQADAA==",
		"'ss:AREAAAIAAAAA\r\nAAISAQADAA' "};
	Sample expected = sample_of(list_copy((const uint32_t[]){1, 2, 3}, 3));

	for (size_t i = 0; i < LENGTH_OF(texts); i++)
	{
		describe("%s", texts[i]);
		check_parses_to(texts[i], &expected.set);
	}
	drop_sample(expected);
}

/* The items come in falling order, and the ranges hold two values each. */
static void
check_short_list(uint32_t ranges, uint32_t members)
{
	char text[2048] = "{";
	char *end = text + 1;
	uint32_t values[256];
	uint32_t count = 0;

	for (uint32_t i = 0; i < ranges + members; i++)
	{
		values[count++] = 3 * i;
		if (i < ranges)
			values[count++] = 3 * i + 1;
	}
	for (uint32_t i = ranges + members; i-- > 0;)
		end += i < ranges
				   ? sprintf(end, "%" PRIu32 "..%" PRIu32 ",", 3 * i, 3 * i + 1)
				   : sprintf(end, "%" PRIu32 ", ", 3 * i);
	memcpy(end, "}", sizeof "}");

	Sample expected = sample_of(list_copy(values, count));

	describe("%s", text);
	check_parses_to(text, &expected.set);
	drop_sample(expected);
}

static void
short_lists(void)
{
	for (uint32_t ranges = 0; ranges <= 40; ranges++)
		for (uint32_t members = 0; members <= 70; members++)
			check_short_list(ranges, members);
}

static void
faults(void)
{
	static const struct
	{
		const char *text;
		size_t offset;
		const char *hint; /* a word of it */
	} cases[] = {{"", 0, "empty"},
				 {"{", 1, "ends"},
				 {"{a}", 1, "words"},
				 {"{NULL}", 1, "nulls"},
				 {"[null]", 1, "nulls"},
				 {"\\x3a30", 2, "Roaring"},
				 {"\\x3a300000000000000", 18, NULL},
				 {"{{1}}", 1, "nest"},
				 {"[[1]]", 1, "nest"},
				 {"{1,,2}", 3, "empty field"},
				 {"1;2;;", 4, "empty field"},
				 {",", 0, "empty field"},
				 {"1\nNaN\n", 2, "nulls"},
				 {"NULL\n1", 0, "nulls"},
				 {"id\n11\n12", 0, "header"},
				 {"\"user id\",n\r\n1,2", 1, "header"},
				 {",id\n0,11", 0, "header"},
				 {"NAME\n1", 0, "header"},
				 {"2024 ids\n1", 5, "header"},
				 {"id\n", 0, "words"},
				 {"1\nid\n2", 2, "words"},
				 {"1e3\n2", 1, "exponent"},
				 {"(11,12,13)", 0, "parentheses"},
				 {"[(1,), (2,)]", 1, "parentheses"},
				 {"{[1,4),[9,10)}", 1, "int8multirange"},
				 {"{ (,4]}", 2, "int8multirange"},
				 {"[1 2 ... 8 9]", 7, "ellipsis"},
				 {"1 - 5", 2, "range"},
				 {"[0:2]={1,2}", 10, NULL},
				 {"[0:0]={}", 7, NULL},
				 {"{-}", 1, "signs"},
				 {"1-5", 1, "range"},
				 {"1:5", 1, "range"},
				 {"[1,5)", 4, "range"},
				 {"1\342\200\2235", 1, "range"},
				 {"1..2..3", 4, "range"},
				 {"1..", 3, "range"},
				 {"5..1", 3, "smaller"},
				 {"12 345", 0, "thousands"},
				 {"7\n1 234 567\n", 2, "thousands"},
				 {"{5, 12 345}", 4, "thousands"},
				 {"1 2 000", 2, "thousands"},
				 {"5 000 000 000", 0, "thousands"},
				 {"1 000..2 000", 0, "thousands"},
				 {"12,045\n13,100", 0, "thousands"},
				 {"\"12,345\"", 3, "thousands"},
				 {"\"12 345\"", 4, "thousands"},
				 {"12.000", 2, "thousands"},
				 {"12.345", 2, "thousands"},
				 {"12\342\200\257345", 2, "thousands"},
				 {"1\302\2402\302\240345\302\2406,7,8,9,10,11,12,13,14,15,16",
				  4, "thousands"},
				 {"1|2", 1, "commas"},
				 {"\"1\"\"2\"", 3, "commas"},
				 {"11.5", 2, "fraction"},
				 {"11.01", 2, "fraction"},
				 {"1.23457E+09", 1, "exponent"},
				 {"1.15e1", 1, "fraction"},
				 {"1. 500\n2. 600", 1, "fraction"},
				 {"1e3", 1, "exponent"},
				 {"1E3", 1, "exponent"},
				 {"0x1", 1, "digits"},
				 {"0X1", 1, "digits"},
				 {"1_000", 1, "thousands"},
				 {"1'000", 1, "thousands"},
				 {"{1]", 2, "looks"},
				 {"1\xC3\xA9", 1, "looks"},
				 {"\"1,2\"", 2, "Quote"},
				 {"\"1", 2, "looks"},
				 {"ss:Ag==", 3, "damaged"},
				 {"{1} 2", 4, NULL},
				 {"\"{1}", 4, NULL},
				 {"ss:AQ==!", 7, NULL}};
	static const char *const out_of_range[] = {"4294967296", "-1", "1..-1",
											   "18446744073709551617"};
	SetBuffer set;
	TextReport report;

	for (size_t i = 0; i < LENGTH_OF(cases); i++)
	{
		describe("%s", cases[i].text);
		CHECK(!parse(cases[i].text, &set, &report) &&
			  report.verdict == TEXT_MALFORMED &&
			  report.offset == cases[i].offset &&
			  (cases[i].hint == NULL
				   ? report.hint == NULL
				   : strstr(report.hint, cases[i].hint) != NULL));
	}
	for (size_t i = 0; i < LENGTH_OF(out_of_range); i++)
	{
		describe("%s", out_of_range[i]);
		CHECK(!parse(out_of_range[i], &set, &report) &&
			  report.verdict == TEXT_OUT_OF_RANGE &&
			  report.offset + report.length == strlen(out_of_range[i]));
	}
}

/* Each is read as the digits stand, whether or not there is a doubt. */
static void
doubts(void)
{
	static const struct
	{
		const char *text;
		const char *members;
		const char *number; /* in doubt */
	} cases[] = {
		{"12,045", "{12,45}", "12,045"},
		{"1,001, 1,002, 12,345", "{1,2,12,345}", "1,001"},
		{"{7,1,000,000,7,7,7,7,7,7,7,7,7,7,7,7,7}", "{0,1,7}", "1,000,000"},
		{"5, 1,234, 5,678", "{1,5,234,678}", "1,234"},
		{"12,345\n12,346\n", "{12,345,346}", "12,345"},
		{"11,0\n12,0", "{0,11,12}", "11,0"},
		{"9;11,5", "{5,9,11}", "11,5"},
		{"007,010", "{7,10}", NULL},
		{"007,100,020", "{7,20,100}", NULL},
		{"1,234,567\n", "{1,234,567}", NULL},
		{"12, 045", "{12,45}", NULL},
		{"1234,045", "{45,1234}", NULL},
		{"11,12\n13,140", "{11,12,13,140}", NULL},
		{"98 99\n100 101", "{98,99,100,101}", NULL},
		{"[  5  17 230]", "{5,17,230}", NULL},
		{"101 102 103 104", "{101,102,103,104}", NULL},
		{"12\t345", "{12,345}", NULL},
		{"12.0 345.0", "{12,345}", NULL},
		{"1234.000", "{1234}", NULL},
		{"1.200E+03\n4.294967295000000000e+09", "{1200,4294967295}", NULL}};

	for (size_t i = 0; i < LENGTH_OF(cases); i++)
	{
		const char *number = cases[i].number;
		SetBuffer set;
		TextReport report;

		describe("%s", cases[i].text);
		if (!parse(cases[i].text, &set, &report))
			set = set_empty();

		SetView view = set_view_of(set);
		char *members = set_print_list(&view);

		CHECK(strcmp(members, cases[i].members) == 0);
		CHECK(report.verdict == (number != NULL ? TEXT_DOUBTFUL : TEXT_SOUND));
		if (number != NULL)
			CHECK(report.length == strlen(number) &&
				  cases[i].text + report.offset ==
					  strstr(cases[i].text, number));
		host_free(members);
		host_free(set.memory);
	}
}

static char *
printed_by_libc(List list, const char *separator)
{
	char *text = allocate(list.count + 1, sizeof "4294967295.0\r\n");
	char *end = text;

	*end++ = '{';
	for (uint32_t i = 0; i < list.count; i++)
		end +=
			sprintf(end, "%s%" PRIu32, i > 0 ? separator : "", list.members[i]);
	*end = '}';
	return text;
}

static void
round_trips(void)
{
	static const char *const separators[] = {"\n", "\r\n", ", ",	"\t",
											 ";",  "  ",   ".0\r\n"};
	uint64_t random = 14;

	for (uint32_t trial = 0; trial < 10 + 60 / thinning; trial++)
	{
		Sample sample = sample_of(random_list(&random));
		char *expected = printed_by_libc(sample.list, ",");
		char *pasted = printed_by_libc(
			sample.list, separators[trial % LENGTH_OF(separators)]);
		char *list = set_print_list(&sample.set);
		char *packed = set_print_packed(&sample.set);

		describe("trial %u", trial);
		CHECK(strcmp(list, expected) == 0);
		check_parses_to(expected, &sample.set);
		check_parses_to(pasted, &sample.set);
		check_parses_to(packed, &sample.set);
		host_free(packed);
		host_free(list);
		free(pasted);
		free(expected);
		drop_sample(sample);
	}
}

/* Prints the members that it is given, and the ends of the ranges. */
typedef struct EchoSink
{
	TextSink sink;
	ListPrinter printer;
} EchoSink;

static void
echo_members(TextSink *sink, const int64_t *members, size_t count)
{
	for (size_t i = 0; i < count; i++)
		list_printer_add(&((EchoSink *) sink)->printer, members[i]);
}

static void
echo_range(TextSink *sink, int64_t first, int64_t last)
{
	echo_members(sink, (const int64_t[]){first, last}, 2);
}

static SetBuffer
finish_echo(TextSink *sink)
{
	char *printed = list_printer_finish(&((EchoSink *) sink)->printer);

	return (SetBuffer){.memory = (uint8_t *) printed};
}

static void
signed_members(void)
{
	static const struct
	{
		const char *text;
		const char *echo; /* NULL if out of range */
	} cases[] = {{"-9223372036854775808 -20001 20002 -9999 -10000 -0 "
				  "9223372036854775807 1 -1",
				  "{-9223372036854775808,-20001,20002,-9999,-10000,0,"
				  "9223372036854775807,1,-1}"},
				 {"[-9..-5]", "{-9,-5}"},
				 {"-5.0 .. +5", "{-5,5}"},
				 {"1,9223372036854775808,2,3,4,5,6", NULL},
				 {"1,-9223372036854775809,2,3,4,5,6", NULL},
				 {"1,18446744073709551617,2,3,4,5,6", NULL}};

	for (size_t i = 0; i < LENGTH_OF(cases); i++)
	{
		EchoSink echo = {.sink = {.lowest = INT64_MIN,
								  .highest = INT64_MAX,
								  .packed_prefix = SET_PACKED_PREFIX,
								  .add_members = echo_members,
								  .add_range = echo_range,
								  .finish_list = finish_echo},
						 .printer =
							 list_printer_start(9, INT64_MIN, INT64_MAX)};
		TextReport report;
		SetBuffer printed;
		bool is_valid = text_parse(cases[i].text, strlen(cases[i].text),
								   &echo.sink, &printed, &report);

		describe("%s", cases[i].text);
		CHECK(cases[i].echo != NULL
				  ? is_valid &&
						strcmp((char *) printed.memory, cases[i].echo) == 0
				  : report.verdict == TEXT_OUT_OF_RANGE);
		host_free(printed.memory);
	}
}

void
test_text(void)
{
	run_test("every spelling of a set reads the same", spellings);
	run_test("short lists mix any number of members and ranges", short_lists);
	run_test("bad text gets a position and a hint", faults);
	run_test("a separator that may be part of a number is pointed out", doubts);
	run_test("the parser and the printer take signed 64-bit members",
			 signed_members);
	run_test("both text forms come back as the same set", round_trips);
}
