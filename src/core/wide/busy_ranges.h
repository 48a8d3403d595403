/*
 * Builders and tallies hand the first few populous ranges that they meet to
 * their 32-bit counterparts, which work in place. A few are enough for serial
 * ids, and each brings batches of its own.
 */
#ifndef SLICING_CORE_WIDE_BUSY_RANGES_H
#define SLICING_CORE_WIDE_BUSY_RANGES_H

#include "core/wide/wide.h"

enum
{
	MAX_BUSY_RANGES = 8
};

typedef struct BusyRange
{
	int32_t key;
	void *state; /* from host_alloc; NULL when the range is first handed over */
} BusyRange;

/* Zeros are none. */
typedef struct BusyRanges
{
	BusyRange *ranges; /* in order of key */
	uint32_t count;
} BusyRanges;

typedef void (*TakeRange)(BusyRange *range, const SetView *members,
						  void *context);

/* Hands over the set's busy ranges that are populous, and returns the rest. */
SetBuffer busy_ranges_take(BusyRanges *busy, const WideView *set,
						   TakeRange take, void *context);

typedef SetBuffer (*GiveRange)(const BusyRange *range, void *context);

/* The set, with each busy range replaced by the 32-bit set that give makes. */
SetBuffer busy_ranges_join(const BusyRanges *busy, const WideView *set,
						   GiveRange give, void *context);

/* Frees each state's own memory, but not what it points to. */
void busy_ranges_free(BusyRanges *busy);

#endif
