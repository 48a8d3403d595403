/* Making a set from a list of members or of ranges. */
#include "core/interrupts.h"
#include "core/chunk/run_lists.h"
#include "core/build/sort.h"
#include "core/format/writer.h"

enum
{
	INLINE_DRAFT_BYTES = 4096
};

/* Room for a draft whose size is known in advance. */
typedef struct DraftRoom
{
	uint8_t *bytes;
	uint8_t inline_bytes[INLINE_DRAFT_BYTES + OUTPUT_SLACK];
} DraftRoom;

/* No chunk needs more than an array of every value. */
static void
room_init(DraftRoom *room, uint64_t size)
{
	const uint32_t largest = VALUE_BYTES * CHUNK_VALUES;

	room->bytes = size <= INLINE_DRAFT_BYTES
					  ? room->inline_bytes
					  : host_alloc((size < largest ? (size_t) size : largest) +
								   OUTPUT_SLACK);
}

static void
room_free(DraftRoom *room)
{
	if (room->bytes != room->inline_bytes)
		host_free(room->bytes);
}

/* How many members share the first one's chunk. Gallops, as most have few. */
static uint32_t
count_in_chunk(const uint32_t *members, size_t count)
{
	uint32_t limit = members[0] | CHUNK_MAX_VALUE;
	uint32_t bound = count < CHUNK_VALUES ? (uint32_t) count : CHUNK_VALUES;
	uint32_t last = 0;
	uint32_t left = 16;

	while (last + left < bound && members[last + left] <= limit)
	{
		last += left;
		left *= 2;
	}
	for (left = min_u32(left, bound - last); left > 1; left -= left / 2)
		last += members[last + left / 2] <= limit ? left / 2 : 0;
	return last + 1;
}

SetBuffer
set_from_sorted(const uint32_t *members, size_t count)
{
	if (count == 0)
		return set_empty();

	uint32_t key_span = key_of(members[count - 1]) - key_of(members[0]) + 1;
	SetWriter writer;
	DraftRoom room;

	set_writer_init(&writer, count < key_span ? (uint32_t) count : key_span, 0);
	room_init(&room, (uint64_t) VALUE_BYTES * count);
	while (count > 0)
	{
		uint32_t taken = count_in_chunk(members, count);

		kernel->members_to_array(members, taken, room.bytes);
		set_writer_add_draft(
			&writer, key_of(members[0]),
			&(Chunk){room.bytes, VALUE_BYTES * taken, taken, CHUNK_ARRAY});
		members += taken;
		count -= taken;
	}
	room_free(&room);
	return set_writer_finish(&writer);
}

SetBuffer
set_from_unsorted(uint32_t *members, size_t count)
{
	sort_members(members, count);
	return set_from_sorted(members, drop_repeats(members, count));
}

/* Cuts increasing ranges that do not touch into chunks of runs. */
typedef struct RangeWriter
{
	SetWriter writer;
	DraftRoom runs;
	uint32_t run_count;
	uint32_t key;
} RangeWriter;

static void
finish_chunk(RangeWriter *out)
{
	Chunk draft = runs_chunk(out->runs.bytes, RUN_BYTES * out->run_count);

	set_writer_add_draft(&out->writer, out->key, &draft);
	out->run_count = 0;
}

static void
write_range(RangeWriter *out, uint32_t first, uint32_t last)
{
	for (uint32_t key = key_of(first); key <= key_of(last); key++)
	{
		if (key != out->key)
			finish_chunk(out);
		out->key = key;
		put_run(out->runs.bytes, out->run_count++,
				key == key_of(first) ? value_of(first) : 0,
				key == key_of(last) ? value_of(last) : CHUNK_MAX_VALUE);
	}
}

/* Which end belongs to which range makes no difference to their union. */
static void
sort_range_ends(const SetRange *ranges, size_t count, uint32_t *firsts,
				uint32_t *lasts)
{
	for (size_t i = 0; i < count; i++)
	{
		firsts[i] = ranges[i].first;
		lasts[i] = ranges[i].last;
		check_interrupts_at(i);
	}
	sort_members(firsts, count);
	sort_members(lasts, count);
}

SetBuffer
set_from_ranges(const SetRange *ranges, size_t count)
{
	if (count == 0)
		return set_empty();

	uint32_t *firsts = host_alloc(2 * count * sizeof *firsts);
	uint32_t *lasts = firsts + count;
	RangeWriter out;

	sort_range_ends(ranges, count, firsts, lasts);
	set_writer_init(&out.writer,
					key_of(lasts[count - 1]) - key_of(firsts[0]) + 1, 0);
	room_init(&out.runs, (uint64_t) RUN_BYTES * count);
	out.run_count = 0;
	out.key = key_of(firsts[0]);
	for (size_t i = 0, start = 0; i < count; i++)
	{
		if (i + 1 == count || firsts[i + 1] > (uint64_t) lasts[i] + 1)
		{
			write_range(&out, firsts[start], lasts[i]);
			start = i + 1;
		}
		check_interrupts_at(i);
	}
	finish_chunk(&out);
	room_free(&out.runs);
	host_free(firsts);
	return set_writer_finish(&out.writer);
}
