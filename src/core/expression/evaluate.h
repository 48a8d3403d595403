/*
 * Computes an expression's chunk at one key. An operand is loaded only if the
 * result still depends on it, and dense results stay plain bitmaps in between.
 */
#ifndef SLICING_CORE_EXPRESSION_EVALUATE_H
#define SLICING_CORE_EXPRESSION_EVALUATE_H

#include "core/expression/key_walk.h"

enum
{
	INLINE_ROOMS = 3
};

typedef struct Room
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes[DRAFT_BUFFER_BYTES];
	struct Room *next_free;
} Room;

/* A chunk, with its cardinality, which may be zero. */
typedef struct ChunkValue
{
	Chunk chunk;
	Room *room;		 /* NULL if the chunk is an operand's own */
	bool is_draft;	 /* a bitmap, whatever its stored form would be */
	bool is_lasting; /* of a set in memory, so no fetch replaces it */
} ChunkValue;

typedef struct Evaluation
{
	KeyWalk walk;
	int32_t next_position;
	uint32_t key;
	bool is_counting; /* this key's chunk will not be stored */
	ChunkValue value;
	Room *free_rooms;
	Room rooms[INLINE_ROOMS];
} Evaluation;

/* Walks from a key, which is included. */
void evaluation_begin(Evaluation *evaluation, const SetExpression *expression,
					  uint32_t key, bool is_descending);

/* Moves to the next key that may have members. Loads no payload. */
bool evaluation_next(Evaluation *evaluation);

/* Only one of these for each key. The value lasts until the next key. */
const ChunkValue *evaluation_value(Evaluation *evaluation);
uint32_t evaluation_count(Evaluation *evaluation);

/*
 * If the value is that of one set in memory alone, returns the set, with its
 * chunks from here on for which that holds, and moves to the last of them.
 * Otherwise returns NULL. The walk must be ascending.
 */
const SetView *evaluation_take_span(Evaluation *evaluation, ChunkSpan *span);

void evaluation_end(Evaluation *evaluation);

#endif
