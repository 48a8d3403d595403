/* Finds the extension's own objects, whose OIDs differ between databases. */
#ifndef SLICING_PG_BASE_CATALOG_H
#define SLICING_PG_BASE_CATALOG_H

#include "pg/base/compat.h"

#include "catalog/pg_proc.h"

#include "pg/base/width.h"

/* Anybody may take a free name, but only a superuser passes this. */
bool is_trusted_function(const FormData_pg_proc *function);

/* These give InvalidOid under the catalog of a release that lacks the function.
 */
Oid find_function_in(Oid schema, const char *name, int count, const Oid *types);

/* In the schema of the first argument's type, which is a set type. */
Oid find_our_function(const char *name, int count, const Oid *types);

/* The same for a name that follows that of the type and an underscore. */
Oid find_prefixed_function(const char *name, int count, const Oid *types);

/* The type is a set type, or a domain over one. */
SetWidth width_of_type(Oid type);

#endif
