/* Holds the 64-bit core against the model, for the unit tests and the fuzzers.
 */
#ifndef SLICING_TEST_SUPPORT_WIDE_CHECKS_H
#define SLICING_TEST_SUPPORT_WIDE_CHECKS_H

#include "core/any/any.h"
#include "checking.h"
#include "partial_set.h"
#include "wide_model.h"

/* A model, and the reference encoder's bytes for it. It must not be moved. */
typedef struct WideCase
{
	Runs model;
	AnyView whole;
	AnyView set; /* the whole, or the same through a strict loader */
	PartialSet partial;
} WideCase;

/* Takes over the model. */
void open_case(WideCase *sample, Runs model, bool is_partial);
void close_case(WideCase *sample);

/* Whether a result has the reference encoder's bytes. Frees both. */
bool is_wide_result(SetBuffer result, Runs expected);
Runs model_copy(Runs set);
Runs runs_of_set(const AnyView *set);

/* wide_checks.c */
void check_wide_queries(Dice *dice, const WideCase *sample);
void check_wide_edits(Dice *dice, const WideCase *sample);
void check_wide_exchange(const WideCase *sample);
void check_wide_size(Runs set);
void check_wide_pair(const WideCase *a, const WideCase *b);

/* wide_checks_many.c: these take up to MAX_CASES. */

enum
{
	MAX_CASES = 12
};

void check_wide_expression(Dice *dice, const WideCase *cases, uint32_t count);
void check_wide_builder(Dice *dice, const WideCase *cases, uint32_t count);
void check_wide_tally(Dice *dice, const WideCase *cases, uint32_t count);

/* Related sets, each whole or partly loaded. Returns how many. */
uint32_t open_cases(Dice *dice, WideCase *cases, uint32_t most);
void close_cases(WideCase *cases, uint32_t count);

#endif
