#ifndef SLICING_FUZZ_WIDE_SUPPORT_H
#define SLICING_FUZZ_WIDE_SUPPORT_H

#include "core/any/exchange.h"
#include "core/host.h"
#include "fuzz.h"
#include "wide_checks.h"

void pick_kernel(size_t choice);

/* A set from a reader must be canonical and safe to use. Frees it. */
void check_accepted_wide(SetBuffer set);

#endif
