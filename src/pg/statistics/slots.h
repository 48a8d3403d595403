/* Our slots of a pg_statistic row, as plain arrays. */
#ifndef SLICING_PG_STATISTICS_SLOTS_H
#define SLICING_PG_STATISTICS_SLOTS_H

#include "pg/base/compat.h"

#include "access/htup.h"

/* A slot that the row lacks is empty. */
typedef struct Slot
{
	int value_count;
	int number_count;
	int64 *values;
	float4 *numbers;
} Slot;

typedef struct SetSlots
{
	Slot common;
	Slot cardinalities;
	Slot bands;
} SetSlots;

/* In the current memory context. */
SetSlots set_slots_read(HeapTuple row);
void set_slots_free(SetSlots *slots);

#endif
