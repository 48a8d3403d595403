#include "measure.h"

#include <limits.h>
#include <stdlib.h>
#include <time.h>

/* A pass repeats its tasks for this long, so that the clock can see it. */
#define SHORTEST_PASS_NS 5e6

/*
 * A round shorter than this only warms the caches. Otherwise a system that is
 * fast enough to repeat would run warm against a peer that runs cold.
 */
#define WARM_UP_NS 5e7

/* A system without a target is timed only once if a pass lasts this long. */
#define LONG_PASS_NS 3e8

/* The thread's own time, which leaves out other processes' turns. */
static double
cpu_nanoseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double) now.tv_sec * 1e9 + (double) now.tv_nsec;
}

static void
take_turn(Contestant *contestant, const Collection *collection)
{
	const System *system = contestant->system;

	if (system->activate != NULL)
		system->activate();
	if (contestant->sets != NULL)
		return;
	contestant->sets = allocate(collection->list_count, sizeof(void *));
	for (uint32_t i = 0; i < collection->list_count; i++)
		contestant->sets[i] = system->open(collection->lists[i]);
}

void
contestant_close(Contestant *contestant, const Collection *collection)
{
	if (contestant->sets == NULL)
		return;
	for (uint32_t i = 0; i < collection->list_count; i++)
		contestant->system->close(contestant->sets[i]);
	free(contestant->sets);
	contestant->sets = NULL;
}

/* Depends on each value and its place, and vectorizes. */
static uint64_t
digest(const uint32_t *values, uint32_t count)
{
	uint32_t sum = 0;

	for (uint32_t i = 0; i < count; i++)
	{
		uint32_t mixed = (values[i] + i * 0x9E3779B1U) * 0x85EBCA6BU;

		sum += mixed ^ (mixed >> 15);
	}
	return (uint64_t) count << 32 | sum;
}

/* Doubles as the warm-up. Returns the time of the tasks alone. */
static double
checked_pass(const Workload *workload, Contestant *contestant,
			 uint64_t *digests)
{
	double elapsed = 0;

	take_turn(contestant, workload->collection);
	for (uint32_t task = 0; task < workload->task_count; task++)
	{
		double start = cpu_nanoseconds();
		uint32_t length = workload_run(workload, contestant->system,
									   contestant->sets, task, true);

		elapsed += cpu_nanoseconds() - start;
		digests[task] = digest(workload->output, length);
	}
	return elapsed;
}

static double
time_per_round(const Workload *workload, const Contestant *contestant,
			   double least_time)
{
	double start = cpu_nanoseconds();
	uint32_t rounds = 0;
	double elapsed;

	do
	{
		for (uint32_t task = 0; task < workload->task_count; task++)
			workload_run(workload, contestant->system, contestant->sets, task,
						 false);
		rounds++;
		elapsed = cpu_nanoseconds() - start;
	} while (elapsed < least_time);
	return elapsed / rounds;
}

static double
timed_pass(const Workload *workload, Contestant *contestant)
{
	take_turn(contestant, workload->collection);

	double first = time_per_round(workload, contestant, 0);

	return first < WARM_UP_NS
			   ? time_per_round(workload, contestant, SHORTEST_PASS_NS)
			   : first;
}

static int
compare_times(const void *a, const void *b)
{
	double x = *(const double *) a;
	double y = *(const double *) b;

	return (x > y) - (x < y);
}

static double
median(double *times, uint32_t count)
{
	qsort(times, count, sizeof *times, compare_times);
	return (times[(count - 1) / 2] + times[count / 2]) / 2;
}

static double
size_in_bits(const Collection *collection, Contestant *contestant)
{
	uint64_t bytes = 0;

	take_turn(contestant, collection);
	for (uint32_t i = 0; i < collection->list_count; i++)
		bytes += contestant->system->size_in_bytes(contestant->sets[i]);
	return (double) bytes * CHAR_BIT;
}

/* Leaves each contestant's time in checked_times. */
static void
check_answers(const Workload *workload, Contestant *const *contestants,
			  size_t count, double *checked_times)
{
	uint64_t *expected = allocate(workload->task_count, sizeof *expected);
	uint64_t *actual = allocate(workload->task_count, sizeof *actual);

	checked_times[0] = checked_pass(workload, contestants[0], expected);
	for (size_t i = 1; i < count; i++)
	{
		checked_times[i] = checked_pass(workload, contestants[i], actual);
		for (uint32_t task = 0; task < workload->task_count; task++)
			if (actual[task] != expected[task])
				fail("%s and %s disagree on %s, at query or list %u",
					 contestants[0]->system->name, contestants[i]->system->name,
					 workload->operation->name, task + 1);
	}
	free(expected);
	free(actual);
}

static void
measure_times(const Workload *workload, Contestant *const *contestants,
			  size_t count, uint32_t passes)
{
	double *latest = allocate(count, sizeof *latest);
	double *times = allocate(count * passes, sizeof *times);

	check_answers(workload, contestants, count, latest);
	for (uint32_t pass = 0; pass < passes; pass++)
		for (size_t turn = 0; turn < count; turn++)
		{
			/* Rotating the order shares out the cost of going first. */
			size_t i = (turn + pass) % count;

			/* Only a baseline does no extra work when it is checked. */
			bool is_timed = pass > 0 || contestants[i]->system->is_baseline;

			if (contestants[i]->has_target || !is_timed ||
				latest[i] < LONG_PASS_NS)
				latest[i] = timed_pass(workload, contestants[i]);
			times[i * passes + pass] = latest[i];
		}
	for (size_t i = 0; i < count; i++)
		contestants[i]->figure =
			median(times + i * passes, passes) / workload->divisor;
	free(latest);
	free(times);
}

void
measure(const Workload *workload, Contestant *const *contestants, size_t count,
		uint32_t passes)
{
	if (workload->operation->kind != OPERATION_SIZE)
	{
		measure_times(workload, contestants, count, passes);
		return;
	}
	for (size_t i = 0; i < count; i++)
		contestants[i]->figure =
			size_in_bits(workload->collection, contestants[i]) /
			workload->divisor;
}
