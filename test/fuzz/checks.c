/* Each operation of the core against the reference. */
#include "model.h"

#include <stdlib.h>

#include "core/host.h"
#include "random_formula.h"

enum
{
	MOST_DECODED = 1 << 18,
	MOST_CHUNKS_FOR_EVERY_CHECK = 512
};

/* One way to run an operation: a kernel, and views of the operands. */
typedef struct Trial
{
	const Model *const *models;
	uint32_t count;
	int next_kernel;
	bool is_lazy;
	SetView sets[MAX_MODEL_OPERANDS];
} Trial;

/* Whole views under each kernel, and then lazy ones under the last. */
static bool
next_trial(Trial *trial)
{
	if (trial->is_lazy)
	{
		for (uint32_t i = 0; i < trial->count; i++)
			lazy_view_close(&trial->sets[i]);
		return false;
	}
	trial->is_lazy = !activate_kernel_from(&trial->next_kernel);
	trial->next_kernel++;
	for (uint32_t i = 0; i < trial->count; i++)
		trial->sets[i] = trial->is_lazy ? lazy_view_open(trial->models[i])
										: trial->models[i]->set;
	return true;
}

#define FOR_EACH_TRIAL(operands, operand_count)                                \
	for (Trial trial = {.models = (operands), .count = (operand_count)};       \
		 next_trial(&trial);)

static int64_t
found_or_none(bool found, const uint32_t *member)
{
	return found ? (int64_t) *member : -1;
}

void
check_point_queries(const Model *model, uint32_t probe)
{
	int64_t next = reference_next_geq(&model->reference, probe);
	int64_t previous = reference_prev_leq(&model->reference, probe);
	uint64_t rank = reference_rank(&model->reference, probe);
	uint32_t member = 0;

	/* Apart, so that none profits from what another has loaded. */
	FOR_EACH_TRIAL (&model, 1)
		EXPECT(set_contains(trial.sets, probe) == (next == probe));
	FOR_EACH_TRIAL (&model, 1)
		EXPECT(set_rank(trial.sets, probe) == rank);
	FOR_EACH_TRIAL (&model, 1)
		EXPECT(found_or_none(set_next_geq(trial.sets, probe, &member),
							 &member) == next);
	FOR_EACH_TRIAL (&model, 1)
		EXPECT(found_or_none(set_prev_leq(trial.sets, probe, &member),
							 &member) == previous);
	FOR_EACH_TRIAL (&model, 1)
		EXPECT(rank == 0 || set_select(trial.sets, rank - 1) == previous);
}

static void
check_stats(const SetView *set)
{
	SetStats stats = set_stats(set);
	SetUsage total = {.bytes = stats.directory.bytes};

	for (int kind = 0; kind < CHUNK_KIND_COUNT; kind++)
	{
		total.members += stats.chunks[kind].members;
		total.bytes += stats.chunks[kind].bytes;
	}
	EXPECT(total.members == set->cardinality && total.bytes == set->size);
}

void
check_decoding(const Model *model)
{
	const Reference *reference = &model->reference;
	size_t count = model->set.cardinality;

	FOR_EACH_TRIAL (&model, 1)
		check_stats(trial.sets);
	FOR_EACH_TRIAL (&model, 1)
		expect_set(model, set_copy(trial.sets));
	if (model->set.cardinality > MOST_DECODED)
		return;

	uint32_t *expected = allocate(count, sizeof *expected);
	uint32_t *actual = allocate(count + SET_DECODE_SLACK, sizeof *actual);

	for (size_t i = 0, at = 0; i < reference->count; i += 2)
		for (int64_t x = reference->edges[i]; x < reference->edges[i + 1]; x++)
			expected[at++] = (uint32_t) x;
	FOR_EACH_TRIAL (&model, 1)
	{
		memset(actual, 0, count * sizeof *actual);
		set_decode(trial.sets, actual);
		EXPECT(memcmp(actual, expected, count * sizeof *actual) == 0);
	}
	FOR_EACH_KERNEL ()
		expect_set(model, set_from_sorted(expected, count));
	free(expected);
	free(actual);
}

void
check_comparisons(const Model *a, const Model *b)
{
	const Model *pair[] = {a, b};
	Reference common =
		reference_combine(COMBINE_AND, &a->reference, &b->reference);
	uint64_t shared = reference_count(&common);
	int order = reference_compare(&a->reference, &b->reference);

	reference_free(&common);
	FOR_EACH_TRIAL (pair, 2)
		EXPECT(set_overlaps(trial.sets, trial.sets + 1) == (shared > 0));
	FOR_EACH_TRIAL (pair, 2)
		EXPECT(set_is_subset(trial.sets, trial.sets + 1) ==
			   (shared == a->set.cardinality));
	FOR_EACH_TRIAL (pair, 2)
		EXPECT(set_equals(trial.sets, trial.sets + 1) == (order == 0));
	FOR_EACH_TRIAL (pair, 2)
	{
		int actual = set_compare(trial.sets, trial.sets + 1);

		EXPECT((actual > 0) - (actual < 0) == order);
	}
}

Model
check_combine(CombineOp op, const Model *a, const Model *b)
{
	const Model *pair[] = {a, b};
	Model result =
		model_of_reference(reference_combine(op, &a->reference, &b->reference));

	FOR_EACH_TRIAL (pair, 2)
		expect_set(&result, set_combine(op, trial.sets, trial.sets + 1));
	FOR_EACH_TRIAL (pair, 2)
		EXPECT(set_combine_count(op, trial.sets, trial.sets + 1) ==
			   result.set.cardinality);
	return result;
}

