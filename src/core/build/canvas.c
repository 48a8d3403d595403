#include "core/build/canvas.h"

#include "core/chunk/convert.h"
#include "core/interrupts.h"
#include "core/format/writer.h"

static uint8_t *
bitmap_at(const Canvas *canvas, uint32_t index)
{
	return canvas->bitmaps + (size_t) BITMAP_BYTES * index;
}

static uint32_t
last_key(const SetView *set)
{
	return key_at(set, set->chunk_count - 1);
}

static bool
is_within(const SetView *set, uint32_t first_key, uint32_t key_count)
{
	return key_at(set, 0) >= first_key && last_key(set) < first_key + key_count;
}

bool
canvas_try_init(Canvas *canvas, const SetView *set, const SetView *next)
{
	uint32_t first = key_at(set, 0);
	uint32_t count = last_key(set) - first + 1;
	size_t size = (size_t) BITMAP_BYTES * count;

	/* The canvas and the result together stay within three times the set. */
	if (set->size < size / 4 * 3 || !is_within(next, first, count))
		return false;
	*canvas = (Canvas){host_alloc(size), first, count};
	for (uint32_t i = 0; i < count; i++)
	{
		memset(bitmap_at(canvas, i), 0, BITMAP_BYTES);
		check_interrupts_at(i);
	}
	return canvas_try_apply(canvas, COMBINE_OR, set);
}

bool
canvas_try_apply(Canvas *canvas, CombineOp op, const SetView *set)
{
	if (!is_within(set, canvas->first_key, canvas->key_count))
		return false;
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk = load_chunk(set, i);

		chunk_apply_to_bitmap(
			op, &chunk, bitmap_at(canvas, key_at(set, i) - canvas->first_key));
		check_interrupts_at(i);
	}
	return true;
}

SetBuffer
canvas_finish(Canvas *canvas)
{
	SetWriter writer;

	set_writer_init(&writer, canvas->key_count,
					(uint64_t) BITMAP_BYTES * canvas->key_count);
	for (uint32_t i = 0; i < canvas->key_count; i++)
		set_writer_add_draft(
			&writer, canvas->first_key + i,
			&(Chunk){bitmap_at(canvas, i), BITMAP_BYTES, 0, CHUNK_BITMAP});
	host_free(canvas->bitmaps);
	canvas->bitmaps = NULL;
	return set_writer_finish(&writer);
}
