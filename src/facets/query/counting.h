/*
 * Counting the values of the rows that pass.
 *
 * The filter of a segment is a plain bitmap that stays in the CPU's cache while
 * all of the segment's sets stream past it, once. Where only few rows pass, it
 * is cheaper to read those from the table, and the sets are left alone.
 */
#ifndef SLICING_FACETS_QUERY_COUNTING_H
#define SLICING_FACETS_QUERY_COUNTING_H

#include "facets/query/sieve.h"

typedef struct ValueCount
{
	FieldValue value;
	int64 count;
} ValueCount;

typedef struct FieldCounts
{
	uint32 count;
	ValueCount *values; /* by falling count, and then by text */
} FieldCounts;

/* The result is by the fields' positions. Needs the sandbox. */
FieldCounts *count_values(Sieve *sieve, const Bitmapset *fields,
						  bool is_multi_select);

#endif
