#include "core/wide/sweep.h"

#include "core/interrupts.h"

static SweepNode *
add_node(Sweep *sweep, SweepNode node)
{
	sweep->nodes[sweep->node_count] = node;
	return &sweep->nodes[sweep->node_count++];
}

/* A balanced tree, so that a member passes through few merges. */
static SweepNode *
join_nodes(Sweep *sweep, CombineOp op, SweepNode **operands, uint32_t count)
{
	if (count == 1)
		return operands[0];

	uint32_t half = op == COMBINE_AND_NOT ? 1 : count / 2;
	CombineOp inner = op == COMBINE_AND_NOT ? COMBINE_OR : op;
	SweepNode *left = join_nodes(sweep, inner, operands, half);
	SweepNode *right = join_nodes(sweep, inner, operands + half, count - half);

	return add_node(sweep, (SweepNode){.left = left, .right = right, .op = op});
}

static void
build_tree(Sweep *sweep, const WideView *sets, SweepNode **stack)
{
	WideReader *reader = sweep->readers;
	uint32_t depth = 0;

	for (uint32_t i = 0; i < sweep->formula.term_count; i++)
	{
		Term term = sweep->formula.terms[i];

		depth -= term.arity;
		if (term.arity > 0)
			sweep->root = join_nodes(sweep, term.op, stack + depth, term.arity);
		else
		{
			reader_begin(reader, sets++);
			sweep->root = add_node(sweep, (SweepNode){.reader = reader++});
		}
		stack[depth++] = sweep->root;
	}
}

void
sweep_begin(Sweep *sweep, const WideExpression *expression, WideRange scope,
			bool is_descending)
{
	size_t count = expression->formula.set_count;

	*sweep = (Sweep){.scope = scope,
					 .is_descending = is_descending,
					 .formula = expression->formula};
	sweep->readers =
		host_borrow(count * (sizeof(WideReader) + sizeof(SetView) +
							 2 * sizeof(SweepNode) + 2 * sizeof(void *)));
	sweep->narrow_sets = (SetView *) (sweep->readers + count);
	sweep->nodes = (SweepNode *) (sweep->narrow_sets + count);
	sweep->narrow_memory =
		memset(sweep->nodes + 2 * count, 0, count * sizeof(void *));
	build_tree(sweep, expression->sets,
			   (SweepNode **) (sweep->narrow_memory + count));
}

void
sweep_end(Sweep *sweep)
{
	for (uint32_t i = 0; i < sweep->node_count; i++)
		run_buffer_free(&sweep->nodes[i].buffer);
	for (uint32_t i = 0; i < sweep->formula.set_count; i++)
	{
		reader_end(&sweep->readers[i]);
		host_free(sweep->narrow_memory[i]);
	}
	host_return(sweep->readers);
}

static bool
skip_up(WideReader *reader, int64_t *place)
{
	if (!reader_seek(reader, *place))
	{
		*place = reader->header.start;
		return reader->header.piece_count > 0;
	}
	if (reader->piece.is_range ? reader_is_in_range(reader, *place)
							   : !reader->is_loaded)
		return true;
	if (!reader->piece.is_range)
	{
		size_t index = runs_below(reader->runs, *place);

		if (index < reader->runs.count)
		{
			*place = max_i64(*place, reader->runs.firsts[index]);
			return true;
		}
	}
	*place = moved_by(reader->end, 1);
	return reader->end < INT64_MAX;
}

static bool
skip_down(WideReader *reader, int64_t *place)
{
	if (!reader_seek(reader, *place))
		return false;
	if (reader->piece.is_range)
		*place = min_i64(*place, range_of(reader_key(reader)).last);
	else if (reader->is_loaded)
		*place = min_i64(
			*place, reader->runs.lasts[runs_up_to(reader->runs, *place) - 1]);
	return true;
}

bool
sweep_skip(const Sweep *sweep, const SweepNode *node, int64_t *place)
{
	if (node->reader != NULL)
		return sweep->is_descending ? skip_down(node->reader, place)
									: skip_up(node->reader, place);

	int64_t right = *place;
	bool has_left = sweep_skip(sweep, node->left, place);

	if (node->op == COMBINE_AND_NOT)
		return has_left;
	if (node->op == COMBINE_AND)
		return has_left && sweep_skip(sweep, node->right, place);
	if (!sweep_skip(sweep, node->right, &right))
		return has_left;
	if (!has_left || (right < *place) != sweep->is_descending)
		*place = right;
	return true;
}

/* The stretch around a place in which a set has one list, one range or none. */
static WideRange
stretch_around(WideReader *reader, int64_t place, bool *is_in_range)
{
	if (!reader_seek(reader, place))
		return (WideRange){INT64_MIN, reader->header.piece_count > 0
										  ? reader->header.start - 1
										  : INT64_MAX};
	if (!reader->piece.is_range)
		return (WideRange){reader->piece.start, reader->end};

	WideRange range = range_of(reader_key(reader));

	if (place > range.last)
		return (WideRange){range.last + 1, reader->end};
	*is_in_range = true;
	return range;
}

/* A reader that found no piece at a place is still at some other. */
static bool
has_range_at(WideReader *reader, int64_t place)
{
	return reader_seek(reader, place) && reader_is_in_range(reader, place);
}

