#include "core/algebra/small_intersection.h"
#include "core/chunk/chunk_search.h"
#include "core/expression/evaluate.h"
#include "core/format/writer.h"
#include "core/interrupts.h"

static void
write_value(SetWriter *writer, uint32_t key, const ChunkValue *value)
{
	if (value->chunk.cardinality == 0)
		return;
	if (value->is_draft)
		set_writer_add_draft(writer, key, &value->chunk);
	else
		set_writer_add_chunk(writer, key, &value->chunk);
}

/* The operator if the expression is one on two sets, or else NULL. */
static const Term *
as_pair(const SetExpression *expression)
{
	return expression->formula.set_count == 2 ? &expression->formula.terms[2]
											  : NULL;
}

/* A union is about as large as its largest set. Others may be far smaller. */
static uint32_t
expected_size(const KeyWalk *walk, const ExpressionNode *node)
{
	uint32_t size = 0;

	if (node->set != NULL)
		return node->set->size + node->set->size / 4;
	if (node->op == COMBINE_AND)
		return 0;
	for (uint32_t i = 0;
		 i < (node->op == COMBINE_AND_NOT ? 1 : node->child_count); i++)
		size = max_u32(size, expected_size(walk, child_at(walk, node, i)));
	return size;
}

/* With the right number of chunks, the writer need not move their payloads. */
static uint32_t
count_spanned_keys(const SetExpression *expression)
{
	uint32_t first = CHUNK_MAX_VALUE;
	uint32_t last = 0;

	for (uint32_t i = 0; i < expression->formula.set_count; i++)
	{
		const SetView *set = &expression->sets[i];

		if (set->chunk_count == 0)
			continue;
		first = min_u32(first, load_key(set, 0));
		last = max_u32(last, load_key(set, set->chunk_count - 1));
		check_interrupts_at(i);
	}
	return last - first + 1;
}

static bool
is_one_intersection(const Formula *formula)
{
	return formula->term_count == formula->set_count + 1 &&
		   formula->terms[formula->set_count].op == COMBINE_AND;
}

SetBuffer
expression_build(const SetExpression *expression)
{
	const SetView *sets = expression->sets;
	Evaluation evaluation;
	SetWriter writer;

	if (is_one_intersection(&expression->formula) &&
		is_small_intersection(sets, expression->formula.set_count))
		return intersect_in_pairs(sets, expression->formula.set_count);
	if (as_pair(expression) != NULL)
		return set_combine(as_pair(expression)->op, sets, sets + 1);
	evaluation_begin(&evaluation, expression, 0, false);

	uint32_t chunks = evaluation.walk.root->max_chunks;
	uint32_t size = expected_size(&evaluation.walk, evaluation.walk.root);

	if (size > DRAFT_BUFFER_BYTES)
		chunks = min_u32(chunks, count_spanned_keys(expression));
	set_writer_init(&writer, chunks, size);
	while (evaluation_next(&evaluation))
	{
		ChunkSpan span;
		const SetView *alone = evaluation_take_span(&evaluation, &span);

		if (alone != NULL)
			set_writer_add_span(&writer, alone, span);
		else
			write_value(&writer, evaluation.key, evaluation_value(&evaluation));
	}
	evaluation_end(&evaluation);
	return set_writer_finish(&writer);
}

uint64_t
expression_rank(const SetExpression *expression, uint32_t bound)
{
	const SetView *sets = expression->sets;
	Evaluation evaluation;
	uint64_t count = 0;

	if (as_pair(expression) != NULL && bound == UINT32_MAX)
		return set_combine_count(as_pair(expression)->op, sets, sets + 1);
	evaluation_begin(&evaluation, expression, 0, false);
	while (evaluation_next(&evaluation) && evaluation.key <= key_of(bound))
	{
		if (member_of(evaluation.key, CHUNK_MAX_VALUE) <= bound)
		{
			count += evaluation_count(&evaluation);
			continue;
		}

		const Chunk *last = &evaluation_value(&evaluation)->chunk;

		count += last->cardinality > 0 ? chunk_rank(last, value_of(bound)) : 0;
	}
	evaluation_end(&evaluation);
	return count;
}

bool
expression_is_empty(const SetExpression *expression)
{
	Evaluation evaluation;
	bool is_empty = true;

	evaluation_begin(&evaluation, expression, 0, false);
	while (is_empty && evaluation_next(&evaluation))
		is_empty = evaluation_count(&evaluation) == 0;
	evaluation_end(&evaluation);
	return is_empty;
}

