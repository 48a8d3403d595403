/* Writes the first inputs of one fuzz target into a folder. */
#include <stdio.h>
#include <stdlib.h>

#include "core/host.h"
#include "core/exchange/roaring.h"
#include "core/exchange/text.h"
#include "samples.h"
#include "seeds.h"

enum
{
	SEED_COUNT = 120,
	PROGRAM_BYTES = 100,
	MOST_LISTED = 200,
	MOST_PACKED_BYTES = 1000
};

static const char *const spellings[] = {
	"{}",
	"[]",
	"5",
	"1,2",
	" { 3 ,\r\n1,\t2 } ",
	"{1..5,9}",
	"[1,2]",
	"{\"1\",\"2..3\"}",
	"{4294967290..4294967295}",
	"{65535..131072,70000}",
	"{4294967296}",
	"{-1}",
	"1-5",
	"1;2",
	"1.0",
	"{1,NULL}",
	"{{1}}",
	"11\r\n12\r\n\r\n13\r\n",
	"[11. 12. 1.30e+01]",
	"1,2,,\n,,,\n3",
	"11,0\t12,0\t",
	"1 234 567",
	"1,001, 12,345",
	"1\302\2402\302\2403\302\240700\302\2408,9,10",
	"-9223372036854775808..-10000 9223372036854775807 -20001 20002",
	"\"[0:2]={11,12,13}\"",
	"id\n11\n",
	"{[1,4),[9,10)}",
	"\\x3b3000000100000400010001000400",
	"\\x0100000000000000000000003b3000000100000400010001000400"};

static const char *folder;

void
save_seed(const void *bytes, size_t size)
{
	static int count;
	char *path = format_text("%s/seed-%d", folder, count++);
	FILE *file = fopen(path, "wb");

	if (file == NULL || fwrite(bytes, 1, size, file) != size ||
		fclose(file) != 0)
		fail("could not write %s", path);
	free(path);
}

void
save_seed_string(char *text)
{
	save_seed(text, strlen(text));
	host_free(text);
}

static void
save_set(const char *target, const SetView *set)
{
	if (strcmp(target, "binary") == 0)
		save_seed(set->bytes, set->size);
	else if (strcmp(target, "roaring") == 0)
	{
		uint32_t size;
		uint8_t *memory = set_to_roaring(set, &size);

		save_seed(memory + SET_HEADROOM, size);
		host_free(memory);
	}
	else
	{
		if (set->cardinality <= MOST_LISTED)
			save_seed_string(set_print_list(set));
		if (set->size <= MOST_PACKED_BYTES)
			save_seed_string(set_print_packed(set));
	}
}

/* Most seeds keep only the start of each chunk, since small ones run fast. */
static void
save_random_set(const char *target, uint64_t *random, uint32_t most_per_chunk)
{
	bool has_many_chunks = most_per_chunk < 100 && random_below(random, 4) == 0;
	List list = sample_list(random, has_many_chunks ? 80 : 2);
	uint32_t *members = allocate(list.count, sizeof *members);
	size_t count = 0;

	for (uint32_t i = 0, in_chunk = 0; i < list.count; i++, in_chunk++)
	{
		if (i > 0 && list.members[i] >> 16 != list.members[i - 1] >> 16)
			in_chunk = 0;
		if (in_chunk < most_per_chunk)
			members[count++] = list.members[i];
	}

	SetBuffer set = set_from_sorted(members, count);
	SetView view = set_view_of(set);

	save_set(target, &view);
	host_free(set.memory);
	free(members);
	sample_free(list);
}

static void
save_random_program(uint64_t *random)
{
	uint8_t program[PROGRAM_BYTES];

	for (size_t i = 0; i < sizeof program; i++)
		program[i] = (uint8_t) random_below(random, UINT8_MAX + 1);
	save_seed(program, sizeof program);
}

int
main(int argc, char **argv)
{
	static const uint32_t limits[] = {0,  1,   6,	12,	  25,
									  40, 150, 400, 2100, CHUNK_VALUES};
	uint64_t random = 1;

	if (argc != 3)
		fail("usage: seeds TARGET FOLDER");

	const char *target = argv[1];

	folder = argv[2];
	for (size_t i = 0; i < SEED_COUNT; i++)
		if (strstr(target, "operations") != NULL)
			save_random_program(&random);
		else if (!has_suffix(target, "64"))
			save_random_set(target, &random, limits[i % LENGTH_OF(limits)]);
	if (has_suffix(target, "64"))
		save_wide_seeds(target);
	if (strstr(target, "text") != NULL)
		for (size_t i = 0; i < LENGTH_OF(spellings); i++)
			save_seed(spellings[i], strlen(spellings[i]));
	return EXIT_SUCCESS;
}
