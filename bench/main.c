/*
 * The benchmark of the core: every chosen operation on every chosen data set,
 * for each system. It writes core.csv and breakdown.csv, from which report/
 * makes tables and pictures.
 */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "breakdown.h"
#include "roster.h"

typedef struct Datasets
{
	char **paths;
	char **names;
	size_t count;
} Datasets;

/* Takes over the path. Of two files with one name, the first counts. */
static bool
add_dataset(Datasets *datasets, char *path)
{
	char *name = collection_name(path);
	bool is_collection = name != NULL;
	bool is_new = is_collection;

	for (size_t i = 0; is_new && i < datasets->count; i++)
		is_new = strcmp(name, datasets->names[i]) != 0;
	if (!is_new)
	{
		free(name);
		free(path);
		return is_collection;
	}

	size_t count = ++datasets->count;

	datasets->paths = reallocate(datasets->paths, count, sizeof(char *));
	datasets->names = reallocate(datasets->names, count, sizeof(char *));
	datasets->paths[count - 1] = path;
	datasets->names[count - 1] = name;
	return true;
}

static void
add_input(Datasets *datasets, const char *input)
{
	struct dirent **files;
	int file_count = scandir(input, &files, NULL, alphasort);
	bool found = false;

	if (file_count < 0 && errno != ENOTDIR)
		fail("%s: %s", input, strerror(errno));
	if (file_count < 0)
		found = add_dataset(datasets, format_text("%s", input));
	for (int i = 0; i < file_count; i++)
	{
		found |= add_dataset(datasets,
							 format_text("%s/%s", input, files[i]->d_name));
		free(files[i]);
	}
	if (file_count >= 0)
		free(files);
	if (!found)
		fail("%s: expected a .docs or .docs.xz file, or a folder of them",
			 input);
}

static Datasets
find_datasets(const Options *options)
{
	Datasets datasets = {0};

	for (int i = 0; i < options->input_count; i++)
		add_input(&datasets, options->inputs[i]);
	if (datasets.count == 0)
		fail("no data: name a ds2i collection or a folder of them");
	filter_check(options->datasets, "data set",
				 (const char *const *) datasets.names, datasets.count);
	filter_check(options->baselines, "data set",
				 (const char *const *) datasets.names, datasets.count);
	return datasets;
}

static void
check_operation_filter(const char *filter)
{
	const char **names = allocate(operation_count, sizeof *names);

	for (size_t i = 0; i < operation_count; i++)
		names[i] = operations[i].name;
	filter_check(filter, "operation", names, operation_count);
	free(names);
}

static FILE *
create_csv(const Options *options, const char *name, const char *columns)
{
	char *path = format_text("%s/%s", options->output_folder, name);
	FILE *csv = fopen(path, "w");

	if (csv == NULL)
		fail("%s: %s", path, strerror(errno));
	free(path);
	fprintf(csv, "%s\n", columns);
	return csv;
}

static void
close_csv(FILE *csv)
{
	if (ferror(csv) || fclose(csv) != 0)
		fail("could not write the results: %s", strerror(errno));
}

static void
run_operation(const Options *options, Roster *roster, const char *dataset,
			  const Collection *collection, const Operation *operation,
			  FILE *csv)
{
	Contestant *contestants[MAX_SYSTEMS];
	size_t count =
		roster_select(roster, options, dataset, operation, contestants);

	if (count == 0)
		return;

	Workload workload = workload_make(operation, collection, options->queries);

	printf("  %-12s %-8s", operation->name, workload.unit);
	fflush(stdout);
	measure(&workload, contestants, count, options->passes);
	for (size_t i = 0; i < count; i++)
	{
		const char *system = contestants[i]->system->name;

		printf("  %s %.4g", system, contestants[i]->figure);
		fprintf(csv, "%s,%s,%s,%.6f,%s\n", dataset, system, operation->name,
				contestants[i]->figure, workload.unit);
	}
	putchar('\n');
	fflush(csv);
	workload_free(&workload);
}

int
main(int argc, char **argv)
{
	static Roster roster;
	Options options = options_parse(argc, argv);
	Datasets datasets = find_datasets(&options);

	keep_freed_memory();
	check_operation_filter(options.operations);
	roster_init(&roster, &options);

	FILE *csv =
		create_csv(&options, "core.csv", "dataset,system,operation,value,unit");
	FILE *breakdown = create_csv(&options, "breakdown.csv", BREAKDOWN_COLUMNS);

	for (size_t i = 0; i < datasets.count; i++)
	{
		const char *name = datasets.names[i];

		if (!filter_takes(options.datasets, name))
			continue;

		Collection collection = collection_read(datasets.paths[i]);

		printf("%s: %u lists, %llu integers\n", name, collection.list_count,
			   (unsigned long long) collection.integers);
		for (size_t j = 0; j < operation_count; j++)
			if (filter_takes(options.operations, operations[j].name))
				run_operation(&options, &roster, name, &collection,
							  &operations[j], csv);
		if (!options.is_quick && filter_takes(options.operations, "size"))
			breakdown_write(breakdown, name, &collection);
		for (size_t j = 0; j < roster.count; j++)
			contestant_close(&roster.entries[j].contestant, &collection);
		collection_free(&collection);
	}
	close_csv(csv);
	close_csv(breakdown);
	return EXIT_SUCCESS;
}
