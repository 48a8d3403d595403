#include "core/counting/chunk_tally.h"

#include "core/build/sort.h"
#include "core/chunk/run_lists.h"
#include "core/interrupts.h"

enum
{
	/* An edge is its position, then whether the count falls, then a level. */
	EDGE_FALLS = 1 << 6,
	EDGE_POSITION_SHIFT = 7
};

void
chunk_tally_begin(ChunkTally *counts, uint32_t max_planes)
{
	counts->max_planes = max_planes;
	counts->scratch = (Counters){0};
}

void
chunk_tally_end(ChunkTally *counts)
{
	counters_free(&counts->scratch);
}

/* What decides how some chunks are counted. */
typedef struct Survey
{
	uint64_t ceiling; /* no count is higher */
	uint64_t floor;	  /* from the full chunks; if negative, modulo 2^64 */
	uint64_t edges;
	bool has_negative;
} Survey;

static Survey
survey_chunks(const WeightedChunk *chunks, uint32_t count)
{
	Survey survey = {0};

	for (uint32_t i = 0; i < count; i++)
	{
		const Chunk *chunk = &chunks[i].chunk;
		Weight weight = chunks[i].weight;
		uint64_t amount = (uint64_t) 1 << weight.level;

		survey.has_negative |= weight.is_negative;
		if (!weight.is_negative)
			survey.ceiling = add_weight(survey.ceiling, weight.level);
		if (chunk->kind == CHUNK_FULL)
			survey.floor += weight.is_negative ? 0 - amount : amount;
		else if (chunk->kind == CHUNK_RUNS)
			survey.edges += (uint64_t) 2 * run_count(chunk);
		else if (chunk->kind == CHUNK_ARRAY)
			survey.edges += (uint64_t) 2 * chunk->cardinality;
		else
			survey.edges += CHUNK_VALUES;
	}
	return survey;
}

/* An array is a list of runs whose first and last values are the same one. */
static uint32_t *
append_edges(const WeightedChunk *list, uint32_t *edges)
{
	uint32_t to_last = list->chunk.kind == CHUNK_RUNS;
	uint32_t opening =
		list->weight.level | (list->weight.is_negative ? EDGE_FALLS : 0);

	for (uint32_t i = 0; i < list->chunk.size / VALUE_BYTES; i += 1 + to_last)
	{
		uint32_t first = value_at(list->chunk.payload, i);
		uint32_t end = value_at(list->chunk.payload, i + to_last) + 1;

		*edges++ = first << EDGE_POSITION_SHIFT | opening;
		*edges++ = end << EDGE_POSITION_SHIFT | (opening ^ EDGE_FALLS);
	}
	return edges;
}

static void
sweep(ChunkTally *counts, const WeightedChunk *chunks, uint32_t count,
	  uint64_t floor)
{
	uint32_t edges[MAX_SWEPT_EDGES];
	uint32_t *edges_end = edges;
	uint64_t running = floor;
	uint32_t last = 0;

	for (uint32_t i = 0; i < count; i++)
		edges_end = append_edges(&chunks[i], edges_end);
	sort_members(edges, (size_t) (edges_end - edges));

	counts->starts[0] = 0;
	counts->counts[0] = floor;
	for (const uint32_t *edge = edges; edge < edges_end; edge++)
	{
		uint32_t position = *edge >> EDGE_POSITION_SHIFT;
		uint64_t amount = (uint64_t) 1 << *edge % EDGE_FALLS;

		running += *edge & EDGE_FALLS ? 0 - amount : amount;
		last += position != counts->starts[last];
		counts->starts[last] = position;
		counts->counts[last] = running;
	}
	counts->stretch_count = last + (counts->starts[last] < CHUNK_VALUES);
	counts->starts[counts->stretch_count] = CHUNK_VALUES;
	counts->counters = NULL;
}

static Chunk
bitmap_chunk(const uint8_t *bitmap, uint32_t cardinality)
{
	return (Chunk){bitmap, BITMAP_BYTES, cardinality, CHUNK_BITMAP};
}

/*
 * Counts that are taken back in part must not stop at a maximum. They may wrap
 * around on the way, since they end within the ceiling.
 */
static void
count_in_scratch(ChunkTally *counts, const Counters *base,
				 const WeightedChunk *chunks, uint32_t count, Survey survey)
{
	Counters *scratch = &counts->scratch;
	uint32_t base_height = base != NULL ? base->height : 0;

	for (uint32_t level = 0; level < base_height; level++)
		survey.ceiling = add_weight(survey.ceiling, level);

	uint32_t height = planes_for_count(survey.ceiling);
	CounterStep up = COUNT_UP;

	if (height > counts->max_planes && !survey.has_negative)
	{
		up = COUNT_UP_TO_MAX;
		height = counts->max_planes;
		if (survey.floor >> height != 0)
			survey.floor = UINT64_MAX;
	}
	scratch->height = 0;
	counters_raise(scratch, height, survey.floor);
	for (uint32_t level = 0; level < base_height; level++)
	{
		Chunk plane = bitmap_chunk(base->planes[level], 0);

		counters_move(scratch, up, &plane, level);
	}
	for (uint32_t i = 0; i < count; i++)
	{
		Weight weight = chunks[i].weight;

		if (chunks[i].chunk.kind != CHUNK_FULL)
			counters_move(scratch, weight.is_negative ? COUNT_DOWN : up,
						  &chunks[i].chunk, weight.level);
		check_interrupts_at(i);
	}
	counts->counters = scratch;
}

void
chunk_tally_take(ChunkTally *counts, const Counters *base,
				 const WeightedChunk *chunks, uint32_t count)
{
	Survey survey = survey_chunks(chunks, count);

	if (base == NULL && survey.edges <= MAX_SWEPT_EDGES)
		sweep(counts, chunks, count, survey.floor);
	else if (count == 0)
		counts->counters = base;
	else
		count_in_scratch(counts, base, chunks, count, survey);
}

/* The stretches whose count is at least times, or has one of these digits. */
static Chunk
runs_where(ChunkTally *counts, uint64_t times, uint64_t digits)
{
	Chunk runs = runs_chunk(counts->room, 0);
	uint32_t ends = 0;

	for (uint32_t i = 0; i < counts->stretch_count; i++)
	{
		uint64_t count = counts->counts[i];
		uint32_t is_in = (count >= times) | ((count & digits) != 0);

		put_value(counts->room, ends, counts->starts[i] - ends % 2);
		ends += is_in != ends % 2;
		runs.cardinality += is_in * (counts->starts[i + 1] - counts->starts[i]);
	}
	put_value(counts->room, ends, CHUNK_MAX_VALUE);
	runs.size = RUN_BYTES * ((ends + 1) / 2);
	return runs;
}

Chunk
chunk_tally_at_least(ChunkTally *counts, uint64_t times)
{
	const Counters *counters = counts->counters;

	if (counters == NULL)
		return runs_where(counts, times, 0);
	if (planes_for_count(times) > counters->height)
		return runs_chunk(counts->room, 0);
	return bitmap_chunk(counts->room, kernel->counters_at_least(
										  counters->planes, counters->height,
										  times, counts->room));
}

/* A count that stops at the maximum is in every plane. */
Chunk
chunk_tally_plane(ChunkTally *counts, uint32_t level)
{
	const Counters *counters = counts->counters;

	if (counters == NULL)
		return runs_where(counts, (uint64_t) 1 << counts->max_planes,
						  (uint64_t) 1 << level);
	if (level >= counters->height)
		return runs_chunk(counts->room, 0);
	return bitmap_chunk(counters->planes[level],
						kernel->bitmap_count(counters->planes[level]));
}
