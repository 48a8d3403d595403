#include "core/expression/evaluate.h"

#include "core/chunk/chunk_algebra.h"
#include "core/chunk/convert.h"
#include "core/interrupts.h"

enum
{
	/* Past either of these, chunks are merged in a bitmap and not in pairs. */
	MAX_MERGED_IN_PAIRS = 4,
	MAX_PAIR_BYTES = BITMAP_BYTES / 2
};

static ChunkValue evaluate_operator(Evaluation *evaluation,
									const ExpressionNode *node,
									bool only_counts);

static Room *
take_room(Evaluation *evaluation)
{
	Room *room = evaluation->free_rooms;

	if (room == NULL)
		return host_borrow(sizeof(Room));
	evaluation->free_rooms = room->next_free;
	return room;
}

static inline void
release(Evaluation *evaluation, Room *room)
{
	if (room == NULL)
		return;
	room->next_free = evaluation->free_rooms;
	evaluation->free_rooms = room;
}

/* With only_counts, nothing but the value's cardinality may be read. */
ALWAYS_INLINE ChunkValue
evaluate(Evaluation *evaluation, const ExpressionNode *node, bool only_counts)
{
	if (node->set == NULL)
		return evaluate_operator(evaluation, node, only_counts);

	Chunk chunk = load_place(node->set, node->chunk_index).chunk;

	if (!only_counts)
		load_payload(node->set, &chunk);
	check_interrupts_at(evaluation->walk.steps++);
	return (ChunkValue){.chunk = chunk};
}

static inline bool
are_bitmaps(const ChunkValue *a, const ChunkValue *b)
{
	return a->chunk.kind == CHUNK_BITMAP && b->chunk.kind == CHUNK_BITMAP;
}

/* Replaces a with a op b, and uses b up. Neither is empty. */
static void
fold(Evaluation *evaluation, CombineOp op, ChunkValue *a, const ChunkValue *b,
	 bool only_counts)
{
	ChunkValue result = {.room = only_counts ? NULL : take_room(evaluation)};

	if (only_counts)
		result.chunk.cardinality = (uint32_t) combined_count(
			op, a->chunk.cardinality, b->chunk.cardinality,
			chunk_intersect_count(&a->chunk, &b->chunk));
	else if (are_bitmaps(a, b))
	{
		Draft draft = kernel->bitmap_combine(
			op, a->chunk.payload, b->chunk.payload, result.room->bytes);

		result.chunk = (Chunk){result.room->bytes, BITMAP_BYTES,
							   draft.profile.cardinality, CHUNK_BITMAP};
		result.is_draft = true;
	}
	else
	{
		result.chunk =
			chunk_combine(op, &a->chunk, &b->chunk, result.room->bytes);
		result.is_draft =
			result.chunk.kind == CHUNK_BITMAP && (a->is_draft || b->is_draft);
	}
	release(evaluation, a->room);
	release(evaluation, b->room);
	*a = result;
}

/* COMBINE_AND and COMBINE_AND_NOT, which stop when nothing is left. */
static ChunkValue
narrow(Evaluation *evaluation, const ExpressionNode *node, bool only_counts)
{
	KeyWalk *walk = &evaluation->walk;
	uint32_t last = node->child_count - 1;

	while (last > 0 && walk_seek(walk, child_at(walk, node, last),
								 node->position) != node->position)
		last--;

	ChunkValue value =
		evaluate(evaluation, child_at(walk, node, 0), only_counts && last == 0);

	for (uint32_t i = 1; i <= last && value.chunk.cardinality > 0; i++)
	{
		ExpressionNode *child = child_at(walk, node, i);

		if (walk_seek(walk, child, node->position) != node->position)
			continue;

		ChunkValue next = evaluate(evaluation, child, false);

		if (next.chunk.cardinality > 0)
			fold(evaluation, node->op, &value, &next, only_counts && i == last);
		else if (node->op == COMBINE_AND)
		{
			release(evaluation, value.room);
			return next;
		}
		else
			release(evaluation, next.room);
	}
	return value;
}

/* Makes a value a bitmap that may be changed in place. */
static void
make_canvas(Evaluation *evaluation, ChunkValue *value)
{
	if (value->room == NULL || value->chunk.kind != CHUNK_BITMAP)
	{
		Room *room = take_room(evaluation);

		chunk_convert(&value->chunk, CHUNK_BITMAP, room->bytes);
		release(evaluation, value->room);
		value->chunk = (Chunk){room->bytes, BITMAP_BYTES, 0, CHUNK_BITMAP};
		value->room = room;
	}
	value->is_draft = true;
}

