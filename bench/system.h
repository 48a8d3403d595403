/* The one interface behind which every representation of a set is measured. */
#ifndef SLICING_BENCH_SYSTEM_H
#define SLICING_BENCH_SYSTEM_H

#include <malloc.h>

#include "collection.h"
#include "core/set.h"

/* Elements after the last member of an output that a system may overwrite. */
#define OUTPUT_SPARE 256

/* What prev_leq answers below the minimum. */
#define NO_MEMBER UINT32_MAX

#define MAX_OPERANDS 8

typedef enum PointQuery
{
	POINT_NTH,		/* the argument is below the count */
	POINT_NEXT_GEQ, /* this and the rest: at most the maximum */
	POINT_CONTAINS,
	POINT_RANK,
	POINT_PREV_LEQ,
	POINT_QUERY_COUNT
} PointQuery;

typedef void PointBatch(const void *set, List arguments, uint32_t *answers);

typedef struct Combination
{
	CombineOp op;
	const void *sets[MAX_OPERANDS];
	uint32_t set_count;
} Combination;

/*
 * A function that a system lacks is NULL. build and combine make a set in the
 * system's own form and free it. Given an output, they first decode it there
 * and return how many members it has.
 */
typedef struct System
{
	const char *name;
	const char *version;

	/* Has only AND and OR of two sets, which always give an array. */
	bool is_baseline;

	/* Called whenever the turn passes to this system. */
	void (*activate)(void);

	void *(*open)(List list);
	void (*close)(void *set);
	uint64_t (*size_in_bytes)(const void *set);

	void (*decode)(const void *set, uint32_t *out);
	uint32_t (*build)(List list, uint32_t *out_or_null);
	uint32_t (*combine)(const Combination *what, uint32_t *out_or_null);
	uint32_t (*count)(const Combination *what);
	PointBatch *point[POINT_QUERY_COUNT];
} System;

/* Defines a PointBatch around query(set, argument), so that it can inline. */
#define DEFINE_POINT_BATCH(batch, query)                                       \
	static void batch(const void *set, List arguments, uint32_t *answers)      \
	{                                                                          \
		for (uint32_t i = 0; i < arguments.count; i++)                         \
			answers[i] = (uint32_t) query(set, arguments.members[i]);          \
	}

/*
 * Stops malloc from handing freed results back to the kernel. Otherwise page
 * faults, which depend on the heap's history, would be most of a union's time.
 */
static inline void
keep_freed_memory(void)
{
	mallopt(M_TRIM_THRESHOLD, INT32_MAX);
	mallopt(M_MMAP_THRESHOLD, 32 << 20);
}

/* Sorted arrays: the reference. */
extern const System plain_system;

/* With the best kernel, with avx2 and with scalar. */
extern const System slicing_system, slicing_avx2_system, slicing_scalar_system;

/* The paper's own layout, and the representations that it compares. */
extern const System paper_system, vbyte_system, ef_system, pef_system,
	bic_system;

/* Defined by a shared object that adapts CRoaring. Leaves out the names. */
void croaring_systems(System *without_runs, System *with_runs);

#endif
