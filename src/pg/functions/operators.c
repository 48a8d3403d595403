/* Intersection, union, difference and symmetric difference, and their counts.
 */
#include "pg/base/compat.h"

#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "core/expression/expression.h"
#include "pg/storage/datum.h"

static inline Datum
combine_pair(FunctionCallInfo fcinfo, CombineOp op)
{
	SetArg a;
	SetArg b;

	set_arg_open(&a, fcinfo, 0, READ_STREAM);
	set_arg_open(&b, fcinfo, 1, READ_STREAM);

	SetBuffer result = set_combine(op, &a.view, &b.view);

	set_arg_close(&a);
	set_arg_close(&b);
	PG_RETURN_SET(result);
}

/*
 * Every count follows from the two cardinalities and the intersection's, so
 * only chunks that both sets have are fetched. *total gets the sum of the two.
 */
static inline int64
count_pair(FunctionCallInfo fcinfo, CombineOp op, int64 *total)
{
	SetArg a;
	SetArg b;

	set_arg_open(&a, fcinfo, 0, READ_STREAM);
	set_arg_open(&b, fcinfo, 1, READ_STREAM);
	*total = (int64) (a.view.cardinality + b.view.cardinality);

	int64 count = (int64) set_combine_count(op, &a.view, &b.view);

	set_arg_close(&a);
	set_arg_close(&b);
	return count;
}

#define DEFINE_PAIR(name, op)                                                  \
	SQL_FUNCTION(name)                                                         \
	{                                                                          \
		return combine_pair(fcinfo, op);                                       \
	}                                                                          \
	SQL_FUNCTION(name##_count)                                                 \
	{                                                                          \
		int64 total;                                                           \
		PG_RETURN_INT64(count_pair(fcinfo, op, &total));                       \
	}

DEFINE_PAIR(sliceset_intersect, COMBINE_AND)
DEFINE_PAIR(sliceset_union, COMBINE_OR)
DEFINE_PAIR(sliceset_except, COMBINE_AND_NOT)
DEFINE_PAIR(sliceset_xor, COMBINE_XOR)

SQL_FUNCTION(sliceset_jaccard)
{
	int64 total;
	int64 common = count_pair(fcinfo, COMBINE_AND, &total);

	if (total == 0)
		PG_RETURN_FLOAT8(1.0);
	PG_RETURN_FLOAT8((double) common / (double) (total - common));
}

/*
 * The functions of many sets take VARIADIC "any", since building an array
 * would fetch every set in full. So the parser has checked only the first.
 */
static void
check_all_are_sets(FunctionCallInfo fcinfo)
{
	Oid set_type = get_fn_expr_argtype(fcinfo->flinfo, 0);

	if (!OidIsValid(set_type))
		elog(ERROR, "could not determine the types of the arguments");
	for (int i = 1; i < PG_NARGS(); i++)
	{
		Oid type = get_fn_expr_argtype(fcinfo->flinfo, i);

		if (type != set_type && getBaseType(type) != getBaseType(set_type))
			ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
					errmsg("argument %d must be of type %s, not %s", i + 1,
						   "sliceset", format_type_be(type)),
					errhint("Pass each set by itself, and cast literals."));
	}
}

static Datum
combine_many(FunctionCallInfo fcinfo, CombineOp op, bool only_count)
{
	int count = PG_NARGS();
	SetArg *sets = palloc(count * sizeof(SetArg));
	SetView views[FUNC_MAX_ARGS];
	Datum result;

	check_all_are_sets(fcinfo);
	for (int i = 0; i < count; i++)
	{
		set_arg_open(&sets[i], fcinfo, i, READ_STREAM);
		views[i] = sets[i].view;
	}
	if (only_count)
		result =
			Int64GetDatum((int64) set_combine_many_count(op, views, count));
	else
		result = set_get_datum(set_combine_many(op, views, count));
	for (int i = 0; i < count; i++)
		set_arg_close(&sets[i]);
	pfree(sets);
	return result;
}

#define DEFINE_MANY(name, op)                                                  \
	SQL_FUNCTION(name)                                                         \
	{                                                                          \
		return combine_many(fcinfo, op, false);                                \
	}                                                                          \
	SQL_FUNCTION(name##_count)                                                 \
	{                                                                          \
		return combine_many(fcinfo, op, true);                                 \
	}

DEFINE_MANY(sliceset_intersect_many, COMBINE_AND)
DEFINE_MANY(sliceset_union_many, COMBINE_OR)
DEFINE_MANY(sliceset_xor_many, COMBINE_XOR)
