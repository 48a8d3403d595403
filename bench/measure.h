/* Times systems side by side on one workload, after checking their answers. */
#ifndef SLICING_BENCH_MEASURE_H
#define SLICING_BENCH_MEASURE_H

#include "workload.h"

/* A system with its copy of a collection. */
typedef struct Contestant
{
	const System *system;
	bool has_target; /* or is the peer in one */
	void **sets;	 /* NULL until the first workload */
	double figure;	 /* from the last workload */
} Contestant;

/* Gives each its figure. Ends the program if any two answers differ. */
void measure(const Workload *workload, Contestant *const *contestants,
			 size_t count, uint32_t passes);

void contestant_close(Contestant *contestant, const Collection *collection);

#endif
