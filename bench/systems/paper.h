/* The layout as the paper describes it, of which only the size is measured. */
#ifndef SLICING_BENCH_PAPER_H
#define SLICING_BENCH_PAPER_H

#include "system.h"

typedef enum PaperPart
{
	PAPER_HEADERS,
	PAPER_FULL_CHUNKS,
	PAPER_DENSE_CHUNKS,
	PAPER_DENSE_BLOCKS,
	PAPER_SPARSE_BLOCKS,
	PAPER_PART_COUNT
} PaperPart;

/* Adds the list's members and bytes to those of each part. */
void paper_add_usage(List list, SetUsage parts[PAPER_PART_COUNT]);

#endif
