#include "core/wide/busy_ranges.h"

#include "core/host.h"
#include "core/wide/writer.h"

/* NULL if the key is new and there is no room for it, now or ever. */
static BusyRange *
find_or_add(BusyRanges *busy, int32_t key)
{
	uint32_t place = 0;

	while (place < busy->count && busy->ranges[place].key < key)
		place++;
	if (place < busy->count && busy->ranges[place].key == key)
		return &busy->ranges[place];
	if (busy->count == MAX_BUSY_RANGES)
		return NULL;
	busy->ranges =
		host_realloc(busy->ranges, sizeof(BusyRange) * (busy->count + 1));
	memmove(&busy->ranges[place + 1], &busy->ranges[place],
			sizeof(BusyRange) * (busy->count++ - place));
	busy->ranges[place] = (BusyRange){.key = key};
	return &busy->ranges[place];
}

/* Writes a set but for some ranges, which are named in increasing order. */
typedef struct Remainder
{
	WideWriter writer;
	WideReader reader;
	int64_t next_key;
} Remainder;

static void
begin_remainder(Remainder *rest, const WideView *set)
{
	rest->writer = (WideWriter){0};
	rest->next_key = INT32_MIN;
	reader_begin(&rest->reader, set);
}

static void
leave_out(Remainder *rest, int64_t key)
{
	if (rest->next_key < key)
		wide_writer_add_span(
			&rest->writer, &rest->reader,
			(WideRange){range_of((int32_t) rest->next_key).first,
						range_of((int32_t) (key - 1)).last});
	rest->next_key = key + 1;
}

static SetBuffer
finish_remainder(Remainder *rest)
{
	leave_out(rest, (int64_t) INT32_MAX + 1);
	reader_end(&rest->reader);
	return wide_writer_finish(&rest->writer);
}

SetBuffer
busy_ranges_take(BusyRanges *busy, const WideView *set, TakeRange take,
				 void *context)
{
	Remainder rest;

	begin_remainder(&rest, set);
	for (uint32_t i = 0; reader_move_to(&rest.reader, i); i++)
	{
		BusyRange *range = rest.reader.piece.is_range
							   ? find_or_add(busy, reader_key(&rest.reader))
							   : NULL;

		if (range == NULL)
			continue;
		take(range, reader_range(&rest.reader), context);
		leave_out(&rest, range->key);
	}
	if (rest.next_key > INT32_MIN)
		return finish_remainder(&rest);
	reader_end(&rest.reader);
	return set_copy(&set->raw);
}

SetBuffer
busy_ranges_join(const BusyRanges *busy, const WideView *set, GiveRange give,
				 void *context)
{
	Remainder rest;

	if (busy->count == 0)
		return set_copy(&set->raw);
	begin_remainder(&rest, set);
	for (uint32_t i = 0; i < busy->count; i++)
	{
		leave_out(&rest, busy->ranges[i].key);
		wide_writer_add_narrow(&rest.writer, busy->ranges[i].key,
							   give(&busy->ranges[i], context));
	}
	return finish_remainder(&rest);
}

void
busy_ranges_free(BusyRanges *busy)
{
	for (uint32_t i = 0; i < busy->count; i++)
		host_free(busy->ranges[i].state);
	host_free(busy->ranges);
	*busy = (BusyRanges){0};
}
