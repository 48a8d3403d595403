#include "workload.h"

#include <stdlib.h>

enum
{
	QUERY_SEED = 2019,
	NANOSECONDS_PER_MICROSECOND = 1000
};

#define ON_LISTS(name, kind)                                                   \
	{                                                                          \
		name, OPERATION_##kind, true, .set_count = 1                           \
	}
#define ON_SETS(name, kind, has_target, combine_op, sets)                      \
	{                                                                          \
		name, OPERATION_##kind, has_target, COMBINE_##combine_op,              \
			.set_count = (sets)                                                \
	}
#define ON_POINTS(name, has_target, query)                                     \
	{                                                                          \
		name, OPERATION_POINT, has_target, .set_count = 1,                     \
										   .point = POINT_##query              \
	}

const Operation operations[] = {
	ON_LISTS("size", SIZE),
	ON_SETS("and_count", COUNT, true, AND, 2),
	ON_SETS("and", COMBINE, true, AND, 2),
	ON_SETS("or", COMBINE, true, OR, 2),
	ON_LISTS("decode", DECODE),
	ON_POINTS("nth", true, NTH),
	ON_POINTS("next_geq", true, NEXT_GEQ),
	ON_POINTS("contains", true, CONTAINS),
	ON_LISTS("build", BUILD),

	ON_SETS("andnot", COMBINE, true, AND_NOT, 2),
	ON_SETS("xor", COMBINE, true, XOR, 2),
	ON_SETS("or_count", COUNT, false, OR, 2),
	ON_SETS("andnot_count", COUNT, false, AND_NOT, 2),
	ON_SETS("xor_count", COUNT, false, XOR, 2),
	ON_POINTS("rank", true, RANK),
	ON_POINTS("prev_leq", true, PREV_LEQ),
	ON_SETS("and_many", COMBINE, true, AND, 4),
	ON_SETS("or_many", COMBINE, true, OR, MAX_OPERANDS),

	/* The paper's AND and OR, whose result is an array of integers. */
	ON_SETS("and_array", COMBINE_AND_DECODE, false, AND, 2),
	ON_SETS("or_array", COMBINE_AND_DECODE, false, OR, 2),
};

const size_t operation_count = LENGTH_OF(operations);

static bool
is_in_paper(const Operation *operation)
{
	return operation->set_count == 2 &&
		   (operation->op == COMBINE_AND || operation->op == COMBINE_OR);
}

bool
system_offers(const System *system, const Operation *operation)
{
	switch (operation->kind)
	{
		case OPERATION_SIZE:
			return true;
		case OPERATION_DECODE:
			return system->decode != NULL;
		case OPERATION_BUILD:
			return system->build != NULL;
		case OPERATION_COUNT:
			return system->count != NULL;
		case OPERATION_COMBINE:
			return system->combine != NULL &&
				   (!system->is_baseline || is_in_paper(operation));
		case OPERATION_COMBINE_AND_DECODE:
			return system->combine != NULL && !system->is_baseline;
		default:
			return system->point[operation->point] != NULL;
	}
}

static bool
is_among(uint32_t list, const uint32_t *picked, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++)
		if (picked[i] == list)
			return true;
	return false;
}

/* Different lists, if there are enough. More than two come smallest first. */
static void
pick_lists(const Collection *collection, uint64_t *random, uint32_t *picked,
		   uint32_t count)
{
	const List *lists = collection->lists;

	for (uint32_t i = 0; i < count; i++)
	{
		uint32_t list;
		uint32_t at = i;

		do
			list = random_below(random, collection->list_count);
		while (i < collection->list_count && is_among(list, picked, i));
		for (; count > 2 && at > 0 &&
			   lists[picked[at - 1]].count > lists[list].count;
			 at--)
			picked[at] = picked[at - 1];
		picked[at] = list;
	}
}

