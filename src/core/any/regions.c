#include "core/any/regions.h"

#include "core/any/expression.h"
#include "core/host.h"

static void
add_waiting(Regions *regions, SetBuffer members, uint32_t inside)
{
	regions->waiting[regions->waiting_count++] = (WaitingPart){members, inside};
}

/* The union waits inside one more set, which stands for all integers. */
void
regions_begin(Regions *regions, const AnyView *sets, uint32_t count)
{
	*regions =
		(Regions){.is_inside = host_alloc(sizeof(bool) * (count + 1)),
				  .sets = sets,
				  .set_count = count,
				  .waiting = host_alloc(sizeof(WaitingPart) * (count + 1))};

	if (count == 0)
		return;

	SetBuffer all = any_combine_many(COMBINE_OR, sets, count);

	if (any_view_of(all).cardinality > 0)
		add_waiting(regions, all, count);
	else
		host_free(all.memory);
}

/* Goes on with what lies outside the set, if anything does. */
static void
cut(Regions *regions, SetBuffer *members, uint32_t position)
{
	const AnyView *set = &regions->sets[position];
	AnyView part = any_view_of(*members);

	/* One member cannot be cut in two, and with many sets most parts are one.
	 */
	if (part.cardinality == 1)
	{
		regions->is_inside[position] = any_contains(set, any_select(&part, 0));
		return;
	}

	SetBuffer inside = any_combine(COMBINE_AND, &part, set);
	AnyView shared = any_view_of(inside);

	/* Counts stop short of the full set's, so only the bytes can tell. */
	regions->is_inside[position] = any_equals(&shared, &part);
	if (shared.cardinality == 0 || regions->is_inside[position])
	{
		host_free(inside.memory);
		return;
	}
	add_waiting(regions, inside, position);

	SetBuffer outside = any_combine(COMBINE_AND_NOT, &part, set);

	host_free(members->memory);
	*members = outside;
}

bool
regions_next(Regions *regions, SetBuffer *members)
{
	if (regions->waiting_count == 0)
		return false;

	WaitingPart part = regions->waiting[--regions->waiting_count];

	*members = part.members;
	regions->is_inside[part.inside] = true;
	for (uint32_t position = part.inside; position-- > 0;)
	{
		host_check_interrupts();
		cut(regions, members, position);
	}
	return true;
}

void
regions_end(Regions *regions)
{
	while (regions->waiting_count > 0)
		host_free(regions->waiting[--regions->waiting_count].members.memory);
	host_free(regions->waiting);
	host_free(regions->is_inside);
}
