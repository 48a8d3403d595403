#include "facets/segments/merge.h"

#include "core/build/sort.h"
#include "facets/segments/list.h"
#include "facets/segments/slots.h"

#define LEFT_OUT PG_UINT32_MAX

typedef struct MergeInput
{
	Segment *segment;
	uint32 slot_count;
	uint32 *new_slots; /* by old slot */
	ListCursor cursor;
	bool has_least;
} MergeInput;

Keys
merged_keys(List *inputs)
{
	Keys keys = segment_keys(linitial(inputs));
	ListCell *cell;

	for_each_from (cell, inputs, 1)
		keys = keys_combine(
			COMBINE_OR,
			keys_combine(COMBINE_AND_NOT, keys, segment_covered(lfirst(cell))),
			segment_keys(lfirst(cell)));
	return keys;
}

static uint32 *
map_slots(Segment *output, List *inputs, int position)
{
	Segment *input = list_nth(inputs, position);
	uint32 count = segment_slot_count(input);
	uint32 *new_slots = palloc(count * sizeof *new_slots);
	const int64 *new_keys =
		output->is_by_rank ? segment_key_list(output) : NULL;
	Slots shown = slots_in(CurrentMemoryContext);
	uint32 rank = 0;
	ListCell *cell;

	slots_fill(&shown, input);
	for_each_from (cell, inputs, position + 1)
		slots_apply_keys(&shown, COMBINE_AND_NOT,
						 segment_covered(lfirst(cell)));
	for (uint32 slot = 0; slot < count; slot++)
	{
		int64 key = key_of_slot(input, slot);

		if (!slots_have(&shown, slot) || key < output->bounds.first ||
			key > output->bounds.last)
			new_slots[slot] = LEFT_OUT;
		else if (new_keys == NULL)
			new_slots[slot] = (uint32) (key - output->base);
		else
		{
			while (new_keys[rank] < key)
				rank++;
			new_slots[slot] = rank;
		}
	}
	return new_slots;
}

/* Returns how many of the entry's slots stay. */
static uint32
move_entry(MergeInput *input, uint32 *slots)
{
	const Entry *entry = cursor_entry(&input->cursor);
	uint32 kept = 0;

	entry_decode(entry, slots);
	if (entry->count == 0 || slots[entry->count - 1] >= input->slot_count)
		report_damage();
	for (uint32 i = 0; i < entry->count; i++)
	{
		slots[kept] = input->new_slots[slots[i]];
		kept += slots[kept] != LEFT_OUT;
	}
	return kept;
}

static const FieldValue *
find_least(MergeInput *inputs, int count)
{
	const FieldValue *least = NULL;

	for (int i = 0; i < count; i++)
		if (inputs[i].cursor.has_entry &&
			(least == NULL ||
			 compare_stored(&cursor_entry(&inputs[i].cursor)->value, least) <
				 0))
			least = &cursor_entry(&inputs[i].cursor)->value;
	for (int i = 0; i < count; i++)
		inputs[i].has_least =
			inputs[i].cursor.has_entry &&
			compare_stored(&cursor_entry(&inputs[i].cursor)->value, least) == 0;
	return least;
}

static void
merge_list(ListWriter *writer, MergeInput *inputs, int input_count,
		   uint32 *slots)
{
	const FieldValue *least;

	for (int i = 0; i < input_count; i++)
		cursor_open(&inputs[i].cursor, inputs[i].segment, writer->list,
					PG_INT64_MIN);
	while ((least = find_least(inputs, input_count)) != NULL)
	{
		uint32 count = 0;

		for (int i = 0; i < input_count; i++)
			if (inputs[i].has_least)
				count += move_entry(&inputs[i], slots + count);
		sort_members(slots, count);
		if (count > 0)
			list_add(writer, *least, slots, count);
		for (int i = 0; i < input_count; i++)
			if (inputs[i].has_least)
				cursor_next(&inputs[i].cursor);
	}
	for (int i = 0; i < input_count; i++)
		cursor_close(&inputs[i].cursor);
}

void
merge_into(Segment *output, List *inputs, const Source *source)
{
	int count = list_length(inputs);
	MergeInput *opened = palloc0(count * sizeof *opened);
	Size room = SET_DECODE_SLACK;

	if (output->row_count == 0)
		return;
	for (int i = 0; i < count; i++)
	{
		opened[i].segment = list_nth(inputs, i);
		opened[i].slot_count = segment_slot_count(opened[i].segment);
		opened[i].new_slots = map_slots(output, inputs, i);
		room += opened[i].segment->row_count;
	}

	uint32 *slots = palloc(room * sizeof *slots);

	for (int i = 0; i < source->field_count; i++)
	{
		ListWriter writer;

		list_begin(&writer, output, source->fields[i].list);
		merge_list(&writer, opened, count, slots);
		list_end(&writer);
	}
	for (int i = 0; i < count; i++)
		pfree(opened[i].new_slots);
	pfree(slots);
}
