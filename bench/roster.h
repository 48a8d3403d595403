/* The systems that this machine can run, and which of them take part. */
#ifndef SLICING_BENCH_ROSTER_H
#define SLICING_BENCH_ROSTER_H

#include "measure.h"
#include "options.h"

#define MAX_SYSTEMS 16

typedef struct RosterEntry
{
	System system;
	Contestant contestant;
	bool is_slicing;

	/* A filter: the operations it runs unless the user names the systems. */
	const char *usual_operations;
} RosterEntry;

typedef struct Roster
{
	RosterEntry entries[MAX_SYSTEMS];
	size_t count;
} Roster;

/* Also prints the kernel in use, and each peer's version or its absence. */
void roster_init(Roster *roster, const Options *options);

/* Fills in at most MAX_SYSTEMS contestants and returns how many. */
size_t roster_select(Roster *roster, const Options *options,
					 const char *dataset, const Operation *operation,
					 Contestant **contestants);

#endif
