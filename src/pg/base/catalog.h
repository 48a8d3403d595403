/* Finds the extension's own objects, whose OIDs differ between databases. */
#ifndef SLICING_PG_BASE_CATALOG_H
#define SLICING_PG_BASE_CATALOG_H

#include "pg/base/compat.h"

#include "catalog/pg_proc.h"

#include "pg/base/width.h"

/* Here a domain over a set type is one too. */
bool is_set_type(Oid type);
SetWidth width_of_type(Oid set_type);

/* Where the type's functions and operators are, even if it has moved. */
Oid home_schema_of(Oid set_type);

/* Anybody may take a free name, but only a superuser passes this. */
bool is_trusted_function(const FormData_pg_proc *function);

/* InvalidOid under the catalog of a release that lacks the function. */
Oid find_function_in(Oid schema, const char *name, int count, const Oid *types);

/* The same in the type's home schema. */
Oid find_our_function(Oid set_type, const char *name, int count,
					  const Oid *types);

/* The same for a name that follows set_type_name and an underscore. */
Oid find_prefixed_function(Oid set_type, const char *name, int count,
						   const Oid *types);

#endif
