/*
 * What the ways to a row cost, for choices that are made while a query runs.
 *
 * The unit is one row of a sequential scan that tests membership. These are
 * ratios of processor time, so they do not follow the planner's page costs.
 */
#ifndef SLICING_PG_MEMBER_SCAN_EFFORT_H
#define SLICING_PG_MEMBER_SCAN_EFFORT_H

#include "pg/base/compat.h"

#include "nodes/pathnodes.h"
#include "storage/bufmgr.h"

enum
{
	EFFORT_OF_PAGE = 10, /* in a sequential scan, beside its rows */
	EFFORT_OF_SEEK = 10, /* one descent of an index */
	EFFORT_OF_FETCH = 3, /* a row that an index points to */

	/* Less than this is not worth a thought about another way. */
	EFFORT_NEGLIGIBLE = 1000
};

/* A plan keeps this, since the table may grow while the plan lives. */
static inline int
effort_of_full_page(const RelOptInfo *rel)
{
	return EFFORT_OF_PAGE + (int) (rel->tuples / Max(rel->pages, 1));
}

static inline double
effort_of_table(Relation table, int page_effort)
{
	return (double) RelationGetNumberOfBlocks(table) * page_effort;
}

#endif
