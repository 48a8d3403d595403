#include "pg/base/lease.h"

/* The most recently used comes first. */
static dlist_head tenants = DLIST_STATIC_INIT(tenants);

static void
expire_leases(void *argument)
{
	Tenant *tenant = argument;

	dlist_delete(&tenant->node);
	while (!dlist_is_empty(&tenant->leases))
	{
		Lease *lease =
			dlist_container(Lease, node, dlist_pop_head_node(&tenant->leases));

		lease->expire(lease);
	}
}

Tenant *
tenant_of(MemoryContext context)
{
	dlist_iter place;
	Tenant *tenant;

	dlist_foreach (place, &tenants)
	{
		tenant = dlist_container(Tenant, node, place.cur);
		if (tenant->context == context)
		{
			dlist_move_head(&tenants, &tenant->node);
			return tenant;
		}
	}
	tenant = MemoryContextAlloc(context, sizeof(Tenant));
	*tenant = (Tenant){.context = context,
					   .on_reset = {.func = expire_leases, .arg = tenant}};
	dlist_init(&tenant->leases);
	dlist_push_head(&tenants, &tenant->node);
	MemoryContextRegisterResetCallback(context, &tenant->on_reset);
	return tenant;
}
