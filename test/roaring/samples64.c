/*
 * The specification's samples of the portable 64-bit format, as 64-bit sets.
 *
 * Usage: samples64 DATA
 */
#include <stdio.h>
#include <stdlib.h>

#include "core/exchange/wide_roaring.h"
#include "core/host.h"
#include "core/wide/builder.h"
#include "samples.h"
#include "utility.h"

#define RANGE ((int64_t) 1 << 32)

enum
{
	LARGEST_SAMPLE = 20000
};

typedef struct Stretch
{
	int64_t first;
	int64_t last;
	int64_t step;
} Stretch;

static SetBuffer
set_of(const Stretch *stretches, size_t count)
{
	WideBuilder builder;

	wide_builder_init(&builder, COMBINE_OR);
	for (size_t i = 0; i < count; i++)
		for (int64_t member = stretches[i].first; member <= stretches[i].last;
			 member += stretches[i].step)
			wide_builder_add(&builder, member);
	return wide_builder_finish(&builder);
}

static void
check_sample(const char *data, const char *name, SetBuffer expected)
{
	static uint8_t bytes[LARGEST_SAMPLE];
	char *path = format_text("%s/roaring/%s", data, name);
	FILE *file = fopen(path, "rb");

	free(path);
	if (file == NULL)
		report(true, "%s # SKIP DATA does not have it", name);
	else
	{
		size_t size = fread(bytes, 1, sizeof bytes, file);
		WideView view = wide_view_of(expected);
		SetBuffer set = {0};
		uint32_t exported_size;
		uint8_t *exported = wide_to_roaring(&view, &exported_size);

		report(wide_from_roaring(bytes, size, &set) == NULL &&
				   set.size == expected.size &&
				   memcmp(set.memory + SET_HEADROOM, view.raw.bytes,
						  set.size) == 0,
			   "%s has the members that its makers list", name);
		report(exported_size == size &&
				   memcmp(exported + SET_HEADROOM, bytes, size) == 0,
			   "those members export as the bytes of %s", name);
		host_free(set.memory);
		host_free(exported);
		fclose(file);
	}
	host_free(expected.memory);
}

int
main(int argc, char **argv)
{
	static const Stretch plain[] = {{0, 65535, 2},
									{RANGE, RANGE + 999999, 1},
									{RANGE << 16, RANGE << 16, 1}};
	static const Stretch portable[] = {{0, 0x9000, 1},
									   {0xA000, 0x10000, 1},
									   {0x20000, 0x20005, 5},
									   {0x80000, 0x8FFFF, 2},
									   {RANGE, RANGE + 0x9000, 1},
									   {RANGE + 0xA000, RANGE + 0x10000, 1},
									   {RANGE + 0x20000, RANGE + 0x20005, 5},
									   {RANGE + 0x80000, RANGE + 0x8FFFF, 2}};

	if (argc != 2)
		fail("usage: samples64 DATA");
	check_sample(argv[1], "bitmap64.bin", set_of(plain, LENGTH_OF(plain)));
	check_sample(argv[1], "portable_bitmap64.bin",
				 set_of(portable, LENGTH_OF(portable)));
	return report_status();
}
