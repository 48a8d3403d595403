/*
 * What the triggers of one relation say about its facets.
 *
 * The definition is a trigger that never fires. Its arguments are the fields'
 * names, and its WHEN clause holds the key and the expressions:
 *
 *	CASE WHEN false THEN ROW(key, expression, ...) IS NULL ELSE false END
 *
 * So the server keeps them as parse trees. It follows renames, copies them to
 * partitions, dumps them after the data, drops them with the table, and refuses
 * to change the type of a column or drop a function that they use.
 */
#ifndef SLICING_FACETS_TABLE_SOURCE_H
#define SLICING_FACETS_TABLE_SOURCE_H

#include "facets/base/objects.h"

#include "catalog/pg_type_d.h"
#include "nodes/primnodes.h"
#include "utils/relcache.h"

enum
{
	MAX_FIELDS = 1000
};

typedef struct Field
{
	char *name;
	int64 list; /* names the field in the stored sets */
	Node *written;
	Bitmapset *columns;	  /* of written, offset as for pull_varattnos */
	Node *expression;	  /* with virtual columns spelled out */
	double operator_cost; /* of evaluating it, where a plain operator has 1 */
	Expr *planned;		  /* private */
} Field;

typedef struct Source
{
	Oid root; /* the table that was given the facets, or InvalidOid */

	/* NULL for a trigger that is missing. */
	char *trigger_names[TRIGGER_ROLE_COUNT];
	bool always_fires[TRIGGER_ROLE_COUNT];

	AttrNumber key;
	Oid key_type; /* with no domain */
	int field_count;
	Field *fields;
	Bitmapset *inputs; /* every stored column that matters, offset likewise */
	MemoryContext memory;

	/* From fingerprint.h. */
	uint64 fingerprint;
	int label_count;
	uint64 *labels;
	List *used; /* OIDs of users' functions, and of what text search is given */
	List *bodies; /* of those functions, each with its settings */
	bool takes_any_configuration; /* of text search, since a row names it */
	bool runs_user_code;
	bool has_composites;
} Source;

/* The result lasts at least until the transaction ends. */
Source *source_of(Relation relation);

/* Must be called in the sandbox, if the source runs users' code. */
Expr *field_plan(Source *source, Field *field);

/* Raise the errors that keep a column or an expression from being used. */
void check_key_type(Relation relation, AttrNumber key);
void check_field(const char *name, Node *expression);

static inline int64
key_of_datum(const Source *source, Datum datum)
{
	if (source->key_type == INT8OID)
		return DatumGetInt64(datum);
	if (source->key_type == INT2OID)
		return DatumGetInt16(datum);
	return source->key_type == INT4OID ? (int64) DatumGetInt32(datum)
									   : (int64) (uint32) DatumGetInt32(datum);
}

#endif
