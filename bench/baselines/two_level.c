/*
 * Elias-Fano in two levels: `ef` cuts a list every 128 members, and `pef`
 * where optimal_partition says.
 *
 * The first level has an Elias-Fano sequence of the partitions' last members,
 * for `pef` another of the index of each, and the partitions' offsets at a
 * fixed width. Each partition counts from just after the one before.
 */
#include <stdlib.h>

#include "baseline.h"
#include "partition.h"

typedef struct PartitionedList
{
	ListSummary summary;
	uint32_t partition_count;
	uint32_t offset_width;
	bool is_uniform;
	BitWriter bits; /* the partitions, and then the first level */

	/* These follow from the fields above, so they are not part of the size. */
	EfLayout lasts;
	EfLayout last_indexes;
	uint64_t offsets;
} PartitionedList;

typedef enum PartitionForm
{
	FORM_ALL,
	FORM_BITMAP,
	FORM_EF
} PartitionForm;

typedef struct Cursor
{
	const PartitionedList *list;
	EfCursor lasts;
	EfCursor last_indexes;
	int64_t member; /* -1 at first */

	/* The current partition. */
	int64_t last; /* -1 at first */
	uint32_t base;
	uint32_t first_index;
	uint32_t count;
	PartitionForm form;
	uint64_t start;
	uint64_t bitmap;
	EfCursor values;
} Cursor;

static void
write_partition(BitWriter *bits, List part, uint32_t base)
{
	uint64_t universe = (uint64_t) part.members[part.count - 1] - base + 1;
	uint64_t size = partition_bits(part.count, universe);

	if (size == 0)
		return;
	if (size < bitmap_bits(part.count, universe))
	{
		ef_write(bits, part.members, part.count, base);
		return;
	}
	for (size_t i = ONES_PER_SAMPLE; i < part.count; i += ONES_PER_SAMPLE)
		bits_append(bits, part.members[i] - base, bit_width(universe));

	uint64_t bitmap = bits_extend(bits, universe);

	for (uint32_t i = 0; i < part.count; i++)
		bits_put(bits, bitmap + part.members[i] - base, 1);
}

/* Takes over ends, the index at which each partition ends. */
static PartitionedList *
open_partitioned(List list, uint32_t *ends, uint32_t count, bool is_uniform)
{
	PartitionedList *set = allocate(1, sizeof *set);
	uint32_t *lasts = allocate(count, sizeof *lasts);
	uint64_t *offsets = allocate(count, sizeof *offsets);

	*set = (PartitionedList){.summary = summarize(list),
							 .partition_count = count,
							 .is_uniform = is_uniform};
	for (uint32_t i = 0, start = 0; i < count; i++)
	{
		offsets[i] = set->bits.size;
		write_partition(&set->bits,
						(List){list.members + start, ends[i] - start},
						i > 0 ? lasts[i - 1] + 1 : list.members[0]);
		start = ends[i]--;
		lasts[i] = list.members[ends[i]];
	}
	set->offset_width = bit_width(offsets[count - 1] + 1);
	set->offsets = set->bits.size;
	for (uint32_t i = 1; i < count; i++)
		bits_append(&set->bits, offsets[i], set->offset_width);
	set->lasts = ef_write(&set->bits, lasts, count, 0);
	if (!is_uniform)
		set->last_indexes = ef_write(&set->bits, ends, count, 0);
	free(ends);
	free(lasts);
	free(offsets);
	return set;
}

static void *
open_uniform(List list)
{
	uint32_t count = (list.count - 1) / BLOCK_LENGTH + 1;
	uint32_t *ends = allocate(count, sizeof *ends);

	for (uint32_t i = 0; i < count; i++)
		ends[i] = i + 1 < count ? (i + 1) * BLOCK_LENGTH : list.count;
	return open_partitioned(list, ends, count, true);
}

static void *
open_optimal(List list)
{
	uint32_t count;
	uint32_t *ends = optimal_partition(list, &count);

	return open_partitioned(list, ends, count, false);
}

static void
close_set(void *set)
{
	free(((PartitionedList *) set)->bits.words);
	free(set);
}

/* The header's numbers count as Elias delta codes. */
static uint64_t
size_in_bytes(const void *opaque)
{
	const PartitionedList *set = opaque;
	uint64_t header[] = {set->summary.count, set->summary.first,
						 set->summary.last, set->partition_count, set->offsets};
	uint64_t bits = set->bits.size;

	for (size_t i = 0; i < LENGTH_OF(header); i++)
	{
		uint32_t width = bit_width(header[i] + 1);

		bits += width + 2 * bit_width(width) - 2;
	}
	return (bits + 7) / 8;
}

static inline void
open_cursor(Cursor *cursor, const PartitionedList *list)
{
	cursor->list = list;
	cursor->member = cursor->last = -1;
	ef_open(&cursor->lasts, list->bits.words, list->lasts);
	ef_open(&cursor->last_indexes, list->bits.words, list->last_indexes);
}

static inline void
locate_indexes(Cursor *cursor, uint32_t partition)
{
	EfCursor *indexes = &cursor->last_indexes;

	if (cursor->list->is_uniform)
	{
		cursor->first_index = partition * BLOCK_LENGTH;
		cursor->count = min_u32(BLOCK_LENGTH, cursor->list->summary.count -
												  cursor->first_index);
		return;
	}
	if (indexes->passed == partition)
		ef_next(indexes);
	else if (indexes->passed != partition + 1)
		ef_move_to(indexes, partition);
	cursor->first_index = partition > 0 ? ef_previous(indexes) + 1 : 0;
	cursor->count = indexes->value + 1 - cursor->first_index;
}

