/* The SQL functions matching and counts. */
#include "facets/calls.h"

#include "storage/proc.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "core/any/builder.h"
#include "facets/base/sandbox.h"
#include "facets/query/counting.h"
#include "pg/storage/datum.h"

enum
{
	ARG_TABLE,
	ARG_FILTER,
	ARG_WITHIN,
	ARG_FIELDS,
	ARG_TOP,
	ARG_MULTI_SELECT
};

typedef struct Request
{
	Tree *tree;
	Manifest *latest;
	Jsonb *filter;
	Keys within;
	Reading reading;
	Sieve sieve;
	Sandbox sandbox;
} Request;

/* Two calls with the same moment see the same rows. */
typedef struct Moment
{
	uint32 numbers[9];
} Moment;

/* A condition calls matching for each row, with the same arguments. */
typedef struct LastMatch
{
	MemoryContext memory;
	Moment moment;
	NullableDatum arguments[ARG_WITHIN + 1];
	Datum result;
} LastMatch;

static _Noreturn void
deny(Oid table)
{
	aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_TABLE, get_rel_name(table));
	pg_unreachable();
}

static void
require_columns(const Tree *tree, const Bitmapset *fields, bool needs_key)
{
	Bitmapset *columns =
		needs_key ? bms_make_singleton(tree->source->key -
									   FirstLowInvalidHeapAttributeNumber)
				  : NULL;

	if (pg_class_aclcheck(tree->oid, GetUserId(), ACL_SELECT) == ACLCHECK_OK)
		return;
	for (int position = -1;
		 (position = bms_next_member(fields, position)) >= 0;)
		columns =
			bms_add_members(columns, tree->source->fields[position].columns);
	for (int column = -1; (column = bms_next_member(columns, column)) >= 0;)
		if (pg_attribute_aclcheck(tree->oid,
								  column + FirstLowInvalidHeapAttributeNumber,
								  GetUserId(), ACL_SELECT) != ACLCHECK_OK)
			deny(tree->oid);
}

static void
open_request(Request *request, FunctionCallInfo fcinfo)
{
	Oid table = PG_GETARG_OID(ARG_TABLE);
	Problem problem = {0};

	*request =
		(Request){.filter = PG_ARGISNULL(ARG_FILTER)
								? NULL
								: filter_of_datum(PG_GETARG_DATUM(ARG_FILTER))};
	if (get_rel_relkind(table) == '\0')
		report_missing_table(table);
	if (!may_use_schema_of(table))
		deny(table);
	if (pg_class_aclcheck(table, GetUserId(), ACL_SELECT) != ACLCHECK_OK &&
		pg_attribute_aclcheck_all(table, GetUserId(), ACL_SELECT,
								  ACLMASK_ANY) != ACLCHECK_OK)
		deny(table);
	request->tree = open_with_state(table, &request->latest, &problem);
	if (request->tree == NULL)
		report_missing_table(table);
	require_facets(request->tree);
	PopActiveSnapshot();
	refuse_row_security(table);
	if (problem.detail != NULL)
		report_problem(request->tree, problem);
}

static void
begin_reading(Request *request, FunctionCallInfo fcinfo,
			  const Bitmapset *counted, bool shows_keys)
{
	Sieve *sieve = &request->sieve;

	sieve->fields =
		bms_union(counted, fields_of_filter(request->tree, request->filter));
	require_columns(request->tree, sieve->fields,
					shows_keys || !PG_ARGISNULL(ARG_WITHIN));
	if (!PG_ARGISNULL(ARG_WITHIN))
	{
		request->within = datum_get_set(PG_GETARG_DATUM(ARG_WITHIN));
		sieve->within = &request->within;
	}
	request->sandbox = sandbox_enter(request->tree->owner);
	sieve->filter = filter_parse(request->tree, request->filter);
	request->reading =
		reading_for_query(request->tree, request->latest, GetActiveSnapshot());
	sieve->reading = &request->reading;
}

static void
close_request(Request *request)
{
	sandbox_leave(request->sandbox);
	tree_close(request->tree);
}

static void
collect_matches(Sieve *sieve, void *matches)
{
	Slots *passed = sieve_passed(sieve, NO_CONDITION);

	if (passed == NULL)
		return;

	Keys keys = sieve_shown_keys(sieve, passed);
	MemoryContext outer = MemoryContextSwitchTo(GetMemoryChunkContext(matches));

	any_builder_add_set(matches, &keys);
	MemoryContextSwitchTo(outer);
}

static Datum
find_matches(FunctionCallInfo fcinfo)
{
	AnyBuilder *matches = palloc(sizeof *matches);
	Request request;

	open_request(&request, fcinfo);
	begin_reading(&request, fcinfo, NULL, true);
	any_builder_init(matches, WIDTH_64, COMBINE_OR);
	sieve_run(&request.sieve, collect_matches, matches);
	close_request(&request);
	return set_get_datum(any_builder_finish(matches));
}

