/*
 * The plan node for "id <@ set" on a btree: walk_path.c offers it to the
 * planner, cost.c prices it, and scan.c runs it.
 */
#ifndef SLICING_PG_MEMBER_SCAN_SCAN_H
#define SLICING_PG_MEMBER_SCAN_SCAN_H

#include "pg/member_scan/stand_in.h"

#define SET_SCAN_NAME "Sliceset Index Scan"

/* The plan's custom_exprs. All but the keys are about rows of the table. */
enum
{
	SET_SCAN_SET,		 /* the expression that gives the set */
	SET_SCAN_INDEX_KEYS, /* as in an IndexScan's indexqual */
	SET_SCAN_CONDITIONS, /* what the set and the keys enforce */
	SET_SCAN_MEMBER,	 /* the expression that is tested */
	SET_SCAN_OTHERS		 /* what the index enforces beside the set */
};

/* The plan's custom_private, a list of integers. */
enum
{
	SET_SCAN_INDEX,
	SET_SCAN_BOUNDS_POSITION,
	SET_SCAN_IS_BACKWARD,
	SET_SCAN_IS_INDEX_ONLY,
	SET_SCAN_MAY_SORT,	 /* whether rows may come in the table's order */
	SET_SCAN_PAGE_EFFORT /* see effort.h; 0 rules a sequential scan out */
};

extern const CustomScanMethods set_scan_methods;

bool can_walk(const IndexOptInfo *index, int column);
bool is_walk(const Path *path);

/* Of the relation's paths that need no join. */
bool is_walk_cheapest(const RelOptInfo *rel);

/*
 * The membership test that a scan along a stand-in's path would follow, or NULL
 * if the path cannot be walked.
 */
IndexClause *driving_clause(PlannerInfo *root, const IndexPath *path);

/* The path's clauses that such a scan can give the index, the driver's too. */
List *walkable_clauses(PlannerInfo *root, const IndexPath *path,
					   const IndexClause *driver);

/* Takes the place of the btree's amcostestimate. */
void set_scan_cost(PlannerInfo *root, IndexPath *path, double loop_count,
				   Cost *startup_cost, Cost *total_cost,
				   Selectivity *selectivity, double *correlation,
				   double *pages);

#endif
