/*
 * The calls that the planner makes of nested operations: a chain of one
 * operation, or a question about a formula.
 *
 * They take VARIADIC "any", since building an array would fetch every set in
 * full. So the parser has checked only the first set.
 */
#include "pg/base/compat.h"

#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "core/any/expression.h"
#include "core/host.h"
#include "pg/functions/page.h"
#include "pg/storage/datum.h"

enum
{
	INLINE_SETS = 8
};

typedef struct Operands
{
	AnyExpression expression;
	SetArg *sets;
	SetArg inline_sets[INLINE_SETS];
	AnyView views[FUNC_MAX_ARGS];
} Operands;

/* What fn_extra points to, once the types of the arguments have been checked.
 */
typedef struct CheckedCall
{
	text *words; /* the formula's, or NULL */
	Formula formula;
	Term terms[FORMULA_MAX_TERMS];
} CheckedCall;

static void
check_all_are_sets(FunctionCallInfo fcinfo, int first)
{
	Oid set_type = get_fn_expr_argtype(fcinfo->flinfo, first);

	if (!OidIsValid(set_type))
		elog(ERROR, "could not determine the types of the arguments");
	for (int i = first + 1; i < PG_NARGS(); i++)
	{
		Oid type = get_fn_expr_argtype(fcinfo->flinfo, i);

		if (type != set_type && getBaseType(type) != getBaseType(set_type))
			ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
					errmsg("argument %d must be of type %s, not %s", i + 1,
						   format_type_be(getBaseType(set_type)),
						   format_type_be(type)),
					errhint("Pass each set by itself, and cast literals."));
	}
}

static CheckedCall *
check_call(FunctionCallInfo fcinfo, int first_set)
{
	FmgrInfo *function = fcinfo->flinfo;

	if (function->fn_extra == NULL)
	{
		check_all_are_sets(fcinfo, first_set);
		function->fn_extra =
			MemoryContextAllocZero(function->fn_mcxt, sizeof(CheckedCall));
	}
	return function->fn_extra;
}

/* Opens the arguments from first on. */
static void
open_sets(Operands *operands, FunctionCallInfo fcinfo, int first)
{
	int count = PG_NARGS() - first;

	operands->sets = count <= INLINE_SETS ? operands->inline_sets
										  : palloc(count * sizeof(SetArg));
	for (int i = 0; i < count; i++)
	{
		set_arg_open(&operands->sets[i], fcinfo, first + i, READ_STREAM);
		operands->views[i] = operands->sets[i].view;
	}
	operands->expression.formula.set_count = count;
	operands->expression.sets = operands->views;
}

static void
close_sets(Operands *operands)
{
	for (uint32 i = 0; i < operands->expression.formula.set_count; i++)
		set_arg_close(&operands->sets[i]);
	if (operands->sets != operands->inline_sets)
		pfree(operands->sets);
}

