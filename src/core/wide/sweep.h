/*
 * Evaluates an expression one window of members at a time, in either direction.
 *
 * In a sparse window each set has at most one list, and the operators combine
 * runs. A dense window spans the chunks that any of the sets has in one
 * populous range; there the expression becomes one over 32-bit sets. Stretches
 * where the result can have no member are skipped by the directories.
 */
#ifndef SLICING_CORE_WIDE_SWEEP_H
#define SLICING_CORE_WIDE_SWEEP_H

#include "core/expression/expression.h"
#include "core/wide/reader.h"

/* A set, or an operator on two nodes. */
typedef struct SweepNode
{
	WideReader *reader; /* NULL for an operator */
	struct SweepNode *left;
	struct SweepNode *right;
	CombineOp op;
	RunBuffer buffer;
} SweepNode;

typedef struct Sweep
{
	/* A dense window may pass the ends of the scope. */
	WideRange window;
	bool is_dense;

	WideRange scope; /* what is yet to be gone through, unless it is done */
	bool is_done;
	bool is_descending;
	uint32_t steps;

	Formula formula;
	WideReader *readers;
	SweepNode *nodes;
	uint32_t node_count;
	SweepNode *root;

	/* For each set, its side of a dense window, and its memory if made. */
	SetView *narrow_sets;
	uint8_t **narrow_memory;
} Sweep;

void sweep_begin(Sweep *sweep, const WideExpression *expression,
				 WideRange scope, bool is_descending);
void sweep_end(Sweep *sweep);

/* Moves to the next window that may have members. */
bool sweep_next(Sweep *sweep);

/* Leaves out all up to a member, in the direction of the sweep. */
void sweep_pass(Sweep *sweep, int64_t member);

/*
 * Moves a place on as far as a node is known to have no members, without
 * loading a payload. Returns false if it has no more.
 */
bool sweep_skip(const Sweep *sweep, const SweepNode *node, int64_t *place);

/* Of a sparse window. The runs last until the next window. */
RunList sweep_runs(Sweep *sweep);
uint64_t sweep_sparse_count(Sweep *sweep);

/* Of a dense window, once. It lasts until the next such call. */
SetExpression sweep_narrow(Sweep *sweep);

static inline int32_t
sweep_key(const Sweep *sweep)
{
	return range_key(sweep->window.first);
}

bool sweep_contains(const SweepNode *node, int64_t member);

#endif
