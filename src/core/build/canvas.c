#include "core/build/canvas.h"

#include "core/chunk/chunk_algebra.h"
#include "core/chunk/convert.h"
#include "core/format/writer.h"
#include "core/interrupts.h"

enum
{
	SHELF_KEYS = 256,
	SHELF_COUNT = MAX_CHUNKS / SHELF_KEYS,

	/* What an allocation is taken to cost beyond its size. */
	ALLOCATION_BYTES = 24,

	/* A chunk of the first size always gets a bitmap; of the second, never. */
	HEAVY_BYTES = BITMAP_BYTES / 3,
	LIGHT_BYTES = 96,
	FREE_BYTES = 1 << 20
};

typedef struct Slot
{
	union
	{
		uint8_t *memory;
		uint8_t bytes[8];
	} payload;
	uint32_t cardinality; /* of a bitmap, only if the canvas is counted */
	uint16_t size;		  /* of a bitmap, a guess at its stored size */
	uint8_t kind;
	uint8_t low_key;
} Slot;

/* The slots whose keys share their upper byte, in order. */
typedef struct Shelf
{
	uint32_t count;
	uint32_t capacity;
	Slot slots[];
} Shelf;

struct Canvas
{
	CombineOp op;
	bool is_counted;
	uint64_t cardinality;
	uint32_t slot_count;
	uint32_t bitmap_count;
	uint32_t light_bytes; /* of the chunks that are not bitmaps */
	uint32_t heavy_bytes; /* the sizes of the others' slots */
	uint32_t largest_size;
	Shelf *shelves[SHELF_COUNT];
};

/* Starts as {0}. */
typedef struct SlotWalk
{
	uint32_t shelf;
	uint32_t place;
} SlotWalk;

static Slot *
next_slot(const Canvas *canvas, SlotWalk *walk)
{
	for (; walk->shelf < SHELF_COUNT; walk->shelf++, walk->place = 0)
	{
		Shelf *shelf = canvas->shelves[walk->shelf];

		if (shelf != NULL && walk->place < shelf->count)
		{
			if (walk->place % CHUNKS_BETWEEN_CHECKS == 0)
				host_check_interrupts();
			return &shelf->slots[walk->place++];
		}
	}
	return NULL;
}

Canvas *
canvas_create(CombineOp op)
{
	Canvas *canvas = host_alloc(sizeof *canvas);

	*canvas = (Canvas){.op = op};
	return canvas;
}

static bool
is_inline(const Slot *slot)
{
	return slot->kind != CHUNK_BITMAP &&
		   slot->size <= sizeof slot->payload.bytes;
}

static Chunk
chunk_of(const Slot *slot)
{
	return (Chunk){is_inline(slot) ? slot->payload.bytes : slot->payload.memory,
				   slot->kind == CHUNK_BITMAP ? BITMAP_BYTES : slot->size,
				   slot->cardinality, (ChunkKind) slot->kind};
}

static void
clear_slot(Canvas *canvas, Slot *slot)
{
	if (slot->kind == CHUNK_BITMAP)
	{
		host_return(slot->payload.memory);
		canvas->bitmap_count--;
		canvas->heavy_bytes -= slot->size;
	}
	else
	{
		host_free(is_inline(slot) ? NULL : slot->payload.memory);
		canvas->light_bytes -= slot->size;
	}
	*slot = (Slot){.low_key = slot->low_key};
}

void
canvas_free(Canvas *canvas)
{
	SlotWalk walk = {0};

	for (Slot *slot; (slot = next_slot(canvas, &walk)) != NULL;)
		clear_slot(canvas, slot);
	for (uint32_t high = 0; high < SHELF_COUNT; high++)
		host_free(canvas->shelves[high]);
	host_free(canvas);
}

/* Adds an empty slot if the key has none. */
static Slot *
slot_for(Canvas *canvas, uint32_t key)
{
	Shelf **home = &canvas->shelves[key / SHELF_KEYS];
	uint8_t low_key = key % SHELF_KEYS;
	uint32_t count = *home != NULL ? (*home)->count : 0;
	uint32_t from =
		count > SHELF_KEYS - 1U - low_key ? count - (SHELF_KEYS - low_key) : 0;

	for (uint32_t to = min_u32(count, low_key); from < to;)
	{
		uint32_t middle = (from + to) / 2;

		if ((*home)->slots[middle].low_key < low_key)
			from = middle + 1;
		else
			to = middle;
	}
	if (from < count && (*home)->slots[from].low_key == low_key)
		return &(*home)->slots[from];
	if (*home == NULL || count == (*home)->capacity)
	{
		uint32_t capacity = min_u32(2 * count + 1, SHELF_KEYS);

		*home = host_realloc(*home, sizeof(Shelf) + capacity * sizeof(Slot));
		(*home)->capacity = capacity;
	}

	Slot *slot = &(*home)->slots[from];

	memmove(slot + 1, slot, (count - from) * sizeof *slot);
	*slot = (Slot){.low_key = low_key};
	(*home)->count = count + 1;
	canvas->slot_count++;
	return slot;
}

