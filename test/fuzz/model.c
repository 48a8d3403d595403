#include "model.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/host.h"
#include "partial_set.h"

void
expectation_failed(const char *condition, const char *file, int line)
{
	fprintf(stderr, "%s:%d: with the %s kernel, expected %s\n", file, line,
			kernel_name(kernel_active()), condition);
	abort();
}

bool
activate_kernel_from(int *id)
{
	while (*id < KERNEL_COUNT && !kernel_is_supported(*id))
		++*id;
	if (*id < KERNEL_COUNT)
		kernel_activate(*id);
	return *id < KERNEL_COUNT;
}

static SetBuffer
set_of_reference(const Reference *reference)
{
	size_t count = reference->count / 2;
	SetRange *ranges = allocate(count, sizeof *ranges);

	for (size_t i = 0; i < count; i++)
		ranges[i] = (SetRange){(uint32_t) reference->edges[2 * i],
							   (uint32_t) (reference->edges[2 * i + 1] - 1)};

	SetBuffer set = set_from_ranges(ranges, count);

	free(ranges);
	return set;
}

static SetView
open_exact_copy(SetBuffer set)
{
	uint8_t *bytes = allocate(set.size, 1);
	SetView view;

	memcpy(bytes, set.memory + SET_HEADROOM, set.size);
	host_free(set.memory);
	EXPECT(set_validate(bytes, set.size) == NULL);
	EXPECT(set_open(&view, bytes, set.size, NULL));
	return view;
}

Model
model_of_reference(Reference reference)
{
	Model model = {reference, open_exact_copy(set_of_reference(&reference))};
	Reference decoded = reference_of_set(&model.set);

	EXPECT(reference_compare(&decoded, &reference) == 0);
	EXPECT(model.set.cardinality == reference_count(&reference));
	reference_free(&decoded);
	return model;
}

Model
model_of_set(SetBuffer set)
{
	Model model = {.set = open_exact_copy(set)};

	model.reference = reference_of_set(&model.set);
	EXPECT(model.set.cardinality == reference_count(&model.reference));

	/* Canonical: making it anew from its members gives the same bytes. */
	expect_set(&model, set_of_reference(&model.reference));
	return model;
}

void
model_free(Model *model)
{
	reference_free(&model->reference);
	free((void *) model->set.bytes);
}

void
expect_set(const Model *model, SetBuffer result)
{
	EXPECT(result.size == model->set.size);
	EXPECT(memcmp(result.memory + SET_HEADROOM, model->set.bytes,
				  result.size) == 0);
	host_free(result.memory);
}

SetView
lazy_view_open(const Model *model)
{
	return *open_partial(allocate(1, sizeof(PartialSet)), &model->set);
}

void
lazy_view_close(SetView *view)
{
	close_partial((PartialSet *) view->loader);
	free(view->loader);
}
