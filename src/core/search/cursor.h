/*
 * A position in a set that steps and skips in both directions.
 *
 * Stepping decodes one chunk at a time; skipping decodes nothing. Each move
 * returns false if there is no such member, and then leaves the cursor where
 * it was.
 */
#ifndef SLICING_CORE_SEARCH_CURSOR_H
#define SLICING_CORE_SEARCH_CURSOR_H

#include "core/set.h"

typedef struct SetCursor
{
	SetView set;
	uint32_t member; /* valid after a move that succeeded */
	bool is_placed;

	/* The decoded chunk that holds member; window_count is 0 if none is. */
	uint32_t *window;
	uint32_t window_capacity;
	uint32_t window_count;
	uint32_t window_position;
	uint32_t window_chunk;
} SetCursor;

/* A new cursor steps forward to the minimum, or back to the maximum. */
void set_cursor_init(SetCursor *cursor, const SetView *set);
void set_cursor_free(SetCursor *cursor);

bool set_cursor_next(SetCursor *cursor);
bool set_cursor_prev(SetCursor *cursor);

/* To the smallest member >= bound, or the largest <= bound, from anywhere. */
bool set_cursor_seek_geq(SetCursor *cursor, uint32_t bound);
bool set_cursor_seek_leq(SetCursor *cursor, uint32_t bound);

#endif
