/* A table with all of its partitions, open and locked. */
#ifndef SLICING_FACETS_TABLE_TREE_H
#define SLICING_FACETS_TABLE_TREE_H

#include "facets/table/source.h"

#include "storage/lockdefs.h"
#include "utils/rel.h"
#include "utils/snapshot.h"

typedef struct Member
{
	Relation relation;
	Source *source;
} Member;

typedef struct Tree
{
	Oid oid;
	Oid owner;
	const char *name;
	Relation root;
	Source *source;
	int member_count;
	Member *members; /* the root first */
} Tree;

/* Both give NULL if the table is gone. The second also does so rather than wait
 * for any lock. */
Tree *tree_open(Oid table, LOCKMODE mode);
Tree *tree_open_at_once(Oid table);

/* Keeps the locks. */
void tree_close(Tree *tree);

static inline bool
holds_rows(Relation relation)
{
	return relation->rd_rel->relkind == RELKIND_RELATION;
}

static inline bool
tree_has_facets(const Tree *tree)
{
	return tree->source->root == tree->oid;
}

static inline bool
tree_has_heirs(const Tree *tree)
{
	return tree->member_count > 1 && holds_rows(tree->root);
}

bool tree_is_unlogged(const Tree *tree);

/* A tree lacks the partitions that DETACH CONCURRENTLY has begun on, if the
 * active snapshot does. This counts them among its members. */
uint64 count_with_leaving(Oid table);

/* A valid unique index on that column alone, for all rows; or InvalidOid. */
Oid find_key_index(Relation relation, AttrNumber key);

bool is_within_trigger(void);

/*
 * Whether the snapshot may see rows that the triggers have not told of: those
 * of a statement whose triggers are still to fire, or those after a TRUNCATE, a
 * rewrite or an ATTACH, which pay no heed to snapshots.
 */
bool tree_outruns_triggers(const Tree *tree, Snapshot snapshot);

#endif
