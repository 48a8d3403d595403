/* Formulas, and expressions against sorted lists. */
#include "random_formula.h"
#include "unit.h"

enum
{
	MAX_SETS = 30,
	WALKS = 6
};

static bool
is_refused(const char *text, const char *problem)
{
	Term terms[FORMULA_MAX_TERMS];
	Formula formula;
	size_t length = strlen(text);
	uint8_t *copy = exact_copy((const uint8_t *) text, length);
	const char *found =
		formula_parse((const char *) copy, length, terms, &formula);

	exact_free(copy, length);
	describe("%s gives %s", text, found != NULL ? found : "no error");
	return found != NULL && strstr(found, problem) != NULL;
}

static void
formula_text(void)
{
	const char *text = " (($1 || $2||$3) && ($4)) - ($5 # $6) - $7 ";
	static const Term wanted[] = {{0},
								  {0},
								  {0},
								  {COMBINE_OR, 3},
								  {0},
								  {COMBINE_AND, 2},
								  {0},
								  {0},
								  {COMBINE_XOR, 2},
								  {0},
								  {COMBINE_AND_NOT, 3}};
	Term terms[FORMULA_MAX_TERMS];
	Formula formula;
	char nested[1000] = {0};
	char *chain = format_text("$1");

	CHECK(formula_parse(text, strlen(text), terms, &formula) == NULL);
	CHECK(formula.set_count == 7 && formula.term_count == LENGTH_OF(wanted));
	CHECK(memcmp(terms, wanted, sizeof wanted) == 0);

	CHECK(is_refused(" ", "A set such as"));
	CHECK(is_refused("$1 &&", "A set such as"));
	CHECK(is_refused("$1 & $2", "An operator is missing"));
	CHECK(is_refused("$1)", "An operator is missing"));
	CHECK(is_refused("($1 || $2", "closing parenthesis"));
	CHECK(is_refused("$1 || $2 && $3", "Different operators"));
	CHECK(is_refused("$1 || $1", "each once"));
	CHECK(is_refused("$", "each once"));
	CHECK(is_refused("$4294967297", "each once"));
	CHECK(is_refused(memset(nested, '(', sizeof nested - 1), "too deeply"));
	for (uint32_t i = 2; i <= FORMULA_MAX_SETS + 1; i++)
	{
		char *longer = format_text("%s # $%u", chain, i);

		CHECK(!is_refused(chain, ""));
		free(chain);
		chain = longer;
	}
	CHECK(is_refused(chain, "each once"));
	free(chain);
}

static List
list_of_formula(Formula formula, const Sample *samples)
{
	List stack[MAX_SETS] = {0};
	uint32_t depth = 0;

	for (uint32_t i = 0; i < formula.term_count; i++)
	{
		Term term = formula.terms[i];
		uint32_t first = depth - term.arity;

		if (term.arity == 0)
		{
			stack[first] =
				list_copy(samples->list.members, samples->list.count);
			samples++;
		}
		for (uint32_t next = first + 1; next < depth; next++)
		{
			List so_far = stack[first];

			stack[first] = list_combine(term.op, so_far, stack[next]);
			sample_free(so_far);
			sample_free(stack[next]);
		}
		depth = first + 1;
	}
	return stack[0];
}

/* A number from none to far more than there are members. */
static uint64_t
random_amount(uint64_t *random, List list)
{
	uint64_t limits[] = {1, 3, 100, list.count + 1ULL, 2ULL * list.count + 1};

	return random_below(random,
						limits[random_below(random, LENGTH_OF(limits))]);
}

static void
check_walk(const SetExpression *expression, List list, uint32_t start,
		   uint64_t *random)
{
	MemberWalk walk = {start, random_below(random, 2) == 0,
					   random_amount(random, list)};
	uint32_t below = list_count_below(list, start);
	uint32_t rank = list_count_below(list, start + 1ULL);
	uint32_t ahead = walk.is_descending ? rank : list.count - below;
	uint32_t skip = min_u32((uint32_t) walk.skip, ahead);
	uint64_t size = random_amount(random, list);
	uint32_t taken = min_u32((uint32_t) size, ahead - skip);
	uint32_t first = walk.is_descending ? rank - skip - 1 : below + skip;
	Sample page = sample_of(list_copy(
		list.members + (walk.is_descending ? first + 1 - taken : first),
		taken));
	uint32_t member = 0;

	CHECK(expression_rank(expression, start) == rank);
	CHECK(expression_contains(expression, start) == (rank > below));
	CHECK(expression_find(expression, walk, &member) == (skip < ahead));
	CHECK(skip == ahead || member == list.members[first]);
	CHECK(is_result(expression_page(expression, walk, size), &page.set));
	drop_sample(page);
}

