/* Text and Roaring bitmaps that others wrote, read as 64-bit sets. */
#include "core/any/exchange.h"
#include "core/exchange/hex.h"
#include "wide.h"

/* A 32-bit bitmap of 5 and 6, and one of nothing. */
#define TWO                                                                    \
	"3a300000010000000000010010000000"                                         \
	"05000600"
#define NONE "3a30000000000000"

typedef struct Spelling
{
	const char *text;
	const char *members; /* NULL if it is refused */
} Spelling;

static const Spelling spellings[] = {
	{"9223372036854775807, -9223372036854775808 -1..1",
	 "{-9223372036854775808,-1,0,1,9223372036854775807}"},
	{"[4294967296, 4294967295, 4294967296]", "{4294967295,4294967296}"},
	{"{}", "{}"},
	{"9223372036854775808", NULL},
	{"{1,-9223372036854775809}", NULL},
	{"ss64:gQAKAgICAgg=", "{5,9,21}"},
	{"ss64:gQAKAgICAg==", NULL},
	{"ss64:gQAKAgICAgg= 7", NULL},
	{"ss64:AQ==", NULL},
	{"ss:AQ==", "{}"},
	{"ss:Ag==", NULL},
	{"\\x" TWO, "{5,6}"},
	{"\\x" TWO "00", NULL},
	{"\\x3a30", NULL},
	{"\\x0000000000000000", "{}"},

	/* Portable: the keys are unsigned, and a bucket may be empty. */
	{"\\x0300000000000000"
	 "01000000" TWO "02000000" NONE "ffffffff" TWO,
	 "{-4294967291,-4294967290,4294967301,4294967302}"},
	{"\\x0200000000000000"
	 "ffffffff" TWO "01000000" TWO,
	 NULL},
	{"\\x0200000000000000"
	 "01000000" TWO,
	 NULL},
	{"\\x0100000000000000"
	 "01000000" TWO "00",
	 NULL},

	/* Java's, in unsigned and in signed order. */
	{"\\x0000000000", "{}"},
	{"\\x0000000002"
	 "00000001" TWO "ffffffff" TWO,
	 "{-4294967291,-4294967290,4294967301,4294967302}"},
	{"\\x0100000002"
	 "ffffffff" TWO "00000001" TWO,
	 "{-4294967291,-4294967290,4294967301,4294967302}"},
	{"\\x0100000002"
	 "00000001" TWO "ffffffff" TWO,
	 NULL},
	{"\\x0200000001"
	 "00000001" TWO,
	 NULL}};

static void
test_wide_spellings(void)
{
	for (size_t i = 0; i < LENGTH_OF(spellings); i++)
	{
		const char *text = spellings[i].text;
		TextReport report;
		SetBuffer set;

		describe("%s", text);
		if (!any_parse_text(WIDTH_64, text, strlen(text), &set, &report))
		{
			CHECK(spellings[i].members == NULL && report.detail != NULL);
			continue;
		}

		AnyView view = any_view_of(set);
		char *printed = any_print_list(&view);

		CHECK(spellings[i].members != NULL &&
			  strcmp(printed, spellings[i].members) == 0);
		host_free(printed);
		host_free(set.memory);
	}
}

static void
test_roaring_export(void)
{
	static const char hex[] = "0200000000000000"
							  "01000000" TWO "ffffffff" TWO;
	static const int64_t members[] = {-4294967291, -4294967290, 4294967301,
									  4294967302};
	uint8_t expected[sizeof hex / 2];
	SetBuffer set = any_from_sorted(WIDTH_64, members, LENGTH_OF(members));
	AnyView view = any_view_of(set);
	uint32_t size;
	uint8_t *bitmap = any_to_roaring(&view, &size);

	CHECK(size == hex_to_bytes(hex, strlen(hex), expected) &&
		  memcmp(bitmap + SET_HEADROOM, expected, size) == 0);
	host_free(bitmap);
	host_free(set.memory);

	/* A full bucket takes 925,704 bytes, so 1,160 are just too many. */
	set = any_from_ranges(WIDTH_64, &(WideRange){0, ((int64_t) 1160 << 32) - 1},
						  1);
	view = any_view_of(set);
	CHECK(any_to_roaring(&view, &size) == NULL && host_log.peak_bytes < 100000);
	host_free(set.memory);
}

void
test_wide_exchange(void)
{
	run_test("64-bit text and Roaring forms are read or refused",
			 test_wide_spellings);
	run_test("64-bit sets export as portable Roaring, up to 1 GB",
			 test_roaring_export);
}
