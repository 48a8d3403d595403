#include "core/expression/evaluate.h"

#include "core/chunk/chunk_algebra.h"
#include "core/chunk/convert.h"
#include "core/interrupts.h"

enum
{
	/* Past either of these, chunks are merged in a bitmap and not in pairs. */
	MAX_MERGED_IN_PAIRS = 4,
	MAX_PAIR_BYTES = BITMAP_BYTES / 2,

	/* Up to here, a pair is merged in a small part of a pass over a bitmap. */
	MAX_SHORT_PAIR_BYTES = 128,

	MIN_EXPANDED_TREE_BYTES = BITMAP_BYTES / 4,
	MAX_WAITING_BITMAPS = 8
};

/* What is wanted of a node. */
typedef struct Demand
{
	const Chunk *within; /* if not NULL, only these values */
	bool only_counts;	 /* nothing but the cardinality will be read */
} Demand;

static ChunkValue evaluate_operator(Evaluation *evaluation,
									const ExpressionNode *node, Demand demand);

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

static inline bool
are_bitmaps(const ChunkValue *a, const ChunkValue *b)
{
	return a->chunk.kind == CHUNK_BITMAP && b->chunk.kind == CHUNK_BITMAP;
}

/* On the way to a count, that is quicker than to find a stored form. */
static inline bool
stays_a_bitmap(const Evaluation *evaluation, const ChunkValue *a,
			   const ChunkValue *b)
{
	const Chunk *other = a->chunk.kind == CHUNK_BITMAP ? &b->chunk : &a->chunk;

	return evaluation->is_counting &&
		   (a->chunk.kind == CHUNK_BITMAP || b->chunk.kind == CHUNK_BITMAP) &&
		   other->kind == CHUNK_TREE && other->size >= MIN_EXPANDED_TREE_BYTES;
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
	else if (are_bitmaps(a, b) || stays_a_bitmap(evaluation, a, b))
	{
		uint8_t *out = result.room->bytes;

		/* At most one of them is converted. */
		const uint8_t *left = chunk_as(&a->chunk, CHUNK_BITMAP, out).payload;
		const uint8_t *right = chunk_as(&b->chunk, CHUNK_BITMAP, out).payload;

		result.chunk =
			(Chunk){out, BITMAP_BYTES,
					kernel->bitmap_combine_unprofiled(op, left, right, out),
					CHUNK_BITMAP};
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

/* Too many sets are read in turn for the CPU to see a stream in each. */
static inline void
prefetch_following(const Chunk *chunk)
{
	for (uint32_t i = CACHE_LINE_BYTES; i < chunk->size; i += CACHE_LINE_BYTES)
		prefetch_beyond(chunk->payload + i, chunk->size);
}

ALWAYS_INLINE ChunkValue
evaluate(Evaluation *evaluation, const ExpressionNode *node, Demand demand)
{
	if (node->set == NULL)
		return evaluate_operator(evaluation, node, demand);

	ChunkValue value = {.chunk = load_place(node->set, node->chunk_index).chunk,
						.is_lasting = node->set->loader == NULL};

	check_interrupts_at(evaluation->walk.steps++);
	if (!demand.only_counts || demand.within != NULL)
	{
		load_payload(node->set, &value.chunk);
		if (node->set->loader == NULL && value.chunk.kind != CHUNK_BITMAP)
			prefetch_following(&value.chunk);
	}
	if (demand.within != NULL)
		fold(evaluation, COMBINE_AND, &value,
			 &(ChunkValue){.chunk = *demand.within}, demand.only_counts);
	return value;
}

/*
 * Narrows a value by one more operand. Filtering by a list is cheaper than
 * merging, so a list goes down to each of the operand's sets.
 */
ALWAYS_INLINE void
narrow_by(Evaluation *evaluation, CombineOp op, ChunkValue *value,
		  const ExpressionNode *operand, bool only_counts)
{
	bool filters =
		operand->set == NULL && (value->chunk.kind == CHUNK_ARRAY ||
								 value->chunk.kind == CHUNK_BYTE_BLOCKS);
	bool is_result = filters && op == COMBINE_AND;
	ChunkValue next = evaluate(
		evaluation, operand,
		(Demand){filters ? &value->chunk : NULL, is_result && only_counts});

	if (is_result || (op == COMBINE_AND && next.chunk.cardinality == 0))
	{
		release(evaluation, value->room);
		*value = next;
	}
	else if (next.chunk.cardinality > 0)
		fold(evaluation, op, value, &next, only_counts);
	else
		release(evaluation, next.room);
}

/* COMBINE_AND and COMBINE_AND_NOT, which stop when nothing is left. */
static ChunkValue
narrow(Evaluation *evaluation, const ExpressionNode *node, Demand demand)
{
	KeyWalk *walk = &evaluation->walk;
	uint32_t last = node->child_count - 1;

	while (last > 0 && walk_seek(walk, child_at(walk, node, last),
								 node->position) != node->position)
		last--;

	ChunkValue value =
		evaluate(evaluation, child_at(walk, node, 0),
				 (Demand){demand.within, demand.only_counts && last == 0});

	for (uint32_t i = 1; i <= last && value.chunk.cardinality > 0; i++)
		if (walk_seek(walk, child_at(walk, node, i), node->position) ==
			node->position)
			narrow_by(evaluation, node->op, &value, child_at(walk, node, i),
					  demand.only_counts && i == last);
	return value;
}

/* A bitmap that is changed in place. Stored bitmaps wait to go in together. */
typedef struct Merger
{
	CombineOp op;
	Room *room;
	uint32_t waiting_count;
	const uint8_t *waiting[MAX_WAITING_BITMAPS];
} Merger;

static void
apply_waiting(Merger *merger)
{
	if (merger->waiting_count > 0)
		kernel->apply_bitmaps(merger->op, merger->waiting,
							  merger->waiting_count, merger->room->bytes);
	merger->waiting_count = 0;
}

/* Uses the value up. */
ALWAYS_INLINE void
add_to_merger(Evaluation *evaluation, Merger *merger, const ChunkValue *value)
{
	if (value->is_lasting && value->chunk.kind == CHUNK_BITMAP)
	{
		merger->waiting[merger->waiting_count++] = value->chunk.payload;
		if (merger->waiting_count == MAX_WAITING_BITMAPS)
			apply_waiting(merger);
	}
	else if (value->chunk.cardinality > 0)
		chunk_apply_to_bitmap(merger->op, &value->chunk, merger->room->bytes);
	release(evaluation, value->room);
}

/* Applies next, and then the node's children from a place in its heap on. */
static ChunkValue
merge_in_bitmap(Evaluation *evaluation, const ExpressionNode *node,
				const Chunk *within, uint32_t place, ChunkValue value,
				ChunkValue next)
{
	Merger merger = {.op = node->op, .room = value.room};

	if (value.room == NULL || value.chunk.kind != CHUNK_BITMAP)
	{
		merger.room = take_room(evaluation);
		memset(merger.room->bytes, 0, BITMAP_BYTES);
		add_to_merger(evaluation, &merger, &value);
	}
	for (;; place = next_current_in_heap(node, place))
	{
		if (next.chunk.kind == CHUNK_FULL && node->op == COMBINE_OR)
		{
			release(evaluation, merger.room);
			return next;
		}
		add_to_merger(evaluation, &merger, &next);
		if (place == 0)
			break;
		next = evaluate(evaluation, child_at(&evaluation->walk, node, place),
						(Demand){within, false});
	}
	apply_waiting(&merger);

	const uint8_t *bitmap = merger.room->bytes;

	return (ChunkValue){.chunk = {bitmap, BITMAP_BYTES,
								  kernel->bitmap_count(bitmap), CHUNK_BITMAP},
						.room = merger.room,
						.is_draft = true};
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
merge(Evaluation *evaluation, const ExpressionNode *node, Demand demand)
{
	const KeyWalk *walk = &evaluation->walk;
	uint32_t place = next_current_in_heap(node, 0);
	ChunkValue value =
		evaluate(evaluation, child_at(walk, node, 0),
				 (Demand){demand.within, demand.only_counts && place == 0});
	bool has_many = place != 0 && has_many_current(node);

	while (place != 0 &&
		   !(node->op == COMBINE_OR && value.chunk.cardinality == CHUNK_VALUES))
	{
		ChunkValue next = evaluate(evaluation, child_at(walk, node, place),
								   (Demand){demand.within, false});

		place = next_current_in_heap(node, place);
		if (next.chunk.cardinality == 0)
			release(evaluation, next.room);
		else if (value.chunk.cardinality == 0)
		{
			release(evaluation, value.room);
			value = next;
		}
		else if ((place == 0 &&
				  (demand.only_counts || are_bitmaps(&value, &next))) ||
				 value.chunk.size + next.chunk.size <=
					 (has_many ? MAX_SHORT_PAIR_BYTES : MAX_PAIR_BYTES))
			fold(evaluation, node->op, &value, &next,
				 demand.only_counts && place == 0);
		else
			return merge_in_bitmap(evaluation, node, demand.within, place,
								   value, next);
	}
	return value;
}

static ChunkValue
evaluate_operator(Evaluation *evaluation, const ExpressionNode *node,
				  Demand demand)
{
	if (node->op == COMBINE_AND || node->op == COMBINE_AND_NOT)
		return narrow(evaluation, node, demand);
	return merge(evaluation, node, demand);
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
	evaluation->is_counting = false;
	evaluation->value =
		evaluate(evaluation, evaluation->walk.root, (Demand){NULL, false});
	return &evaluation->value;
}

uint32_t
evaluation_count(Evaluation *evaluation)
{
	evaluation->is_counting = true;
	evaluation->value =
		evaluate(evaluation, evaluation->walk.root, (Demand){NULL, true});
	return evaluation->value.chunk.cardinality;
}

const SetView *
evaluation_take_span(Evaluation *evaluation, ChunkSpan *span)
{
	const ExpressionNode *root = evaluation->walk.root;

	if (root->set != NULL ||
		(root->op != COMBINE_OR && root->op != COMBINE_XOR))
		return NULL;

	ExpressionNode *first = child_at(&evaluation->walk, root, 0);
	const SetView *set = first->set;
	uint32_t limit = second_position_in_heap(root);

	if (limit == evaluation->key || set == NULL || set->loader != NULL)
		return NULL;
	*span = (ChunkSpan){first->chunk_index, first->chunk_index + 1};
	while (span->to < set->chunk_count && key_at(set, span->to) < limit)
		span->to++;
	first->chunk_index = span->to - 1;
	evaluation->key = key_at(set, first->chunk_index);
	first->position = (int32_t) evaluation->key;
	evaluation->next_position = first->position + 1;
	return set;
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
