#include "core/expression/key_walk.h"

#include <stdlib.h>

#include "core/insertion_sort.h"
#include "core/interrupts.h"

enum
{
	MAX_SORTED_BY_INSERTION = 16
};

static Ranked
ranked(uint32_t order, Ranked node)
{
	return (uint64_t) order << 32 | (uint32_t) node;
}

static int
compare_ranked(const void *a, const void *b)
{
	return (*(const Ranked *) a > *(const Ranked *) b) -
		   (*(const Ranked *) a < *(const Ranked *) b);
}

static void
sort_ranked(Ranked *list, uint32_t count)
{
	if (count > MAX_SORTED_BY_INSERTION)
	{
		qsort(list, count, sizeof *list, compare_ranked);
		return;
	}
	for (uint32_t i = 1; i < count; i++)
		INSERT_IN_ORDER(list, i, list[i]);
}

static uint32_t
capped(uint64_t count)
{
	return count < UINT32_MAX ? (uint32_t) count : UINT32_MAX;
}

/* Bounds an operator's result, and puts an intersection's smallest first. */
static void
weigh(const KeyWalk *walk, ExpressionNode *node)
{
	node->max_members = child_at(walk, node, 0)->max_members;
	node->max_chunks = child_at(walk, node, 0)->max_chunks;
	for (uint32_t i = 0; i < node->child_count; i++)
	{
		const ExpressionNode *child = child_at(walk, node, i);

		if (node->op == COMBINE_AND)
		{
			node->children[i] = ranked(child->max_members, node->children[i]);
			node->max_members = min_u32(node->max_members, child->max_members);
			node->max_chunks = min_u32(node->max_chunks, child->max_chunks);
		}
		else if (node->op != COMBINE_AND_NOT && i > 0)
		{
			node->max_members =
				capped((uint64_t) node->max_members + child->max_members);
			node->max_chunks =
				min_u32(node->max_chunks + child->max_chunks, MAX_CHUNKS);
		}
	}
	if (node->op == COMBINE_AND)
		sort_ranked(node->children, node->child_count);
}

void
walk_begin(KeyWalk *walk, const SetExpression *expression, bool is_descending)
{
	uint32_t count = expression->formula.term_count;
	const SetView *set = expression->sets;
	Ranked *children = walk->inline_ranks;

	walk->nodes = walk->inline_nodes;
	if (count > INLINE_NODES)
	{
		walk->nodes =
			host_alloc(count * (sizeof(ExpressionNode) + 2 * sizeof(Ranked)));
		children = (Ranked *) (walk->nodes + count);
	}
	walk->root = &walk->nodes[count - 1];
	walk->flip = is_descending ? CHUNK_MAX_VALUE : 0;
	walk->steps = 0;

	/* The nodes that have no parent yet. */
	Ranked *stack = children + count;

	for (uint32_t i = 0; i < count; i++)
	{
		Term term = expression->formula.terms[i];
		ExpressionNode *node = &walk->nodes[i];

		*node = (ExpressionNode){.children = children,
								 .child_count = term.arity,
								 .op = term.op,
								 .position = -1};
		if (term.arity == 0)
		{
			node->chunk_index = is_descending ? set->chunk_count : UINT32_MAX;
			node->max_members = capped(set->cardinality);
			node->max_chunks = set->chunk_count;
			node->set = set++;
		}
		else
		{
			stack -= term.arity;
			memcpy(children, stack, term.arity * sizeof *stack);
			children += term.arity;
			weigh(walk, node);
		}
		*stack++ = i;
	}
}

void
walk_end(KeyWalk *walk)
{
	if (walk->nodes != walk->inline_nodes)
		host_free(walk->nodes);
}

ALWAYS_INLINE int32_t
position_of(const KeyWalk *walk, const SetView *set, uint32_t index)
{
	return index < set->chunk_count
			   ? (int32_t) (load_key(set, index) ^ walk->flip)
			   : END_POSITION;
}

/* An index that passes either end of the set is at least its chunk count. */
ALWAYS_INLINE void
advance_set(const KeyWalk *walk, ExpressionNode *node, int32_t position)
{
	const SetView *set = node->set;
	uint32_t index = node->chunk_index + (walk->flip != 0 ? UINT32_MAX : 1);

	node->position = position_of(walk, set, index);
	if (node->position < position)
	{
		uint32_t key = (uint32_t) position ^ walk->flip;

		index = find_key(set, key);
		if (walk->flip != 0 && !has_key_at(set, index, key))
			index--;
		node->position = position_of(walk, set, index);
	}
	node->chunk_index = index;
}

ALWAYS_INLINE int32_t
seek_child(KeyWalk *walk, ExpressionNode *child, int32_t position)
{
	if (child->position >= position)
		return child->position;
	if (child->set != NULL)
		advance_set(walk, child, position);
	else
		walk_advance(walk, child, position);
	check_interrupts_at(walk->steps++);
	return child->position;
}

static int32_t
leapfrog(KeyWalk *walk, const ExpressionNode *node, int32_t position)
{
	for (uint32_t i = 0; i < node->child_count && position < END_POSITION;)
	{
		int32_t found = seek_child(walk, child_at(walk, node, i), position);

		i = found == position || i == 0 ? i + 1 : 0;
		position = found;
	}
	return position;
}

static int32_t
advance_heap(KeyWalk *walk, const ExpressionNode *node, int32_t position)
{
	Ranked *heap = node->children;
	size_t count = node->child_count;

	while (heap[0] >> 32 <= (uint32_t) position)
	{
		int32_t found = seek_child(walk, child_at(walk, node, 0), position);
		Ranked moved = ranked((uint32_t) found + 1, heap[0]);
		size_t place = 0;

		for (size_t child; (child = 2 * place + 1) < count; place = child)
		{
			child += child + 1 < count && heap[child + 1] < heap[child];
			if (moved < heap[child])
				break;
			heap[place] = heap[child];
		}
		heap[place] = moved;
	}
	return (int32_t) (heap[0] >> 32) - 1;
}

void
walk_advance(KeyWalk *walk, ExpressionNode *node, int32_t position)
{
	if (position == END_POSITION || node->max_chunks == 0)
		node->position = END_POSITION;
	else if (node->set != NULL)
		advance_set(walk, node, position);
	else if (node->op == COMBINE_AND)
		node->position = leapfrog(walk, node, position);
	else if (node->op == COMBINE_AND_NOT)
		node->position = seek_child(walk, child_at(walk, node, 0), position);
	else
		node->position = advance_heap(walk, node, position);
}
