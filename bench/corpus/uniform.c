/*
 * Builds uniform-P: 24 lists, each of which has each of ten million ids with a
 * probability of P percent. The lists are the same on every machine.
 */
#include <stdlib.h>

#include "corpus_file.h"

enum
{
	LISTS = 24,
	UNIVERSE = 10000000
};

int
main(int argc, char **argv)
{
	char *end = NULL;
	double percent = argc == 3 ? strtod(argv[2], &end) : 0;

	if (!(percent > 0 && percent <= 100) || *end != '\0')
		fail("usage: uniform OUTPUT-FOLDER PERCENT");

	char *name = format_text("uniform-%s", argv[2]);
	CorpusFile file = corpus_create(argv[1], name, UNIVERSE);
	uint32_t *members = allocate(UNIVERSE, sizeof *members);
	uint32_t expected = (uint32_t) (UNIVERSE * percent / 100 + 0.5);
	uint64_t random = expected;

	for (uint32_t list = 0; list < LISTS; list++)
	{
		uint32_t count = 0;

		for (uint32_t id = 0; id < UNIVERSE; id++)
		{
			members[count] = id;
			count += random_below(&random, UNIVERSE) < expected;
		}
		corpus_add_list(&file, members, count);
	}
	corpus_finish(&file);
	free(members);
	free(name);
	return EXIT_SUCCESS;
}
