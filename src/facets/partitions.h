/* Following partitions as they come and go, and tables that change between
 * logged and unlogged. */
#ifndef SLICING_FACETS_PARTITIONS_H
#define SLICING_FACETS_PARTITIONS_H

#include "pg/base/compat.h"

/* Brings the manifest in line with the catalog, and queues the keys of the rows
 * that came or went. */
void follow_partitions(Oid table);

#endif
