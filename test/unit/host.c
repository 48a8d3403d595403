/* A host that keeps accounts, to show leaks, peaks and checks for interrupts.
 */
#include "unit.h"

enum
{
	/* Each allocation keeps its size in front, at malloc's alignment. */
	SIZE_PREFIX = 16
};

HostLog host_log;
jmp_buf *host_on_refusal;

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

/* The byte in front says how far the alignment moved the start. */
void *
host_borrow(size_t size)
{
	uint8_t *block = host_alloc(size + CACHE_LINE_BYTES);
	size_t shift = CACHE_LINE_BYTES - (uintptr_t) block % CACHE_LINE_BYTES;

	block[shift - 1] = (uint8_t) shift;
	return memset(block + shift, 0xa5, size);
}

bool
host_has_spare(size_t size)
{
	(void) size;
	return true;
}

void
host_return(void *memory)
{
	if (memory != NULL)
		host_free((uint8_t *) memory - ((uint8_t *) memory)[-1]);
}

void
host_check_interrupts(void)
{
	host_log.interrupt_checks++;
}

void
host_refuse_large_set(void)
{
	if (host_on_refusal == NULL)
		fail("a set is refused as too large");
	longjmp(*host_on_refusal, 1);
}
