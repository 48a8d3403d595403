#include "pg/planner/indexable.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_index.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "utils/rel.h"
#include "utils/syscache.h"

/* A column must be a key. Anything else may be in a key or in a predicate. */
static bool
index_may_have(Oid index, const Expr *side)
{
	HeapTuple tuple = SearchSysCache1(INDEXRELID, ObjectIdGetDatum(index));
	bool result = false;

	if (!HeapTupleIsValid(tuple))
		return false;

	Form_pg_index form = (Form_pg_index) GETSTRUCT(tuple);
	AttrNumber column = IsA(side, Var) ? ((const Var *) side)->varattno : 0;

	for (int i = 0; i < form->indnkeyatts; i++)
		result |= form->indkey.values[i] == column;
	if (column == 0)
		result |= !heap_attisnull(tuple, Anum_pg_index_indpred, NULL);
	ReleaseSysCache(tuple);
	return result;
}

static bool
table_may_index(const RangeTblEntry *entry, const Expr *side)
{
	Relation table = table_open(entry->relid, NoLock);
	char kind = table->rd_rel->relkind;
	ListCell *cell;

	/* The indexes of children and of foreign tables are not looked at. */
	bool result = (kind != RELKIND_RELATION && kind != RELKIND_MATVIEW) ||
				  (entry->inh && table->rd_rel->relhassubclass);

	foreach (cell, RelationGetIndexList(table))
		result = result || index_may_have(lfirst_oid(cell), side);
	table_close(table, NoLock);
	return result;
}

static bool
may_be_indexed(const PlannerInfo *root, int source, const Expr *side)
{
	if (root == NULL || root->parse == NULL || source < 1 ||
		source > list_length(root->parse->rtable))
		return true;

	const RangeTblEntry *entry = rt_fetch(source, root->parse->rtable);

	switch (entry->rtekind)
	{
		case RTE_RELATION:
			return table_may_index(entry, side);
		case RTE_SUBQUERY:
			return entry->subquery == NULL || !entry->subquery->hasAggs ||
				   entry->subquery->groupClause != NIL;
		case RTE_FUNCTION:
		case RTE_TABLEFUNC:
		case RTE_VALUES:
		case RTE_CTE:
		case RTE_NAMEDTUPLESTORE:
			return false;
		default:
			return true;
	}
}

/* The tables that an expression reads. 0 stands for any placeholder. */
static Bitmapset *
sources_of(Expr *expression)
{
	Bitmapset *sources = NULL;
	ListCell *cell;

	foreach (cell, pull_vars_of_level((Node *) expression, 0))
		sources = bms_add_member(
			sources,
			IsA(lfirst(cell), Var) ? Max(((Var *) lfirst(cell))->varno, 0) : 0);
	return sources;
}

static bool
may_be_key(const PlannerInfo *root, Expr *side, Expr *other)
{
	int source;

	while (IsA(side, RelabelType))
		side = ((RelabelType *) side)->arg;
	return bms_get_singleton_member(sources_of(side), &source) &&
		   !bms_is_member(source, sources_of(other)) &&
		   may_be_indexed(root, source, side);
}

bool
may_be_index_condition(const PlannerInfo *root, Expr *left, Expr *right)
{
	return may_be_key(root, left, right) || may_be_key(root, right, left);
}
