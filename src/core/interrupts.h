/* Keeping long work open to interrupts. */
#ifndef SLICING_CORE_INTERRUPTS_H
#define SLICING_CORE_INTERRUPTS_H

#include "core/host.h"
#include "kernels/bytes.h"

enum
{
	/* Each of these takes a few milliseconds at most. */
	CHUNKS_BETWEEN_CHECKS = 64,
	BYTES_BETWEEN_CHECKS = 1 << 20
};

/* For loops that handle a chunk in each step. */
static inline void
check_interrupts_at(size_t step)
{
	if (step % CHUNKS_BETWEEN_CHECKS == CHUNKS_BETWEEN_CHECKS - 1)
		host_check_interrupts();
}

/* If the two overlap, to must come first. */
static inline void
copy_interruptibly(uint8_t *to, const uint8_t *from, size_t size)
{
	for (; size > BYTES_BETWEEN_CHECKS; size -= BYTES_BETWEEN_CHECKS)
	{
		memmove(to, from, BYTES_BETWEEN_CHECKS);
		to += BYTES_BETWEEN_CHECKS;
		from += BYTES_BETWEEN_CHECKS;
		host_check_interrupts();
	}
	memmove(to, from, size);
}

#endif
