/* Takes a query through the unfolded rows and then the segments, and applies
 * its filter to each. */
#ifndef SLICING_FACETS_QUERY_SIEVE_H
#define SLICING_FACETS_QUERY_SIEVE_H

#include "facets/query/filter.h"
#include "facets/segments/slots.h"
#include "facets/upkeep/state.h"

enum
{
	NO_CONDITION = -1
};

typedef struct Sieve
{
	/* The caller sets these, and zeroes the rest. */
	const Reading *reading;
	Filter filter;
	const Keys *within;		 /* or NULL */
	const Bitmapset *fields; /* all that the filter and the visitor read */

	/* The rest is private. */
	Segment *segment;
	List *hiding; /* of Keys */
	struct Verdict *verdicts;
	Slots passed;
	Slots scratch;
} Sieve;

/* The visitor is called in a memory context that is reset after it. Needs the
 * sandbox. */
void sieve_run(Sieve *sieve, void (*visit)(Sieve *sieve, void *context),
			   void *context);

/*
 * For the visitor: the segment's rows that pass, with a current count, or NULL
 * if there are none. One condition may be left out. Some of these rows may be
 * hidden by newer ones. That is cheaper to settle on few keys than on all
 * slots.
 */
Slots *sieve_passed(Sieve *sieve, int left_out);
Keys sieve_shown_keys(const Sieve *sieve, const Slots *passed);
void sieve_drop_hidden(const Sieve *sieve, Slots *passed);

#endif
