/* The function behind the view status. */
#include "facets/calls.h"

#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rls.h"
#include "utils/ruleutils.h"

/* The size and the backlog tell something of all rows and all fields. */
static bool
may_see(Oid table)
{
	bool is_missing = false;

	return pg_class_aclcheck_ext(table, GetUserId(), ACL_SELECT, &is_missing) ==
			   ACLCHECK_OK &&
		   !is_missing && may_use_schema_of(table) &&
		   check_enable_rls(table, InvalidOid, true) != RLS_ENABLED;
}

static void
put_status(FunctionCallInfo fcinfo, Tree *tree, Manifest *manifest,
		   Problem problem)
{
	const Source *source = tree->source;
	Reading reading = reading_of_manifest(
		(RowView){tree, manifest->snapshot, true}, manifest);
	List *table_row = deparse_context_for(tree->name, tree->oid);
	Datum *names = palloc(source->field_count * sizeof(Datum));
	Datum *expressions = palloc(source->field_count * sizeof(Datum));
	int64 size = 0;
	ListCell *cell;

	for (int i = 0; i < source->field_count; i++)
	{
		names[i] = CStringGetTextDatum(source->fields[i].name);
		expressions[i] = CStringGetTextDatum(deparse_expression(
			source->fields[i].written, table_row, false, false));
	}
	foreach (cell, reading.segments)
		size += ((const Segment *) lfirst(cell))->byte_count;

	Datum values[] = {
		ObjectIdGetDatum(tree->oid),
		CStringGetTextDatum(get_attname(tree->oid, source->key, false)),
		PointerGetDatum(construct_array(names, source->field_count, TEXTOID, -1,
										false, TYPALIGN_INT)),
		PointerGetDatum(construct_array(expressions, source->field_count,
										TEXTOID, -1, false, TYPALIGN_INT)),
		Int64GetDatum(size),
		Int64GetDatum(reading.unfolded.cardinality),
		Int32GetDatum(list_length(reading.segments)),
		problem.detail == NULL ? 0 : CStringGetTextDatum(problem.detail)};
	bool nulls[lengthof(values)] = {[lengthof(values) - 1] =
										problem.detail == NULL};

	put_row(fcinfo, values, nulls);
}

SQL_FUNCTION(slicing_facets_tables)
{
	List *tables = tables_with_manifests(push_latest_snapshot());
	ListCell *cell;

	PopActiveSnapshot();
	begin_rows(fcinfo);
	foreach (cell, tables)
	{
		Manifest *manifest = NULL;
		Problem problem = {0};
		Tree *tree =
			may_see(lfirst_oid(cell))
				? open_with_state(lfirst_oid(cell), &manifest, &problem)
				: NULL;

		if (tree == NULL)
			continue;
		if (manifest != NULL && tree_has_facets(tree))
			put_status(fcinfo, tree, manifest, problem);
		if (tree_has_facets(tree))
			PopActiveSnapshot();
		tree_close(tree);
	}
	return 0;
}
