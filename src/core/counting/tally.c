#include "core/counting/tally.h"

#include "core/format/writer.h"
#include "core/interrupts.h"

enum
{
	/* From this size on, a plane takes at most three times the chunk's room. */
	MIN_DENSE_BYTES = BITMAP_BYTES / 3 + 1,

	/* What a waiting set costs beyond its bytes, when it is folded. */
	SET_OVERHEAD_BYTES = 160,

	/* So many sets may wait, unless that takes more than so many bytes. */
	GENEROUS_BATCH_SETS = 32,
	GENEROUS_BATCH_BYTES = 1024 * 1024
};

void
tally_init(Tally *tally, uint64_t highest)
{
	*tally = (Tally){.max_planes = planes_for_count(highest)};
}

static void
free_sets(Tally *tally)
{
	for (uint32_t i = 0; i < tally->set_count; i++)
		host_free(tally->sets[i].set.memory);
	tally->set_count = 0;
	tally->folded_count = 0;
	tally->folded_bytes = 0;
	tally->newer_bytes = 0;
}

void
tally_free(Tally *tally)
{
	free_sets(tally);
	host_free(tally->sets);
	for (uint32_t i = 0; i < tally->dense_count; i++)
		counters_free(&tally->dense[i].counters);
	host_free(tally->dense);
}

static void *
make_room_for_one(void *items, uint32_t count, uint32_t *capacity,
				  size_t item_size)
{
	if (count < *capacity)
		return items;
	*capacity = max_u32(2 * count, 4);
	return host_realloc(items, item_size * *capacity);
}

static uint64_t
waiting_cost(SetBuffer set)
{
	return (uint64_t) set.size + SET_OVERHEAD_BYTES;
}

static void
append_set(Tally *tally, SetBuffer set, Weight weight)
{
	if (set.size == EMPTY_SET_BYTES)
	{
		host_free(set.memory);
		return;
	}

	/* A writer leaves room to spare behind a large set. */
	if (set.size > BITMAP_BYTES)
		set.memory = host_realloc(set.memory, (size_t) SET_HEADROOM + set.size);
	tally->sets = make_room_for_one(tally->sets, tally->set_count,
									&tally->set_capacity, sizeof(WaitingSet));
	tally->sets[tally->set_count++] = (WaitingSet){set, weight};
	tally->newer_bytes += waiting_cost(set);
}

static void
fold_sets(Tally *tally)
{
	SetBuffer planes[TALLY_MAX_PLANES];
	Tally without_dense = *tally;

	without_dense.dense_count = 0;

	uint32_t count = tally_planes(&without_dense, planes);

	free_sets(tally);
	for (uint32_t level = 0; level < count; level++)
		append_set(tally, planes[level], (Weight){.level = (uint8_t) level});
	tally->folded_count = tally->set_count;
	tally->folded_bytes = tally->newer_bytes;
	tally->newer_bytes = 0;
}

/* A share of the planes keeps the work linear; the rest keeps folds rare. */
static bool
is_time_to_fold(const Tally *tally)
{
	uint32_t newer_count = tally->set_count - tally->folded_count;

	return tally->set_count > 1 &&
		   (tally->newer_bytes >
				tally->folded_bytes / 3 + GENEROUS_BATCH_BYTES ||
			(newer_count > GENEROUS_BATCH_SETS &&
			 tally->newer_bytes > 8 * tally->folded_bytes));
}

/* The search starts at *place, which it moves to the key. */
static DenseKey *
find_dense_key(Tally *tally, uint32_t key, uint32_t *place)
{
	uint32_t low = *place;
	uint32_t high = tally->dense_count;

	for (uint32_t probe = low; low < high; probe = (low + high) / 2)
	{
		if (tally->dense[probe].key < key)
			low = probe + 1;
		else
			high = probe;
	}
	*place = low + 1;
	if (low < tally->dense_count && tally->dense[low].key == key)
		return &tally->dense[low];

	tally->dense = make_room_for_one(tally->dense, tally->dense_count,
									 &tally->dense_capacity, sizeof(DenseKey));
	memmove(&tally->dense[low + 1], &tally->dense[low],
			sizeof(DenseKey) * (tally->dense_count++ - low));
	tally->dense[low] = (DenseKey){.key = key};
	return &tally->dense[low];
}

static void
count_dense_chunk(DenseKey *dense, const Chunk *chunk, Weight weight,
				  uint32_t max_planes)
{
	Counters *counters = &dense->counters;

	if (!weight.is_negative)
	{
		dense->weight = add_weight(dense->weight, weight.level);

		uint32_t height = planes_for_count(dense->weight);

		counters_raise(counters, min_u32(height, max_planes), 0);
		counters_move(counters,
					  height > max_planes ? COUNT_UP_TO_MAX : COUNT_UP, chunk,
					  weight.level);
	}
	else if (dense->weight > 1)
	{
		counters_move(counters, COUNT_DOWN, chunk, 0);
		dense->weight--;
	}
	else
	{
		counters_free(counters);
		dense->weight = 0;
	}
}

/* Returns the set of the other chunks. */
static SetBuffer
count_dense_chunks(Tally *tally, const SetView *set, Weight weight)
{
	SetWriter rest;
	uint32_t place = 0;

	if (set->size < MIN_DENSE_BYTES)
		return set_copy(set);
	set_writer_init(&rest, set->chunk_count,
					set->size / set->chunk_count < MIN_DENSE_BYTES ? set->size
																   : 0);
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk;
		uint32_t key = set_chunk(set, i, &chunk);

		if (chunk.size < MIN_DENSE_BYTES)
			set_writer_add_chunk(&rest, key, &chunk);
		else
			count_dense_chunk(find_dense_key(tally, key, &place), &chunk,
							  weight, tally->max_planes);
		check_interrupts_at(i);
	}
	return set_writer_finish(&rest);
}

static void
queue_set(Tally *tally, SetBuffer set, Weight weight)
{
	append_set(tally, set, weight);
	if (is_time_to_fold(tally))
		fold_sets(tally);
}

void
tally_add_set(Tally *tally, const SetView *set, uint32_t level)
{
	Weight weight = {.level = (uint8_t) level};

	queue_set(tally, count_dense_chunks(tally, set, weight), weight);
}

/* A sliding window takes back the oldest set, which may still be waiting. */
static bool
drop_if_oldest(Tally *tally, SetBuffer set)
{
	if (tally->set_count == tally->folded_count)
		return false;

	WaitingSet *oldest = &tally->sets[tally->folded_count];

	if (oldest->weight.is_negative || oldest->weight.level != 0 ||
		oldest->set.size != set.size ||
		memcmp(oldest->set.memory + SET_HEADROOM, set.memory + SET_HEADROOM,
			   set.size) != 0)
		return false;
	host_free(oldest->set.memory);
	tally->newer_bytes -= waiting_cost(set);
	memmove(oldest, oldest + 1,
			sizeof *oldest * (--tally->set_count - tally->folded_count));
	return true;
}

void
tally_remove_set(Tally *tally, const SetView *set)
{
	Weight weight = {.is_negative = true};
	SetBuffer rest = count_dense_chunks(tally, set, weight);

	if (drop_if_oldest(tally, rest))
		host_free(rest.memory);
	else
		queue_set(tally, rest, weight);
}

/* A tally that has been read once will be read after each set. */
void
tally_prepare_to_read(Tally *tally)
{
	if (tally->was_read &&
		tally->set_count - tally->folded_count > GENEROUS_BATCH_SETS / 2)
		fold_sets(tally);
	tally->was_read = true;
}
