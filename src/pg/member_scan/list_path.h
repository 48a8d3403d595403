/* Between list_path.c, which lists sets, and choice_path.c, which guards that.
 */
#ifndef SLICING_PG_MEMBER_SCAN_LIST_PATH_H
#define SLICING_PG_MEMBER_SCAN_LIST_PATH_H

#include "pg/member_scan/stand_in.h"

/* Appends the index scans that a path is made of. */
List *append_index_scans(List *scans, Path *path);

/* The array of "column = ANY (array)", or NULL for any other clause. */
Expr *array_of(const IndexClause *clause);

/* Whether the clause gives its index a set that the planner cannot see. */
bool lists_hidden_set(const IndexPath *scan, const IndexClause *clause);

/* What the index needs for one member. See effort.h. */
double effort_of_search(const IndexOptInfo *index);

/* NULL if no other path can give the same rows. */
Path *make_choice(PlannerInfo *root, Path *listing);

#endif
