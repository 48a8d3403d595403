#include "facets/segments/slots.h"

#include "core/chunk/chunk_algebra.h"
#include "core/chunk/convert.h"
#include "core/format/writer.h"

enum
{
	/* Looking one key up costs as much as decoding so many. */
	KEYS_PER_LOOKUP = 128
};

static uint8 *
bits_of_chunk(const Slots *slots, uint32 chunk)
{
	if (unlikely(chunk >= slots->chunk_count))
		report_damage();
	return slots->bits + (Size) chunk * BITMAP_BYTES;
}

static void
make_room(Slots *slots, Segment *segment)
{
	slots->segment = segment;
	slots->chunk_count =
		(segment_slot_count(segment) + CHUNK_MAX_VALUE) / CHUNK_VALUES;
	if (slots->chunk_count > slots->capacity || slots->bits == NULL)
	{
		if (slots->chunk_counts != NULL)
			pfree(slots->chunk_counts);
		slots->capacity = slots->chunk_count + slots->chunk_count / 8;
		slots->chunk_counts = MemoryContextAlloc(
			slots->memory,
			(Size) slots->capacity * (sizeof(uint32) + BITMAP_BYTES) +
				CACHE_LINE_BYTES + OUTPUT_SLACK);
		slots->bits = (uint8 *) TYPEALIGN(
			CACHE_LINE_BYTES, slots->chunk_counts + slots->capacity);
	}
}

void
slots_clear(Slots *slots, Segment *segment)
{
	make_room(slots, segment);
	memset(slots->bits, 0, (Size) slots->chunk_count * BITMAP_BYTES);
}

static inline void
apply_slot(Slots *slots, CombineOp op, uint32 slot)
{
	uint8 *byte =
		bits_of_chunk(slots, slot / CHUNK_VALUES) + slot % CHUNK_VALUES / 8;

	*byte = op == COMBINE_OR ? *byte | 1 << slot % 8 : *byte & ~(1 << slot % 8);
}

static void
apply_set(Slots *slots, CombineOp op, const SetView *set)
{
	for (uint32 i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk;
		uint32 key = set_chunk(set, i, &chunk);

		chunk_apply_to_bitmap(op, &chunk, bits_of_chunk(slots, key));
	}
}

void
slots_fill(Slots *slots, Segment *segment)
{
	uint32 end = segment_slot_count(segment);
	uint32 first = end - segment->row_count;

	slots_clear(slots, segment);
	if (segment->row_count == 0)
		return;
	if (!segment->is_by_rank && segment->base + first != segment->bounds.first)
	{
		slots_apply_keys(slots, COMBINE_OR, segment_keys(segment));
		return;
	}

	SetView all = set_view_of(set_from_ranges(&(SetRange){first, end - 1}, 1));

	apply_set(slots, COMBINE_OR, &all);
}

bool
slots_combine(Slots *result, CombineOp op, const Slots *a, const Slots *b)
{
	make_room(result, a->segment);
	result->count = 0;
	for (uint32 i = 0; i < result->chunk_count; i++)
	{
		result->chunk_counts[i] = kernel->bitmap_combine_unprofiled(
			op, bits_of_chunk(a, i), bits_of_chunk(b, i),
			bits_of_chunk(result, i));
		result->count += result->chunk_counts[i];
	}
	return result->count > 0;
}

void
slots_add_entry(Slots *slots, const Entry *entry)
{
	if (entry->is_set)
	{
		SetView set = entry_set(entry);

		apply_set(slots, COMBINE_OR, &set);
		return;
	}
	for (GapReader gaps = gaps_of(entry); gaps_next(&gaps);)
		apply_slot(slots, COMBINE_OR, gaps.slot);
}

static void
apply_ranks(Slots *slots, CombineOp op, Keys keys)
{
	Segment *segment = slots->segment;
	Keys own = segment_keys(segment);
	Keys shared = keys_combine(COMBINE_AND, keys, own);
	int64 *list = keys_decode(shared);

	if (shared.cardinality * KEYS_PER_LOOKUP < segment->row_count)
		for (uint64 i = 0; i < shared.cardinality; i++)
			apply_slot(slots, op, any_rank(&own, list[i]) - 1);
	else
	{
		const int64 *all = segment_key_list(segment);

		for (uint32 slot = 0, i = 0; i < shared.cardinality; slot++)
			if (all[slot] == list[i])
			{
				apply_slot(slots, op, slot);
				i++;
			}
	}
	pfree(list);
}

