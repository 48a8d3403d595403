/* Counting across sets, samples, runs and bit strings against the reference. */
#include "model.h"

#include <stdlib.h>

#include "core/any/regions.h"
#include "core/counting/random_subset.h"
#include "core/counting/tally.h"
#include "core/exchange/bit_string.h"
#include "core/host.h"
#include "core/search/runs.h"

enum
{
	MOST_BIT_STRING_BYTES = 1 << 18
};

static void
apply(Reference *set, CombineOp op, const Reference *other)
{
	Reference result = reference_combine(op, set, other);

	reference_free(set);
	*set = result;
}

/* A member is in k sets if it was, or if it was in k - 1 and is in the next. */
static Model
model_at_least(const Model *const *models, uint32_t count, uint32_t times)
{
	Reference reached[MAX_MODEL_OPERANDS + 2] = {{0}};

	reference_append(&reached[0], 0, UNIVERSE);
	for (uint32_t i = 0; i < count; i++)
		for (uint32_t k = times; k > 0; k--)
		{
			Reference risen = reference_combine(COMBINE_AND, &reached[k - 1],
												&models[i]->reference);

			apply(&reached[k], COMBINE_OR, &risen);
			reference_free(&risen);
		}
	for (uint32_t k = 0; k < times; k++)
		reference_free(&reached[k]);
	return model_of_reference(reached[times]);
}

static void
expect_members(const Model *model, Tally *tally, uint64_t times)
{
	tally_prepare_to_read(tally);
	expect_set(model, tally_members(tally, times));
	EXPECT(tally_cardinality(tally, times) == model->set.cardinality);
}

/* Each set passes through the planes of the sets before it. */
static void
count_through_planes(const Model *result, const Model *const *models,
					 uint32_t count, uint32_t times)
{
	SetBuffer planes[TALLY_MAX_PLANES];
	Tally tally;

	tally_init(&tally, times);
	for (uint32_t i = 0; i < count; i++)
	{
		uint32_t level = tally_planes(&tally, planes);

		tally_free(&tally);
		tally_init(&tally, times);
		while (level-- > 0)
		{
			SetView plane = set_view_of(planes[level]);

			tally_add_set(&tally, &plane, level);
			host_free(planes[level].memory);
		}

		SetView lazy = lazy_view_open(models[i]);

		tally_add_set(&tally, &lazy, 0);
		lazy_view_close(&lazy);
	}
	expect_members(result, &tally, times);
	tally_free(&tally);
}

/* The sets come round again and again, as the same ones leave. */
static void
count_while_sliding(const Model *result, const Model *const *models,
					uint32_t count, uint32_t times, uint32_t slides)
{
	Tally tally;

	tally_init(&tally, TALLY_EXACT);
	for (uint32_t i = 0; i < count + slides; i++)
		tally_add_set(&tally, &models[i % count]->set, 0);
	for (uint32_t i = 0; i < slides; i++)
	{
		tally_prepare_to_read(&tally);
		tally_remove_set(&tally, &models[i % count]->set);
	}
	expect_members(result, &tally, times);

	Model odd = check_combine_many(COMBINE_XOR, models, count);

	expect_members(&odd, &tally, TALLY_ODD);
	model_free(&odd);
	tally_free(&tally);
}

Model
check_at_least(const Model *const *models, uint32_t count, uint32_t times,
			   uint32_t slides)
{
	Model result = model_at_least(models, count, times);

	FOR_EACH_KERNEL ()
		count_through_planes(&result, models, count, times);
	count_while_sliding(&result, models, count, times, slides);
	return result;
}

void
check_regions(const Model *const *models, uint32_t count)
{
	SetView sets[MAX_MODEL_OPERANDS] = {{0}};
	SetBuffer members;
	Regions regions;

	for (uint32_t i = 0; i < count; i++)
		sets[i] = models[i]->set;
	regions_begin(&regions, (const AnyView *) sets, count);
	for (uint32_t inside = 1; inside < 1U << count; inside++)
	{
		Reference region = {0};

		reference_append(&region, 0, UNIVERSE);
		for (uint32_t i = 0; i < count; i++)
			apply(&region, inside >> i & 1 ? COMBINE_AND : COMBINE_AND_NOT,
				  &models[i]->reference);

		Model expected = model_of_reference(region);

		if (expected.set.cardinality > 0)
		{
			EXPECT(regions_next(&regions, &members));
			expect_set(&expected, members);
			for (uint32_t i = 0; i < count; i++)
				EXPECT(regions.is_inside[i] == (inside >> i & 1));
		}
		model_free(&expected);
	}
	EXPECT(!regions_next(&regions, &members));
	regions_end(&regions);
}

