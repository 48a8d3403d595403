/* Questions about an expression. Each takes the windows of a sweep in turn. */
#include "core/host.h"
#include "core/wide/sweep.h"
#include "core/wide/writer.h"

/*
 * In an operation on two sets, one may have whole ranges to itself. Its pieces
 * there are copied. Returns whether there were any.
 */
static bool
copy_ahead(Sweep *sweep, WideWriter *writer, SweepNode *own, SweepNode *other)
{
	WideRange span = sweep->scope;
	int64_t next = span.first;

	if (sweep->is_done)
		return false;
	if (sweep_skip(sweep, other, &next))
	{
		if (range_key(next) == range_key(span.first))
			return false;
		span.last = range_of(range_key(next)).first - 1;
	}
	if (!reader_first_within(own->reader, span) ||
		(!own->reader->piece.is_range && own->reader->end >= span.last))
		return false;
	wide_writer_add_span(writer, own->reader, span);
	sweep_pass(sweep, span.last);
	return true;
}

static void
copy_unpaired(Sweep *sweep, WideWriter *writer)
{
	SweepNode *root = sweep->root;

	if (sweep->formula.set_count != 2 || root->op == COMBINE_AND)
		return;
	while (copy_ahead(sweep, writer, root->left, root->right) ||
		   (root->op != COMBINE_AND_NOT &&
			copy_ahead(sweep, writer, root->right, root->left)))
		host_check_interrupts();
}

SetBuffer
wide_expression_build(const WideExpression *expression)
{
	WideWriter writer = {0};
	Sweep sweep;

	sweep_begin(&sweep, expression, WIDE_EVERYTHING, false);
	for (copy_unpaired(&sweep, &writer); sweep_next(&sweep);
		 copy_unpaired(&sweep, &writer))
	{
		if (sweep.is_dense)
		{
			SetExpression narrow = sweep_narrow(&sweep);

			wide_writer_add_narrow(&writer, sweep_key(&sweep),
								   expression_build(&narrow));
		}
		else
			wide_writer_add_runs(&writer, sweep_runs(&sweep), sweep.window);
	}
	sweep_end(&sweep);
	return wide_writer_finish(&writer);
}

/* Of the members in a dense window, those that are within a scope too. */
static uint64_t
count_narrow(const SetExpression *narrow, WideRange window, WideRange scope)
{
	uint64_t count = expression_rank(
		narrow, scope.last < window.last ? (uint32_t) scope.last : UINT32_MAX);

	if (scope.first > window.first)
		count -= expression_rank(narrow, (uint32_t) scope.first - 1);
	return count;
}

uint64_t
wide_expression_rank(const WideExpression *expression, int64_t bound)
{
	WideRange scope = {INT64_MIN, bound};
	uint64_t count = 0;
	Sweep sweep;

	sweep_begin(&sweep, expression, scope, false);
	while (sweep_next(&sweep))
	{
		if (sweep.is_dense)
		{
			SetExpression narrow = sweep_narrow(&sweep);

			count =
				add_counts(count, count_narrow(&narrow, sweep.window, scope));
		}
		else
			count = add_counts(count, sweep_sparse_count(&sweep));
	}
	sweep_end(&sweep);
	return count;
}

/* Two sets have quicker tests than the evaluator's. */
static bool
is_narrow_empty(SetExpression narrow, CombineOp op)
{
	if (narrow.formula.set_count == 2 && op == COMBINE_AND)
		return !set_overlaps(narrow.sets, narrow.sets + 1);
	if (narrow.formula.set_count == 2 && op == COMBINE_AND_NOT)
		return set_is_subset(narrow.sets, narrow.sets + 1);
	return expression_is_empty(&narrow);
}

bool
wide_expression_is_empty(const WideExpression *expression)
{
	bool is_empty = true;
	Sweep sweep;

	sweep_begin(&sweep, expression, WIDE_EVERYTHING, false);
	while (is_empty && sweep_next(&sweep))
		is_empty = sweep.is_dense
					   ? is_narrow_empty(sweep_narrow(&sweep), sweep.root->op)
					   : sweep_sparse_count(&sweep) == 0;
	sweep_end(&sweep);
	return is_empty;
}

bool
wide_expression_contains(const WideExpression *expression, int64_t member)
{
	Sweep sweep;

	sweep_begin(&sweep, expression, WIDE_EVERYTHING, false);

	bool has = sweep_contains(sweep.root, member);

	sweep_end(&sweep);
	return has;
}

static WideRange
scope_of(const WideWalk *walk)
{
	return walk->is_descending ? (WideRange){INT64_MIN, walk->start}
							   : (WideRange){walk->start, INT64_MAX};
}

