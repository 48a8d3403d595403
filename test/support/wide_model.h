/* Sets of 64-bit members as plain lists of runs: what the core must agree with.
 */
#ifndef SLICING_TEST_SUPPORT_WIDE_MODEL_H
#define SLICING_TEST_SUPPORT_WIDE_MODEL_H

#include "core/wide/wide.h"
#include "utility.h"

/* Maximal runs in order, once tidied. Zeros are empty. Free the runs. */
typedef struct Runs
{
	WideRange *runs;
	size_t count;
} Runs;

/* wide_model.c */

void model_add(Runs *set, int64_t first, int64_t last);
Runs model_tidy(Runs set);
Runs model_range(int64_t first, int64_t last);
bool model_equals(Runs a, Runs b);
bool model_has(Runs set, int64_t member);
uint64_t model_count(Runs set);

/* The members for which keep holds, given a bit for each set that has them. */
typedef bool (*KeepMembers)(uint32_t holders, const void *context);
Runs model_filter(const Runs *sets, uint32_t count, KeepMembers keep,
				  const void *context);
Runs model_formula(const Runs *sets, Formula formula);
Runs model_combine(CombineOp op, Runs a, Runs b);
Runs model_shift(Runs set, int64_t distance);
Runs model_page(Runs set, WideWalk walk, uint64_t size);
int model_compare(Runs a, Runs b);

/* wide_reference.c: docs/format64.md, and Roaring's specification. */

uint8_t *reference_encode_wide(Runs set, uint32_t *size);

/* Takes time for each container. With runs, those take their smallest form. */
uint64_t reference_roaring_size(Runs set, bool with_runs);

/* wide_shapes.c */

/* Choices come from a fuzzer's bytes while those last, and then at random. */
typedef struct Dice
{
	uint64_t random;
	const uint8_t *bytes;
	size_t size;
} Dice;

uint32_t roll(Dice *dice, uint32_t sides);
uint64_t random_bits(uint64_t *random, uint32_t bits);

/* A mix of shapes near the places where mistakes would show. */
Runs random_runs(Dice *dice);

/* A set that shares much with this one, or else another random one. */
Runs related_runs(Dice *dice, Runs set);

/* A place at or near a run's end, or near one of those others. */
int64_t random_place(Dice *dice, Runs set);

#endif