/* While xmax stays, the lists of running transactions can only shrink. */
static Moment
this_moment(void)
{
	Snapshot snapshot = GetActiveSnapshot();

	return (Moment){{snapshot->xmin, snapshot->xmax, snapshot->xcnt,
					 snapshot->subxcnt, snapshot->curcid,
					 GetCurrentCommandId(false), GetCurrentSubTransactionId(),
					 CURRENT_LOCAL_XID, GetUserId()}};
}

/* A pointer into memory says nothing of what is there. */
static bool
is_same_value(Datum kept, Datum given)
{
	const char *bytes = DatumGetPointer(given);

	return (!VARATT_IS_EXTERNAL(bytes) || VARATT_IS_EXTERNAL_ONDISK(bytes)) &&
		   datumIsEqual(kept, given, false, -1);
}

static bool
is_same_call(const LastMatch *last, FunctionCallInfo fcinfo, Moment moment)
{
	if (last->result == 0 ||
		memcmp(&last->moment, &moment, sizeof moment) != 0 ||
		DatumGetObjectId(last->arguments[ARG_TABLE].value) !=
			PG_GETARG_OID(ARG_TABLE))
		return false;
	for (int i = ARG_FILTER; i <= ARG_WITHIN; i++)
		if (last->arguments[i].isnull != PG_ARGISNULL(i) ||
			(!PG_ARGISNULL(i) &&
			 !is_same_value(last->arguments[i].value, PG_GETARG_DATUM(i))))
			return false;
	return true;
}

SQL_FUNCTION(slicing_facets_matching)
{
	LastMatch *last = fcinfo->flinfo->fn_extra;
	Moment moment = this_moment();

	if (PG_ARGISNULL(ARG_TABLE))
		PG_RETURN_NULL();
	if (last == NULL)
	{
		last = MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, sizeof *last);
		last->memory = AllocSetContextCreate(fcinfo->flinfo->fn_mcxt,
											 "slicing_facets matches",
											 ALLOCSET_SMALL_SIZES);
		fcinfo->flinfo->fn_extra = last;
	}
	if (is_same_call(last, fcinfo, moment))
		return last->result;

	Datum result = find_matches(fcinfo);
	MemoryContext outer = MemoryContextSwitchTo(last->memory);

	last->result = 0;
	MemoryContextReset(last->memory);
	last->moment = moment;
	for (int i = ARG_TABLE; i <= ARG_WITHIN; i++)
		last->arguments[i] =
			i == ARG_TABLE || PG_ARGISNULL(i)
				? fcinfo->args[i]
				: (NullableDatum){datumCopy(PG_GETARG_DATUM(i), false, -1),
								  false};
	last->result = datumCopy(result, false, -1);
	MemoryContextSwitchTo(outer);
	return result;
}

static int
compare_field_names(const void *a, const void *b)
{
	return strcmp((*(const Field *const *) a)->name,
				  (*(const Field *const *) b)->name);
}

static void
put_counts(FunctionCallInfo fcinfo, const Source *source,
		   const FieldCounts *results, int64 top)
{
	const Field **fields = palloc(source->field_count * sizeof(const Field *));

	for (int i = 0; i < source->field_count; i++)
		fields[i] = &source->fields[i];
	qsort(fields, source->field_count, sizeof(const Field *),
		  compare_field_names);
	for (int i = 0; i < source->field_count; i++)
	{
		const FieldCounts *result = &results[fields[i] - source->fields];
		Datum name = CStringGetTextDatum(fields[i]->name);

		for (int64 rank = 0; rank < Min(top, result->count); rank++)
		{
			const ValueCount *counted = &result->values[rank];
			text *value = cstring_to_text_with_len(
				(const char *) counted->value.text.data,
				counted->value.text.size);

			put_row(fcinfo,
					(Datum[]){name, PointerGetDatum(value),
							  Int64GetDatum(counted->count)},
					(bool[3]){false});
			pfree(value);
		}
	}
}

SQL_FUNCTION(slicing_facets_counts)
{
	int64 top = PG_ARGISNULL(ARG_TOP) ? PG_INT64_MAX : PG_GETARG_INT64(ARG_TOP);
	Request request;

	begin_rows(fcinfo);
	if (PG_ARGISNULL(ARG_TABLE))
		return 0;
	if (top < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("top must not be negative"));
	open_request(&request, fcinfo);

	Bitmapset *fields = fields_of_argument(request.tree, fcinfo, ARG_FIELDS);

	begin_reading(&request, fcinfo, fields, false);

	FieldCounts *results = count_values(&request.sieve, fields,
										!PG_ARGISNULL(ARG_MULTI_SELECT) &&
											PG_GETARG_BOOL(ARG_MULTI_SELECT));

	close_request(&request);
	put_counts(fcinfo, request.tree->source, results, top);
	return 0;
}
