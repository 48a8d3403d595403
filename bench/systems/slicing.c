/* Our core. A set is a view opened beforehand, as CRoaring's is a struct. */
#include "system.h"

#include <stdlib.h>

#include "core/expression/expression.h"
#include "core/host.h"
#include "kernels/dispatch.h"

static void
activate_best(void)
{
	kernel_activate(kernel_best());
}

static void
activate_avx2(void)
{
	kernel_activate(KERNEL_AVX2);
}

static void
activate_scalar(void)
{
	kernel_activate(KERNEL_SCALAR);
}

typedef struct OpenSet
{
	SetView view;
	SetBuffer buffer;
} OpenSet;

static void *
open_set(List list)
{
	OpenSet *set = allocate(1, sizeof *set);

	set->buffer = set_from_sorted(list.members, list.count);
	set->view = set_view_of(set->buffer);
	return set;
}

static void
close_set(void *set)
{
	host_free(((OpenSet *) set)->buffer.memory);
	free(set);
}

static uint64_t
size_in_bytes(const void *set)
{
	return ((const SetView *) set)->size;
}

static void
decode(const void *set, uint32_t *out)
{
	set_decode(set, out);
}

static uint32_t
consume(SetBuffer result, uint32_t *out)
{
	uint32_t count = 0;

	if (out != NULL)
	{
		SetView view = set_view_of(result);

		set_decode(&view, out);
		count = (uint32_t) view.cardinality;
	}
	host_free(result.memory);
	return count;
}

static uint32_t
build(List list, uint32_t *out)
{
	return consume(set_from_sorted(list.members, list.count), out);
}

static uint32_t
combine(const Combination *what, uint32_t *out)
{
	SetView views[MAX_OPERANDS];

	if (what->set_count == 2)
		return consume(set_combine(what->op, what->sets[0], what->sets[1]),
					   out);
	for (uint32_t i = 0; i < what->set_count; i++)
		views[i] = *(const SetView *) what->sets[i];
	return consume(set_combine_many(what->op, views, what->set_count), out);
}

static uint32_t
count(const Combination *what)
{
	return (uint32_t) set_combine_count(what->op, what->sets[0], what->sets[1]);
}

static inline uint32_t
next_geq(const SetView *set, uint32_t bound)
{
	uint32_t member;

	return set_next_geq(set, bound, &member) ? member : NO_MEMBER;
}

static inline uint32_t
prev_leq(const SetView *set, uint32_t bound)
{
	uint32_t member;

	return set_prev_leq(set, bound, &member) ? member : NO_MEMBER;
}

DEFINE_POINT_BATCH(nth_batch, set_select)
DEFINE_POINT_BATCH(next_geq_batch, next_geq)
DEFINE_POINT_BATCH(contains_batch, set_contains)
DEFINE_POINT_BATCH(rank_batch, set_rank)
DEFINE_POINT_BATCH(prev_leq_batch, prev_leq)

#define SLICING_SYSTEM(system_name, activate_kernel)                           \
	{                                                                          \
		.name = (system_name), .activate = (activate_kernel),                  \
		.open = open_set, .close = close_set, .size_in_bytes = size_in_bytes,  \
		.decode = decode, .build = build, .combine = combine, .count = count,  \
		.point = {nth_batch, next_geq_batch, contains_batch, rank_batch,       \
				  prev_leq_batch},                                             \
	}

const System slicing_system = SLICING_SYSTEM("slicing", activate_best);
const System slicing_avx2_system =
	SLICING_SYSTEM("slicing-avx2", activate_avx2);
const System slicing_scalar_system =
	SLICING_SYSTEM("slicing-scalar", activate_scalar);
