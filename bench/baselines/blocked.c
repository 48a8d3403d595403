/*
 * `vbyte` and `bic`: blocks of 128 members behind a skip list, which has each
 * block's last member and where its bytes end.
 */
#include <stdlib.h>

#include "baseline.h"
#include "block_codecs.h"

typedef struct BlockedList
{
	ListSummary summary;
	const BlockCodec *codec;
	uint32_t block_count;
	uint32_t *lasts;
	uint32_t *ends;
	uint64_t *words;
} BlockedList;

typedef struct Cursor
{
	const BlockedList *list;
	uint32_t next_block;
	uint32_t position;
	int64_t last; /* of the decoded block; -1 at first */
	uint32_t members[BLOCK_LENGTH + BLOCK_SPARE_MEMBERS];
} Cursor;

static inline BlockBounds
bounds_of(const BlockedList *list, uint32_t block)
{
	return (BlockBounds){
		min_u32(BLOCK_LENGTH, list->summary.count - block * BLOCK_LENGTH),
		block > 0 ? list->lasts[block - 1] + 1 : 0, list->lasts[block]};
}

static BlockedList *
open_blocked(List list, const BlockCodec *codec)
{
	BlockedList *set = allocate(1, sizeof *set);
	uint32_t count = (list.count - 1) / BLOCK_LENGTH + 1;
	BitWriter writer = {0};

	*set = (BlockedList){.summary = summarize(list),
						 .codec = codec,
						 .block_count = count,
						 .lasts = allocate(count, sizeof(uint32_t)),
						 .ends = allocate(count, sizeof(uint32_t))};
	for (uint32_t i = 0; i < count; i++)
	{
		const uint32_t *members = list.members + i * BLOCK_LENGTH;

		set->lasts[i] = members[bounds_of(set, i).count - 1];
		codec->encode(&writer, members, bounds_of(set, i));
		bits_extend(&writer, -writer.size % 8);
		set->ends[i] = (uint32_t) (writer.size / 8);
	}
	bits_extend(&writer, 8 * BLOCK_SPARE_BYTES);
	set->words = writer.words;
	return set;
}

static void *
open_vbyte(List list)
{
	return open_blocked(list, &vbyte_codec);
}

static void *
open_interpolative(List list)
{
	return open_blocked(list, &interpolative_codec);
}

static void
close_set(void *opaque)
{
	BlockedList *set = opaque;

	free(set->lasts);
	free(set->ends);
	free(set->words);
	free(set);
}

/* The count takes the place of the last end, which nothing reads. */
static uint64_t
size_in_bytes(const void *opaque)
{
	const BlockedList *set = opaque;

	return 2 * sizeof(uint32_t) * set->block_count +
		   set->ends[set->block_count - 1];
}

static inline void
decode_block(const BlockedList *list, uint32_t block, uint32_t *out)
{
	list->codec->decode(list->words, block > 0 ? list->ends[block - 1] : 0,
						bounds_of(list, block), out);
}

static void
decode(const void *set, uint32_t *out)
{
	const BlockedList *list = set;

	for (uint32_t i = 0; i < list->block_count; i++)
		decode_block(list, i, out + i * BLOCK_LENGTH);
}

/* The index of the first value at or above the bound, which must exist. */
static inline uint32_t
first_at_least(const uint32_t *values, uint32_t count, uint32_t bound)
{
	uint32_t low = 0;

	for (; count > 1; count -= count / 2)
		low += values[low + count / 2 - 1] < bound ? count / 2 : 0;
	return low;
}

static uint32_t
nth(const BlockedList *list, uint32_t index)
{
	uint32_t members[BLOCK_LENGTH + BLOCK_SPARE_MEMBERS];

	decode_block(list, index / BLOCK_LENGTH, members);
	return members[index % BLOCK_LENGTH];
}

static uint32_t
next_geq(const BlockedList *list, uint32_t bound)
{
	uint32_t block = first_at_least(list->lasts, list->block_count, bound);
	uint32_t members[BLOCK_LENGTH + BLOCK_SPARE_MEMBERS];

	decode_block(list, block, members);
	return members[first_at_least(members, bounds_of(list, block).count,
								  bound)];
}

static inline uint32_t
cursor_next_geq(void *opaque, uint32_t bound)
{
	Cursor *cursor = opaque;
	uint32_t position = cursor->position;

	if (bound > cursor->last)
	{
		uint32_t block = cursor->next_block;

		while (cursor->list->lasts[block] < bound)
			block++;
		decode_block(cursor->list, block, cursor->members);
		cursor->last = cursor->list->lasts[block];
		cursor->next_block = block + 1;
		position = 0;
	}
	while (cursor->members[position] < bound)
		position++;
	cursor->position = position;
	return cursor->members[position];
}

static uint32_t
combine(const Combination *what, uint32_t *out)
{
	if (what->op == COMBINE_OR)
		return unite_by_decoding(decode, what->sets[0], what->sets[1], out);

	Cursor a = {.list = what->sets[0], .last = -1};
	Cursor b = {.list = what->sets[1], .last = -1};

	return intersect_by_skipping(
		cursor_next_geq, &a, &b,
		min_u32(a.list->summary.last, b.list->summary.last), out);
}

DEFINE_POINT_BATCH(nth_batch, nth)
DEFINE_POINT_BATCH(next_geq_batch, next_geq)

const System vbyte_system = BASELINE_SYSTEM("vbyte", open_vbyte);
const System bic_system = BASELINE_SYSTEM("bic", open_interpolative);
