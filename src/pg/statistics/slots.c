/*
 * The server stores the slots compressed, and unpacking them takes a tenth of
 * the time of a selective query. So the last few are kept. They are found by
 * the row's bytes, which change whenever the statistics do.
 */
#include "pg/statistics/slots.h"

#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "pg/statistics/set_column.h"

enum
{
	CACHED_ROWS = 16
};

typedef struct CachedRow
{
	MemoryContext memory;
	HeapTuple row; /* NULL unless the entry is complete */
	SetSlots slots;
} CachedRow;

static CachedRow cache[CACHED_ROWS];
static int next_victim = 0;

static Slot
new_slot(int value_count, int number_count, const float4 *numbers)
{
	Slot slot = {.value_count = value_count,
				 .number_count = number_count,
				 .values = palloc(value_count * sizeof(int64)),
				 .numbers = palloc(number_count * sizeof(float4))};

	if (number_count > 0)
		memcpy(slot.numbers, numbers, number_count * sizeof(float4));
	return slot;
}

static Slot
unpack_slot(HeapTuple row, int kind, int flags)
{
	AttStatsSlot stored;

	get_attstatsslot(&stored, row, kind, InvalidOid,
					 flags | ATTSTATSSLOT_NUMBERS);

	Slot slot = new_slot(stored.nvalues, stored.nnumbers, stored.numbers);

	for (int i = 0; i < stored.nvalues; i++)
		slot.values[i] = DatumGetInt64(stored.values[i]);
	free_attstatsslot(&stored);
	return slot;
}

static const SetSlots *
cached_slots(HeapTuple row)
{
	for (int i = 0; i < CACHED_ROWS; i++)
		if (cache[i].row != NULL && cache[i].row->t_len == row->t_len &&
			memcmp(cache[i].row->t_data, row->t_data, row->t_len) == 0)
			return &cache[i].slots;

	CachedRow *entry = &cache[next_victim];

	next_victim = (next_victim + 1) % CACHED_ROWS;
	entry->row = NULL;
	if (entry->memory == NULL)
		entry->memory = AllocSetContextCreate(
			TopMemoryContext, "sliceset statistics", ALLOCSET_SMALL_SIZES);
	MemoryContextReset(entry->memory);

	MemoryContext caller = MemoryContextSwitchTo(entry->memory);

	entry->slots = (SetSlots){
		.common = unpack_slot(row, STATISTIC_KIND_MCELEM, ATTSTATSSLOT_VALUES),
		.cardinalities = unpack_slot(row, STATISTIC_KIND_DECHIST, 0),
		.bands = unpack_slot(row, STATISTIC_KIND_BANDS, ATTSTATSSLOT_VALUES)};
	entry->row = heap_copytuple(row);
	MemoryContextSwitchTo(caller);
	return &entry->slots;
}

static Slot
copy_slot(const Slot *slot)
{
	Slot copy = new_slot(slot->value_count, slot->number_count, slot->numbers);

	memcpy(copy.values, slot->values, slot->value_count * sizeof(int64));
	return copy;
}

/* A copy, since the caller may run a function that plans other queries. */
SetSlots
set_slots_read(HeapTuple row)
{
	const SetSlots *slots = cached_slots(row);

	return (SetSlots){.common = copy_slot(&slots->common),
					  .cardinalities = copy_slot(&slots->cardinalities),
					  .bands = copy_slot(&slots->bands)};
}

static void
free_slot(Slot *slot)
{
	pfree(slot->values);
	pfree(slot->numbers);
}

void
set_slots_free(SetSlots *slots)
{
	free_slot(&slots->common);
	free_slot(&slots->cardinalities);
	free_slot(&slots->bands);
}
