/*
 * The AVX2 kernel. Bytes are expanded and compressed by table-driven shuffles.
 * pdep and pext take hundreds of cycles before Zen 3, so nothing needs them.
 */
#include "kernels/kernel.h"

#ifdef HAVE_X86_KERNELS

#include <immintrin.h>

#define KERNEL_TABLE avx2_kernel
#define KERNEL_TARGET __attribute__((target("avx2,sse4.2,bmi,bmi2,popcnt")))

#include "kernels/generic/prelude.h"

/* The compiler's check covers the OS too: it must save the wide registers. */
static bool
is_supported(void)
{
	__builtin_cpu_init();
	return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("sse4.2") &&
		   __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
		   __builtin_cpu_supports("popcnt");
}

#include "kernels/avx2/bits.h"
#include "kernels/avx2/windows.h"
#include "kernels/avx2/spread.h"

#include "kernels/generic/all.h"

#endif
