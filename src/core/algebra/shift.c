/*
 * Adding a constant to every member. Unless that is a whole number of chunks,
 * each chunk splits in two, and its upper part joins the next one's lower part.
 */
#include "core/chunk/chunk_search.h"
#include "core/chunk/convert.h"
#include "core/interrupts.h"
#include "core/format/writer.h"

enum
{
	LOWER,
	UPPER
};

/* Moves runs up by distance, and keeps those that land in one of the parts. */
static uint32_t
shift_runs(const Chunk *runs, uint32_t distance, uint32_t part, uint8_t *out)
{
	uint32_t bottom = part * CHUNK_VALUES;
	uint32_t top = bottom + CHUNK_MAX_VALUE;
	uint32_t count = 0;

	for (uint32_t i = 0; i < run_count(runs); i++)
	{
		uint32_t first =
			max_u32(run_first(runs->payload, i) + distance, bottom);
		uint32_t last = min_u32(run_last(runs->payload, i) + distance, top);

		if (first <= last)
			put_run(out, count++, value_of(first), value_of(last));
	}
	return RUN_BYTES * count;
}

static uint64_t
word_or_zero(const uint8_t *bitmap, uint32_t word)
{
	return word < CHUNK_WORDS ? load_le64(bitmap + (size_t) 8 * word) : 0;
}

static uint32_t
shift_bitmap(const uint8_t *bitmap, uint32_t distance, uint32_t part,
			 uint8_t *out)
{
	for (uint32_t i = 0; i < CHUNK_WORDS; i++)
	{
		/* Words before the bitmap wrap around, and read as zero. */
		uint32_t source = part * CHUNK_WORDS + i - distance / 64;

		store_le64(out + (size_t) 8 * i,
				   word_or_zero(bitmap, source) << distance % 64 |
					   word_or_zero(bitmap, source - 1) >> 1 >>
						   (63 - distance % 64));
	}
	return BITMAP_BYTES;
}

/* Gives one part of a shifted chunk its stored form in out. */
static Chunk
shifted_part(const Chunk *chunk, uint32_t distance, uint32_t part, uint8_t *out)
{
	uint32_t size = chunk->kind == CHUNK_RUNS
						? shift_runs(chunk, distance, part, out)
						: shift_bitmap(chunk->payload, distance, part, out);

	return chunk_settle(&(Chunk){out, size, 0, chunk->kind}, out);
}

static bool
is_key(int64_t key)
{
	return key >= 0 && key <= CHUNK_MAX_VALUE;
}

static void
add_if_in_range(SetWriter *writer, int64_t key, const Chunk *chunk)
{
	if (is_key(key) && chunk->cardinality > 0)
		set_writer_add_chunk(writer, (uint32_t) key, chunk);
}

/* Shifts by key_distance whole chunks and then by distance, which is not 0. */
static void
add_split_chunks(SetWriter *writer, const SetView *set, ChunkSpan span,
				 int64_t key_distance, uint32_t distance)
{
	uint8_t rooms[3][CHUNK_BUFFER_BYTES];
	Chunk carried = {0};
	int64_t carried_key = 0;

	for (uint32_t i = span.from; i < span.to; i++)
	{
		int64_t key = key_at(set, i) + key_distance;
		Chunk stored = load_chunk(set, i);
		bool has_few_runs = is_list(&stored) || stored.kind == CHUNK_FULL ||
							stored.cardinality <= CHUNK_WORDS;
		Chunk chunk = chunk_as(
			&stored, has_few_runs ? CHUNK_RUNS : CHUNK_BITMAP, rooms[0]);
		Chunk lower = shifted_part(&chunk, distance, LOWER, rooms[1]);

		if (carried_key == key && is_key(key) && carried.cardinality > 0 &&
			lower.cardinality > 0)
			set_writer_add_combined(writer, (uint32_t) key, COMBINE_OR,
									&carried, &lower);
		else
		{
			add_if_in_range(writer, carried_key, &carried);
			add_if_in_range(writer, key, &lower);
		}
		carried = shifted_part(&chunk, distance, UPPER, rooms[2]);
		carried_key = key + 1;
		check_interrupts_at(i);
	}
	add_if_in_range(writer, carried_key, &carried);
}

SetBuffer
set_shift(const SetView *set, int64_t distance)
{
	if (distance > (int64_t) UINT32_MAX || distance < -(int64_t) UINT32_MAX)
		return set_empty();

	/* Only these members stay in range. */
	uint32_t first = distance < 0 ? (uint32_t) -distance : 0;
	uint32_t last =
		distance > 0 ? UINT32_MAX - (uint32_t) distance : UINT32_MAX;
	ChunkSpan span = find_key_range(set, key_of(first), key_of(last));
	uint32_t within_chunk = value_of((uint32_t) distance);
	int64_t key_distance = (distance - within_chunk) / CHUNK_VALUES;
	SetWriter writer;

	load_span(set, span);
	set_writer_init(&writer, 2 * (span.to - span.from), set->size);
	if (within_chunk != 0)
		add_split_chunks(&writer, set, span, key_distance, within_chunk);
	else
	{
		for (uint32_t i = span.from; i < span.to; i++)
		{
			Chunk chunk = load_chunk(set, i);

			add_if_in_range(&writer, key_at(set, i) + key_distance, &chunk);
			check_interrupts_at(i);
		}
	}
	return set_writer_finish(&writer);
}
