#include "core/counting/tally.h"

#include "core/format/writer.h"
#include "core/interrupts.h"

enum
{
	/* From this size on, a plane takes at most three times the chunk's room. */
	MIN_DENSE_BYTES = BITMAP_BYTES / 3 + 1,

	/*
	 * Sets wait in pieces of a size that the host keeps for borrowers. A
	 * megabyte of fresh pages would take longer than counting what is in them.
	 */
	PIECE_BYTES = 48 * 1024,
	MAX_PIECE_CHUNKS = PIECE_BYTES / (KEY_BYTES + 2 * MAX_FIELD_BYTES),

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
free_waiting(const WaitingSet *waiting)
{
	if (waiting->is_borrowed)
		host_return(waiting->set.memory);
	else
		host_free(waiting->set.memory);
}

static void
free_sets(Tally *tally)
{
	for (uint32_t i = 0; i < tally->set_count; i++)
		free_waiting(&tally->sets[i]);
	tally->set_count = 0;
	tally->folded_count = 0;
	tally->newer_count = 0;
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
waiting_cost(const WaitingSet *waiting)
{
	return (uint64_t) (waiting->is_borrowed ? PIECE_BYTES : waiting->set.size) +
		   SET_OVERHEAD_BYTES;
}

static void
append_set(Tally *tally, WaitingSet waiting)
{
	SetBuffer set = waiting.set;
	size_t size = (size_t) SET_HEADROOM + set.size;

	if (set.size == EMPTY_SET_BYTES)
	{
		host_free(set.memory);
		return;
	}

	/* A writer leaves room to spare behind a large set. */
	waiting.is_borrowed = size > PIECE_BYTES / 2 && size <= PIECE_BYTES;
	if (waiting.is_borrowed)
	{
		waiting.set.memory = memcpy(host_borrow(PIECE_BYTES), set.memory, size);
		host_free(set.memory);
	}
	else if (size > BITMAP_BYTES)
		waiting.set.memory = host_realloc(set.memory, size);
	tally->sets = make_room_for_one(tally->sets, tally->set_count,
									&tally->set_capacity, sizeof(WaitingSet));
	tally->sets[tally->set_count++] = waiting;
	tally->newer_count += !waiting.continues;
	tally->newer_bytes += waiting_cost(&waiting);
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
		append_set(tally, (WaitingSet){.set = planes[level],
									   .weight = {.level = (uint8_t) level}});
	tally->folded_count = tally->set_count;
	tally->folded_bytes = tally->newer_bytes;
	tally->newer_count = 0;
	tally->newer_bytes = 0;
}

/* A share of the planes keeps the work linear; the rest keeps folds rare. */
static bool
is_time_to_fold(const Tally *tally)
{
	return tally->folded_count + tally->newer_count > 1 &&
		   (tally->newer_bytes >
				tally->folded_bytes / 3 + GENEROUS_BATCH_BYTES ||
			(tally->newer_count > GENEROUS_BATCH_SETS &&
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

/* A sliding window takes back the oldest set, which may still be waiting. */
static bool
drop_if_oldest(Tally *tally, SetBuffer piece)
{
	if (tally->set_count == tally->folded_count)
		return false;

	WaitingSet *oldest = &tally->sets[tally->folded_count];

	if (oldest->weight.is_negative || oldest->weight.level != 0 ||
		oldest->set.size != piece.size ||
		memcmp(oldest->set.memory + SET_HEADROOM, piece.memory + SET_HEADROOM,
			   piece.size) != 0)
		return false;
	tally->newer_count -= !oldest->continues;
	tally->newer_bytes -= waiting_cost(oldest);
	free_waiting(oldest);
	memmove(oldest, oldest + 1,
			sizeof *oldest * (--tally->set_count - tally->folded_count));
	return true;
}

static void
queue_piece(Tally *tally, SetBuffer piece, Weight weight, bool continues)
{
	if (weight.is_negative && drop_if_oldest(tally, piece))
		host_free(piece.memory);
	else
		append_set(tally, (WaitingSet){.set = piece,
									   .weight = weight,
									   .continues = continues});
}

static bool
fits_in_piece(const SetWriter *piece, const Chunk *chunk)
{
	return SET_HEADROOM +
			   directory_bytes(piece->chunk_count + 1, 2 * MAX_FIELD_BYTES) +
			   piece->size + chunk->size <=
		   PIECE_BYTES;
}

/* Counts the dense chunks at once, and queues the others. */
static void
deal_chunks(Tally *tally, const SetView *set, Weight weight)
{
	uint32_t max_chunks = min_u32(set->chunk_count, MAX_PIECE_CHUNKS);
	uint32_t place = 0;
	bool continues = false;
	SetWriter piece;

	set_writer_init(&piece, max_chunks, PIECE_BYTES);
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk;
		uint32_t key = set_chunk(set, i, &chunk);

		check_interrupts_at(i);
		if (chunk.size >= MIN_DENSE_BYTES)
		{
			count_dense_chunk(find_dense_key(tally, key, &place), &chunk,
							  weight, tally->max_planes);
			continue;
		}
		if (!fits_in_piece(&piece, &chunk))
		{
			queue_piece(tally, set_writer_finish(&piece), weight, continues);
			continues = true;
			set_writer_init(&piece, max_chunks, PIECE_BYTES);
		}
		set_writer_add_chunk(&piece, key, &chunk);
	}
	queue_piece(tally, set_writer_finish(&piece), weight, continues);
}

static void
count_set(Tally *tally, const SetView *set, Weight weight)
{
	if (set->size < MIN_DENSE_BYTES)
		queue_piece(tally, set_copy(set), weight, false);
	else
		deal_chunks(tally, set, weight);
	if (is_time_to_fold(tally))
		fold_sets(tally);
}

void
tally_add_set(Tally *tally, const SetView *set, uint32_t level)
{
	count_set(tally, set, (Weight){.level = (uint8_t) level});
}

void
tally_remove_set(Tally *tally, const SetView *set)
{
	count_set(tally, set, (Weight){.is_negative = true});
}

/* A tally that has been read once will be read after each set. */
void
tally_prepare_to_read(Tally *tally)
{
	if (tally->was_read && tally->newer_count > GENEROUS_BATCH_SETS / 2)
		fold_sets(tally);
	tally->was_read = true;
}
