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

#include "pg/storage/datum.h"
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

/* The index's conditions other than membership tests. */
static List *
plain_conditions(const IndexPath *path)
{
	List *conditions = NIL;
	ListCell *cell;

	foreach (cell, path->indexclauses)
	{
		IndexClause *clause = lfirst(cell);

		if (index_clause_set(clause) == NULL)
			conditions = list_concat(conditions, clause->indexquals);
	}
	return add_predicate_to_index_quals(path->indexinfo, conditions);
}

/* What share of the values between its ends the set has; 0 if unknown. */
static double
set_density(const Expr *expression)
{
	const Const *value = (const Const *) expression;

	if (!IsA(value, Const) || value->constisnull)
		return 0;

	SetView set = datum_get_set(value->constvalue);

	if (set.cardinality == 0)
		return 1;

	uint32 last = set_select(&set, (uint32) (set.cardinality - 1));

	return (double) set.cardinality / (last - set_select(&set, 0) + 1.0);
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

	/* Such a path will be dropped, so it must not crowd out a real one. */
	if (driver == NULL)
	{
		*startup_cost = *total_cost = disable_cost * disable_cost;
		*selectivity = 1;
		*correlation = *pages = 0;
		return;
	}

	Expr *set = index_clause_set(driver);
	double density = set_density(set);
	Selectivity plain = selectivity_of(root, index, plain_conditions(path));

	*selectivity =
		plain * selectivity_of(root, index, list_make1(driver->rinfo));
	*correlation = index_correlation(root, index);

	/* The entries that match, and the stretch of the index they lie in. */
	double found = clamp_row_est(*selectivity * index->rel->tuples);
	double stretch = clamp_row_est(plain * index->rel->tuples);

	if (density > 0)
		stretch = Min(stretch, found / density);

	double entries = Max(index->tuples, 1);
	double stretch_pages = Max(ceil(index->pages * stretch / entries), 1);

	/* Matches fall on the stretch's pages at random. */
	*pages = ceil(stretch_pages * -expm1(-found / stretch_pages));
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

	cost_qual_eval_node(&set_cost, (Node *) set, root);
	add_function_cost(root,
					  get_opcode(((OpExpr *) driver->rinfo->clause)->opno),
					  NULL, &test_cost);
	get_tablespace_page_costs(index->reltablespace, &page_cost, NULL);
	*startup_cost = set_cost.startup + set_cost.per_tuple + descent;
	*total_cost = *startup_cost + *pages * page_cost +
				  Min((found - 1) * descent, stretch * cpu_operator_cost) +
				  found * (cpu_index_tuple_cost + test_cost.per_tuple);
}