static void
check_formula(Formula formula, const Sample *samples, uint64_t *random)
{
	Sample expected = sample_of(list_of_formula(formula, samples));
	List list = expected.list;
	PartialSet partials[MAX_SETS];
	SetView sets[MAX_SETS];
	SetExpression expression = {formula, sets};

	FOR_EACH_KERNEL (id)
	{
		for (uint32_t i = 0; i < formula.set_count; i++)
		{
			open_partial(&partials[i], &samples[i].set);
			sets[i] =
				random_below(random, 3) > 0 ? partials[i].set : samples[i].set;
		}
		for (uint32_t i = 0; i < WALKS; i++)
		{
			List near = samples[random_below(random, formula.set_count)].list;

			check_walk(&expression, list,
					   i < 2 || near.count == 0
						   ? 0 - i
						   : near.members[random_below(random, near.count)],
					   random);
		}
		CHECK(expression_is_empty(&expression) == (list.count == 0));
		CHECK(expression_rank(&expression, UINT32_MAX) == list.count);
		CHECK(is_result(expression_build(&expression), &expected.set));
		for (uint32_t i = 0; i < formula.set_count; i++)
			close_partial(&partials[i]);
	}
	drop_sample(expected);
}

/* Chunks of any shape under a few keys, so that the sets have many in common.
 */
static List
list_of_shapes(uint64_t *random)
{
	static const uint32_t keys[] = {0, 1, 300, CHUNK_MAX_VALUE};
	const Shape *shapes;
	size_t shape_count = list_shapes(&shapes);
	List list = list_copy(keys, 0);

	for (size_t i = 0; i < LENGTH_OF(keys); i++)
		if (random_below(random, 4) > 0)
		{
			List chunk = shape_list(&shapes[random_below(random, shape_count)],
									random_below(random, 3), keys[i]);
			List longer = list_combine(COMBINE_OR, list, chunk);

			sample_free(chunk);
			sample_free(list);
			list = longer;
		}
	return list;
}

static void
random_expressions(void)
{
	uint64_t random = 21;

	for (uint32_t trial = 0; trial < 6 + 40 / thinning; trial++)
	{
		uint32_t count = trial % 16 == 5 ? MAX_SETS : 1 + trial % 7;
		Sample samples[MAX_SETS];
		Term terms[2 * MAX_SETS];

		for (uint32_t i = 0; i < count; i++)
			samples[i] =
				sample_of(trial % 3 == 0 ? scattered_list(&random, 600, 900)
										 : list_of_shapes(&random));
		for (uint32_t i = 0; i < 4; i++)
		{
			describe("trial %u, formula %u", trial, i);
			check_formula(random_formula(&random, count, terms), samples,
						  &random);
		}
		for (uint32_t i = 0; i < count; i++)
			drop_sample(samples[i]);
	}
}

static Sample
multiples_of(uint32_t step, uint32_t first_key, uint32_t end_key)
{
	uint32_t *members =
		allocate((end_key - first_key) * CHUNK_VALUES / step + 1, sizeof step);
	uint32_t count = 0;

	for (uint32_t i = first_key * CHUNK_VALUES / step + 1;
		 i * step < end_key * CHUNK_VALUES; i++)
		members[count++] = i * step;
	return sample_of((List){members, count});
}

static void
only_what_matters_is_loaded(void)
{
	const char *text = "(($1 || $2) && $3) - $4";
	Sample samples[] = {multiples_of(30, 0, 100), multiples_of(50, 0, 100),
						multiples_of(70, 40, 90), multiples_of(20, 0, 100)};
	PartialSet partials[LENGTH_OF(samples)];
	SetView sets[LENGTH_OF(samples)];
	Term terms[FORMULA_MAX_TERMS];
	SetExpression expression = {.sets = sets};
	uint32_t member = 0;

	CHECK(formula_parse(text, strlen(text), terms, &expression.formula) ==
		  NULL);
	for (size_t i = 0; i < LENGTH_OF(samples); i++)
		sets[i] = *open_partial(&partials[i], &samples[i].set);
	CHECK(expression_find(&expression, (MemberWalk){0}, &member) &&
		  member == 2621850);
	CHECK(expression_find(&expression, (MemberWalk){UINT32_MAX, true, 0},
						  &member) &&
		  member == 5897850);
	CHECK(!expression_is_empty(&expression));
	CHECK(host_log.peak_bytes == 0);
	for (size_t i = 0; i < LENGTH_OF(samples); i++)
	{
		describe("set %zu: %u bytes", i, (uint32_t) partials[i].bytes_loaded);
		CHECK(partials[i].bytes_loaded < samples[i].set.size / 10);
		close_partial(&partials[i]);
		drop_sample(samples[i]);
	}
}

void
test_expression(void)
{
	run_test("the text of formulas", formula_text);
	run_test("every question about random expressions", random_expressions);
	run_test("an expression loads only the chunks that matter",
			 only_what_matters_is_loaded);
}
