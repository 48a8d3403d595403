#include "wide_model.h"

#include <stdlib.h>

void
model_add(Runs *set, int64_t first, int64_t last)
{
	/* The room doubles whenever the count is a power of two. */
	if ((set->count & (set->count - 1)) == 0)
		set->runs =
			reallocate(set->runs, 2 * set->count + 1, sizeof(WideRange));
	set->runs[set->count++] = (WideRange){first, last};
}

static int
compare_leading(const void *a, const void *b)
{
	int64_t x = *(const int64_t *) a;
	int64_t y = *(const int64_t *) b;

	return (x > y) - (x < y);
}

static void
extend(Runs *set, WideRange run)
{
	WideRange *top = set->count > 0 ? &set->runs[set->count - 1] : NULL;

	if (top == NULL || (run.first > top->last && run.first - 1 > top->last))
		model_add(set, run.first, run.last);
	else if (run.last > top->last)
		top->last = run.last;
}

Runs
model_tidy(Runs set)
{
	Runs tidy = {0};

	if (set.count > 0)
		qsort(set.runs, set.count, sizeof *set.runs, compare_leading);
	for (size_t i = 0; i < set.count; i++)
		extend(&tidy, set.runs[i]);
	free(set.runs);
	return tidy;
}

Runs
model_range(int64_t first, int64_t last)
{
	Runs set = {0};

	if (first <= last)
		model_add(&set, first, last);
	return set;
}

bool
model_equals(Runs a, Runs b)
{
	return a.count == b.count &&
		   (a.count == 0 ||
			memcmp(a.runs, b.runs, a.count * sizeof *a.runs) == 0);
}

bool
model_has(Runs set, int64_t member)
{
	for (size_t i = 0; i < set.count && set.runs[i].first <= member; i++)
		if (member <= set.runs[i].last)
			return true;
	return false;
}

static uint64_t
extent(WideRange run)
{
	return (uint64_t) run.last - (uint64_t) run.first;
}

uint64_t
model_count(Runs set)
{
	uint64_t count = 0;

	for (size_t i = 0; i < set.count; i++)
		count += extent(set.runs[i]) + 1;
	return count == 0 && set.count > 0 ? UINT64_MAX : count;
}

/* Takes each stretch in which no set changes. */
Runs
model_filter(const Runs *sets, uint32_t count, KeepMembers keep,
			 const void *context)
{
	size_t next[32] = {0};
	Runs kept = {0};

	for (WideRange stretch = WIDE_EVERYTHING;;
		 stretch = (WideRange){stretch.last + 1, INT64_MAX})
	{
		uint32_t holders = 0;

		for (uint32_t i = 0; i < count; i++)
		{
			while (next[i] < sets[i].count &&
				   sets[i].runs[next[i]].last < stretch.first)
				next[i]++;
			if (next[i] == sets[i].count)
				continue;

			WideRange run = sets[i].runs[next[i]];
			bool holds = run.first <= stretch.first;
			int64_t last = holds ? run.last : run.first - 1;

			holders |= (uint32_t) holds << i;
			stretch.last = last < stretch.last ? last : stretch.last;
		}
		if (keep(holders, context))
			extend(&kept, stretch);
		if (stretch.last == INT64_MAX)
			return kept;
	}
}

static bool
meets_formula(uint32_t holders, const void *context)
{
	const Formula *formula = context;
	bool stack[32] = {false};
	uint32_t depth = 0;

	for (uint32_t i = 0; i < formula->term_count; i++)
	{
		Term term = formula->terms[i];
		bool *value = &stack[depth -= term.arity];

		if (term.arity == 0)
		{
			*value = holders & 1;
			holders >>= 1;
		}
		for (uint32_t j = 1; j < term.arity; j++)
			*value = term.op == COMBINE_AND	  ? *value && value[j]
					 : term.op == COMBINE_OR  ? *value || value[j]
					 : term.op == COMBINE_XOR ? *value != value[j]
											  : *value && !value[j];
		depth++;
	}
	return stack[0];
}

Runs
model_formula(const Runs *sets, Formula formula)
{
	return model_filter(sets, formula.set_count, meets_formula, &formula);
}

Runs
model_combine(CombineOp op, Runs a, Runs b)
{
	return model_formula((Runs[]){a, b},
						 (Formula){(Term[]){{0}, {0}, {op, 2}}, 3, 2});
}

Runs
model_shift(Runs set, int64_t distance)
{
	Runs shifted = {0};

	for (size_t i = 0; i < set.count; i++)
	{
		WideRange run;
		bool first_leaves =
			__builtin_add_overflow(set.runs[i].first, distance, &run.first);
		bool last_leaves =
			__builtin_add_overflow(set.runs[i].last, distance, &run.last);

		if (!first_leaves || !last_leaves)
			model_add(&shifted, first_leaves ? INT64_MIN : run.first,
					  last_leaves ? INT64_MAX : run.last);
	}
	return shifted;
}

/* A descending walk is the ascending one over the members' complements. */
Runs
model_page(Runs set, WideWalk walk, uint64_t size)
{
	int64_t start = walk.is_descending ? ~walk.start : walk.start;
	Runs page = {0};

	for (size_t i = 0; i < set.count && size > 0; i++)
	{
		WideRange run = set.runs[walk.is_descending ? set.count - 1 - i : i];

		if (walk.is_descending)
			run = (WideRange){~run.last, ~run.first};
		if (run.last < start)
			continue;
		run.first = run.first < start ? start : run.first;
		if (walk.skip > extent(run))
		{
			walk.skip -= extent(run) + 1;
			continue;
		}
		run.first = (int64_t) ((uint64_t) run.first + walk.skip);
		walk.skip = 0;
		if (extent(run) >= size)
			run.last = (int64_t) ((uint64_t) run.first + size - 1);
		size -= extent(run) + 1;
		model_add(&page, walk.is_descending ? ~run.last : run.first,
				  walk.is_descending ? ~run.first : run.last);
	}
	return model_tidy(page);
}

int
model_compare(Runs a, Runs b)
{
	for (size_t i = 0; i < a.count && i < b.count; i++)
	{
		if (a.runs[i].first != b.runs[i].first)
			return a.runs[i].first < b.runs[i].first ? -1 : 1;
		if (a.runs[i].last < b.runs[i].last)
			return i + 1 == a.count ? -1 : 1;
		if (a.runs[i].last > b.runs[i].last)
			return i + 1 == b.count ? 1 : -1;
	}
	return (a.count > b.count) - (a.count < b.count);
}
