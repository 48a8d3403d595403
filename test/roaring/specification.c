/* Roaring bitmaps spelled out byte by byte, from the specification. */
#include <stdio.h>
#include <stdlib.h>

#include "core/host.h"
#include "core/exchange/roaring.h"
#include "samples.h"

typedef struct Bytes
{
	uint8_t *data;
	size_t size;
} Bytes;

typedef struct GoodCase
{
	const char *name;
	const char *hex;
	bool is_what_we_write;
	size_t range_count;
	SetRange ranges[4];
} GoodCase;

typedef struct BadCase
{
	const char *name;
	const char *hex;
	const char *problem; /* a part of the sentence */
} BadCase;

/* A cookie for one container, and its descriptor's key. */
#define ONE_PLAIN "3a300000 01000000 0000"
#define ONE_RUNS "3b300000 01 0000"
#define EMPTY "3a300000 00000000"
#define SEVEN ONE_PLAIN "0000 10000000 0700"

/* In hex, "xx*N" stands for N bytes. */
static const GoodCase good_cases[] = {
	{"the empty set", EMPTY, true, 0, {{0}}},
	{"an array",
	 ONE_PLAIN "0100 10000000 0100 0500",
	 true,
	 2,
	 {{1, 1}, {5, 5}}},
	{"the largest member",
	 "3a300000 01000000 ffff 0000 10000000 ffff",
	 true,
	 1,
	 {{UINT32_MAX, UINT32_MAX}}},
	{"runs",
	 ONE_RUNS "0e00 0300 0100 0a00 1400 0000 1f00 0200",
	 true,
	 3,
	 {{1, 11}, {20, 20}, {31, 33}}},
	{"a full container", ONE_RUNS "ffff 0100 0000 ffff", true, 1, {{0, 65535}}},
	{"three containers, without offsets",
	 "3b300200 02 0000 0000 0100 0900 0200 0000  0700 0100 0000 0900 0700",
	 true,
	 3,
	 {{7, 7}, {65536, 65545}, {131079, 131079}}},
	{"four containers, with offsets",
	 "3b300300 08 0000 0000 0100 0000 0200 0000 0300 0900"
	 "25000000 27000000 29000000 2b000000  0000 0000 0000 0100 0000 0900",
	 true,
	 4,
	 {{0, 0}, {65536, 65536}, {131072, 131072}, {196608, 196617}}},
	{"runs that touch",
	 ONE_RUNS "0900 0300 0000 0200 0300 0000 0400 0500",
	 false,
	 1,
	 {{0, 9}}},
	{"the run cookie with no run flag",
	 "3b300000 00 0000 0000 0700",
	 false,
	 1,
	 {{7, 7}}},
	{"a bitmap of 4,097 values",
	 ONE_PLAIN "0010 10000000 ff*512 01 00*7679",
	 false,
	 1,
	 {{0, 4096}}},
	{"a full bitmap",
	 ONE_PLAIN "ffff 10000000 ff*8192",
	 false,
	 1,
	 {{0, 65535}}},
};

static const BadCase bad_cases[] = {
	{"an unknown cookie", "3c300000 00000000", "cookie"},
	{"a big-endian cookie", "0000303a 00000000", "cookie"},
	{"bits above the plain cookie", "3a300100 00000000", "cookie"},
	{"65,537 containers", "3a300000 01000100", "more than 65536"},
	{"2^29 containers", "3a300000 00000020", "more than 65536"},
	{"65,536 missing containers", "3b30ffff 00*8192", "truncated"},
	{"a spare run flag", "3b300000 02 0000 0000 0700", "run flag"},
	{"a repeated key", "3b300100 00 0100 0000 0100 0000 0700 0800", "keys"},
	{"falling keys", "3b300100 00 0200 0000 0100 0000 0700 0800", "keys"},
	{"an early offset", ONE_PLAIN "0000 0e000000 0700", "offset"},
	{"a late offset", ONE_PLAIN "0000 12000000 0700 0700", "offset"},
	{"a wrong second offset",
	 "3a300000 02000000 0000 0000 0100 0000 18000000 18000000 0700 0800",
	 "offset"},
	{"a repeated value", ONE_PLAIN "0100 10000000 0500 0500", "array"},
	{"falling values", ONE_PLAIN "0200 10000000 0100 0600 0500", "array"},
	{"an empty bitmap", ONE_PLAIN "0010 10000000 00*8192", "cardinality"},
	{"a bitmap with a value too many",
	 ONE_PLAIN "0010 10000000 ff*512 01 00*7678 80", "cardinality"},
	{"no runs", ONE_RUNS "0000 0000", "cardinality"},
	{"runs with a value too few", ONE_RUNS "0500 0100 0000 0400",
	 "cardinality"},
	{"runs with a value too many", ONE_RUNS "0500 0100 0000 0600",
	 "cardinality"},
	{"overlapping runs", ONE_RUNS "0900 0200 0000 0400 0400 0400", "overlap"},
	{"falling runs", ONE_RUNS "0900 0200 2000 0400 0000 0400", "out of order"},
	{"a run after a full one", ONE_RUNS "ffff 0200 0000 ffff 0000 ffff",
	 "overlap"},
	{"a run past the end", ONE_RUNS "0100 0100 ffff 0100", "passes the end"},
	{"65,535 missing runs", ONE_RUNS "0100 ffff 0000 0100", "truncated"},
	{"a member of 2^32", "01 00*7 01000000" SEVEN, "member above"},
	{"a small member and a large one",
	 "02 00*7 00000000" SEVEN "ffffffff" SEVEN, "member above"},
	{"a repeated bucket", "02 00*7 00000000" SEVEN "00000000" SEVEN, "buckets"},
	{"falling buckets", "02 00*7 01000000" EMPTY "00000000" SEVEN, "buckets"},
	{"a missing bucket", "02 00*7 00000000" SEVEN, "truncated"},
	{"a cut bucket", "01 00*7 00000000" ONE_PLAIN "0000 10000000", "truncated"},
	{"a byte after the buckets", "01 00*7 00000000" SEVEN "00", "more bytes"},
	{"a count of buckets that equals the plain cookie", EMPTY "00000000" SEVEN,
	 "truncated"},
};

