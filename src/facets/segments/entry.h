/*
 * A value of a field, with the slots of the rows that have it.
 *
 * The slots are a sliceset, or a list of gaps where that is smaller, as it is
 * when chunks have few members. A gap is a slot less the one before it, or less
 * zero. It takes a little-endian word of 16 bits. If that word's top bit is
 * set, another follows with the bits above the lowest 15.
 */
#ifndef SLICING_FACETS_SEGMENTS_ENTRY_H
#define SLICING_FACETS_SEGMENTS_ENTRY_H

#include "facets/table/value.h"

#include "core/set.h"
#include "kernels/bytes.h"

enum
{
	GAP_WORD_BYTES = 2,
	SHORT_GAP_BITS = 15,
	MAX_SHORT_GAP = (1 << SHORT_GAP_BITS) - 1
};

typedef struct Entry
{
	FieldValue value;
	uint32 count;
	bool is_set;
	Bytes slots;
} Entry;

/* Of one or more increasing slots. The result points into the string. */
Entry entry_encode(FieldValue value, const uint32 *slots, uint32 count,
				   StringInfo room);

/* Needs room for the count plus SET_DECODE_SLACK. */
void entry_decode(const Entry *entry, uint32 *slots);

/* For an entry that is a set. */
SetView entry_set(const Entry *entry);

/* For an entry that is a list. */
typedef struct GapReader
{
	const uint8 *next;
	const uint8 *end;
	uint32 slot;
} GapReader;

static inline GapReader
gaps_of(const Entry *entry)
{
	if (unlikely(entry->slots.size % GAP_WORD_BYTES != 0))
		report_damage();
	return (GapReader){entry->slots.data, entry->slots.data + entry->slots.size,
					   0};
}

static inline bool
gaps_next(GapReader *gaps)
{
	if (gaps->next == gaps->end)
		return false;

	uint32 gap = load_le16(gaps->next);

	gaps->next += GAP_WORD_BYTES;
	if (unlikely(gap > MAX_SHORT_GAP))
	{
		if (gaps->next == gaps->end)
			report_damage();
		gap = (gap & MAX_SHORT_GAP) | (uint32) load_le16(gaps->next)
										  << SHORT_GAP_BITS;
		gaps->next += GAP_WORD_BYTES;
	}
	gaps->slot += gap;
	return true;
}

#endif
