/*
 * Finds the keys at which an expression can have members, from the sets'
 * directories alone. This is the paper's nextGEQ processing, on chunks: an
 * intersection lets its operands leapfrog, and a union keeps them in a heap.
 *
 * A position is a key in the order of the walk, which may be descending.
 */
#ifndef SLICING_CORE_EXPRESSION_KEY_WALK_H
#define SLICING_CORE_EXPRESSION_KEY_WALK_H

#include "core/expression/expression.h"
#include "core/format/directory.h"

enum
{
	END_POSITION = MAX_CHUNKS,
	INLINE_NODES = 24
};

/* A node, with a number to order it by in the upper half. */
typedef uint64_t Ranked;

typedef struct ExpressionNode
{
	const SetView *set; /* NULL for an operator */
	uint32_t chunk_index;

	/*
	 * An intersection's are ranked by size, and those of || and # are a heap by
	 * one more than their position. A difference's keep their order.
	 */
	Ranked *children;
	uint32_t child_count;
	CombineOp op;

	int32_t position; /* -1 before the first seek */
	uint32_t max_members;
	uint32_t max_chunks;
} ExpressionNode;

typedef struct KeyWalk
{
	ExpressionNode *nodes;
	ExpressionNode *root;
	uint32_t flip; /* turns a key into a position, and back */
	uint32_t steps;
	ExpressionNode inline_nodes[INLINE_NODES];
	Ranked inline_ranks[2 * INLINE_NODES];
} KeyWalk;

void walk_begin(KeyWalk *walk, const SetExpression *expression,
				bool is_descending);
void walk_end(KeyWalk *walk);

/* Moves a node that is behind this position to its next one. */
void walk_advance(KeyWalk *walk, ExpressionNode *node, int32_t position);

static inline int32_t
walk_seek(KeyWalk *walk, ExpressionNode *node, int32_t position)
{
	if (node->position < position)
		walk_advance(walk, node, position);
	return node->position;
}

static inline ExpressionNode *
child_at(const KeyWalk *walk, const ExpressionNode *node, uint32_t place)
{
	return &walk->nodes[(uint32_t) node->children[place]];
}

/* The earliest position of any child but the top one. */
static inline uint32_t
second_position_in_heap(const ExpressionNode *node)
{
	return min_u32(
			   (uint32_t) (node->children[1] >> 32),
			   (uint32_t) (node->children[min_u32(2, node->child_count - 1)] >>
						   32)) -
		   1;
}

static inline bool
is_current_in_heap(const ExpressionNode *node, uint32_t place)
{
	return place < node->child_count &&
		   node->children[place] >> 32 == (uint32_t) node->position + 1;
}

/*
 * The children that are at a node's position form the top of its heap. This
 * visits them from place 0, and returns 0 again after the last.
 */
static inline uint32_t
next_current_in_heap(const ExpressionNode *node, uint32_t place)
{
	if (is_current_in_heap(node, 2 * place + 1))
		return 2 * place + 1;
	if (is_current_in_heap(node, 2 * place + 2))
		return 2 * place + 2;
	for (; place > 0; place = (place - 1) / 2)
		if (place % 2 == 1 && is_current_in_heap(node, place + 1))
			return place + 1;
	return 0;
}

#endif
