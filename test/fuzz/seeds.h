#ifndef SLICING_FUZZ_SEEDS_H
#define SLICING_FUZZ_SEEDS_H

#include <stddef.h>

void save_seed(const void *bytes, size_t size);

/* Frees the text, which is from host_alloc. */
void save_seed_string(char *text);

void save_wide_seeds(const char *target);

#endif
