/* What every fuzz target needs. */
#ifndef SLICING_FUZZ_FUZZ_H
#define SLICING_FUZZ_FUZZ_H

#include "kernels/dispatch.h"
#include "utility.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

_Noreturn void expectation_failed(const char *condition, const char *file,
								  int line);

#define EXPECT(condition)                                                      \
	((condition) ? (void) 0                                                    \
				 : expectation_failed(#condition, __FILE__, __LINE__))

/* Activates the first supported kernel from *id on, if there is one. */
bool activate_kernel_from(int *id);

#define FOR_EACH_KERNEL() for (int id = 0; activate_kernel_from(&id); id++)

#endif
