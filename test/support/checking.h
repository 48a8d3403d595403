/* What checks need from the program that runs them: a unit test or a fuzzer. */
#ifndef SLICING_TEST_SUPPORT_CHECKING_H
#define SLICING_TEST_SUPPORT_CHECKING_H

#include "utility.h"

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
void check(bool holds, const char *text, const char *file, int line);

/* A copy with nothing readable after it. */
uint8_t *exact_copy(const uint8_t *bytes, size_t size);
void exact_free(const uint8_t *copy, size_t size);

#endif
