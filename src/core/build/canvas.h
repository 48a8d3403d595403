/*
 * A dense set held as one plain bitmap over its range of keys. Other sets are
 * applied to it in place, and it takes its stored form only once, at the end.
 */
#ifndef SLICING_CORE_BUILD_CANVAS_H
#define SLICING_CORE_BUILD_CANVAS_H

#include "core/set.h"

typedef struct Canvas
{
	uint8_t *bitmaps; /* NULL when there is no canvas */
	uint32_t first_key;
	uint32_t key_count;
} Canvas;

/*
 * Copies the set to a new canvas if that is not much larger than the set and
 * has room for the next one too. Neither may be empty or partly loaded.
 */
bool canvas_try_init(Canvas *canvas, const SetView *set, const SetView *next);

/* op is COMBINE_OR or COMBINE_XOR. Returns false if the set does not fit. */
bool canvas_try_apply(Canvas *canvas, CombineOp op, const SetView *set);

/* Frees the canvas. */
SetBuffer canvas_finish(Canvas *canvas);

#endif
