/*
 * A compressed set of signed 64-bit integers. It keeps the rules of set.h: one
 * string of bytes for each set (format.h), read in place or through a loader,
 * and trusted once it has passed wide_validate.
 *
 * The full set has 2^64 members, so every count stops at UINT64_MAX. A result
 * of more than WIDE_MAX_BYTES ends in host_refuse_large_set.
 */
#ifndef SLICING_CORE_WIDE_WIDE_H
#define SLICING_CORE_WIDE_WIDE_H

#include "core/expression/formula.h"
#include "core/set.h"

enum
{
	/* The versions of 64-bit sets have this bit, and no others ever will. */
	WIDE_FORMAT_MARK = 0x80,
	WIDE_FORMAT_VERSION = WIDE_FORMAT_MARK | 1,

	/* So many of a set's first bytes tell the size of its directory. */
	WIDE_HEADER_BYTES = 32,

	/* As packed text, a larger set would not fit in a line of a dump. */
	WIDE_MAX_BYTES = 767 * 1024 * 1024
};

/*
 * An open set. It owns nothing and may be copied. raw has only its bytes,
 * loader, cardinality and size, which is all that set_copy, set_equals and
 * fetch_bytes need.
 */
typedef struct WideView
{
	SetView raw;
} WideView;

/* All of first..last. */
typedef struct WideRange
{
	int64_t first;
	int64_t last;
} WideRange;

#define WIDE_EVERYTHING ((WideRange){INT64_MIN, INT64_MAX})

static inline uint64_t
add_counts(uint64_t a, uint64_t b)
{
	return a + b < a ? UINT64_MAX : a + b;
}

/* Opening */

bool wide_open(WideView *set, const uint8_t *bytes, uint32_t size,
			   SetLoader *loader);
WideView wide_view_of(SetBuffer buffer);
uint32_t wide_directory_size(const uint8_t *header, uint32_t size);
const char *wide_validate(const uint8_t *bytes, size_t size);

/* Making */

SetBuffer wide_empty(void);

/* The members must be strictly increasing. */
SetBuffer wide_from_sorted(const int64_t *members, size_t count);

/* Any order, duplicates allowed. The members are overwritten. */
SetBuffer wide_from_unsorted(int64_t *members, size_t count);
SetBuffer wide_from_ranges(const WideRange *ranges, size_t count);

SetBuffer wide_from_narrow(const SetView *set);

/* The lower 32 bits of members of one range, as a 32-bit set. */
SetBuffer narrow_from_members(const int64_t *members, size_t count,
							  bool is_sorted);

/* The lower 32 bits of the members whose upper 32 are key, as a 32-bit set. */
SetBuffer wide_to_narrow(const WideView *set, int32_t key);

/* Point queries. They load a few directory entries and one or two pieces. */

bool wide_contains(const WideView *set, int64_t member);
uint64_t wide_rank(const WideView *set, int64_t bound);
int64_t wide_select(const WideView *set, uint64_t index);
bool wide_next_geq(const WideView *set, int64_t bound, int64_t *member);
bool wide_prev_leq(const WideView *set, int64_t bound, int64_t *member);
bool wide_next_absent(const WideView *set, int64_t bound, int64_t *absent);

/* Listing */

/* A walk over the members that holds no resource between its batches. */
typedef struct MemberBatches
{
	int64_t *members;
	uint32_t *narrow; /* room for one chunk */
	int64_t next;
	bool is_done;
} MemberBatches;

/* These two serve sets of either width. */
void batches_begin(MemberBatches *batches, uint64_t cardinality);
void batches_end(MemberBatches *batches);

static inline void
widen_members(const uint32_t *lower, uint32_t count, int64_t base, int64_t *out)
{
	uint32_t i = 0;

	/* A fixed number at a time, which compilers turn into vector code. */
	for (; i + 8 <= count; i += 8)
		for (size_t lane = 0; lane < 8; lane++)
			(out + i)[lane] = base + (lower + i)[lane];
	for (; i < count; i++)
		out[i] = base + lower[i];
}

/* Fills in the members, and returns how many: 0 after the last. */
uint32_t wide_next_batch(const WideView *set, MemberBatches *batches);

typedef void (*VisitRun)(WideRange run, void *context);

/* The maximal runs of consecutive members, in order. */
void wide_visit_runs(const WideView *set, VisitRun visit, void *context);
uint64_t wide_count_runs(const WideView *set);

/* Algebra. No two sets of one call may share a loader. */

SetBuffer wide_combine(CombineOp op, const WideView *a, const WideView *b);
uint64_t wide_combine_count(CombineOp op, const WideView *a, const WideView *b);
uint64_t wide_count_within(const WideView *set, WideRange range);
bool wide_overlaps(const WideView *a, const WideView *b);
bool wide_is_subset(const WideView *part, const WideView *whole);
int wide_compare(const WideView *a, const WideView *b);

/* Expressions, as in expression/expression.h */

typedef struct WideExpression
{
	Formula formula;
	const WideView *sets;
} WideExpression;

typedef struct WideWalk
{
	int64_t start;
	bool is_descending;
	uint64_t skip;
} WideWalk;

SetBuffer wide_expression_build(const WideExpression *expression);
uint64_t wide_expression_rank(const WideExpression *expression, int64_t bound);
bool wide_expression_is_empty(const WideExpression *expression);
bool wide_expression_contains(const WideExpression *expression, int64_t member);
bool wide_expression_find(const WideExpression *expression, WideWalk walk,
						  int64_t *member);

/* The walk's skip and the size must each be at most INT64_MAX. */
SetBuffer wide_expression_page(const WideExpression *expression, WideWalk walk,
							   uint64_t size);

SetBuffer wide_combine_many(CombineOp op, const WideView *sets, uint32_t count);
uint64_t wide_combine_many_count(CombineOp op, const WideView *sets,
								 uint32_t count);

/* Editing. Each returns a new set. */

SetBuffer wide_add(const WideView *set, int64_t member);
SetBuffer wide_remove(const WideView *set, int64_t member);

/* The range must not be empty. */
SetBuffer wide_clip(const WideView *set, WideRange range);

/* Every member plus distance; those that leave the 64-bit range are dropped. */
SetBuffer wide_shift(const WideView *set, int64_t distance);

/* The sample of counting/random_subset.h: the same ranks for the same seed. */
SetBuffer wide_sample(const WideView *set, uint64_t size, uint64_t seed);

/* Inspecting */

typedef struct WideStats
{
	/* Summed over the ranges. The directory includes the set's own. */
	SetStats dense;
	SetUsage lists;
} WideStats;

WideStats wide_stats(const WideView *set);

#endif
