/* A host that keeps accounts, to show leaks, peaks and checks for interrupts.
 */
#include "unit.h"

enum
{
	/* Each allocation keeps its size in front, at malloc's alignment. */
	SIZE_PREFIX = 16
};

HostLog host_log;

static size_t
size_of(const void *memory)
{
	size_t size;

	memcpy(&size, (const uint8_t *) memory - SIZE_PREFIX, sizeof size);
	return size;
}

static void *
resize(uint8_t *block, size_t old_size, size_t size)
{
	block = reallocate(block, SIZE_PREFIX + size, 1);
	memcpy(block, &size, sizeof size);
	host_log.bytes += size - old_size;
	if (host_log.bytes > host_log.peak_bytes)
		host_log.peak_bytes = host_log.bytes;
	return block + SIZE_PREFIX;
}

void *
host_alloc(size_t size)
{
	return resize(NULL, 0, size);
}

void *
host_realloc(void *memory, size_t size)
{
	if (memory == NULL)
		return host_alloc(size);
	return resize((uint8_t *) memory - SIZE_PREFIX, size_of(memory), size);
}

void
host_free(void *memory)
{
	if (memory == NULL)
		return;
	host_log.bytes -= size_of(memory);
	free((uint8_t *) memory - SIZE_PREFIX);
}

void
host_check_interrupts(void)
{
	host_log.interrupt_checks++;
}
