#include "facets/table/tree.h"

#include "access/htup_details.h"
#include "access/relation.h"
#include "access/xact.h"
#include "catalog/pg_index.h"
#include "catalog/pg_inherits.h"
#include "commands/trigger.h"
#include "storage/lmgr.h"
#include "utils/fmgroids.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

static bool
exists(Oid relation)
{
	return SearchSysCacheExists1(RELOID, ObjectIdGetDatum(relation));
}

static Tree *
open_members(List *oids)
{
	Tree *tree = palloc0(sizeof *tree);
	ListCell *cell;

	tree->members = palloc(list_length(oids) * sizeof(Member));
	foreach (cell, oids)
	{
		Relation relation = relation_open(lfirst_oid(cell), NoLock);

		tree->members[tree->member_count++] =
			(Member){relation, source_of(relation)};
	}
	tree->root = tree->members[0].relation;
	tree->source = tree->members[0].source;
	tree->oid = RelationGetRelid(tree->root);
	tree->owner = tree->root->rd_rel->relowner;
	tree->name = pstrdup(RelationGetRelationName(tree->root));
	return tree;
}

Tree *
tree_open(Oid table, LOCKMODE mode)
{
	LockRelationOid(table, mode);
	return exists(table) ? open_members(find_all_inheritors(table, mode, NULL))
						 : NULL;
}

static bool
lock_all_at_once(List *oids)
{
	ListCell *cell;

	foreach (cell, oids)
		if (!ConditionalLockRelationOid(lfirst_oid(cell), AccessShareLock) ||
			!exists(lfirst_oid(cell)))
			return false;
	return true;
}

/* REINDEX locks an index against readers, but not its table. */
static bool
lock_indexes_at_once(Oid table)
{
	Relation relation = relation_open(table, NoLock);
	List *indexes = RelationGetIndexList(relation);
	Oid toast = relation->rd_rel->reltoastrelid;

	relation_close(relation, NoLock);
	return lock_all_at_once(indexes) &&
		   (!OidIsValid(toast) || (lock_all_at_once(list_make1_oid(toast)) &&
								   lock_indexes_at_once(toast)));
}

Tree *
tree_open_at_once(Oid table)
{
	ListCell *cell;

	if (!lock_all_at_once(list_make1_oid(table)))
		return NULL;

	List *oids = find_all_inheritors(table, NoLock, NULL);

	if (!lock_all_at_once(oids))
		return NULL;
	foreach (cell, oids)
		if (!lock_indexes_at_once(lfirst_oid(cell)))
			return NULL;
	return open_members(oids);
}

void
tree_close(Tree *tree)
{
	for (int i = 0; i < tree->member_count; i++)
		relation_close(tree->members[i].relation, NoLock);
}

bool
tree_is_unlogged(const Tree *tree)
{
	for (int i = 0; i < tree->member_count; i++)
		if (holds_rows(tree->members[i].relation) &&
			!RelationIsPermanent(tree->members[i].relation))
			return true;
	return false;
}

uint64
count_with_leaving(Oid table)
{
	List *children =
		find_inheritance_children_extended(table, false, NoLock, NULL, NULL);
	uint64 count = 1;
	ListCell *cell;

	check_stack_depth();
	foreach (cell, children)
		count += count_with_leaving(lfirst_oid(cell));
	return count;
}

Oid
find_key_index(Relation relation, AttrNumber key)
{
	List *indexes = RelationGetIndexList(relation);
	ListCell *cell;

	foreach (cell, indexes)
	{
		HeapTuple tuple =
			SearchSysCache1(INDEXRELID, ObjectIdGetDatum(lfirst_oid(cell)));

		if (tuple == NULL)
			continue;

		Form_pg_index index = (Form_pg_index) GETSTRUCT(tuple);
		bool fits = index->indisunique && index->indisvalid &&
					index->indnkeyatts == 1 && index->indkey.values[0] == key &&
					heap_attisnull(tuple, Anum_pg_index_indpred, NULL);

		ReleaseSysCache(tuple);
		if (fits)
			return lfirst_oid(cell);
	}
	return InvalidOid;
}

static bool
was_altered_after(Relation relation, Snapshot snapshot)
{
	HeapTuple tuple =
		SearchSysCache1(RELOID, ObjectIdGetDatum(RelationGetRelid(relation)));

	if (tuple == NULL)
		return true;

	TransactionId writer = HeapTupleHeaderGetXmin(tuple->t_data);

	ReleaseSysCache(tuple);

	/* One's own TRUNCATE or rewrite works on the latest rows, not on the
	 * snapshot's. */
	if (TransactionIdIsCurrentTransactionId(writer))
		return IsolationUsesXactSnapshot();
	return TransactionIdIsNormal(writer) && XidInMVCCSnapshot(writer, snapshot);
}

bool
is_within_trigger(void)
{
	return DatumGetInt32(OidFunctionCall0(F_PG_TRIGGER_DEPTH)) > 0;
}

/* Deferred constraints wait too, but outside any statement on the table. */
static bool
is_being_written(Relation relation)
{
	return (relation->rd_refcnt > 1 || is_within_trigger()) &&
		   AfterTriggerPendingOnRel(RelationGetRelid(relation));
}

bool
tree_outruns_triggers(const Tree *tree, Snapshot snapshot)
{
	for (int i = 0; i < tree->member_count; i++)
		if (holds_rows(tree->members[i].relation) &&
			(was_altered_after(tree->members[i].relation, snapshot) ||
			 is_being_written(tree->members[i].relation)))
			return true;
	return false;
}
