/* The text forms, on every CPU. The regression scripts check the wording. */
#include <inttypes.h>
#include <stdio.h>

#include "core/exchange/text.h"
#include "unit.h"

/* Parses a copy that has no terminator. */
static bool
parse(const char *text, SetBuffer *set, TextError *error)
{
	size_t length = strlen(text);
	uint8_t *copy = exact_copy((const uint8_t *) text, length);
	bool is_valid = set_parse_text((const char *) copy, length, set, error);

	exact_free(copy, length);
	return is_valid;
}

static void
check_parses_to(const char *text, const SetView *expected)
{
	SetBuffer set;
	TextError error;

	CHECK(parse(text, &set, &error) && is_result(set, expected));
}

static void
spellings(void)
{
	static const char *const texts[] = {"{1,2,3}",
										"3,1,2,2",
										"[1..3]",
										" { 1 .. +2 ,\r\n\t3 } ",
										"{\"1\",'2..3'}",
										"\"{1,2,3}\"",
										"\"1\",2,3",
										"\357\273\277{1,\302\2402,003}",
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
				 {"\\x3a30", 0, "Roaring"},
				 {"{{1}}", 1, "nest"},
				 {"[[1]]", 1, "nest"},
				 {"{1,,2}", 3, "each side"},
				 {"{1,}", 3, "each side"},
				 {"[1,]", 3, "each side"},
				 {"{-}", 1, "signs"},
				 {"1-5", 1, "range"},
				 {"1:5", 1, "range"},
				 {"[1,5)", 4, "range"},
				 {"1\342\200\2235", 1, "range"},
				 {"1..2..3", 4, "range"},
				 {"1..", 3, "range"},
				 {"5..1", 3, "smaller"},
				 {"1 000", 2, "spaces"},
				 {"1;2", 1, "commas"},
				 {"1|2", 1, "commas"},
				 {"\"1\"\"2\"", 3, "commas"},
				 {"1.0", 1, "decimal point"},
				 {"1e3", 1, "exponent"},
				 {"1E3", 1, "exponent"},
				 {"0x1", 1, "digits"},
				 {"0X1", 1, "digits"},
				 {"1_000", 1, "digits"},
				 {"1'000", 1, "digits"},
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
	TextError error;

	for (size_t i = 0; i < LENGTH_OF(cases); i++)
	{
		describe("%s", cases[i].text);
		CHECK(!parse(cases[i].text, &set, &error) &&
			  error.fault == TEXT_MALFORMED &&
			  error.offset == cases[i].offset &&
			  (cases[i].hint == NULL
				   ? error.hint == NULL
				   : strstr(error.hint, cases[i].hint) != NULL));
	}
	for (size_t i = 0; i < LENGTH_OF(out_of_range); i++)
	{
		describe("%s", out_of_range[i]);
		CHECK(!parse(out_of_range[i], &set, &error) &&
			  error.fault == TEXT_OUT_OF_RANGE &&
			  error.offset + error.length == strlen(out_of_range[i]));
	}
}

static char *
printed_by_libc(List list)
{
	char *text = allocate(list.count + 1, sizeof "4294967295");
	char *end = text;

	*end++ = '{';
	for (uint32_t i = 0; i < list.count; i++)
		end += sprintf(end, "%s%" PRIu32, i > 0 ? "," : "", list.members[i]);
	*end = '}';
	return text;
}

static void
round_trips(void)
{
	uint64_t random = 14;

	for (uint32_t trial = 0; trial < 10 + 60 / thinning; trial++)
	{
		Sample sample = sample_of(random_list(&random));
		char *expected = printed_by_libc(sample.list);
		char *list = set_print_list(&sample.set);
		char *packed = set_print_packed(&sample.set);

		describe("trial %u", trial);
		CHECK(strcmp(list, expected) == 0);
		check_parses_to(expected, &sample.set);
		check_parses_to(packed, &sample.set);
		host_free(packed);
		host_free(list);
		free(expected);
		drop_sample(sample);
	}
}

void
test_text(void)
{
	run_test("every spelling of a set reads the same", spellings);
	run_test("bad text gets a position and a hint", faults);
	run_test("both text forms come back as the same set", round_trips);
}
