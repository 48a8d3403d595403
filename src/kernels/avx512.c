/*
 * The AVX-512 kernel, for Ice Lake, Zen 4 and later. A block is one register,
 * vpexpandb and vpcompressb slice it, and masked loads never pass an end.
 */
#include "kernels/kernel.h"

#ifdef HAVE_X86_KERNELS

#include <immintrin.h>

#define KERNEL_TABLE avx512_kernel
#define KERNEL_TARGET                                                          \
	__attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,"     \
						  "avx512vbmi2,avx512vpopcntdq,bmi,bmi2,popcnt")))

#include "kernels/generic/prelude.h"

static bool
is_supported(void)
{
	return avx2_kernel.is_supported() && __builtin_cpu_supports("avx512f") &&
		   __builtin_cpu_supports("avx512bw") &&
		   __builtin_cpu_supports("avx512dq") &&
		   __builtin_cpu_supports("avx512vl") &&
		   __builtin_cpu_supports("avx512vbmi") &&
		   __builtin_cpu_supports("avx512vbmi2") &&
		   __builtin_cpu_supports("avx512vpopcntdq");
}

#include "kernels/avx512/bits.h"
#include "kernels/avx512/windows.h"
#include "kernels/avx512/match.h"
#include "kernels/avx512/blocks.h"
#include "kernels/avx512/array.h"
#include "kernels/avx512/spread.h"
#include "kernels/avx512/sparse.h"

#include "kernels/generic/all.h"

#endif
