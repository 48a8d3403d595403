#include "options.h"

#include <fnmatch.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum
{
	DEFAULT_PASSES = 5,
	DEFAULT_QUERIES = 1000,
	LARGEST_NUMBER = 1000000
};

static const char usage[] =
	"usage: bench [OPTION]... FILE-OR-FOLDER...\n"
	"Measures sets made from ds2i collections (*.docs, *.docs.xz).\n"
	"A LIST is names or shell patterns between commas.\n"
	"  --datasets=LIST       only these data sets\n"
	"  --operations=LIST     only these operations\n"
	"  --systems=LIST        only these systems\n"
	"  --baselines=LIST      time the paper's baselines only on these data "
	"sets\n"
	"  --quick               only the systems and operations with a target\n"
	"  --passes=N            timed passes (5)\n"
	"  --queries=N           pairs, and point queries a list (1000)\n"
	"  --output=FOLDER       where the CSV files go (.)\n"
	"  --croaring=FILE       the adapter for CRoaring\n"
	"  --croaring-avx2=FILE  the adapter for CRoaring limited to AVX2\n";

static uint32_t
parse_number(const char *option, const char *text)
{
	char *end;
	long number = strtol(text, &end, 10);

	if (*end != '\0' || number < 1 || number > LARGEST_NUMBER)
		fail("%s must be a number from 1 to %d, not \"%s\"", option,
			 LARGEST_NUMBER, text);
	return (uint32_t) number;
}

Options
options_parse(int argc, char **argv)
{
	Options options = {.output_folder = "."};
	const char *passes = "";
	const char *queries = "";
	const char **values[] = {&options.datasets,
							 &options.operations,
							 &options.systems,
							 &options.croaring,
							 &passes,
							 &queries,
							 &options.croaring_avx2,
							 &options.output_folder,
							 &options.baselines};
	static const struct option known[] = {
		{"datasets", required_argument, NULL, 0},
		{"operations", required_argument, NULL, 0},
		{"systems", required_argument, NULL, 0},
		{"croaring", required_argument, NULL, 0},
		{"passes", required_argument, NULL, 0},
		{"queries", required_argument, NULL, 0},
		{"croaring-avx2", required_argument, NULL, 0},
		{"output", required_argument, NULL, 0},
		{"baselines", required_argument, NULL, 0},
		{"quick", no_argument, NULL, 'q'},
		{"help", no_argument, NULL, 'h'},
		{0}};
	int index = 0;

	options.datasets = options.operations = options.systems = "";
	options.baselines = options.croaring = options.croaring_avx2 = "";
	for (int found; (found = getopt_long(argc, argv, "h", known, &index)) >= 0;)
	{
		if (found == 0)
			*values[index] = optarg;
		else if (found == 'q')
			options.is_quick = true;
		else
		{
			fputs(usage, found == 'h' ? stdout : stderr);
			exit(found == 'h' ? EXIT_SUCCESS : EXIT_FAILURE);
		}
	}
	options.passes = *passes ? parse_number("passes", passes) : DEFAULT_PASSES;
	options.queries =
		*queries ? parse_number("queries", queries) : DEFAULT_QUERIES;
	options.inputs = argv + optind;
	options.input_count = argc - optind;
	return options;
}

/* The filter's next pattern, which the caller frees, or NULL at its end. */
static char *
next_pattern(const char **filter)
{
	const char *start = *filter + strspn(*filter, ", ");
	int length = (int) strcspn(start, ", ");

	*filter = start + length;
	return length > 0 ? format_text("%.*s", length, start) : NULL;
}

bool
filter_takes(const char *filter, const char *name)
{
	bool takes = *filter == '\0';

	for (char *pattern; (pattern = next_pattern(&filter)); free(pattern))
		takes |= fnmatch(pattern, name, 0) == 0;
	return takes;
}

void
filter_check(const char *filter, const char *what, const char *const *names,
			 size_t count)
{
	for (char *pattern; (pattern = next_pattern(&filter)); free(pattern))
	{
		bool matches = false;

		for (size_t i = 0; i < count; i++)
			matches |= fnmatch(pattern, names[i], 0) == 0;
		if (matches)
			continue;
		for (size_t i = 0; i < count; i++)
			fprintf(stderr, "  %s\n", names[i]);
		fail("no %s matches \"%s\"; those above are available", what, pattern);
	}
}
