/* Where members and bytes go, by kind of chunk and block. */
#ifndef SLICING_BENCH_BREAKDOWN_H
#define SLICING_BENCH_BREAKDOWN_H

#include <stdio.h>

#include "collection.h"

#define BREAKDOWN_COLUMNS "dataset,system,part,percent_of_members,bits_per_int"

/* Writes a row for each part of the paper's layout and of ours. */
void breakdown_write(FILE *csv, const char *dataset,
					 const Collection *collection);

#endif
