/*
 * The plan node for "id <@ set" on a btree: path.c offers it to the planner,
 * cost.c prices it, and scan.c runs it.
 */
#ifndef SLICING_PG_MEMBER_SCAN_SCAN_H
#define SLICING_PG_MEMBER_SCAN_SCAN_H

#include "pg/base/compat.h"

#include "nodes/extensible.h"
#include "nodes/pathnodes.h"

#define SET_SCAN_NAME "Sliceset Index Scan"

/* The plan's custom_exprs. */
enum
{
	SET_SCAN_SET,		 /* the expression that gives the set */
	SET_SCAN_INDEX_KEYS, /* as in an IndexScan's indexqual */
	SET_SCAN_CONDITIONS	 /* what the set and the keys enforce, on table rows */
};

/* The plan's custom_private, a list of integers. */
enum
{
	SET_SCAN_BOUNDS_POSITION,
	SET_SCAN_IS_BACKWARD,
	SET_SCAN_IS_INDEX_ONLY,
	SET_SCAN_INDEX
};

extern const CustomScanMethods set_scan_methods;

/* Registers the node and hooks into the planner. For _PG_init. */
void set_scan_install(void);

/* Takes the place of the btree's amcostestimate. */
void set_scan_cost(PlannerInfo *root, IndexPath *path, double loop_count,
				   Cost *startup_cost, Cost *total_cost,
				   Selectivity *selectivity, double *correlation,
				   double *pages);

#endif
