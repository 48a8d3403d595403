/* A plain bitmap of one segment's slots, and the ways to and from keys. */
#ifndef SLICING_FACETS_SEGMENTS_SLOTS_H
#define SLICING_FACETS_SEGMENTS_SLOTS_H

#include "facets/segments/entry.h"
#include "facets/segments/segment.h"

/* It keeps its memory from one segment to the next. */
typedef struct Slots
{
	Segment *segment;
	uint32 chunk_count;
	uint8 *bits;

	/* As of the last slots_count or slots_combine. */
	uint64 count;
	uint32 *chunk_counts;

	uint32 capacity;
	MemoryContext memory;
} Slots;

static inline Slots
slots_in(MemoryContext memory)
{
	return (Slots){.memory = memory};
}

static inline bool
slots_have(const Slots *slots, uint32 slot)
{
	return slots->bits[slot / 8] >> slot % 8 & 1;
}

/* Each starts anew: with none, or with every row's. */
void slots_clear(Slots *slots, Segment *segment);
void slots_fill(Slots *slots, Segment *segment);

/* The result may be an operand, and gets a current count. Returns whether it
 * has any slot. */
bool slots_combine(Slots *result, CombineOp op, const Slots *a, const Slots *b);

void slots_add_entry(Slots *slots, const Entry *entry);

/* COMBINE_OR or COMBINE_AND_NOT. The first may add slots that no row has. */
void slots_apply_keys(Slots *slots, CombineOp op, Keys keys);

uint64 slots_count(Slots *slots);

/* These need a current count. */
uint32 slots_count_in_entry(const Slots *slots, const Entry *entry);
Keys keys_of_slots(const Slots *slots);

#endif
