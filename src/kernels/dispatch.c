#include "kernels/dispatch.h"

#include "kernels/kernel.h"

static const char *const names[KERNEL_COUNT] = {
	[KERNEL_SCALAR] = "scalar",
	[KERNEL_NEON] = "neon",
	[KERNEL_AVX2] = "avx2",
	[KERNEL_AVX512] = "avx512",
};

static const Kernel *const tables[KERNEL_COUNT] = {
	[KERNEL_SCALAR] = &scalar_kernel,
#ifdef HAVE_NEON_KERNEL
	[KERNEL_NEON] = &neon_kernel,
#endif
#ifdef HAVE_X86_KERNELS
	[KERNEL_AVX2] = &avx2_kernel,
	[KERNEL_AVX512] = &avx512_kernel,
#endif
};

static KernelId active_id = KERNEL_SCALAR;
const Kernel *kernel = &scalar_kernel;

const char *
kernel_name(KernelId id)
{
	return names[id];
}

bool
kernel_is_supported(KernelId id)
{
	return tables[id] != NULL && tables[id]->is_supported();
}

KernelId
kernel_best(void)
{
	KernelId id = KERNEL_COUNT - 1;

	while (!kernel_is_supported(id))
		id--;
	return id;
}

void
kernel_activate(KernelId id)
{
	active_id = id;
	kernel = tables[id];
}

KernelId
kernel_active(void)
{
	return active_id;
}
