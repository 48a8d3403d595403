/*
 * The counts of a few members, as a list of runs that share a count.
 *
 * A Tally spends a set on each binary digit of its counts. This takes a few
 * bytes for a run however high they are, and fails once there are many runs.
 *
 * Each run is written as varints: its distance from the last member before it
 * (or from 0), twice its count plus 1 if it has several members, and in that
 * case the distance between its ends.
 */
#ifndef SLICING_CORE_ANY_SHORT_TALLY_H
#define SLICING_CORE_ANY_SHORT_TALLY_H

#include "core/any/tally.h"
#include "core/wide/varint.h"

enum
{
	SHORT_TALLY_MAX_RUNS = 56,
	SHORT_TALLY_MAX_BYTES = SHORT_TALLY_MAX_RUNS * 3 * VARINT_MAX_BYTES
};

typedef struct CountedRun
{
	WideRange members;
	uint64_t count;
} CountedRun;

typedef struct ShortTally
{
	uint32_t run_count;
	bool has_overflowed;
	CountedRun runs[SHORT_TALLY_MAX_RUNS];
} ShortTally;

/* Each of these two returns false if the result would have too many runs. */
bool short_tally_of_set(const AnyView *set, ShortTally *tally);

/* Counts stop at highest, which is up to TALLY_EXACT. Uses up a and b. */
bool short_tally_sum(ShortTally *a, ShortTally *b, uint64_t highest,
					 ShortTally *sum);

/* Returns NULL, or else a sentence on what is wrong with the bytes. */
const char *short_tally_read(const uint8_t *bytes, size_t size, SetWidth width,
							 uint64_t highest, ShortTally *tally);

/* Returns the size, which is up to SHORT_TALLY_MAX_BYTES. */
size_t short_tally_write(const ShortTally *tally, uint8_t *out);

/* The members counted at least times. */
SetBuffer short_tally_members(const ShortTally *tally, SetWidth width,
							  uint64_t times);

/* The other tally must be exact up to these counts. */
void short_tally_add_to(const ShortTally *tally, AnyTally *other);

#endif
