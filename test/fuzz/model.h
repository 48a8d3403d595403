/* A set beside its reference, and the checks that the two agree. */
#ifndef SLICING_FUZZ_MODEL_H
#define SLICING_FUZZ_MODEL_H

#include "fuzz.h"
#include "reference.h"

enum
{
	MAX_MODEL_OPERANDS = 6
};

typedef struct Model
{
	Reference reference;
	SetView set; /* in a block of its exact size, for the sanitizer */
} Model;

/* Both take over the reference or the buffer. */
Model model_of_reference(Reference reference);
Model model_of_set(SetBuffer set);
void model_free(Model *model);

/* The result must have the model's bytes. Frees it. */
void expect_set(const Model *model, SetBuffer result);

/* A view of the model in which unloaded bytes are garbage. */
SetView lazy_view_open(const Model *model);
void lazy_view_close(SetView *view);

/*
 * Each of these runs under every kernel, on whole and on lazy views. Those
 * that make a set return its model.
 */
void check_point_queries(const Model *model, uint32_t probe);
void check_decoding(const Model *model);
void check_comparisons(const Model *a, const Model *b);
Model check_combine(CombineOp op, const Model *a, const Model *b);
Model check_combine_many(CombineOp op, const Model *const *models,
						 uint32_t count);
Model check_toggle(const Model *model, uint32_t member);
Model check_clip(const Model *model, SetRange range);
Model check_shift(const Model *model, int64_t distance);

/* times is from 1 to MAX_MODEL_OPERANDS + 1. */
Model check_at_least(const Model *const *models, uint32_t count, uint32_t times,
					 uint32_t slides);
void check_regions(const Model *const *models, uint32_t count);
Model check_sample(const Model *model, uint32_t amount, uint64_t seed);
void check_runs(const Model *model, uint32_t probe);

/* For a set that an input function accepted: a little of each check. */
void check_accepted(const Model *model);

#endif
