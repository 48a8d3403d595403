/*
 * Reads the sets that ANALYZE has sampled, in bounded time and memory.
 *
 * Every set gives its cardinality, which is at its front. For members, large
 * sets are thinned out to a budget of bytes, and each set that is read shows
 * at most its share of a budget of members.
 */
#ifndef SLICING_PG_STATISTICS_ANALYZED_SETS_H
#define SLICING_PG_STATISTICS_ANALYZED_SETS_H

#include "pg/base/compat.h"

typedef struct SampledSet
{
	Datum datum;
	uint32 size;
	uint64 cardinality;
	double weight; /* how many sets its members stand for; 0 if not read */
} SampledSet;

typedef struct Sample
{
	SampledSet *sets; /* those that are not NULL */
	int count;
	int read_count;
} Sample;

/* A member seen in one set. */
typedef struct Sighting
{
	int64 member;
	float4 weight; /* how many members of the sample it stands for */
} Sighting;

/* A member, and the sets that have it. */
typedef struct Tally
{
	int64 member;
	int seen;	   /* among those that were read */
	double weight; /* in the whole sample */
} Tally;

/* Given each set's datum, fills in the rest. */
void sample_measure(Sample *sample);

/* About budget sightings at most, in order of member. */
Sighting *sample_sightings(const Sample *sample, int budget, int *count);

/* Counts exactly how many of the sets read have each member, given in order. */
void sample_tally(const Sample *sample, Tally *tallies, int count);

#endif
