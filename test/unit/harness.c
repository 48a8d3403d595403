#include <stdarg.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "unit.h"

enum
{
	MAX_FAILURES_SHOWN = 5
};

uint32_t thinning = 1;

static char description[200];
static uint64_t checks;
static uint64_t failures;

void
describe(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(description, sizeof description, format, arguments);
	va_end(arguments);
}

void
check(bool holds, const char *text, const char *file, int line)
{
	checks++;
	if (!holds && failures++ < MAX_FAILURES_SHOWN)
		printf("# %s:%d: %s\n#   with the %s kernel: %s\n", file, line, text,
			   kernel_name(kernel_active()), description);
}

void
run_test(const char *name, void (*test)(void))
{
	checks = 0;
	failures = 0;
	host_log = (HostLog){0};
	description[0] = '\0';
	kernel_activate(kernel_best());
	test();
	if (host_log.bytes != 0)
		printf("# %zu bytes leaked\n", host_log.bytes);
	report(checks > 0 && failures == 0 && host_log.bytes == 0, "%s", name);
}

bool
next_kernel(int *id)
{
	do
		++*id;
	while (*id < KERNEL_COUNT && !kernel_is_supported((KernelId) *id));
	kernel_activate(*id < KERNEL_COUNT ? (KernelId) *id : kernel_best());
	return *id < KERNEL_COUNT;
}

#ifdef __SANITIZE_ADDRESS__

uint8_t *
exact_copy(const uint8_t *bytes, size_t size)
{
	return memcpy(reallocate(NULL, size, 1), bytes, size);
}

void
exact_free(const uint8_t *copy, size_t size)
{
	free((void *) copy);
}

#else

/* An unmapped page also stops the vector loads that ASan cannot see. */
static size_t
whole_pages(size_t size)
{
	size_t page = (size_t) sysconf(_SC_PAGESIZE);

	return (size + page - 1) / page * page;
}

uint8_t *
exact_copy(const uint8_t *bytes, size_t size)
{
	uint8_t *pages =
		mmap(NULL, whole_pages(size) + whole_pages(1), PROT_READ | PROT_WRITE,
			 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (pages == MAP_FAILED ||
		mprotect(pages + whole_pages(size), 1, PROT_NONE) != 0)
		fail("cannot map a guard page");
	return memcpy(pages + whole_pages(size) - size, bytes, size);
}

void
exact_free(const uint8_t *copy, size_t size)
{
	munmap((void *) (copy + size - whole_pages(size)),
		   whole_pages(size) + whole_pages(1));
}

#endif

Sample
sample_of(List list)
{
	uint32_t size;
	uint8_t *bytes = reference_encode(list, &size);
	Sample sample = {.list = list};

	if (!set_open(&sample.set, exact_copy(bytes, size), size, NULL))
		fail("the reference encoder's version is refused");
	free(bytes);
	return sample;
}

void
drop_sample(Sample sample)
{
	exact_free(sample.set.bytes, sample.set.size);
	sample_free(sample.list);
}

bool
is_result(SetBuffer result, const SetView *expected)
{
	const uint8_t *bytes = result.memory + SET_HEADROOM;
	bool is_right = result.size == expected->size &&
					memcmp(bytes, expected->bytes, result.size) == 0 &&
					set_validate(bytes, result.size) == NULL;

	host_free(result.memory);
	return is_right;
}
