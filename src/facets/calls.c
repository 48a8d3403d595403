#include "facets/calls.h"

#include "catalog/objectaddress.h"
#include "tcop/utility.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rls.h"
#include "utils/tuplestore.h"

#include "facets/query/filter.h"
#include "facets/segments/batch.h"

void
report_missing_table(Oid table)
{
	ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
			errmsg("relation with OID %u does not exist", table));
}

void
require_ownership(Oid table)
{
	char kind = get_rel_relkind(table);

	if (kind == '\0')
		report_missing_table(table);
	if (kind != RELKIND_RELATION && kind != RELKIND_PARTITIONED_TABLE)
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg("\"%s\" is not a table", get_rel_name(table)));
	if (!owns_table(table))
		aclcheck_error(ACLCHECK_NOT_OWNER, OBJECT_TABLE, get_rel_name(table));
}

Tree *
open_own_table(Oid table, LOCKMODE mode)
{
	require_ownership(table);

	Tree *tree = tree_open(table, mode);

	if (tree == NULL)
		report_missing_table(table);
	require_ownership(table);
	return tree;
}

void
require_facets(const Tree *tree)
{
	if (!tree_has_facets(tree))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("table \"%s\" has no facets", tree->name),
				OidIsValid(tree->source->root)
					? errhint("It is a partition of \"%s\", which has them.",
							  get_rel_name(tree->source->root))
					: errhint("Its owner can call slicing_facets.add."));
}

void
require_writable(const char *function)
{
	PreventCommandDuringRecovery(function);
	PreventCommandIfReadOnly(function);
}

bool
may_use_schema_of(Oid table)
{
	Oid schema = get_rel_namespace(table);

	return OidIsValid(schema) && may_use_schema(schema);
}

void
refuse_row_security(Oid table)
{
	if (check_enable_rls(table, InvalidOid, true) == RLS_ENABLED)
		ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				errmsg("permission denied for the facets of table \"%s\"",
					   get_rel_name(table)),
				errdetail("They cover all rows, and the current role is "
						  "subject to row-level security."));
}

Bitmapset *
fields_of_argument(const Tree *tree, FunctionCallInfo fcinfo, int position)
{
	if (PG_ARGISNULL(position))
		return all_fields(tree);

	ArrayIterator names =
		array_create_iterator(PG_GETARG_ARRAYTYPE_P(position), 0, NULL);
	Bitmapset *fields = NULL;
	Datum name;
	bool is_null;

	while (array_iterate(names, &name, &is_null))
	{
		CHECK_FOR_INTERRUPTS();
		if (is_null)
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
					errmsg("name of a field must not be null"));
		fields = bms_add_member(
			fields, position_of_field(tree, TextDatumGetCString(name)));
	}
	return fields;
}

Oid
table_of_argument(FunctionCallInfo fcinfo)
{
	if (PG_ARGISNULL(0))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("table must not be null"));
	return PG_GETARG_OID(0);
}

void
begin_rows(FunctionCallInfo fcinfo)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;

	if (result == NULL || !IsA(result, ReturnSetInfo) ||
		!(result->allowedModes & SFRM_Materialize))
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("this function returns rows, which cannot be taken here"));

	MemoryContext outer =
		MemoryContextSwitchTo(result->econtext->ecxt_per_query_memory);

	(void) get_call_result_type(fcinfo, NULL, &result->setDesc);
	result->returnMode = SFRM_Materialize;
	result->setResult = tuplestore_begin_heap(
		(result->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
	MemoryContextSwitchTo(outer);
}

void
put_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;

	CHECK_FOR_INTERRUPTS();
	tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
}