static bool
node_contains(const KeyWalk *walk, const ExpressionNode *node, uint32_t member)
{
	if (node->set != NULL)
		return set_contains(node->set, member);

	bool has = node_contains(walk, child_at(walk, node, 0), member);

	for (uint32_t i = 1; i < node->child_count; i++)
	{
		if (node->op != COMBINE_XOR && has == (node->op == COMBINE_OR))
			break;

		bool next = node_contains(walk, child_at(walk, node, i), member);

		has = node->op == COMBINE_XOR || node->op == COMBINE_AND_NOT
				  ? has != next
				  : next;
	}
	return has;
}

bool
expression_contains(const SetExpression *expression, uint32_t member)
{
	KeyWalk walk;

	walk_begin(&walk, expression, false);

	bool has = node_contains(&walk, walk.root, member);

	walk_end(&walk);
	return has;
}

/* How many of the first chunk's members lie before the walk's start. */
static uint32_t
count_before_start(const Chunk *chunk, const MemberWalk *walk)
{
	uint32_t value = value_of(walk->start);

	if (chunk->cardinality == 0)
		return 0;
	if (walk->is_descending)
		return chunk->cardinality - chunk_rank(chunk, value);
	return value > 0 ? chunk_rank(chunk, value - 1) : 0;
}

/*
 * Moves to the next chunk that has members past those to be skipped, and says
 * in *passed how many of its own are. Returns NULL at the end.
 */
static const ChunkValue *
skip_to_members(Evaluation *evaluation, MemberWalk *walk, uint32_t *passed)
{
	while (evaluation_next(evaluation))
	{
		bool is_first = evaluation->key == key_of(walk->start);

		if (!is_first && walk->skip >= CHUNK_VALUES)
		{
			walk->skip -= evaluation_count(evaluation);
			continue;
		}

		const ChunkValue *value = evaluation_value(evaluation);
		uint32_t before =
			is_first ? count_before_start(&value->chunk, walk) : 0;
		uint32_t left = value->chunk.cardinality - before;

		if (walk->skip < left)
		{
			*passed = before + (uint32_t) walk->skip;
			walk->skip = 0;
			return value;
		}
		walk->skip -= left;
	}
	return NULL;
}

/* The value that has index others before it, in the order of the walk. */
static uint32_t
select_in_walk(const Chunk *chunk, const MemberWalk *walk, uint32_t index)
{
	return chunk_select(
		chunk, walk->is_descending ? chunk->cardinality - 1 - index : index);
}

bool
expression_find(const SetExpression *expression, MemberWalk walk,
				uint32_t *member)
{
	Evaluation evaluation;
	uint32_t passed;

	evaluation_begin(&evaluation, expression, key_of(walk.start),
					 walk.is_descending);

	const ChunkValue *value = skip_to_members(&evaluation, &walk, &passed);

	if (value != NULL)
		*member = member_of(evaluation.key,
							select_in_walk(&value->chunk, &walk, passed));
	evaluation_end(&evaluation);
	return value != NULL;
}

/* A descending page is written under its positions, which this turns back. */
static SetBuffer
with_keys_flipped(SetBuffer flipped)
{
	SetView set = set_view_of(flipped);
	SetWriter writer;

	set_writer_init(&writer, set.chunk_count, set.size);
	for (uint32_t i = set.chunk_count; i-- > 0;)
	{
		Chunk chunk = place_at(&set, i).chunk;

		set_writer_add_chunk(&writer, key_at(&set, i) ^ CHUNK_MAX_VALUE,
							 &chunk);
		host_check_interrupts();
	}
	host_free(flipped.memory);
	return set_writer_finish(&writer);
}

SetBuffer
expression_page(const SetExpression *expression, MemberWalk walk, uint64_t size)
{
	const ChunkValue *value;
	Evaluation evaluation;
	SetWriter writer;
	uint32_t passed;

	evaluation_begin(&evaluation, expression, key_of(walk.start),
					 walk.is_descending);
	set_writer_init(&writer,
					size < evaluation.walk.root->max_chunks
						? (uint32_t) size
						: evaluation.walk.root->max_chunks,
					0);
	while (size > 0 &&
		   (value = skip_to_members(&evaluation, &walk, &passed)) != NULL)
	{
		const Chunk *chunk = &value->chunk;
		uint32_t position = evaluation.key ^ evaluation.walk.flip;
		uint32_t left = chunk->cardinality - passed;
		uint32_t taken = size < left ? (uint32_t) size : left;

		size -= taken;
		if (taken == chunk->cardinality)
		{
			write_value(&writer, position, value);
			continue;
		}

		uint32_t from = select_in_walk(chunk, &walk, passed);
		uint32_t to = select_in_walk(chunk, &walk, passed + taken - 1);

		set_writer_add_clipped(&writer, position, chunk, min_u32(from, to),
							   max_u32(from, to));
	}
	evaluation_end(&evaluation);

	SetBuffer page = set_writer_finish(&writer);

	return walk.is_descending ? with_keys_flipped(page) : page;
}