static void
plan_combinations(Workload *workload, uint32_t queries)
{
	uint32_t set_count = workload->operation->set_count;
	uint64_t lists = workload->collection->list_count;
	uint64_t random = QUERY_SEED;

	/* More queries than there are pairs would only repeat them. */
	if (queries > lists * (lists - 1) / 2)
		queries = (uint32_t) (lists * (lists - 1) / 2);
	workload->task_count = max_u32(1, queries * 2 / set_count);
	workload->arguments_per_task = set_count;
	workload->arguments =
		allocate((size_t) workload->task_count * set_count, sizeof(uint32_t));
	workload->divisor =
		(double) workload->task_count * NANOSECONDS_PER_MICROSECOND;
	workload->unit = "us/query";
	for (size_t task = 0; task < workload->task_count; task++)
		pick_lists(workload->collection, &random,
				   workload->arguments + task * set_count, set_count);
}

static void
plan_point_queries(Workload *workload, uint32_t queries)
{
	size_t total = (size_t) workload->task_count * queries;
	uint64_t random = QUERY_SEED;

	workload->arguments_per_task = queries;
	workload->arguments = allocate(total, sizeof(uint32_t));
	workload->divisor = (double) total;
	workload->unit = "ns/query";
	for (size_t i = 0; i < total; i++)
	{
		List list = workload->collection->lists[i / queries];
		uint64_t bound = workload->operation->point == POINT_NTH
							 ? list.count
							 : (uint64_t) list.members[list.count - 1] + 1;

		workload->arguments[i] = random_below(&random, bound);
	}
}

Workload
workload_make(const Operation *operation, const Collection *collection,
			  uint32_t queries)
{
	size_t largest_answer = (size_t) collection->longest * operation->set_count;
	Workload workload = {
		.operation = operation,
		.collection = collection,
		.task_count = collection->list_count,
		.divisor = (double) collection->integers,
		.unit = operation->kind == OPERATION_SIZE ? "bits/int" : "ns/int",
		.output =
			allocate(largest_answer + queries + OUTPUT_SPARE, sizeof(uint32_t)),
	};

	if (operation->kind == OPERATION_COUNT && !operation->has_target)
		queries = max_u32(1, queries / 4);
	if (operation->set_count > 1)
		plan_combinations(&workload, queries);
	else if (operation->kind == OPERATION_POINT)
		plan_point_queries(&workload, queries);
	return workload;
}

void
workload_free(Workload *workload)
{
	free(workload->arguments);
	free(workload->output);
}

static List
task_arguments(const Workload *workload, size_t task)
{
	uint32_t count = workload->arguments_per_task;

	return (List){workload->arguments + task * count, count};
}

static uint32_t
run_combination(const Workload *workload, const System *system,
				void *const *sets, uint32_t task, bool wants_answer)
{
	const Operation *operation = workload->operation;
	List lists = task_arguments(workload, task);
	Combination what;

	what.op = operation->op;
	what.set_count = lists.count;
	for (uint32_t i = 0; i < lists.count; i++)
		what.sets[i] = sets[lists.members[i]];
	if (operation->kind == OPERATION_COUNT)
	{
		workload->output[0] = system->count(&what);
		return 1;
	}
	if (operation->kind == OPERATION_COMBINE_AND_DECODE || system->is_baseline)
		wants_answer = true;
	return system->combine(&what, wants_answer ? workload->output : NULL);
}

uint32_t
workload_run(const Workload *workload, const System *system, void *const *sets,
			 uint32_t task, bool wants_answer)
{
	const List *lists = workload->collection->lists;
	uint32_t *output = workload->output;

	switch (workload->operation->kind)
	{
		case OPERATION_DECODE:
			system->decode(sets[task], output);
			return lists[task].count;
		case OPERATION_BUILD:
			return system->build(lists[task], wants_answer ? output : NULL);
		case OPERATION_POINT:
			system->point[workload->operation->point](
				sets[task], task_arguments(workload, task), output);
			return workload->arguments_per_task;
		default:
			return run_combination(workload, system, sets, task, wants_answer);
	}
}
