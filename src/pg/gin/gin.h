/* What the GIN operator class shares with its planning. */
#ifndef SLICING_PG_GIN_GIN_H
#define SLICING_PG_GIN_GIN_H

#include "pg/base/compat.h"

#include "core/any/any.h"

/* The catalogs store these numbers. */
typedef enum Strategy
{
	STRATEGY_OVERLAPS = 1,
	STRATEGY_CONTAINS = 2,
	STRATEGY_CONTAINED = 3,
	STRATEGY_EQUALS = 4,
	STRATEGY_HAS_INT2 = 5,
	STRATEGY_HAS_INT4 = 6,
	STRATEGY_HAS_INT8 = 7,
	STRATEGY_HAS_UINT4 = 8
} Strategy;

enum
{
	/* Cheap to look up one by one, and enough for a sample. */
	FEW_QUERY_KEYS = 32,

	/* A walk passes this many keys in the time that it takes to look one up. */
	KEYS_PER_LOOKUP = 32
};

extern PGDLLEXPORT Datum sliceset_gin_extract_query(PG_FUNCTION_ARGS);
extern PGDLLEXPORT Datum sliceset64_gin_extract_query(PG_FUNCTION_ARGS);

/* Whether a search for any of the set's members walks the index's keys. */
bool gin_walks_for(const AnyView *set);

/* How many values lie from the smallest member to the largest. */
double gin_span_of(const AnyView *set);

/* Whether the members are better looked up, given that so many would be. */
bool gin_should_split(const AnyView *set, double max_members);

/* The members from the start-th on, counting from 0, as far as one piece goes.
 */
Datum gin_piece_of(const AnyView *set, uint64 start);

/* An array of all the pieces. */
Datum gin_pieces_of(const AnyView *set, Oid type);

/* Hooks into the planner. For _PG_init. */
void gin_planning_install(void);

#endif
