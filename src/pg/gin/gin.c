/*
 * The GIN operator class. A row's keys are its members, as uint4 or bigint.
 *
 * GIN visits every key of a query for each candidate row, and may pin a page
 * for each, so a query never has more than MAX_QUERY_KEYS:
 *
 * - To find rows that have all of a larger set, we ask for a sample of its
 *   members and have the rows rechecked.
 * - To find rows that have any of it, we ask for one partial match, which
 *   walks the index's keys from the set's minimum to its maximum and takes
 *   those that are members. The work then follows the index, not the set.
 *
 * Where the index has many keys between few members, planning.c hands us the
 * set a few members at a time instead.
 */
#include "pg/gin/gin.h"

#include "access/gin.h"
#include "access/stratnum.h"
#include "miscadmin.h"

#include "pg/storage/datum.h"
#include "pg/base/member.h"

enum
{
	/* GIN holds all of a row's keys in memory, at over 100 bytes each. */
	MAX_INDEXED_MEMBERS = 10000000,

	MAX_QUERY_KEYS = 256,

	/* A walk pays off below this many values for each pair of members. */
	WALK_SPAN_PER_PAIR = 16
};

/* What extractQuery hands back. */
typedef struct QueryKeys
{
	Datum *keys;
	int32 count;
	int32 search_mode;
	struct KeyWalk *walk; /* set if the one key starts a partial match */
} QueryKeys;

typedef struct KeyWalk
{
	AnyView set;
	int64 last;
} KeyWalk;

static inline Datum
key_of_member(SetWidth width, int64 member)
{
	return width == WIDTH_64 ? Int64GetDatum(member) : Uint4GetDatum(member);
}

static Datum *
all_members(const AnyView *set)
{
	Datum *keys = palloc(set->cardinality * sizeof(Datum));
	Datum *next = keys;
	SetWidth width = any_width(set);
	MemberBatches batches;

	batches_begin(&batches, set->cardinality);
	for (uint32 count; (count = any_next_batch(set, &batches)) > 0;)
		for (uint32 i = 0; i < count; i++)
			*next++ = key_of_member(width, batches.members[i]);
	batches_end(&batches);
	return keys;
}

SQL_FUNCTION(sliceset_gin_extract_value)
{
	int32 *key_count = (int32 *) PG_GETARG_POINTER(1);
	SetArg set;

	set_arg_open_datum(&set, PG_GETARG_DATUM(0), READ_STREAM);
	if (set.view.cardinality > MAX_INDEXED_MEMBERS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("%s is too large for a GIN index",
					   set_type_name(any_width(&set.view))),
				errdetail("The set has %llu members, and the limit is %d.",
						  (unsigned long long) set.view.cardinality,
						  MAX_INDEXED_MEMBERS),
				errhint("Split the set over several rows, or leave large sets "
						"out with a partial index."));

	Datum *keys = all_members(&set.view);

	*key_count = (int32) set.view.cardinality;
	set_arg_close(&set);
	PG_RETURN_POINTER(keys);
}

static QueryKeys
keys_for_member(SetWidth width, int64 member)
{
	QueryKeys query = {.keys = palloc(sizeof(Datum))};

	query.keys[0] = key_of_member(width, member);
	query.count = width_allows(width, member) ? 1 : 0;
	return query;
}

/* A row that has all of the set has all of these keys. */
static QueryKeys
keys_for_all_of(Datum datum, int32 mode_if_empty)
{
	QueryKeys query = {0};
	SetArg set;

	set_arg_open_datum(&set, datum, READ_STREAM);
	query.count = (int32) Min(set.view.cardinality, FEW_QUERY_KEYS);
	query.keys = palloc(query.count * sizeof(Datum));
	for (int32 i = 0; i < query.count; i++)
		query.keys[i] = key_of_member(
			any_width(&set.view),
			any_select(&set.view,
					   rank_at_step(set.view.cardinality, i, query.count, 0)));
	if (query.count == 0)
		query.search_mode = mode_if_empty;
	set_arg_close(&set);
	return query;
}

/*
 * Separate keys cost their number times the rows found, which itself grows
 * with their number. A walk costs at most the span.
 */
bool
gin_walks_for(const AnyView *set)
{
	uint64 count = set->cardinality;

	if (count <= FEW_QUERY_KEYS)
		return false;
	return count > MAX_QUERY_KEYS ||
		   gin_span_of(set) <= (double) (WALK_SPAN_PER_PAIR * count * count);
}

/* A row matches one of these keys exactly if it has a member of the set. */
static QueryKeys
keys_for_any_of(Datum datum, int32 search_mode)
{
	/* The walk runs under a page lock, so it must have nothing to fetch. */
	AnyView set = datum_get_set(datum);
	QueryKeys query;

	if (gin_walks_for(&set))
	{
		query = keys_for_member(any_width(&set), any_select(&set, 0));
		query.walk = palloc(sizeof(KeyWalk));
		query.walk->set = set;
		(void) any_prev_leq(&set, PG_INT64_MAX, &query.walk->last);
	}
	else
		query = (QueryKeys){.keys = all_members(&set),
							.count = (int32) set.cardinality};
	query.search_mode = search_mode;
	return query;
}

