/* Which kernels this build has, and which one is in use. */
#ifndef SLICING_KERNELS_DISPATCH_H
#define SLICING_KERNELS_DISPATCH_H

#include <stdbool.h>

/* In order of preference, the best last. */
typedef enum KernelId
{
	KERNEL_SCALAR,
	KERNEL_NEON,
	KERNEL_AVX2,
	KERNEL_AVX512
} KernelId;

enum
{
	KERNEL_COUNT = KERNEL_AVX512 + 1
};

const char *kernel_name(KernelId id);

/* True if this build has the kernel and both the CPU and the OS can run it. */
bool kernel_is_supported(KernelId id);
KernelId kernel_best(void);

/* The scalar kernel is active until another, supported one is chosen. */
void kernel_activate(KernelId id);
KernelId kernel_active(void);

#endif
