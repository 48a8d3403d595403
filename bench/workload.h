/* The operations, and the random queries that every system answers alike. */
#ifndef SLICING_BENCH_WORKLOAD_H
#define SLICING_BENCH_WORKLOAD_H

#include "system.h"

typedef enum OperationKind
{
	OPERATION_SIZE,
	OPERATION_DECODE,
	OPERATION_BUILD,
	OPERATION_COUNT,
	OPERATION_COMBINE,
	OPERATION_COMBINE_AND_DECODE,
	OPERATION_POINT
} OperationKind;

typedef struct Operation
{
	const char *name;
	OperationKind kind;

	/* A quick run has only these. A count without one gets fewer queries. */
	bool has_target;

	CombineOp op;
	uint32_t set_count;
	PointQuery point;
} Operation;

extern const Operation operations[];
extern const size_t operation_count;

/* A pass runs every task once. A task is one list or one combination. */
typedef struct Workload
{
	const Operation *operation;
	const Collection *collection;
	uint32_t task_count;

	/* For each task, the numbers of its lists or its point queries. */
	uint32_t *arguments;
	uint32_t arguments_per_task;

	/* A pass's nanoseconds, divided by this, give a figure in this unit. */
	double divisor;
	const char *unit;

	uint32_t *output;
} Workload;

bool system_offers(const System *system, const Operation *operation);

/* queries is how many pairs there are, and how many point queries a list. */
Workload workload_make(const Operation *operation, const Collection *collection,
					   uint32_t queries);
void workload_free(Workload *workload);

/*
 * sets are the system's own, one for each list. If wants_answer, the task
 * leaves its answer in the workload's output and returns the length.
 */
uint32_t workload_run(const Workload *workload, const System *system,
					  void *const *sets, uint32_t task, bool wants_answer);

#endif
