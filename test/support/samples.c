#include "samples.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "kernels/chunk.h"

/* Runs of 1 to longest_run values, between gaps of 1 to longest_gap. */
typedef struct Texture
{
	uint32_t longest_run;
	uint32_t longest_gap;
	uint32_t most_values;
} Texture;

static const Texture textures[] = {
	{1, 60000, 1},
	{1, 20000, 5},
	{1, 1500, 64}, /* around the largest array and the largest list */
	{1, 1500, 65},
	{1, 55, 2048},
	{1, 55, 2049},
	{1, 500, CHUNK_VALUES},
	{2, 40, 300},
	{3, 60, CHUNK_VALUES},
	{1, 20, 4095}, /* around Roaring's largest array */
	{1, 20, 4096},
	{1, 20, 4097},
	{1, 1, CHUNK_VALUES}, /* every other value */
	{3, 3, CHUNK_VALUES},
	{12, 3000, CHUNK_VALUES},
	{30, 30, CHUNK_VALUES},
	{3000, 3000, CHUNK_VALUES},
	{20000, 1, CHUNK_VALUES},
	{UINT32_MAX / 2, 1, CHUNK_VALUES}, /* full, or all but the first */
};

static bool any_failed;

static uint32_t
fill_chunk(uint64_t *random, uint32_t key, uint32_t *out)
{
	Texture texture = textures[random_below(random, LENGTH_OF(textures))];
	uint32_t mirror = random_below(random, 2) ? CHUNK_MAX_VALUE : 0;
	uint32_t value =
		random_below(random, 2) * random_below(random, texture.longest_gap + 1);
	uint32_t count = 0;

	while (value < CHUNK_VALUES && count < texture.most_values)
	{
		uint32_t end = value + 1 + random_below(random, texture.longest_run);

		while (value < min_u32(end, CHUNK_VALUES) &&
			   count < texture.most_values)
			out[count++] = key << 16 | (value++ ^ mirror);
		value += 1 + random_below(random, texture.longest_gap);
	}

	/* A mirrored chunk, which favours the last value, came out backwards. */
	for (uint32_t i = 0; mirror != 0 && i < count / 2; i++)
	{
		uint32_t member = out[i];

		out[i] = out[count - 1 - i];
		out[count - 1 - i] = member;
	}
	return count;
}

List
sample_list(uint64_t *random, uint32_t max_chunks)
{
	uint32_t chunks = 1 + random_below(random, max_chunks);
	uint32_t *members =
		reallocate(NULL, (size_t) chunks * CHUNK_VALUES, sizeof *members);
	uint32_t key = random_below(random, 2);
	uint32_t count = 0;

	/* Keys crowd the two ends of the universe, so that samples overlap. */
	for (uint32_t left = chunks; left > 0; left--)
	{
		if (random_below(random, 2 * chunks + 2) == 0)
			key = CHUNK_VALUES - left;
		count += fill_chunk(random, key, members + count);
		key = min_u32(key + 1 + random_below(random, 4) / 3,
					  CHUNK_VALUES - left + 1);
	}
	return (List){reallocate(members, count, sizeof *members), count};
}

void
sample_free(List list)
{
	free((void *) list.members);
}

bool
lists_equal(List a, List b)
{
	return a.count == b.count &&
		   (a.count == 0 ||
			memcmp(a.members, b.members, a.count * sizeof *a.members) == 0);
}

void
report(bool passed, const char *format, ...)
{
	va_list arguments;

	fputs(passed ? "ok - " : "not ok - ", stdout);
	va_start(arguments, format);
	vprintf(format, arguments);
	va_end(arguments);
	putchar('\n');
	fflush(stdout);
	any_failed |= !passed;
}

int
report_status(void)
{
	return any_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
