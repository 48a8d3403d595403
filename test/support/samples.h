/* Random sorted lists that mix every shape of chunk, and TAP lines. */
#ifndef SLICING_TEST_SAMPLES_H
#define SLICING_TEST_SAMPLES_H

#include "collection.h"

/* Has 1 to max_chunks chunks, none empty. Free it with sample_free. */
List sample_list(uint64_t *random, uint32_t max_chunks);
void sample_free(List list);

bool lists_equal(List a, List b);

/* Prints "ok - what" or "not ok - what". */
void report(bool passed, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* The exit status that the reports so far call for. */
int report_status(void);

#endif
