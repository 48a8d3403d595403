/* What the core's tests share. */
#ifndef SLICING_TEST_UNIT_H
#define SLICING_TEST_UNIT_H

#include <setjmp.h>
#include <stdlib.h>

#include "checking.h"
#include "core/host.h"
#include "core/set.h"
#include "kernels/dispatch.h"
#include "partial_set.h"
#include "samples.h"

/* harness.c */

/* Emulated runs take one in this many of the random trials and pairs. */
extern uint32_t thinning;

/* Names the case at hand, for the message if a check fails. */
void describe(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Reports one TAP line. A test also fails if it leaks or checks nothing. */
void run_test(const char *name, void (*test)(void));

/* Activates each supported kernel in turn. */
bool next_kernel(int *id);
#define FOR_EACH_KERNEL(id) for (int(id) = -1; next_kernel(&(id));)

/* A list, and the bytes that the reference encoder gives for it. */
typedef struct Sample
{
	List list;
	SetView set;
} Sample;

/* Takes over the list. */
Sample sample_of(List list);
void drop_sample(Sample sample);

/* Whether a result is valid and has exactly these bytes. Frees the result. */
bool is_result(SetBuffer result, const SetView *expected);

/* host.c */

typedef struct HostLog
{
	size_t bytes;
	size_t peak_bytes;
	uint64_t interrupt_checks;
} HostLog;

extern HostLog host_log;

/* Where host_refuse_large_set goes, in a test that expects it. */
extern jmp_buf *host_on_refusal;

/* reference.c: plain sorted lists, and the format as docs/format.md has it. */

List list_copy(const uint32_t *members, uint32_t count);
List list_combine(CombineOp op, List a, List b);
List list_shift(List list, int64_t distance);

/* How many members are below bound. */
uint32_t list_count_below(List list, uint64_t bound);
int list_compare(List a, List b);

/* The kind of a chunk with these members, and the bytes of a whole set. */
ChunkKind reference_kind(List chunk);
uint8_t *reference_encode(List list, uint32_t *size);

/* shapes.c */

/* A way to fill a chunk that passes through several kinds as n grows. */
typedef struct Family
{
	const char *name;
	uint32_t max_n;
	void (*fill)(uint32_t n, uint64_t *random, bool *values);
} Family;

extern const Family families[];
extern const size_t family_count;

List family_member(const Family *family, uint32_t n, uint64_t seed,
				   uint32_t key);

typedef struct Shape
{
	const Family *family;
	uint32_t n;
	bool is_past_threshold; /* n - 1 gives another kind */
} Shape;

/* Each family at its extremes and on both sides of each change of kind. */
size_t list_shapes(const Shape **shapes);
List shape_list(const Shape *shape, uint64_t seed, uint32_t key);

/* Up to max_chunks small chunks, with keys below key_limit. */
List scattered_list(uint64_t *random, uint32_t max_chunks, uint32_t key_limit);

/* One of several sorts of random list; the empty one too. */
List random_list(uint64_t *random);

/* The tests */

void test_format(void);
void test_validator(void);
void test_search(void);
void test_algebra(void);
void test_expression(void);
void test_editing(void);
void test_building(void);
void test_large_sets(void);
void test_text(void);
void test_wide(void);
void test_tally(void);
void test_sampling(void);
void test_runs(void);

#endif