static QueryKeys
keys_for_query(SetWidth width, Datum operand, Strategy strategy)
{
	switch (strategy)
	{
		case STRATEGY_OVERLAPS:
			return keys_for_any_of(operand, GIN_SEARCH_MODE_DEFAULT);
		case STRATEGY_CONTAINS:
			return keys_for_all_of(operand, GIN_SEARCH_MODE_ALL);
		case STRATEGY_CONTAINED:
			return keys_for_any_of(operand, GIN_SEARCH_MODE_INCLUDE_EMPTY);
		case STRATEGY_EQUALS:
			return keys_for_all_of(operand, GIN_SEARCH_MODE_INCLUDE_EMPTY);
		case STRATEGY_HAS_INT2:
			return keys_for_member(width, DatumGetInt16(operand));
		case STRATEGY_HAS_INT4:
			return keys_for_member(width, DatumGetInt32(operand));
		case STRATEGY_HAS_INT8:
			return keys_for_member(width, DatumGetInt64(operand));
		case STRATEGY_HAS_UINT4:
			return keys_for_member(width, DatumGetUint4(operand));
	}
	elog(ERROR, "unrecognized strategy number: %d", (int) strategy);
}

SQL_FUNCTION_PER_WIDTH(gin_extract_query)
{
	int32 *key_count = (int32 *) PG_GETARG_POINTER(1);
	bool **is_partial = (bool **) PG_GETARG_POINTER(3);
	Pointer **extra_data = (Pointer **) PG_GETARG_POINTER(4);
	int32 *search_mode = (int32 *) PG_GETARG_POINTER(6);
	QueryKeys query = keys_for_query(width, PG_GETARG_DATUM(0),
									 (Strategy) PG_GETARG_UINT16(2));

	*key_count = query.count;
	*search_mode = query.search_mode;
	if (query.walk != NULL)
	{
		*is_partial = palloc(sizeof(bool));
		**is_partial = true;
		*extra_data = palloc(sizeof(Pointer));
		**extra_data = (Pointer) query.walk;
	}
	PG_RETURN_POINTER(query.keys);
}

/*
 * GIN holds a page lock for the whole of a walk, and that holds interrupts
 * off. If nothing else does, then a pending cancel fires as soon as the walk
 * ends, before the scan can return what it has found so far.
 */
static bool
is_cancel_waiting(void)
{
	return (QueryCancelPending || ProcDiePending) &&
		   InterruptHoldoffCount == 1 && QueryCancelHoldoffCount == 0;
}

/* Zero takes the key, negative skips it, and positive ends the walk. */
SQL_FUNCTION(sliceset_gin_compare_partial)
{

	const KeyWalk *walk = (const KeyWalk *) PG_GETARG_POINTER(3);
	int64 key =
		PG_GETARG_INTEGER(1, any_is_wide(&walk->set) ? TYPE_INT8 : TYPE_UINT4);

	if (key > walk->last || is_cancel_waiting())
		PG_RETURN_INT32(1);
	PG_RETURN_INT32(any_contains(&walk->set, key) ? 0 : -1);
}

/* Three-valued OR if decisive is GIN_TRUE, and AND if it is GIN_FALSE. */
static GinTernaryValue
fold_matches(const GinTernaryValue *matches, int32 count,
			 GinTernaryValue decisive)
{
	if (memchr(matches, decisive, count) != NULL)
		return decisive;
	if (memchr(matches, GIN_MAYBE, count) != NULL)
		return GIN_MAYBE;
	return decisive == GIN_TRUE ? GIN_FALSE : GIN_TRUE;
}

SQL_FUNCTION(sliceset_gin_triconsistent)
{
	const GinTernaryValue *matches = (GinTernaryValue *) PG_GETARG_POINTER(0);
	Strategy strategy = (Strategy) PG_GETARG_UINT16(1);
	int32 count = PG_GETARG_INT32(3);

	if (strategy == STRATEGY_OVERLAPS)
		PG_RETURN_GIN_TERNARY_VALUE(fold_matches(matches, count, GIN_TRUE));

	/* The index cannot see what other members a row has. */
	if (strategy == STRATEGY_CONTAINED)
		PG_RETURN_GIN_TERNARY_VALUE(GIN_MAYBE);

	GinTernaryValue has_all = fold_matches(matches, count, GIN_FALSE);
	bool needs_recheck = strategy == STRATEGY_EQUALS || count == FEW_QUERY_KEYS;

	PG_RETURN_GIN_TERNARY_VALUE(has_all == GIN_TRUE && needs_recheck ? GIN_MAYBE
																	 : has_all);
}
