#include "facets/segments/entry.h"

enum
{
	/* No set is smaller than the gaps of so few slots. */
	FEW_SLOTS = 4
};

static inline uint32
gap_before(const uint32 *slots, uint32 index)
{
	return slots[index] - (index == 0 ? 0 : slots[index - 1]);
}

static bool
gaps_fit(const uint32 *slots, uint32 count, uint32 size)
{
	uint64 words = count;

	for (uint32 i = 0; i < count && words * GAP_WORD_BYTES <= size; i++)
		words += gap_before(slots, i) > MAX_SHORT_GAP;
	return words * GAP_WORD_BYTES <= size;
}

static void
put_gap_word(StringInfo out, uint32 word)
{
	store_le16((uint8 *) out->data + out->len, (uint16) word);
	out->len += GAP_WORD_BYTES;
}

static void
put_gaps(StringInfo out, const uint32 *slots, uint32 count)
{
	enlargeStringInfo(out, (int) (2 * GAP_WORD_BYTES * count));
	for (uint32 i = 0; i < count; i++)
	{
		uint32 gap = gap_before(slots, i);

		if (gap > MAX_SHORT_GAP)
		{
			put_gap_word(out, gap | 1 << SHORT_GAP_BITS);
			gap >>= SHORT_GAP_BITS;
		}
		put_gap_word(out, gap);
	}
}

Entry
entry_encode(FieldValue value, const uint32 *slots, uint32 count,
			 StringInfo room)
{
	SetBuffer set = count > FEW_SLOTS ? set_from_sorted(slots, count)
									  : (SetBuffer){NULL, 0};
	bool is_set = set.memory != NULL && !gaps_fit(slots, count, set.size);

	resetStringInfo(room);
	if (is_set)
		appendBinaryStringInfo(room, (const char *) set.memory + SET_HEADROOM,
							   set.size);
	else
		put_gaps(room, slots, count);
	if (set.memory != NULL)
		pfree(set.memory);
	return (Entry){value, count, is_set, bytes_of(room)};
}

SetView
entry_set(const Entry *entry)
{
	SetView set;

	if (entry->slots.size == 0 ||
		!set_open(&set, entry->slots.data, entry->slots.size, NULL) ||
		set.cardinality != entry->count)
		report_damage();
	return set;
}

void
entry_decode(const Entry *entry, uint32 *slots)
{
	if (entry->is_set)
	{
		SetView set = entry_set(entry);

		set_decode(&set, slots);
		return;
	}

	GapReader gaps = gaps_of(entry);

	for (uint32 i = 0; i < entry->count; i++)
	{
		if (!gaps_next(&gaps))
			report_damage();
		slots[i] = gaps.slot;
	}
}
