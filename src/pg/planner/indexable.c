#include "pg/planner/indexable.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_index.h"
#include "optimizer/optimizer.h"
#include "parser/parsetree.h"
#include "rewrite/rewriteManip.h"
#include "utils/rel.h"

/* The key's columns are of the first table, as in the index's own. */
static IndexChance
chance_of_index(Relation index, Expr *key)
{
	List *expressions = RelationGetIndexExpressions(index);

	for (int i = 0; IsA(key, Var) && i < index->rd_index->indnkeyatts; i++)
		if (index->rd_index->indkey.values[i] == ((Var *) key)->varattno)
			return KEY_OF_INDEX;
	if (list_member(expressions, key))
		return KEY_OF_INDEX;
	return expressions != NIL || !heap_attisnull(index->rd_indextuple,
												 Anum_pg_index_indpred, NULL)
			   ? MAYBE_INDEXED
			   : NO_INDEX;
}

static IndexChance
chance_of_table(const RangeTblEntry *entry, int source, const Expr *side)
{
	Relation table = table_open(entry->relid, NoLock);
	char kind = table->rd_rel->relkind;
	Expr *key = copyObjectImpl(side);
	IndexChance best = NO_INDEX;
	ListCell *cell;

	/* The indexes of children and of foreign tables are not looked at. */
	if ((kind != RELKIND_RELATION && kind != RELKIND_MATVIEW) ||
		(entry->inh && table->rd_rel->relhassubclass))
		best = MAYBE_INDEXED;
	ChangeVarNodes((Node *) key, source, 1, 0);
	foreach (cell, RelationGetIndexList(table))
	{
		/* The planner is about to take the same lock. */
		Relation index = index_open(lfirst_oid(cell), entry->rellockmode);
		IndexChance chance = chance_of_index(index, key);

		best = Max(best, chance);
		index_close(index, NoLock);
	}
	table_close(table, NoLock);
	return best;
}

static IndexChance
chance_of_source(const PlannerInfo *root, int source, const Expr *side)
{
	if (root == NULL || root->parse == NULL || source < 1 ||
		source > list_length(root->parse->rtable))
		return MAYBE_INDEXED;

	const RangeTblEntry *entry = rt_fetch(source, root->parse->rtable);

	switch (entry->rtekind)
	{
		case RTE_RELATION:
			return chance_of_table(entry, source, side);
		case RTE_SUBQUERY:
			return entry->subquery != NULL && entry->subquery->hasAggs &&
						   entry->subquery->groupClause == NIL
					   ? NO_INDEX
					   : MAYBE_INDEXED;
		case RTE_FUNCTION:
		case RTE_TABLEFUNC:
		case RTE_VALUES:
		case RTE_CTE:
		case RTE_NAMEDTUPLESTORE:
			return NO_INDEX;
		default:
			return MAYBE_INDEXED;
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

static IndexChance
chance_of_side(const PlannerInfo *root, Expr *side, Expr *other)
{
	int source;

	while (IsA(side, RelabelType))
		side = ((RelabelType *) side)->arg;
	if (!bms_get_singleton_member(sources_of(side), &source) ||
		bms_is_member(source, sources_of(other)))
		return NO_INDEX;
	return chance_of_source(root, source, side);
}

IndexChance
index_chance(const PlannerInfo *root, Expr *left, Expr *right)
{
	IndexChance of_left = chance_of_side(root, left, right);
	IndexChance of_right = chance_of_side(root, right, left);

	return Max(of_left, of_right);
}
