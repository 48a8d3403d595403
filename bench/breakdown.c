#include "breakdown.h"

#include <limits.h>

#include "core/host.h"
#include "systems/paper.h"

enum
{
	DIRECTORY = CHUNK_KIND_COUNT
};

static const char *const paper_part_names[PAPER_PART_COUNT] = {
	"headers", "full chunks", "dense chunks", "dense blocks", "sparse blocks"};

/* From the densest to the sparsest, like the paper's. */
static const int our_part_order[] = {
	DIRECTORY,	CHUNK_FULL,		   CHUNK_RUNS, CHUNK_BITMAP,
	CHUNK_TREE, CHUNK_BYTE_BLOCKS, CHUNK_ARRAY};

static void
add_our_usage(List list, SetUsage *parts)
{
	SetBuffer set = set_from_sorted(list.members, list.count);
	SetView view = set_view_of(set);
	SetStats stats = set_stats(&view);

	parts[DIRECTORY].bytes += stats.directory.bytes;
	for (int kind = 0; kind < CHUNK_KIND_COUNT; kind++)
	{
		parts[kind].members += stats.chunks[kind].members;
		parts[kind].bytes += stats.chunks[kind].bytes;
	}
	host_free(set.memory);
}

static void
write_row(FILE *csv, const char *dataset, const char *system, const char *part,
		  SetUsage usage, double integers)
{
	fprintf(csv, "%s,%s,%s,%.4f,%.6f\n", dataset, system, part,
			100 * (double) usage.members / integers,
			CHAR_BIT * (double) usage.bytes / integers);
}

void
breakdown_write(FILE *csv, const char *dataset, const Collection *collection)
{
	SetUsage papers[PAPER_PART_COUNT] = {{0}};
	SetUsage ours[LENGTH_OF(our_part_order)] = {{0}};
	double integers = (double) collection->integers;

	for (uint32_t i = 0; i < collection->list_count; i++)
	{
		paper_add_usage(collection->lists[i], papers);
		add_our_usage(collection->lists[i], ours);
	}
	for (int part = 0; part < PAPER_PART_COUNT; part++)
		write_row(csv, dataset, "paper", paper_part_names[part], papers[part],
				  integers);
	for (size_t i = 0; i < LENGTH_OF(our_part_order); i++)
	{
		int part = our_part_order[i];

		write_row(csv, dataset, "slicing",
				  part == DIRECTORY ? "directory" : chunk_kind_name(part),
				  ours[part], integers);
	}
}
