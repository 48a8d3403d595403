/* The SQL function verify, which builds each segment's sets anew in memory and
 * compares. */
#include "facets/calls.h"

#include "utils/builtins.h"
#include "utils/memutils.h"

#include "core/any/builder.h"
#include "facets/base/sandbox.h"
#include "facets/query/sieve.h"
#include "facets/segments/batch.h"
#include "facets/segments/list.h"
#include "facets/setup.h"
#include "pg/storage/datum.h"

typedef struct Check
{
	FunctionCallInfo fcinfo;
	const Reading *reading;
	AnyBuilder known; /* the keys that the sets or the queue speak for */
	bool has_findings;
	MemoryContext memory;
} Check;

static void
put_problem(Check *check, const char *problem)
{
	put_row(check->fcinfo, (Datum[5]){CStringGetTextDatum(problem)},
			(bool[]){false, true, true, true, true});
	check->has_findings = true;
}

static void
put_difference(Check *check, const Field *field, Bytes text, Keys stored,
			   Keys actual)
{
	Datum values[] = {
		CStringGetTextDatum("The set differs from the rows."),
		CStringGetTextDatum(field->name),
		text.data == NULL ? 0
						  : PointerGetDatum(cstring_to_text_with_len(
								(const char *) text.data, text.size)),
		set_get_datum(any_combine(COMBINE_AND_NOT, &actual, &stored)),
		set_get_datum(any_combine(COMBINE_AND_NOT, &stored, &actual))};

	put_row(check->fcinfo, values,
			(bool[]){false, false, text.data == NULL, false, false});
	check->has_findings = true;
}

/* With no slots given, all are taken. */
static Keys
keys_of_entry(Segment *segment, const Entry *entry, const Slots *taken)
{
	uint32 *slots = palloc((entry->count + SET_DECODE_SLACK) * sizeof *slots);
	int64 *keys = palloc(entry->count * sizeof *keys);
	uint32 count = 0;

	entry_decode(entry, slots);
	for (uint32 i = 0; i < entry->count; i++)
	{
		if (slots[i] >= segment_slot_count(segment))
			report_damage();
		if (taken == NULL || slots_have(taken, slots[i]))
			keys[count++] = key_of_slot(segment, slots[i]);
	}
	return any_view_of(any_from_sorted(WIDTH_64, keys, count));
}

static void
compare_field(Check *check, const Field *field, const Slots *taken,
			  Segment *actual)
{
	MemoryContext scratch = AllocSetContextCreate(
		CurrentMemoryContext, "slicing_facets value", ALLOCSET_DEFAULT_SIZES);
	ListCursor old = {0};
	ListCursor new;

	if (taken != NULL)
		cursor_open(&old, taken->segment, field->list, PG_INT64_MIN);
	cursor_open(&new, actual, field->list, PG_INT64_MIN);
	while (old.has_entry || new.has_entry)
	{
		int order = !old.has_entry ? 1
					: !new.has_entry
						? -1
						: compare_stored(&cursor_entry(&old)->value,
										 &cursor_entry(&new)->value);
		MemoryContext outer = MemoryContextSwitchTo(scratch);
		Keys stored_keys =
			taken != NULL && order <= 0
				? keys_of_entry(taken->segment, cursor_entry(&old), taken)
				: no_keys();
		Keys actual_keys = order >= 0
							   ? keys_of_entry(actual, cursor_entry(&new), NULL)
							   : no_keys();

		if (!any_equals(&stored_keys, &actual_keys))
			put_difference(check, field,
						   cursor_entry(order <= 0 ? &old : &new)->value.text,
						   stored_keys, actual_keys);
		MemoryContextSwitchTo(outer);
		MemoryContextReset(scratch);
		if (order <= 0)
			cursor_next(&old);
		if (order >= 0)
			cursor_next(&new);
	}
	cursor_close(&old);
	cursor_close(&new);
	MemoryContextDelete(scratch);
}

/* With no segment given, the sets know none of the keys. */
static void
compare_rows(Check *check, Segment *stored, Keys keys)
{
	const Tree *tree = check->reading->rows.tree;
	Slots taken = slots_in(CurrentMemoryContext);
	Batches batches = {.view = check->reading->rows,
					   .keys = keys,
					   .is_most = stored != NULL && stored->covered_count == 0,
					   .fields = all_fields(tree)};

	while (batches_next(&batches))
	{
		Segment *actual = batch_write(&batches, 0, false);

		if (stored != NULL)
		{
			slots_clear(&taken, stored);
			slots_apply_keys(&taken, COMBINE_OR, batches.covered);
		}
		for (int i = 0; i < tree->source->field_count; i++)
			compare_field(check, &tree->source->fields[i],
						  stored != NULL ? &taken : NULL, actual);
	}
}

static void
check_segment(Sieve *sieve, void *context)
{
	Check *check = context;
	Slots *rows = sieve_passed(sieve, NO_CONDITION);

	if (rows == NULL || rows->segment->id == 0)
		return;

	Keys shown = sieve_shown_keys(sieve, rows);
	MemoryContext outer = MemoryContextSwitchTo(check->memory);

	any_builder_add_set(&check->known, &shown);
	MemoryContextSwitchTo(outer);
	compare_rows(check, rows->segment, shown);
}

static void
compare_table(Check *check, Tree *tree, Manifest *manifest)
{
	check_definition(tree);

	Reading reading = reading_of_manifest(
		(RowView){tree, manifest->snapshot, true}, manifest);
	Sandbox sandbox = sandbox_enter(tree->owner);

	check->reading = &reading;
	any_builder_init(&check->known, WIDTH_64, COMBINE_OR);
	any_builder_add_set(&check->known, &reading.unfolded);
	sieve_run(&(Sieve){.reading = &reading, .fields = all_fields(tree)},
			  check_segment, check);
	compare_rows(check, NULL,
				 keys_combine(COMBINE_AND_NOT, keys_of_tree(&reading.rows),
							  any_view_of(any_builder_finish(&check->known))));
	check->reading = NULL;
	sandbox_leave(sandbox);
}

SQL_FUNCTION(slicing_facets_verify)
{
	Oid table = PG_GETARG_OID(0);
	bool repairs = PG_GETARG_BOOL(1);
	Check check = {.fcinfo = fcinfo, .memory = CurrentMemoryContext};
	StringInfo script = makeStringInfo();
	Manifest *manifest = NULL;
	Problem problem = {0};

	begin_rows(fcinfo);
	if (repairs)
		require_writable("slicing_facets.verify()");
	tree_close(open_own_table(table, repairs ? ShareRowExclusiveLock
											 : AccessShareLock));
	refuse_row_security(table);
	CommandCounterIncrement();

	Tree *tree = open_with_state(table, &manifest, &problem);

	require_facets(tree);
	if (problem.detail != NULL)
		put_problem(&check, problem.detail);
	if (manifest != NULL && is_declared_throughout(tree) &&
		manifest->members.count == (uint64) tree->member_count &&
		key_problem(tree, tree->source->key) == NULL)
		compare_table(&check, tree, manifest);
	PopActiveSnapshot();
	if (repairs && check.has_findings)
	{
		check_table(tree, tree->source->key);
		script_follow_tree(script, tree);
	}
	tree_close(tree);
	if (script->len > 0)
	{
		script_run(script);
		rebuild(table);
	}
	return 0;
}