/* The members at some ranks, which are given as a set. */
static Reference
reference_at_ranks(const Reference *set, const Reference *ranks)
{
	Reference members = {0};
	int64_t skipped = 0;
	size_t run = 0;

	for (size_t i = 0; i < ranks->count; i += 2)
		for (int64_t rank = ranks->edges[i]; rank < ranks->edges[i + 1]; rank++)
		{
			for (; rank - skipped >= set->edges[run + 1] - set->edges[run];
				 run += 2)
				skipped += set->edges[run + 1] - set->edges[run];
			reference_append(&members, set->edges[run] + rank - skipped,
							 set->edges[run] + rank - skipped + 1);
		}
	return members;
}

Model
check_sample(const Model *model, uint32_t amount, uint64_t seed)
{
	uint64_t population = model->set.cardinality;
	uint64_t drawn = amount % (population / 2 + 1);
	bool leaves_out = seed % 2 == 1 && 2 * drawn < population;
	Reference ranks = {0};

	for (uint64_t state = seed, count = 0; count < drawn;)
	{
		int64_t rank = (int64_t) sample_draw_rank(&state, population - 1);

		if (reference_next_geq(&ranks, rank) == rank)
			continue;
		reference_apply_range(&ranks, COMBINE_OR, rank, rank + 1);
		count++;
	}

	Reference members = reference_at_ranks(&model->reference, &ranks);

	if (leaves_out)
		apply(&members, COMBINE_XOR, &model->reference);

	Model result = model_of_reference(members);

	FOR_EACH_KERNEL ()
	{
		SetView lazy = lazy_view_open(model);

		expect_set(&result, set_sample(&lazy, result.set.cardinality, seed));
		lazy_view_close(&lazy);
	}
	reference_free(&ranks);
	return result;
}

static void
expect_run(SetRange run, void *context)
{
	Reference *left = context;

	EXPECT(left->count > 0 && run.first == left->edges[0] &&
		   run.last == left->edges[1] - 1);
	left->edges += 2;
	left->count -= 2;
}

static void
check_bit_string(const Model *model, const SetView *set)
{
	const Reference *runs = &model->reference;
	int64_t size =
		runs->count == 0 ? 0 : (runs->edges[runs->count - 1] + 7) / 8;

	if (size == 0 || size > MOST_BIT_STRING_BYTES)
		return;

	uint8_t *bytes = allocate(size, 1);

	set_to_bit_string(set, bytes, size);
	for (size_t i = 0; i < runs->count; i++)
		EXPECT(runs->edges[i] == 8 * size ||
			   (bytes[runs->edges[i] / 8] >> (7 - runs->edges[i] % 8) & 1) !=
				   i % 2);
	expect_set(model, set_from_bit_string(bytes, size));
	free(bytes);
}

void
check_runs(const Model *model, uint32_t probe)
{
	Reference gaps = reference_shift(&model->reference, 0);

	reference_apply_range(&gaps, COMBINE_XOR, 0, UNIVERSE);
	FOR_EACH_KERNEL ()
	{
		SetView lazy = lazy_view_open(model);
		Reference left = model->reference;
		uint32_t absent;

		EXPECT(
			(set_next_absent(&lazy, probe, &absent) ? (int64_t) absent : -1) ==
			reference_next_geq(&gaps, probe));
		EXPECT(set_count_runs(&lazy) == left.count / 2);
		set_visit_runs(&lazy, expect_run, &left);
		EXPECT(left.count == 0);
		check_bit_string(model, &lazy);
		lazy_view_close(&lazy);
	}
	reference_free(&gaps);
}