/* Gives a slot a copy of a chunk, which may be its own, as a bitmap or not. */
static void
fill_slot(Canvas *canvas, Slot *slot, const Chunk *chunk, bool as_bitmap)
{
	Slot filled = {.cardinality = chunk->cardinality,
				   .size = (uint16_t) chunk->size,
				   .kind = (uint8_t) (as_bitmap ? CHUNK_BITMAP : chunk->kind),
				   .low_key = slot->low_key};
	uint8_t *payload = filled.payload.bytes;

	if (!is_inline(&filled))
		payload = filled.payload.memory =
			as_bitmap ? host_borrow(BITMAP_BYTES) : host_alloc(chunk->size);
	if (filled.kind == chunk->kind)
		memmove(payload, chunk->payload, chunk->size);
	else
	{
		memset(payload, 0, BITMAP_BYTES);
		chunk_apply_to_bitmap(COMBINE_OR, chunk, payload);
	}
	clear_slot(canvas, slot);
	*slot = filled;
	canvas->bitmap_count += as_bitmap;
	*(as_bitmap ? &canvas->heavy_bytes : &canvas->light_bytes) += chunk->size;
}

static bool
can_afford_bitmap(const Canvas *canvas)
{
	uint64_t used = (uint64_t) BITMAP_BYTES * (canvas->bitmap_count + 1) +
					canvas->light_bytes +
					(uint64_t) (canvas->slot_count - canvas->bitmap_count) *
						(sizeof(Slot) + ALLOCATION_BYTES);

	uint64_t earned = 2 * (uint64_t) canvas_largest_size(canvas);

	/* Many canvases at once, as for the groups of a query, share the rest. */
	return used <= earned ||
		   (used <= earned + FREE_BYTES && host_has_spare(BITMAP_BYTES));
}

static void
apply_to_slot(Canvas *canvas, Slot *slot, const Chunk *chunk)
{
	uint8_t room[DRAFT_BUFFER_BYTES];
	Chunk own = chunk_of(slot);
	uint32_t both = own.size + chunk->size;

	if ((own.kind != CHUNK_BITMAP && own.cardinality == 0) ||
		(chunk->kind == CHUNK_FULL && canvas->op == COMBINE_OR))
	{
		fill_slot(canvas, slot, chunk, chunk->size >= HEAVY_BYTES);
		return;
	}
	if (own.kind != CHUNK_BITMAP)
	{
		if (max_u32(own.size, chunk->size) < HEAVY_BYTES &&
			(both <= LIGHT_BYTES || !can_afford_bitmap(canvas)))
		{
			Chunk merged = chunk_combine(canvas->op, &own, chunk, room);

			fill_slot(canvas, slot, &merged, merged.size >= HEAVY_BYTES);
			return;
		}
		fill_slot(canvas, slot, &own, true);

		uint32_t grown = min_u32(both, BITMAP_BYTES) - own.size;

		slot->size += grown;
		canvas->heavy_bytes += grown;
	}
	chunk_apply_to_bitmap(canvas->op, chunk, slot->payload.memory);
	if (canvas->is_counted)
		slot->cardinality = kernel->bitmap_count(slot->payload.memory);
}

void
canvas_apply(Canvas *canvas, const SetView *set)
{
	canvas->largest_size = max_u32(canvas_largest_size(canvas), set->size);
	load_directory(set);
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Slot *slot = slot_for(canvas, key_at(set, i));

		check_interrupts_at(i);
		if (slot->kind == CHUNK_FULL && canvas->op == COMBINE_OR)
			continue;

		Chunk chunk = load_chunk(set, i);

		canvas->cardinality -= slot->cardinality;
		apply_to_slot(canvas, slot, &chunk);
		canvas->cardinality += slot->cardinality;
	}
}

bool
canvas_is_cheap_for(const Canvas *canvas, const SetView *set)
{
	return canvas->light_bytes / 4 <= set->size;
}

uint32_t
canvas_largest_size(const Canvas *canvas)
{
	return max_u32(canvas->largest_size,
				   canvas->light_bytes + canvas->heavy_bytes);
}

uint64_t
canvas_count(Canvas *canvas)
{
	SlotWalk walk = {0};

	if (canvas->is_counted)
		return canvas->cardinality;
	canvas->cardinality = 0;
	for (Slot *slot; (slot = next_slot(canvas, &walk)) != NULL;)
	{
		if (slot->kind == CHUNK_BITMAP)
			slot->cardinality = kernel->bitmap_count(slot->payload.memory);
		canvas->cardinality += slot->cardinality;
	}
	canvas->is_counted = true;
	return canvas->cardinality;
}

SetBuffer
canvas_copy(const Canvas *canvas)
{
	SlotWalk walk = {0};
	SetWriter writer;

	set_writer_init(&writer, canvas->slot_count,
					canvas->light_bytes +
						(uint64_t) BITMAP_BYTES * canvas->bitmap_count);
	for (Slot *slot; (slot = next_slot(canvas, &walk)) != NULL;)
	{
		uint32_t key = walk.shelf * SHELF_KEYS + slot->low_key;
		Chunk chunk = chunk_of(slot);

		if (chunk.kind == CHUNK_BITMAP)
			set_writer_add_draft(&writer, key, &chunk);
		else
			set_writer_add_chunk(&writer, key, &chunk);
	}
	return set_writer_finish(&writer);
}
