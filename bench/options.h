/* The benchmark's command line. */
#ifndef SLICING_BENCH_OPTIONS_H
#define SLICING_BENCH_OPTIONS_H

#include "utility.h"

typedef struct Options
{
	/* Filters: shell patterns between commas or spaces. Empty takes all. */
	const char *datasets;
	const char *operations;
	const char *systems;
	const char *baselines; /* the data sets on which those are timed */

	/* Shared objects made from systems/croaring.c, or empty. */
	const char *croaring;
	const char *croaring_avx2;

	const char *output_folder;
	uint32_t passes;
	uint32_t queries;
	bool is_quick;

	/* Collections, and folders of them. */
	char **inputs;
	int input_count;
} Options;

Options options_parse(int argc, char **argv);
bool filter_takes(const char *filter, const char *name);

/* Ends the program if a pattern of the filter matches none of the names. */
void filter_check(const char *filter, const char *what,
				  const char *const *names, size_t count);

#endif
