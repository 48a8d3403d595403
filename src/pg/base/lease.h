/*
 * Ties memory that the process keeps to the memory context of whoever uses it.
 * If an error skips the code that gives it back, the context's end does, just
 * as it does for palloc.
 */
#ifndef SLICING_PG_BASE_LEASE_H
#define SLICING_PG_BASE_LEASE_H

#include "pg/base/compat.h"

#include "lib/ilist.h"

typedef struct Lease
{
	dlist_node node;
	void (*expire)(struct Lease *self); /* must not fail */
} Lease;

/* The leases of one context. */
typedef struct Tenant
{
	MemoryContext context;
	dlist_head leases;
	bool uses_cache;
	dlist_node node;
	MemoryContextCallback on_reset;
} Tenant;

/* Allocates once in each context, however often it is asked. */
Tenant *tenant_of(MemoryContext context);

static inline void
lease_begin(Lease *lease, Tenant *tenant, void (*expire)(Lease *))
{
	lease->expire = expire;
	dlist_push_head(&tenant->leases, &lease->node);
}

/* Ends a lease without calling its function. */
static inline void
lease_end(Lease *lease)
{
	dlist_delete(&lease->node);
}

#endif