static const GoodCase wide_cases[] = {
	{"64 bits with no buckets", "00*8", false, 0, {{0}}},
	{"64 bits with an array", "01 00*7 00000000" SEVEN, false, 1, {{7, 7}}},
	{"64 bits with runs",
	 "01 00*7 00000000" ONE_RUNS "0900 0100 0000 0900",
	 false,
	 1,
	 {{0, 9}}},
	{"64 bits with an empty bucket above",
	 "02 00*7 00000000" SEVEN "09000000" EMPTY,
	 false,
	 1,
	 {{7, 7}}},
	{"64 bits with an empty bucket alone",
	 "01 00*7 09000000" EMPTY,
	 false,
	 0,
	 {{0}}},
};

typedef struct WrappedCase
{
	const char *name;
	const char *hex;
	RoaringWrapper wrapper;
} WrappedCase;

static const WrappedCase wrapped_cases[] = {
	{"a type byte", "02" SEVEN, {WRAPPING_HEADER, 1, 18}},
	{"a type and a length", "01 12" SEVEN, {WRAPPING_HEADER, 2, 18}},
	{"a magic number before 64 bits",
	 "d1d33964 01 00*7 00000000" SEVEN,
	 {WRAPPING_HEADER, 4, 30}},
	{"a header and a checksum",
	 "00000022 d1d33964 01 00*7 00000000" SEVEN "11223344",
	 {WRAPPING_HEADER, 8, 30}},
	{"buckets behind a short count",
	 "04 02 00000000" SEVEN "01000000" SEVEN,
	 {WRAPPING_BUCKETS, 6, 18}},
	{"base64", "4f6a4141 41414141 4141413d", {WRAPPING_BASE64, 0, 0}},
	{"hex", "5c78 33613330 30*12", {WRAPPING_HEX, 0, 0}},
	{"words", "6e6f74 20 61 20 6269746d6170", {WRAPPING_NONE, 0, 0}},
	{"a damaged bitmap behind a header", "02" ONE_PLAIN, {WRAPPING_NONE, 0, 0}},
	{"a 64-bit bitmap that lacks a bucket",
	 "d1d33964 02 00*7 00000000" SEVEN,
	 {WRAPPING_NONE, 0, 0}},
};

static Bytes
from_hex(const char *hex)
{
	Bytes bytes = {allocate(0, 1), 0};

	while (*(hex += strspn(hex, " ")) != '\0')
	{
		char digits[] = {hex[0], hex[1], '\0'};
		char *rest = (char *) hex + 2;
		size_t repeats = *rest == '*' ? strtoul(rest + 1, &rest, 10) : 1;

		bytes.data = reallocate(bytes.data, bytes.size + repeats, 1);
		memset(bytes.data + bytes.size, (int) strtoul(digits, NULL, 16),
			   repeats);
		bytes.size += repeats;
		hex = rest;
	}
	return bytes;
}

