/* The tests of 64-bit sets, which test_wide runs. */
#ifndef SLICING_TEST_UNIT_WIDE_H
#define SLICING_TEST_UNIT_WIDE_H

#include "unit.h"
#include "wide_checks.h"

void test_wide_format(void);
void test_wide_limits(void);
void test_wide_exchange(void);
void test_any(void);
void test_short_tally(void);

#endif