static Reference
reference_of_formula(Formula formula, const Model *const *models)
{
	Reference stack[MAX_MODEL_OPERANDS] = {0};
	Reference *top = stack;

	for (const Term *term = formula.terms;
		 term < formula.terms + formula.term_count; term++, top++)
	{
		top -= term->arity;
		if (term->arity == 0)
			*top = reference_shift(&(*models++)->reference, 0);
		for (uint32_t i = 1; i < term->arity; i++)
		{
			Reference next = reference_combine(term->op, top, top + i);

			reference_free(top);
			reference_free(top + i);
			*top = next;
		}
	}
	return stack[0];
}

/* A page that starts at the probe is the part of the set on one side of it. */
static void
check_walk(Formula formula, const Model *const *models, const Model *result,
		   MemberWalk walk)
{
	const Reference *all = &result->reference;
	Reference side = reference_shift(all, 0);
	uint32_t member = 0;

	reference_apply_range(&side, COMBINE_AND,
						  walk.is_descending ? 0 : walk.start,
						  walk.is_descending ? walk.start + 1LL : UNIVERSE);

	Model page = model_of_reference(side);

	FOR_EACH_TRIAL (models, formula.set_count)
	{
		SetExpression expression = {formula, trial.sets};

		expect_set(&page, expression_page(&expression, walk, UNIVERSE));
		EXPECT(found_or_none(expression_find(&expression, walk, &member),
							 &member) ==
			   (walk.is_descending ? reference_prev_leq
								   : reference_next_geq)(all, walk.start));
		EXPECT(expression_rank(&expression, walk.start) ==
			   reference_rank(all, walk.start));
		EXPECT(expression_contains(&expression, walk.start) ==
			   (reference_next_geq(all, walk.start) == walk.start));
	}
	model_free(&page);
}

static void
check_expression(const Model *const *models, uint32_t count)
{
	uint64_t random = models[0]->set.cardinality + models[count - 1]->set.size;
	Term terms[2 * MAX_MODEL_OPERANDS];
	Formula formula = random_formula(&random, count, terms);
	Model result = model_of_reference(reference_of_formula(formula, models));
	const Reference *near = &models[random_below(&random, count)]->reference;
	MemberWalk walk = {.is_descending = random_below(&random, 2) == 0};

	if (near->count > 0)
		walk.start = (uint32_t) near->edges[random_below(&random, near->count)];
	FOR_EACH_TRIAL (models, count)
	{
		SetExpression expression = {formula, trial.sets};

		expect_set(&result, expression_build(&expression));
		EXPECT(expression_is_empty(&expression) ==
			   (result.reference.count == 0));
	}
	check_walk(formula, models, &result, walk);
	model_free(&result);
}

Model
check_combine_many(CombineOp op, const Model *const *models, uint32_t count)
{
	check_expression(models, count);

	Reference reference = reference_shift(&models[0]->reference, 0);

	for (uint32_t i = 1; i < count; i++)
	{
		Reference next =
			reference_combine(op, &reference, &models[i]->reference);

		reference_free(&reference);
		reference = next;
	}

	Model result = model_of_reference(reference);

	FOR_EACH_TRIAL (models, count)
		expect_set(&result, set_combine_many(op, trial.sets, count));
	FOR_EACH_TRIAL (models, count)
		EXPECT(set_combine_many_count(op, trial.sets, count) ==
			   result.set.cardinality);
	return result;
}

static Model
model_with_range(const Model *model, CombineOp op, SetRange range)
{
	Reference reference = reference_shift(&model->reference, 0);

	reference_apply_range(&reference, op, range.first,
						  (int64_t) range.last + 1);
	return model_of_reference(reference);
}

Model
check_toggle(const Model *model, uint32_t member)
{
	Model result =
		model_with_range(model, COMBINE_XOR, (SetRange){member, member});
	bool was_member = result.set.cardinality < model->set.cardinality;

	FOR_EACH_TRIAL (&model, 1)
		expect_set(was_member ? model : &result, set_add(trial.sets, member));
	FOR_EACH_TRIAL (&model, 1)
		expect_set(was_member ? &result : model,
				   set_remove(trial.sets, member));
	return result;
}

Model
check_clip(const Model *model, SetRange range)
{
	Model result = model_with_range(model, COMBINE_AND, range);

	FOR_EACH_TRIAL (&model, 1)
		expect_set(&result, set_clip(trial.sets, range));
	return result;
}

Model
check_shift(const Model *model, int64_t distance)
{
	Model result =
		model_of_reference(reference_shift(&model->reference, distance));

	FOR_EACH_TRIAL (&model, 1)
		expect_set(&result, set_shift(trial.sets, distance));
	return result;
}

static void
check_algebra(const Model *model, uint32_t probe, uint64_t *random)
{
	Model shifted =
		check_shift(model, (int64_t) random_below(random, 600) - 300);
	const Model *three[] = {model, &shifted, model};
	Model results[] = {
		check_combine(random_below(random, 4), model, &shifted),
		check_combine_many(random_below(random, 3), three, LENGTH_OF(three)),
		check_toggle(model, probe),
		check_clip(model, (SetRange){probe, probe | CHUNK_MAX_VALUE * 2})};

	for (size_t i = 0; i < LENGTH_OF(results); i++)
	{
		check_comparisons(&results[i], model);
		model_free(&results[i]);
	}
	model_free(&shifted);
}

void
check_accepted(const Model *model)
{
	const Reference *reference = &model->reference;
	uint64_t random = model->set.cardinality + model->set.size;
	uint32_t probe = 0;

	if (reference->count > 0)
		probe = reference->edges[random_below(&random, reference->count)] -
				random_below(&random, 2);
	check_point_queries(model, probe);
	if (model->set.chunk_count > MOST_CHUNKS_FOR_EVERY_CHECK)
		return;
	check_decoding(model);
	check_algebra(model, probe, &random);
}