void
slots_apply_keys(Slots *slots, CombineOp op, Keys keys)
{
	const Segment *segment = slots->segment;

	if (segment->row_count == 0 || !keys_reach_into(keys, segment->bounds))
		return;
	if (segment->is_by_rank)
	{
		apply_ranks(slots, op, keys);
		return;
	}

	Keys inside = keys_clip(keys, segment->bounds);
	Keys moved = any_view_of(any_shift(&inside, -segment->base));
	SetView set = set_view_of(wide_to_narrow(&moved.wide, 0));

	apply_set(slots, op, &set);
}

uint64
slots_count(Slots *slots)
{
	slots->count = 0;
	for (uint32 i = 0; i < slots->chunk_count; i++)
	{
		slots->chunk_counts[i] = kernel->bitmap_count(bits_of_chunk(slots, i));
		slots->count += slots->chunk_counts[i];
	}
	return slots->count;
}

static uint32
count_in_gaps(const Slots *slots, GapReader gaps)
{
	const uint8 *bits = slots->bits;
	uint32 end = segment_slot_count(slots->segment);
	uint32 count = 0;

	while (gaps_next(&gaps))
	{
		if (unlikely(gaps.slot >= end))
			report_damage();
		count +=
			load_le32(bits + (Size) (gaps.slot / 32) * 4) >> gaps.slot % 32 & 1;
	}
	return count;
}

uint32
slots_count_in_entry(const Slots *slots, const Entry *entry)
{
	if (slots->count == slots->segment->row_count)
		return entry->count;
	if (!entry->is_set)
		return count_in_gaps(slots, gaps_of(entry));

	uint32 count = 0;
	SetView set = entry_set(entry);

	for (uint32 i = 0; i < set.chunk_count; i++)
	{
		Chunk chunk;
		uint32 key = set_chunk(&set, i, &chunk);
		const uint8 *bits = bits_of_chunk(slots, key);

		if (slots->chunk_counts[key] > 0)
			count += chunk_intersect_count(
				&chunk, &(Chunk){bits, BITMAP_BYTES, slots->chunk_counts[key],
								 CHUNK_BITMAP});
	}
	return count;
}

static Keys
keys_of_ranks(Segment *segment, const SetView *ranks)
{
	uint32 *slots =
		palloc((ranks->cardinality + SET_DECODE_SLACK) * sizeof *slots);
	int64 *list = palloc((ranks->cardinality + 1) * sizeof *list);
	Keys own = segment_keys(segment);
	bool are_few = ranks->cardinality * KEYS_PER_LOOKUP < segment->row_count;

	set_decode(ranks, slots);
	for (uint32 i = 0; i < ranks->cardinality; i++)
		list[i] = are_few ? any_select(&own, slots[i])
						  : key_of_slot(segment, slots[i]);

	Keys keys =
		any_view_of(any_from_sorted(WIDTH_64, list, ranks->cardinality));

	pfree(slots);
	pfree(list);
	return keys;
}

Keys
keys_of_slots(const Slots *slots)
{
	SetWriter writer;

	if (slots->count == 0)
		return no_keys();
	set_writer_init(&writer, slots->chunk_count, 0);
	for (uint32 i = 0; i < slots->chunk_count; i++)
		if (slots->chunk_counts[i] > 0)
			set_writer_add_draft(&writer, i,
								 &(Chunk){bits_of_chunk(slots, i), BITMAP_BYTES,
										  0, CHUNK_BITMAP});

	SetView set = set_view_of(set_writer_finish(&writer));

	if (slots->segment->is_by_rank)
		return keys_of_ranks(slots->segment, &set);

	Keys unmoved = any_view_of(wide_from_narrow(&set));

	return any_view_of(any_shift(&unmoved, slots->segment->base));
}