/* Applies next, and then the node's children from a place in its heap on. */
static ChunkValue
merge_in_bitmap(Evaluation *evaluation, const ExpressionNode *node,
				uint32_t place, ChunkValue value, ChunkValue next)
{
	make_canvas(evaluation, &value);
	for (;; place = next_current_in_heap(node, place))
	{
		if (next.chunk.kind == CHUNK_FULL && node->op == COMBINE_OR)
		{
			release(evaluation, value.room);
			return next;
		}
		if (next.chunk.cardinality > 0)
			chunk_apply_to_bitmap(node->op, &next.chunk, value.room->bytes);
		release(evaluation, next.room);
		if (place == 0)
			break;
		next = evaluate(evaluation, child_at(&evaluation->walk, node, place),
						false);
	}
	value.chunk.cardinality =
		kernel->count_bits(value.room->bytes, CHUNK_VALUES);
	return value;
}

static bool
has_many_current(const ExpressionNode *node)
{
	uint32_t place = 0;

	if (node->child_count <= MAX_MERGED_IN_PAIRS)
		return false;
	for (uint32_t i = 0; i < MAX_MERGED_IN_PAIRS; i++)
		if ((place = next_current_in_heap(node, place)) == 0)
			return false;
	return true;
}

/* COMBINE_OR and COMBINE_XOR. */
static ChunkValue
merge(Evaluation *evaluation, const ExpressionNode *node, bool only_counts)
{
	const KeyWalk *walk = &evaluation->walk;
	uint32_t place = next_current_in_heap(node, 0);
	ChunkValue value = evaluate(evaluation, child_at(walk, node, 0),
								only_counts && place == 0);
	bool has_many = place != 0 && has_many_current(node);

	while (place != 0 &&
		   !(node->op == COMBINE_OR && value.chunk.cardinality == CHUNK_VALUES))
	{
		ChunkValue next =
			evaluate(evaluation, child_at(walk, node, place), false);

		place = next_current_in_heap(node, place);
		if (next.chunk.cardinality == 0)
			release(evaluation, next.room);
		else if (value.chunk.cardinality == 0)
		{
			release(evaluation, value.room);
			value = next;
		}
		else if ((place == 0 && (only_counts || are_bitmaps(&value, &next))) ||
				 (!has_many &&
				  value.chunk.size + next.chunk.size <= MAX_PAIR_BYTES))
			fold(evaluation, node->op, &value, &next,
				 only_counts && place == 0);
		else
			return merge_in_bitmap(evaluation, node, place, value, next);
	}
	return value;
}

static ChunkValue
evaluate_operator(Evaluation *evaluation, const ExpressionNode *node,
				  bool only_counts)
{
	if (node->op == COMBINE_AND || node->op == COMBINE_AND_NOT)
		return narrow(evaluation, node, only_counts);
	return merge(evaluation, node, only_counts);
}

void
evaluation_begin(Evaluation *evaluation, const SetExpression *expression,
				 uint32_t key, bool is_descending)
{
	walk_begin(&evaluation->walk, expression, is_descending);
	evaluation->next_position = (int32_t) (key ^ evaluation->walk.flip);
	evaluation->value.room = NULL;
	evaluation->free_rooms = NULL;
	for (uint32_t i = 0; i < INLINE_ROOMS; i++)
		release(evaluation, &evaluation->rooms[i]);
}

static void
drop_value(Evaluation *evaluation)
{
	release(evaluation, evaluation->value.room);
	evaluation->value.room = NULL;
}

bool
evaluation_next(Evaluation *evaluation)
{
	KeyWalk *walk = &evaluation->walk;
	int32_t position = walk_seek(walk, walk->root, evaluation->next_position);

	drop_value(evaluation);
	if (position == END_POSITION)
		return false;
	evaluation->key = (uint32_t) position ^ walk->flip;
	evaluation->next_position = position + 1;
	return true;
}

const ChunkValue *
evaluation_value(Evaluation *evaluation)
{
	evaluation->value = evaluate(evaluation, evaluation->walk.root, false);
	return &evaluation->value;
}

uint32_t
evaluation_count(Evaluation *evaluation)
{
	evaluation->value = evaluate(evaluation, evaluation->walk.root, true);
	return evaluation->value.chunk.cardinality;
}

void
evaluation_end(Evaluation *evaluation)
{
	drop_value(evaluation);
	for (Room *room = evaluation->free_rooms, *next; room != NULL; room = next)
	{
		next = room->next_free;
		if ((uintptr_t) room - (uintptr_t) evaluation->rooms >=
			sizeof evaluation->rooms)
			host_return(room);
	}
	walk_end(&evaluation->walk);
}