/* Opens the partition at which cursor->lasts stands. */
static void
enter_partition(Cursor *cursor)
{
	const PartitionedList *list = cursor->list;
	uint32_t partition = cursor->lasts.passed - 1;

	locate_indexes(cursor, partition);
	cursor->last = cursor->lasts.value;
	cursor->base =
		partition > 0 ? ef_previous(&cursor->lasts) + 1 : list->summary.first;
	cursor->start = sample_at(list->bits.words, list->offsets,
							  list->offset_width, partition);

	uint64_t universe = cursor->last - cursor->base + 1;
	EfLayout layout = ef_layout(cursor->start, cursor->count, universe);

	if (cursor->count == universe)
		cursor->form = FORM_ALL;
	else if (layout.end - cursor->start < bitmap_bits(cursor->count, universe))
	{
		cursor->form = FORM_EF;
		ef_open(&cursor->values, list->bits.words, layout);
	}
	else
	{
		cursor->form = FORM_BITMAP;
		cursor->bitmap =
			cursor->start + bitmap_sample_bits(cursor->count, universe);
	}
}

static inline __attribute__((always_inline)) uint32_t
cursor_next_geq(void *opaque, uint32_t bound)
{
	Cursor *cursor = opaque;

	if (bound <= cursor->member)
		return (uint32_t) cursor->member;
	if (bound > cursor->last)
	{
		ef_next_geq(&cursor->lasts, bound);
		enter_partition(cursor);
		bound = max_u32(bound, cursor->base);
	}

	uint32_t value = bound - cursor->base;

	if (cursor->form == FORM_EF)
		value = ef_next_geq(&cursor->values, value);
	else if (cursor->form == FORM_BITMAP)
	{
		const uint64_t *words = cursor->list->bits.words;
		OneReader ones = ones_from(words, cursor->bitmap + value);

		value = (uint32_t) (next_one(words, &ones) - cursor->bitmap);
	}
	cursor->member = cursor->base + value;
	return cursor->base + value;
}

static uint32_t
next_geq(const PartitionedList *list, uint32_t bound)
{
	Cursor cursor;

	open_cursor(&cursor, list);
	return cursor_next_geq(&cursor, bound);
}

static uint32_t
nth(const PartitionedList *list, uint32_t index)
{
	const uint64_t *words = list->bits.words;
	uint32_t partition = index / BLOCK_LENGTH;
	Cursor cursor;

	open_cursor(&cursor, list);
	if (!list->is_uniform)
	{
		ef_next_geq(&cursor.last_indexes, index);
		partition = cursor.last_indexes.passed - 1;
	}
	ef_move_to(&cursor.lasts, partition);
	enter_partition(&cursor);
	index -= cursor.first_index;
	if (cursor.form == FORM_ALL)
		return cursor.base + index;
	if (cursor.form == FORM_EF)
		return cursor.base + ef_move_to(&cursor.values, index);

	uint64_t sample =
		sample_at(words, cursor.start, bit_width(cursor.last - cursor.base + 1),
				  index / ONES_PER_SAMPLE);
	uint64_t one = bits_select(words, SELECT_ONES, cursor.bitmap + sample,
							   index % ONES_PER_SAMPLE);

	return cursor.base + (uint32_t) (one - cursor.bitmap);
}

static void
decode_partition(const Cursor *cursor, uint32_t *out)
{
	const uint64_t *words = cursor->list->bits.words;
	uint32_t count = cursor->count;
	uint32_t base = cursor->base;

	if (cursor->form == FORM_EF)
		ef_decode(words, &cursor->values.layout, count, base, out);
	else if (cursor->form == FORM_ALL)
		for (uint32_t i = 0; i < count; i++)
			out[i] = base + i;
	else
	{
		OneReader ones = ones_from(words, cursor->bitmap);

		base -= (uint32_t) cursor->bitmap;
		for (uint32_t i = 0; i < count; i++)
			out[i] = base + (uint32_t) next_one(words, &ones);
	}
}

static void
decode(const void *set, uint32_t *out)
{
	Cursor cursor;

	open_cursor(&cursor, set);
	for (uint32_t i = 0; i < cursor.list->partition_count; i++)
	{
		ef_next(&cursor.lasts);
		enter_partition(&cursor);
		decode_partition(&cursor, out + cursor.first_index);
	}
}

static uint32_t
combine(const Combination *what, uint32_t *out)
{
	Cursor a;
	Cursor b;

	if (what->op == COMBINE_OR)
		return unite_by_decoding(decode, what->sets[0], what->sets[1], out);
	open_cursor(&a, what->sets[0]);
	open_cursor(&b, what->sets[1]);
	return intersect_by_skipping(
		cursor_next_geq, &a, &b,
		min_u32(a.list->summary.last, b.list->summary.last), out);
}

DEFINE_POINT_BATCH(nth_batch, nth)
DEFINE_POINT_BATCH(next_geq_batch, next_geq)

const System ef_system = BASELINE_SYSTEM("ef", open_uniform);
const System pef_system = BASELINE_SYSTEM("pef", open_optimal);