static MemberWalk
narrow_walk(const Sweep *sweep, const WideWalk *walk)
{
	WideRange part = overlap_of(sweep->window, scope_of(walk));

	return (MemberWalk){
		(uint32_t) (walk->is_descending ? part.last : part.first),
		walk->is_descending, walk->skip};
}

/* For a dense window in which the walk came to no member. */
static void
skip_narrow(const Sweep *sweep, const SetExpression *narrow, WideWalk *walk)
{
	if (walk->skip > 0)
		walk->skip -= count_narrow(narrow, sweep->window, scope_of(walk));
}

static bool
find_in_dense(Sweep *sweep, WideWalk *walk, int64_t *member)
{
	SetExpression narrow = sweep_narrow(sweep);
	uint32_t lower;

	/* A skip that no range could use up spares the search. */
	if (walk->skip > UINT32_MAX ||
		!expression_find(&narrow, narrow_walk(sweep, walk), &lower))
	{
		skip_narrow(sweep, &narrow, walk);
		return false;
	}
	*member = wide_member(sweep_key(sweep), lower);
	return true;
}

/* Passes members, and says whether it came to one that is not to be skipped. */
static bool
find_in_runs(RunList runs, bool is_descending, uint64_t *skip, int64_t *member)
{
	for (size_t i = 0; i < runs.count; i++)
	{
		WideRange run = run_at(runs, is_descending ? runs.count - 1 - i : i);

		if (*skip <= distance_between(run.first, run.last))
		{
			*member = is_descending ? moved_by(run.last, 0 - *skip)
									: moved_by(run.first, *skip);
			*skip = 0;
			return true;
		}
		*skip -= distance_between(run.first, run.last) + 1;
	}
	return false;
}

bool
wide_expression_find(const WideExpression *expression, WideWalk walk,
					 int64_t *member)
{
	bool is_found = false;
	Sweep sweep;

	sweep_begin(&sweep, expression, scope_of(&walk), walk.is_descending);
	while (!is_found && sweep_next(&sweep))
		is_found = sweep.is_dense
					   ? find_in_dense(&sweep, &walk, member)
					   : find_in_runs(sweep_runs(&sweep), walk.is_descending,
									  &walk.skip, member);
	sweep_end(&sweep);
	return is_found;
}

/* These two return how many members they added to the page. */
static uint64_t
page_dense(Sweep *sweep, WideWalk *walk, uint64_t size, WideWriter *writer)
{
	SetExpression narrow = sweep_narrow(sweep);
	SetBuffer page = expression_page(&narrow, narrow_walk(sweep, walk), size);
	uint64_t taken = set_view_of(page).cardinality;

	if (taken == 0)
		skip_narrow(sweep, &narrow, walk);
	else
		walk->skip = 0;
	wide_writer_add_narrow(writer, sweep_key(sweep), page);
	return taken;
}

static uint64_t
page_sparse(Sweep *sweep, WideWalk *walk, uint64_t size, WideWriter *writer)
{
	RunList runs = sweep_runs(sweep);
	WideRange part = sweep->window;
	uint64_t to_last = add_counts(walk->skip, size - 1);

	if (!find_in_runs(runs, false, &walk->skip, &part.first))
		return 0;

	bool is_filled = find_in_runs(runs, false, &to_last, &part.last);

	wide_writer_add_runs(writer, runs, part);
	return is_filled ? size : size - 1 - to_last;
}

/* A descending page is the ascending one from its lowest member. */
static void
turn_page(const WideExpression *expression, WideWalk *walk, uint64_t *size)
{
	WideWalk to_lowest = {walk->start, true, walk->skip + *size - 1};
	int64_t lowest;

	if (!wide_expression_find(expression, to_lowest, &lowest))
	{
		uint64_t count = wide_expression_rank(expression, walk->start);

		*size = count > walk->skip ? count - walk->skip : 0;
		lowest = INT64_MIN;
	}
	*walk = (WideWalk){.start = lowest};
}

SetBuffer
wide_expression_page(const WideExpression *expression, WideWalk walk,
					 uint64_t size)
{
	WideWriter writer = {0};
	Sweep sweep;

	if (walk.is_descending && size > 0)
		turn_page(expression, &walk, &size);
	sweep_begin(&sweep, expression, scope_of(&walk), false);
	while (size > 0 && sweep_next(&sweep))
		size -= (sweep.is_dense ? page_dense : page_sparse)(&sweep, &walk, size,
															&writer);
	sweep_end(&sweep);
	return wide_writer_finish(&writer);
}
