/* Finds the extension's own objects, whose OIDs differ between databases. */
#ifndef SLICING_PG_BASE_CATALOG_H
#define SLICING_PG_BASE_CATALOG_H

#include "pg/base/compat.h"

/*
 * The C function with these argument types, in the schema of the first, which
 * is a set type. It is InvalidOid under the catalog of a release that lacks it.
 */
Oid find_our_function(const char *name, int count, const Oid *types);

#endif
