/* Random formulas, for the tests and the fuzzer of expressions. */
#ifndef SLICING_TEST_SUPPORT_RANDOM_FORMULA_H
#define SLICING_TEST_SUPPORT_RANDOM_FORMULA_H

#include "core/expression/expression.h"
#include "utility.h"

/* terms needs room for twice as many as there are sets. */
static inline Formula
random_formula(uint64_t *random, uint32_t set_count, Term *terms)
{
	uint32_t count = 0;

	for (uint32_t sets_left = set_count, results = 0;
		 sets_left + results > 1 || results == 0;)
	{
		uint32_t arity = 0;

		if (results > 1 && (sets_left == 0 || random_below(random, 3) == 0))
			arity = 2 + random_below(random, results - 1);
		terms[count++] = (Term){(CombineOp) random_below(random, 4), arity};
		sets_left -= arity == 0;
		results = results + 1 - arity;
	}
	return (Formula){terms, count, set_count};
}

#endif
