/*
 * A tally counts in how many sets each member is. Sets are added and taken out
 * one at a time, and it can be read in between.
 *
 * Counts are sliced into planes: plane i holds the members whose count has
 * binary digit i. A set that is added at level i counts 2^i times, so one
 * tally's planes can be added to another.
 *
 * A chunk that is nearly as large as a bitmap goes straight into bit-sliced
 * counters for its key. The rest of each set waits as a set, since counters
 * would be mostly zeros, and the waiting sets are folded into planes when they
 * have grown. A count is the sum of the two parts. The work is linear, and the
 * memory is within about three times the largest plane, for each plane.
 */
#ifndef SLICING_CORE_COUNTING_TALLY_H
#define SLICING_CORE_COUNTING_TALLY_H

#include "core/counting/chunk_tally.h"
#include "core/set.h"

enum
{
	TALLY_MAX_PLANES = 63,

	/* In place of a number of times: any odd number. */
	TALLY_ODD = 0
};

/* For a tally whose counts never stop. */
#define TALLY_EXACT ((uint64_t) INT64_MAX)

typedef struct WaitingSet
{
	SetBuffer set;
	Weight weight;
	bool is_borrowed;
	bool continues; /* it is a later piece of the set before it */
} WaitingSet;

typedef struct DenseKey
{
	Counters counters;
	uint64_t weight; /* of its chunks, so no count is higher */
	uint32_t key;
} DenseKey;

/* Private. */
typedef struct Tally
{
	WaitingSet *sets; /* the planes of the last fold, then the newer sets */
	uint32_t set_count;
	uint32_t set_capacity;
	uint32_t folded_count;
	uint32_t newer_count; /* of whole sets, not of pieces */
	uint64_t folded_bytes;
	uint64_t newer_bytes;

	DenseKey *dense; /* in order of key */
	uint32_t dense_count;
	uint32_t dense_capacity;

	uint32_t max_planes;
	bool was_read;
} Tally;

/*
 * Allocates nothing. Counts are exact up to highest, from 1 to TALLY_EXACT,
 * and may stop above it.
 */
void tally_init(Tally *tally, uint64_t highest);
void tally_free(Tally *tally);

/* Reads one chunk at a time. The level is below planes_for_count(highest). */
void tally_add_set(Tally *tally, const SetView *set, uint32_t level);

/* Takes back a set that was added at level 0 to an exact tally. */
void tally_remove_set(Tally *tally, const SetView *set);

/* Keeps repeated reads cheap. It may allocate, as adding a set does. */
void tally_prepare_to_read(Tally *tally);

/* The members counted at least times, which is up to highest, or TALLY_ODD. */
SetBuffer tally_members(const Tally *tally, uint64_t times);
uint64_t tally_cardinality(const Tally *tally, uint64_t times);

/* Makes up to TALLY_MAX_PLANES, the lowest first, and returns how many. */
uint32_t tally_planes(const Tally *tally, SetBuffer *planes);

#endif
