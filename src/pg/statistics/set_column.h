/*
 * What ANALYZE records about a column of sets, and what the planner reads.
 *
 * The server's own common values and histogram serve = and <, and are a sample
 * of whole sets. Three more slots of pg_statistic hold:
 *
 *	MCELEM	the most common members, in order, and the share of sets with each
 *	DECHIST	a histogram of the cardinalities, then their mean
 *	BANDS	the other members, in ranges that occur about equally often
 *
 * All shares are of the sets that are not NULL.
 */
#ifndef SLICING_PG_STATISTICS_SET_COLUMN_H
#define SLICING_PG_STATISTICS_SET_COLUMN_H

#include "pg/base/compat.h"

#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "core/any/any.h"
#include "pg/statistics/slots.h"

/*
 * From the numbers for private use. The slot's values are the first member of
 * each band and the end of the last. Its numbers are laid out as follows.
 */
#define STATISTIC_KIND_BANDS 21907

enum
{
	BANDS_EMPTY_SHARE,
	BANDS_WIDE_SHARE, /* of sets too long for the server's own statistics */
	BANDS_HEADER_NUMBERS
};

/* These follow for each band. */
enum
{
	BAND_MASS,	   /* how many of its members the mean set has */
	BAND_DISTINCT, /* how many of its values occur at all */
	BAND_NUMBERS
};

/* MCELEM ends with the smallest and the largest of its shares. */
#define COMMON_EXTRA_NUMBERS 2

/* Values that occur in a column, taken to be spread evenly over a range. */
typedef struct Band
{
	int64 first;
	int64 last;
	double distinct;
} Band;

typedef struct SetColumn
{
	double empty_share;
	double wide_share;
	double mean_cardinality;
	int band_count;
	SetSlots slots;
} SetColumn;

/* How the members of a query set occur in a column. */
typedef struct Occurrence
{
	double mass;   /* how many of them the mean set has */
	double none;   /* the share of sets with none, if they are independent */
	double all;	   /* and with all */
	double rarest; /* the share of sets with the rarest */
} Occurrence;

/* Returns false, with nothing to close, if there are no statistics. */
bool set_column_open(SetColumn *column, const VariableStatData *variable);
void set_column_close(SetColumn *column);

/* The share of sets that have the member. */
double set_column_frequency(const SetColumn *column, int64 member);

/* How many different members occur. */
double set_column_distinct(const SetColumn *column);

/* The mean cardinality as the frequencies add up to it, errors included. */
double set_column_mass(const SetColumn *column);

Occurrence set_column_occurrence(const SetColumn *column, const AnyView *set);

/* How many members a set of one column shares with a set of the other. */
double set_column_shared_mass(const SetColumn *a, const SetColumn *b);

/* The share of sets whose members all pass a test that each may fail. */
double set_column_share_passing(const SetColumn *column, double pass_chance);

/* The share of the band's occurring values that the set is taken to have. */
double band_share_in_set(Band band, const AnyView *set);

#endif