static Datum
combine_many(FunctionCallInfo fcinfo, CombineOp op, bool only_count)
{
	Operands operands;

	check_call(fcinfo, 0);
	open_sets(&operands, fcinfo, 0);

	Datum result =
		only_count
			? Int64GetDatum(checked_count(
				  any_combine_many_count(op, operands.views, PG_NARGS())))
			: set_get_datum(any_combine_many(op, operands.views, PG_NARGS()));

	close_sets(&operands);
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

/* Its scalars follow the formula, which is the first argument. */
typedef Datum (*Question)(const AnyExpression *expression,
						  FunctionCallInfo fcinfo);

static void
read_formula(CheckedCall *call, const text *words, uint32 set_count)
{
	host_free(call->words);
	call->words = NULL;

	const char *problem =
		formula_parse(VARDATA_ANY(words), VARSIZE_ANY_EXHDR(words), call->terms,
					  &call->formula);

	if (problem == NULL && call->formula.set_count != set_count)
		problem = psprintf("It names %u of %u sets.", call->formula.set_count,
						   set_count);
	if (problem != NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("invalid formula of sets"), errdetail("%s", problem));
	call->words = memcpy(
		MemoryContextAlloc(GetMemoryChunkContext(call), VARSIZE_ANY(words)),
		words, VARSIZE_ANY(words));
}

static Datum
ask(FunctionCallInfo fcinfo, Question question, int scalar_count)
{
	const text *words = PG_GETARG_TEXT_PP(0);
	CheckedCall *call = check_call(fcinfo, 1 + scalar_count);
	Operands operands;

	if (call->words == NULL || VARSIZE_ANY(call->words) != VARSIZE_ANY(words) ||
		memcmp(call->words, words, VARSIZE_ANY(words)) != 0)
		read_formula(call, words, PG_NARGS() - 1 - scalar_count);
	operands.expression.formula = call->formula;
	open_sets(&operands, fcinfo, 1 + scalar_count);

	Datum answer = question(&operands.expression, fcinfo);

	close_sets(&operands);
	return answer;
}

#define DEFINE_QUESTION(name, scalar_count)                                    \
	static Datum answer_##name(const AnyExpression *expression,                \
							   FunctionCallInfo fcinfo);                       \
	SQL_FUNCTION(sliceset_##name)                                              \
	{                                                                          \
		return ask(fcinfo, answer_##name, scalar_count);                       \
	}                                                                          \
	static Datum answer_##name(const AnyExpression *expression,                \
							   FunctionCallInfo fcinfo)

DEFINE_QUESTION(eval, 0)
{
	PG_RETURN_SET(any_expression_build(expression));
}

DEFINE_QUESTION(eval_count, 0)
{
	PG_RETURN_INT64(
		checked_count(any_expression_rank(expression, PG_INT64_MAX)));
}

DEFINE_QUESTION(eval_any, 0)
{
	PG_RETURN_BOOL(!any_expression_is_empty(expression));
}

DEFINE_QUESTION(eval_contains, 1)
{
	PG_RETURN_BOOL(any_expression_contains(expression, PG_GETARG_INT64(1)));
}

DEFINE_QUESTION(eval_rank, 1)
{
	PG_RETURN_INT64(
		checked_count(any_expression_rank(expression, PG_GETARG_INT64(1))));
}

static Datum
find(const AnyExpression *expression, FunctionCallInfo fcinfo, int64 start,
	 bool is_descending, int64 skip)
{
	WideWalk walk = {start, is_descending, (uint64) skip};
	int64 member;

	if (!any_expression_find(expression, walk, &member))
		PG_RETURN_NULL();
	PG_RETURN_INT64(member);
}

DEFINE_QUESTION(eval_min, 0)
{
	return find(expression, fcinfo, PG_INT64_MIN, false, 0);
}

DEFINE_QUESTION(eval_max, 0)
{
	return find(expression, fcinfo, PG_INT64_MAX, true, 0);
}

DEFINE_QUESTION(eval_next_geq, 1)
{
	return find(expression, fcinfo, PG_GETARG_INT64(1), false, 0);
}

DEFINE_QUESTION(eval_prev_leq, 1)
{
	return find(expression, fcinfo, PG_GETARG_INT64(1), true, 0);
}

DEFINE_QUESTION(eval_nth, 1)
{
	if (PG_GETARG_INT64(1) < 1)
		PG_RETURN_NULL();
	return find(expression, fcinfo, PG_INT64_MIN, false,
				PG_GETARG_INT64(1) - 1);
}

static Datum
answer_page(const AnyExpression *expression, FunctionCallInfo fcinfo)
{
	PageRequest page = get_page_request(fcinfo->args + 1);

	PG_RETURN_SET(any_expression_page(expression, page.walk, page.size));
}

/* Only the page's optional arguments may be null. */
SQL_FUNCTION(sliceset_eval_page)
{
	for (int i = 0; i < PG_NARGS(); i++)
		if (PG_ARGISNULL(i) && (i <= 1 + PAGE_SIZE_ARG || i > PAGE_ARG_COUNT))
			PG_RETURN_NULL();
	return ask(fcinfo, answer_page, PAGE_ARG_COUNT);
}
