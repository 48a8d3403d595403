#include "core/wide/planes.h"

#include "core/host.h"
#include "core/wide/format.h"

static const SetBuffer none = {0};

static SetBuffer
none_if_empty(SetBuffer set)
{
	if (set.size > EMPTY_SET_BYTES)
		return set;
	host_free(set.memory);
	return none;
}

static WideView
view_of(SetBuffer plane)
{
	static const uint8_t empty[] = {WIDE_FORMAT_VERSION};

	if (plane.memory == NULL)
		return (WideView){{.bytes = empty, .size = sizeof empty}};
	return wide_view_of(plane);
}

static SetBuffer
plane_at(const WidePlanes *planes, uint32_t level)
{
	return level < planes->count ? planes->sets[level] : none;
}

WideView
planes_view(const WidePlanes *planes, uint32_t level)
{
	return view_of(plane_at(planes, level));
}

static SetBuffer
combined(CombineOp op, SetBuffer a, SetBuffer b)
{
	WideView a_view = view_of(a);
	WideView b_view = view_of(b);

	if (a.memory != NULL && b.memory != NULL)
		return none_if_empty(wide_combine(op, &a_view, &b_view));
	if (op == COMBINE_AND || (a.memory == NULL && op == COMBINE_AND_NOT))
		return none;
	return none_if_empty(
		set_copy(a.memory != NULL ? &a_view.raw : &b_view.raw));
}

static void
combine_into(SetBuffer *plane, CombineOp op, SetBuffer other)
{
	if (other.memory == NULL && op != COMBINE_AND)
		return;

	SetBuffer result = combined(op, *plane, other);

	host_free(plane->memory);
	*plane = result;
}

static SetBuffer *
reach_level(WidePlanes *planes, uint32_t level)
{
	if (level >= planes->count)
		planes->sets =
			host_realloc(planes->sets, sizeof(SetBuffer) * (level + 1));
	while (level >= planes->count)
		planes->sets[planes->count++] = none;
	return &planes->sets[level];
}

WidePlanes
planes_of_set(SetBuffer set, uint32_t level)
{
	WidePlanes planes = {0};

	set = none_if_empty(set);
	if (set.memory != NULL)
		*reach_level(&planes, level) = set;
	return planes;
}

/* Flips digits, and returns those that carry: by COMBINE_AND_NOT, borrow. */
static SetBuffer
flip_digits(SetBuffer *plane, SetBuffer flipped, CombineOp carries)
{
	SetBuffer carry = combined(carries, flipped, *plane);

	combine_into(plane, COMBINE_XOR, flipped);
	return carry;
}

/* Returns the members that carry out of the last plane allowed. */
static SetBuffer
ripple(WidePlanes *total, const WidePlanes *other, CombineOp carries,
	   uint32_t max_planes)
{
	SetBuffer carry = none;

	for (uint32_t level = 0;
		 level < max_planes && (level < other->count || carry.memory != NULL);
		 level++)
	{
		SetBuffer *plane = reach_level(total, level);
		SetBuffer next = flip_digits(plane, plane_at(other, level), carries);
		SetBuffer passed_on = flip_digits(plane, carry, carries);

		combine_into(&next, COMBINE_OR, passed_on);
		host_free(passed_on.memory);
		host_free(carry.memory);
		carry = next;
		host_check_interrupts();
	}
	return carry;
}

void
planes_add(WidePlanes *total, const WidePlanes *more, uint32_t max_planes)
{
	SetBuffer overflowed = ripple(total, more, COMBINE_AND, max_planes);

	for (uint32_t level = 0; level < total->count; level++)
		combine_into(&total->sets[level], COMBINE_OR, overflowed);
	host_free(overflowed.memory);
}

void
planes_subtract(WidePlanes *total, const WidePlanes *less)
{
	host_free(ripple(total, less, COMBINE_AND_NOT, total->count).memory);
	while (total->count > 0 && total->sets[total->count - 1].memory == NULL)
		total->count--;
}

/* Compares from the lowest digit that matters; each higher one overrules. */
SetBuffer
planes_at_least(const WidePlanes *planes, uint64_t times)
{
	uint32_t level = (uint32_t) __builtin_ctzll(times);
	SetBuffer enough = combined(COMBINE_OR, plane_at(planes, level), none);

	while (++level < max_u32(planes->count, bit_length(times)))
		combine_into(&enough, times >> level & 1 ? COMBINE_AND : COMBINE_OR,
					 plane_at(planes, level));
	return enough.memory != NULL ? enough : wide_empty();
}

uint64_t
planes_size(const WidePlanes *planes)
{
	uint64_t size = 0;

	for (uint32_t level = 0; level < planes->count; level++)
		size += planes->sets[level].size;
	return size;
}

void
planes_free(WidePlanes *planes)
{
	for (uint32_t level = 0; level < planes->count; level++)
		host_free(planes->sets[level].memory);
	host_free(planes->sets);
	*planes = (WidePlanes){0};
}