/* Reads from a block of the exact size, zero-padded, for the sanitizer. */
static bool
is_refused(Bytes bytes, size_t size, const char *expected_problem)
{
	RoaringStatus expected_status =
		strstr(expected_problem, "member above") != NULL ? ROARING_TOO_WIDE
														 : ROARING_MALFORMED;
	uint8_t *copy = allocate(size, 1);
	const char *problem = NULL;
	SetBuffer set;

	memcpy(copy, bytes.data, size < bytes.size ? size : bytes.size);

	RoaringStatus status = set_from_roaring(copy, size, &set, &problem);

	free(copy);
	return status == expected_status &&
		   strstr(problem, expected_problem) != NULL;
}

static bool
imports_as(Bytes bytes, const SetView *expected)
{
	const char *problem;
	SetBuffer set;

	if (set_from_roaring(bytes.data, bytes.size, &set, &problem) != ROARING_OK)
		return false;

	SetView view = set_view_of(set);
	bool is_right = set_equals(&view, expected);

	host_free(set.memory);
	return is_right;
}

static bool
exports_as(const SetView *set, Bytes expected)
{
	uint32_t size;
	uint8_t *memory = set_to_roaring(set, &size);
	bool is_right = size == expected.size &&
					memcmp(memory + SET_HEADROOM, expected.data, size) == 0;

	host_free(memory);
	return is_right;
}

static void
test_good_case(GoodCase test, const char *cut_problem)
{
	Bytes bytes = from_hex(test.hex);
	SetBuffer set = set_from_ranges(test.ranges, test.range_count);
	SetView view = set_view_of(set);
	bool has_no_cookie = bytes.data[0] == 0;
	bool refuses_every_prefix = true;

	report(imports_as(bytes, &view), "import %s", test.name);
	if (test.is_what_we_write)
		report(exports_as(&view, bytes), "export %s", test.name);
	for (size_t size = 0; size < bytes.size; size++)
		refuses_every_prefix &= is_refused(bytes, size, cut_problem);
	report(refuses_every_prefix, "refuse %s, cut anywhere", test.name);
	report(is_refused(bytes, bytes.size + 1,
					  has_no_cookie ? "cookie" : "more bytes"),
		   "refuse %s with a trailing byte", test.name);
	host_free(set.memory);
	free(bytes.data);
}

static void
test_wrapped_case(WrappedCase test)
{
	Bytes bytes = from_hex(test.hex);
	RoaringWrapper found = roaring_find_wrapper(bytes.data, bytes.size);

	report(
		is_refused(bytes, bytes.size, "cookie") &&
			found.kind == test.wrapper.kind &&
			(test.wrapper.size == 0 || (found.offset == test.wrapper.offset &&
										found.size == test.wrapper.size)),
		"refuse and explain %s", test.name);
	free(bytes.data);
}

static SetBuffer
sample_file_members(void)
{
	uint32_t *members = allocate(200100, sizeof *members);
	size_t count = 0;

	for (uint32_t x = 0; x < 800000; x++)
		if ((x < 100000 && x % 1000 == 0) ||
			(x >= 300000 && x < 600000 && x % 3 == 0) || x >= 700000)
			members[count++] = x;

	SetBuffer set = set_from_sorted(members, count);

	free(members);
	return set;
}

static void
test_sample_file(const char *folder, const char *name, bool is_what_we_write)
{
	static uint8_t content[1 << 17];
	char *path = format_text("%s/roaring/%s", folder, name);
	FILE *file = fopen(path, "rb");

	free(path);
	if (file == NULL)
	{
		report(true, "import %s # SKIP not found under DATA", name);
		return;
	}

	Bytes bytes = {content, fread(content, 1, sizeof content, file)};
	SetBuffer set = sample_file_members();
	SetView view = set_view_of(set);

	fclose(file);
	report(imports_as(bytes, &view), "import %s", name);
	if (is_what_we_write)
		report(exports_as(&view, bytes), "export the bytes of %s", name);
	host_free(set.memory);
}

int
main(int argc, char **argv)
{
	if (argc != 2)
		fail("usage: specification DATA-FOLDER");
	for (size_t i = 0; i < LENGTH_OF(good_cases); i++)
		test_good_case(good_cases[i], "truncated");
	for (size_t i = 0; i < LENGTH_OF(bad_cases); i++)
	{
		Bytes bytes = from_hex(bad_cases[i].hex);

		report(is_refused(bytes, bytes.size, bad_cases[i].problem), "refuse %s",
			   bad_cases[i].name);
		free(bytes.data);
	}

	/* Cut before its first cookie, a 64-bit bitmap cannot be told for one. */
	for (size_t i = 0; i < LENGTH_OF(wide_cases); i++)
		test_good_case(wide_cases[i], "");
	for (size_t i = 0; i < LENGTH_OF(wrapped_cases); i++)
		test_wrapped_case(wrapped_cases[i]);
	test_sample_file(argv[1], "bitmapwithoutruns.bin", false);
	test_sample_file(argv[1], "bitmapwithruns.bin", true);
	return report_status();
}