/*
 * From the first chunk of any set's range here to the last. A long run in
 * another set then has to be cut into chunks only so far.
 */
static WideRange
dense_window_near(Sweep *sweep, int64_t place)
{
	uint32_t first = UINT32_MAX;
	uint32_t last = 0;

	for (uint32_t i = 0; i < sweep->formula.set_count; i++)
	{
		if (!has_range_at(&sweep->readers[i], place))
			continue;

		const SetView *range = reader_range(&sweep->readers[i]);

		first = min_u32(first, member_of(load_key(range, 0), 0));
		last = max_u32(last, member_of(load_key(range, range->chunk_count - 1),
									   CHUNK_MAX_VALUE));
	}
	return (WideRange){wide_member(range_key(place), first),
					   wide_member(range_key(place), last)};
}

static bool
skip_in_scope(const Sweep *sweep, int64_t *place)
{
	return sweep_skip(sweep, sweep->root, place) &&
		   *place >= sweep->scope.first && *place <= sweep->scope.last;
}

bool
sweep_next(Sweep *sweep)
{
	int64_t place =
		sweep->is_descending ? sweep->scope.last : sweep->scope.first;
	int64_t before;
	bool is_in_range;

	/* A range is opened only at a place that no operand would skip. */
	do
	{
		before = place;
		is_in_range = false;
		check_interrupts_at(sweep->steps++);
		if (sweep->is_done || !skip_in_scope(sweep, &place))
			return false;
		sweep->window = sweep->scope;
		for (uint32_t i = 0; i < sweep->formula.set_count; i++)
			sweep->window =
				overlap_of(sweep->window, stretch_around(&sweep->readers[i],
														 place, &is_in_range));
	} while (is_in_range && place != before);

	sweep->is_dense = false;
	if (is_in_range)
	{
		WideRange dense = dense_window_near(sweep, place);

		sweep->is_dense = place >= dense.first && place <= dense.last;
		if (sweep->is_dense)
			sweep->window = dense;
		else if (place < dense.first)
			sweep->window.last = min_i64(sweep->window.last, dense.first - 1);
		else
			sweep->window.first = max_i64(sweep->window.first, dense.last + 1);
	}
	sweep_pass(sweep,
			   sweep->is_descending ? sweep->window.first : sweep->window.last);
	return true;
}

void
sweep_pass(Sweep *sweep, int64_t member)
{
	sweep->is_done = sweep->is_descending ? member <= sweep->scope.first
										  : member >= sweep->scope.last;
	if (sweep->is_done)
		return;
	if (sweep->is_descending)
		sweep->scope.last = member - 1;
	else
		sweep->scope.first = member + 1;
}

static RunList
runs_of_set(SweepNode *node, WideRange window)
{
	if (!reader_seek(node->reader, window.first) ||
		node->reader->piece.is_range)
		return (RunList){0};

	RunList runs = runs_touching(reader_runs(node->reader), window);

	if (runs.count == 0 || (runs.firsts[0] >= window.first &&
							runs.lasts[runs.count - 1] <= window.last))
		return runs;
	node->buffer.count = 0;
	run_buffer_append(&node->buffer, runs, window);
	return runs_in(&node->buffer);
}

static RunList
runs_of(SweepNode *node, WideRange window)
{
	if (node->reader != NULL)
		return runs_of_set(node, window);

	RunList left = runs_of(node->left, window);

	if (left.count == 0 &&
		(node->op == COMBINE_AND || node->op == COMBINE_AND_NOT))
		return left;
	return runs_combined(node->op, left, runs_of(node->right, window),
						 &node->buffer);
}

RunList
sweep_runs(Sweep *sweep)
{
	return runs_of(sweep->root, sweep->window);
}

uint64_t
sweep_sparse_count(Sweep *sweep)
{
	SweepNode *root = sweep->root;

	if (root->reader != NULL || root->op != COMBINE_AND)
		return runs_cardinality(sweep_runs(sweep));

	RunList left = runs_of(root->left, sweep->window);

	return left.count == 0
			   ? 0
			   : runs_common_count(left, runs_of(root->right, sweep->window));
}

SetExpression
sweep_narrow(Sweep *sweep)
{
	host_check_interrupts();
	for (uint32_t i = 0; i < sweep->formula.set_count; i++)
	{
		WideReader *reader = &sweep->readers[i];

		if (has_range_at(reader, sweep->window.first))
		{
			sweep->narrow_sets[i] = *reader_range(reader);
			continue;
		}

		SetBuffer made = reader_to_narrow(reader, sweep->window);

		host_free(sweep->narrow_memory[i]);
		sweep->narrow_memory[i] = made.memory;
		sweep->narrow_sets[i] = set_view_of(made);
	}
	return (SetExpression){sweep->formula, sweep->narrow_sets};
}

bool
sweep_contains(const SweepNode *node, int64_t member)
{
	if (node->reader != NULL)
		return reader_contains(node->reader, member);

	bool left = sweep_contains(node->left, member);

	if (node->op != COMBINE_XOR && left == (node->op == COMBINE_OR))
		return left;

	bool right = sweep_contains(node->right, member);

	return node->op == COMBINE_AND || node->op == COMBINE_OR ? right
															 : left != right;
}
