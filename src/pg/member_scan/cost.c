/* What it costs to walk a btree by a set. The planner adds the table's part. */
#include "pg/member_scan/scan.h"

#include <math.h>

#include "catalog/pg_statistic.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/plancat.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
#include "utils/spccache.h"

#include "pg/base/width.h"
#include "pg/member_scan/clause.h"

/* What the server charges for each page of a descent, in operator calls. */
#define OPERATORS_PER_PAGE 50.0

/* How far it trusts a first column's correlation if more columns follow. */
#define LATER_COLUMN_CORRELATION 0.75

static Selectivity
selectivity_of(PlannerInfo *root, const IndexOptInfo *index, List *clauses)
{
	return clauselist_selectivity(root, clauses, index->rel->relid, JOIN_INNER,
								  NULL);
}

/* The conditions beside the driver, up to its column or else after it. */
static List *
conditions_beside(const IndexClause *driver, const List *clauses, bool is_after)
{
	List *conditions = NIL;
	ListCell *cell;

	foreach (cell, clauses)
	{
		IndexClause *clause = lfirst(cell);

		if (clause != driver &&
			(clause->indexcol > driver->indexcol) == is_after)
			conditions = list_concat(conditions, clause->indexquals);
	}
	return conditions;
}

/* What share of the values between its ends the set has; 0 if unknown. */
static double
set_density(const Expr *test)
{
	MemberRange ends;
	AnyView set;

	if (!open_known_set(test, &set))
		return 0;
	if (!members_first(&set, ALL_MEMBERS, 1, &ends.low))
		return 1;
	members_first(&set, ALL_MEMBERS, -1, &ends.high);
	return members_count(&set, ALL_MEMBERS) / span_between(ends.low, ends.high);
}

static double
index_correlation(PlannerInfo *root, const IndexOptInfo *index)
{
	Expr *first_column = linitial_node(TargetEntry, index->indextlist)->expr;
	VariableStatData column;
	AttStatsSlot slot;
	double correlation = 0;

	examine_variable(root, (Node *) first_column, 0, &column);
	if (HeapTupleIsValid(column.statsTuple) &&
		get_attstatsslot(&slot, column.statsTuple, STATISTIC_KIND_CORRELATION,
						 InvalidOid, ATTSTATSSLOT_NUMBERS))
	{
		correlation = slot.numbers[0];
		free_attstatsslot(&slot);
	}
	ReleaseVariableStats(column);
	return index->nkeycolumns > 1 ? correlation * LATER_COLUMN_CORRELATION
								  : correlation;
}

void
set_scan_cost(PlannerInfo *root, IndexPath *path, double loop_count,
			  Cost *startup_cost, Cost *total_cost, Selectivity *selectivity,
			  double *correlation, double *pages)
{
	const IndexOptInfo *index = path->indexinfo;
	IndexClause *driver = driving_clause(root, path);

	if (driver == NULL)
	{
		estimate_as_useless(startup_cost, total_cost, selectivity, correlation,
							pages);
		return;
	}

	Expr *test = driver->rinfo->clause;
	List *clauses = walkable_clauses(root, path, driver);
	List *later = conditions_beside(driver, clauses, true);
	Selectivity named = selectivity_of(root, index, list_make1(driver->rinfo));
	Selectivity plain = selectivity_of(
		root, index,
		add_predicate_to_index_quals(
			path->indexinfo, conditions_beside(driver, clauses, false)));
	double density = set_density(test);

	*selectivity = plain * named * selectivity_of(root, index, later);
	*correlation = index_correlation(root, index);

	/* The entries that match, and the stretch of the index they lie in. */
	double found = clamp_row_est(*selectivity * index->rel->tuples);
	double of_members = clamp_row_est(plain * named * index->rel->tuples);
	double stretch = clamp_row_est(plain * index->rel->tuples);

	if (density > 0)
		stretch = Min(stretch, of_members / density);

	double entries = Max(index->tuples, 1);
	double stretch_pages = Max(ceil(index->pages * stretch / entries), 1);
	double seeks =
		Min(of_members,
			clamp_row_est(named *
						  count_column_values(root, index, driver->indexcol)));

	/* Seeks land on the stretch's pages at random, and read on from there. */
	*pages =
		Min(ceil(stretch_pages * -expm1(-seeks / stretch_pages)) +
				floor(index->pages * (found - Min(seeks, found)) / entries),
			stretch_pages);
	if (loop_count > 1)
		*pages = index_pages_fetched(*pages * loop_count, index->pages,
									 index->pages, root) /
				 loop_count;

	Cost descent =
		cpu_operator_cost *
		(ceil(log2(entries)) + OPERATORS_PER_PAGE * (index->tree_height + 1));
	QualCost set_cost;
	QualCost test_cost = {0};
	double page_cost;

	Cost seeking = (seeks - 1) * descent;

	/* With no conditions on later columns, it can pass entries instead. */
	if (later == NIL)
		seeking = Min(seeking, stretch * cpu_operator_cost);
	cost_qual_eval_node(&set_cost, (Node *) tested_set(test), root);
	add_function_cost(root, get_opcode(((OpExpr *) test)->opno), NULL,
					  &test_cost);
	get_tablespace_page_costs(index->reltablespace, &page_cost, NULL);
	*startup_cost = set_cost.startup + set_cost.per_tuple + descent;
	*total_cost = *startup_cost + *pages * page_cost + seeking +
				  found * cpu_index_tuple_cost + seeks * test_cost.per_tuple;
}
