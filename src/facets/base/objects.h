/*
 * The objects of slicing_facets, found in the extension's schema whatever that
 * is called, and what differs between servers for this extension alone.
 */
#ifndef SLICING_FACETS_BASE_OBJECTS_H
#define SLICING_FACETS_BASE_OBJECTS_H

#include "pg/base/compat.h"

#include "catalog/pg_class.h"
#include "catalog/pg_namespace_d.h"
#include "miscadmin.h"
#include "utils/acl.h"

typedef enum Store
{
	STORE_MANIFESTS,
	STORE_QUEUE,
	STORE_BLOCKS,
	STORE_SURVIVORS,
	STORE_COUNT
} Store;

typedef enum TriggerRole
{
	TRIGGER_OF_FIELDS,
	TRIGGER_OF_ROWS,
	TRIGGER_OF_TRUNCATE,
	TRIGGER_ROLE_COUNT
} TriggerRole;

typedef struct Objects
{
	Oid schema;
	Oid uint4_type;
	Oid stores[STORE_COUNT];
	Oid indexes[STORE_COUNT];
	Oid trigger_functions[TRIGGER_ROLE_COUNT];
} Objects;

extern const char *const trigger_function_names[TRIGGER_ROLE_COUNT];

/* False where the extension is absent, or only partly there. */
bool objects_exist(void);
const Objects *objects(void);

static inline bool
owns_table(Oid table)
{
#if PG_VERSION_NUM >= 160000
	return object_ownercheck(RelationRelationId, table, GetUserId());
#else
	return pg_class_ownercheck(table, GetUserId());
#endif
}

static inline bool
may_use_schema(Oid schema)
{
#if PG_VERSION_NUM >= 160000
	return object_aclcheck(NamespaceRelationId, schema, GetUserId(),
						   ACL_USAGE) == ACLCHECK_OK;
#else
	return pg_namespace_aclcheck(schema, GetUserId(), ACL_USAGE) == ACLCHECK_OK;
#endif
}

#endif
