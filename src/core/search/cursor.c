#include "core/search/cursor.h"

#include "core/format/directory.h"
#include "core/host.h"

void
set_cursor_init(SetCursor *cursor, const SetView *set)
{
	*cursor = (SetCursor){.set = *set};
}

void
set_cursor_free(SetCursor *cursor)
{
	host_free(cursor->window);
	cursor->window = NULL;
	cursor->window_capacity = 0;
	cursor->window_count = 0;
}

static void
decode_window(SetCursor *cursor, uint32_t chunk_index)
{
	uint32_t needed = load_place(&cursor->set, chunk_index).chunk.cardinality +
					  SET_DECODE_SLACK;

	cursor->window_count = 0;
	if (needed > cursor->window_capacity)
	{
		uint32_t capacity =
			min_u32(needed + needed / 2, CHUNK_VALUES + SET_DECODE_SLACK);

		set_cursor_free(cursor);
		cursor->window = host_alloc(capacity * sizeof *cursor->window);
		cursor->window_capacity = capacity;
	}
	cursor->window_chunk = chunk_index;
	cursor->window_count =
		set_decode_chunk(&cursor->set, chunk_index, cursor->window);
}

static bool
move_to(SetCursor *cursor, uint32_t window_position)
{
	cursor->window_position = window_position;
	cursor->member = cursor->window[window_position];
	cursor->is_placed = true;
	return true;
}

/* Makes the window show the member that the cursor has skipped to. */
static void
find_in_window(SetCursor *cursor)
{
	uint32_t position = 0;

	if (cursor->window_count == 0)
		decode_window(cursor, find_key(&cursor->set, key_of(cursor->member)));
	for (uint32_t left = cursor->window_count; left > 1; left -= left / 2)
		if (cursor->window[position + left / 2] <= cursor->member)
			position += left / 2;
	cursor->window_position = position;
}

static bool
enter_chunk(SetCursor *cursor, uint32_t chunk_index, bool at_end)
{
	/* Stepping back from the first chunk wraps around, and fails here too. */
	if (chunk_index >= cursor->set.chunk_count)
		return false;
	decode_window(cursor, chunk_index);
	return move_to(cursor, at_end ? cursor->window_count - 1 : 0);
}

bool
set_cursor_next(SetCursor *cursor)
{
	if (!cursor->is_placed)
		return enter_chunk(cursor, 0, false);
	if (cursor->window_count == 0)
		find_in_window(cursor);
	if (cursor->window_position + 1 < cursor->window_count)
		return move_to(cursor, cursor->window_position + 1);
	return enter_chunk(cursor, cursor->window_chunk + 1, false);
}

bool
set_cursor_prev(SetCursor *cursor)
{
	if (!cursor->is_placed)
		return enter_chunk(cursor, cursor->set.chunk_count - 1, true);
	if (cursor->window_count == 0)
		find_in_window(cursor);
	if (cursor->window_position > 0)
		return move_to(cursor, cursor->window_position - 1);
	return enter_chunk(cursor, cursor->window_chunk - 1, true);
}

/* Keeps the window if the member that a skip found is in it. */
static bool
land(SetCursor *cursor)
{
	cursor->is_placed = true;
	if (cursor->window_count > 0 &&
		key_of(cursor->window[0]) == key_of(cursor->member))
		find_in_window(cursor);
	else
		cursor->window_count = 0;
	return true;
}

bool
set_cursor_seek_geq(SetCursor *cursor, uint32_t bound)
{
	return set_next_geq(&cursor->set, bound, &cursor->member) && land(cursor);
}

bool
set_cursor_seek_leq(SetCursor *cursor, uint32_t bound)
{
	return set_prev_leq(&cursor->set, bound, &cursor->member) && land(cursor);
}
