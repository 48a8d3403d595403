/*
 * A set that takes unions and symmetric differences in place, at a cost that
 * follows the other set and not its own size.
 *
 * Each key has its own chunk. A chunk stays in its stored form while it is
 * light, and becomes a plain bitmap once the canvas can afford that. So the
 * canvas stays within three times the largest set, plus 1 MB.
 */
#ifndef SLICING_CORE_BUILD_CANVAS_H
#define SLICING_CORE_BUILD_CANVAS_H

#include "core/set.h"

typedef struct Canvas Canvas;

/* op is COMBINE_OR or COMBINE_XOR. */
Canvas *canvas_create(CombineOp op);
void canvas_free(Canvas *canvas);

void canvas_apply(Canvas *canvas, const SetView *set);

/* Whether applying the set would cost little more than reading it. */
bool canvas_is_cheap_for(const Canvas *canvas, const SetView *set);

/* A low guess at the size of the largest set that it has held or read. */
uint32_t canvas_largest_size(const Canvas *canvas);

/* From the first call on, the count is kept up to date. */
uint64_t canvas_count(Canvas *canvas);

SetBuffer canvas_copy(const Canvas *canvas);

#endif
