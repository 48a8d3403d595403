/*
 * Lets the planner work out index paths for membership tests.
 *
 * It is shown a stand-in for an index, on which a test counts as an index
 * condition, and it finds the other conditions, the joins, the sort orders and
 * whether the table is needed.
 */
#ifndef SLICING_PG_MEMBER_SCAN_STAND_IN_H
#define SLICING_PG_MEMBER_SCAN_STAND_IN_H

#include "pg/base/compat.h"

#include "access/amapi.h"
#include "nodes/extensible.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"

/* Before 15 every custom scan had to project. */
#if PG_VERSION_NUM < 150000
#define CUSTOMPATH_SUPPORT_PROJECTION 0
#endif

/* The cost of a path that will be dropped, and must crowd out no other. */
#define USELESS_COST 1e30

typedef struct StandIn StandIn;

/* The index conditions for a test of a column, or NIL. */
typedef List *(*TestTranslator)(const StandIn *stand_in, int column,
								Expr *test);

struct StandIn
{
	IndexOptInfo index;
	const IndexOptInfo *original;
	TestTranslator translate;
	amcostestimate_function estimate;
	int column;			/* for a walk: the one that it follows */
	double max_members; /* for a list: the most that a constant may have */
};

StandIn *make_stand_in(const IndexOptInfo *index, TestTranslator translate,
					   amcostestimate_function estimate);

/* Answers the planner's request. Real indexes get NIL. */
List *stand_in_conditions(SupportRequestIndexCondition *request);

/* The test behind an index clause, if a stand-in translated one. */
Expr *translated_test(const IndexOptInfo *index, const IndexClause *clause);

/* The first condition that the index itself is given for a clause. */
static inline Expr *
index_clause_key(const IndexClause *clause)
{
	return linitial_node(RestrictInfo, clause->indexquals)->clause;
}

/* How many leading columns the path holds to one value, or to a list too. */
int count_fixed_columns(const IndexPath *path, bool accepts_lists);

/* How many different values the column has. */
double count_column_values(PlannerInfo *root, const IndexOptInfo *index,
						   int column);

/* Fills in an estimate with USELESS_COST. */
void estimate_as_useless(Cost *startup_cost, Cost *total_cost,
						 Selectivity *selectivity, double *correlation,
						 double *pages);

/* The paths that the relation would have if these were its indexes. */
List *paths_on_indexes(PlannerInfo *root, RelOptInfo *rel, List *indexes,
					   List **partial_paths);

/* A custom path with the model's costs, order and parameters. */
CustomPath *make_custom_path(const Path *model,
							 const CustomPathMethods *methods);

/*
 * Unlike add_path, this displaces nothing. The planner cannot give a custom
 * path more parameters, so a join may need the very paths that it beats.
 */
void offer_path(RelOptInfo *rel, Path *path);

#endif
