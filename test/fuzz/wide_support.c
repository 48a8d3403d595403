/* What the fuzzers of 64-bit sets share. */
#include "wide_support.h"

void
check(bool holds, const char *text, const char *file, int line)
{
	if (!holds)
		expectation_failed(text, file, line);
}

uint8_t *
exact_copy(const uint8_t *bytes, size_t size)
{
	return memcpy(reallocate(NULL, size, 1), bytes, size);
}

void
exact_free(const uint8_t *copy, size_t size)
{
	(void) size;
	free((void *) copy);
}

void
pick_kernel(size_t choice)
{
	KernelId id = (KernelId) (choice % KERNEL_COUNT);

	kernel_activate(kernel_is_supported(id) ? id : kernel_best());
}

void
check_accepted_wide(SetBuffer set)
{
	AnyView view = any_view_of(set);
	Dice dice = {.random = set.size};
	WideCase sample;

	open_case(&sample, model_tidy(runs_of_set(&view)), set.size % 2);
	EXPECT(any_equals(&view, &sample.whole));
	host_free(set.memory);
	check_wide_queries(&dice, &sample);
	close_case(&sample);
}
