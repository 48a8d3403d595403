#include "facets/setup.h"

#include "commands/progress.h"
#include "commands/trigger.h"
#include "executor/spi.h"
#include "parser/parser.h"
#include "pgstat.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/ruleutils.h"

#include "facets/base/sandbox.h"
#include "facets/upkeep/fold.h"
#include "facets/upkeep/state.h"

enum
{
	MIN_ROWS_PER_NOTICE = 100000,
	MAX_NOTICES = 10
};

bool is_changing_triggers = false;

static const char *const default_trigger_names[TRIGGER_ROLE_COUNT] = {
	"slicing_facets_fields", "slicing_facets_rows", "slicing_facets_truncate"};

static const char *
name_of_table(Relation table)
{
	return quote_qualified_identifier(
		get_namespace_name(RelationGetNamespace(table)),
		RelationGetRelationName(table));
}

static const char *
name_of_trigger(const Member *member, TriggerRole role)
{
	const char *name = member->source->trigger_names[role];

	return quote_identifier(name != NULL ? name : default_trigger_names[role]);
}

/* A stranger's trigger of the same name is not replaced. */
static void
script_create(StringInfo script, const Member *member, TriggerRole role,
			  const char *events, const char *rest, const char *arguments)
{
	appendStringInfo(
		script, "CREATE %s TRIGGER %s %s ON %s %s EXECUTE FUNCTION %s(%s);\n",
		member->source->trigger_names[role] != NULL ? "OR REPLACE" : "",
		name_of_trigger(member, role), events, name_of_table(member->relation),
		rest,
		quote_qualified_identifier(get_namespace_name(objects()->schema),
								   trigger_function_names[role]),
		arguments);
}

/* As the owner, since reading a literal back may run a domain's checks. */
void
declare_fields(Tree *tree, AttrNumber key, List *fields)
{
	Sandbox sandbox = sandbox_enter(tree->owner);
	StringInfo script = makeStringInfo();
	List *new_row = deparse_context_for("new", tree->oid);
	const char *key_name = quote_identifier(get_attname(tree->oid, key, false));
	StringInfoData condition;
	StringInfoData names;
	ListCell *cell;

	initStringInfo(&condition);
	initStringInfo(&names);
	appendStringInfo(&condition,
					 "FOR EACH ROW WHEN (CASE WHEN false THEN ROW(new.%s",
					 key_name);
	foreach (cell, fields)
	{
		const Field *field = lfirst(cell);

		appendStringInfo(
			&condition, ", %s",
			deparse_expression(field->written, new_row, true, false));
		appendStringInfo(&names, "%s%s", names.len > 0 ? ", " : "",
						 quote_literal_cstr(field->name));
	}
	appendStringInfoString(&condition, ") IS NULL ELSE false END)");

	/* Only for an update of the key does the server so much as read the
	 * condition. */
	script_create(script, &tree->members[0], TRIGGER_OF_FIELDS,
				  psprintf("AFTER UPDATE OF %s", key_name), condition.data,
				  names.data);
	tree_close(tree);

	/* Directly, since users' event triggers must not run in the sandbox. */
	RawStmt *parsed = linitial(raw_parser(script->data, RAW_PARSE_DEFAULT));

	(void) CreateTrigger(castNode(CreateTrigStmt, parsed->stmt), script->data,
						 tree->oid, InvalidOid, InvalidOid, InvalidOid,
						 InvalidOid, InvalidOid, NULL, false, false);
	sandbox_leave(sandbox);
	CommandCounterIncrement();
}

void
script_follow(StringInfo script, const Member *member, TriggerRole role)
{
	if (role == TRIGGER_OF_ROWS)
		script_create(script, member, role, "AFTER INSERT OR UPDATE OR DELETE",
					  "FOR EACH ROW", "");
	else
		script_create(script, member, role, "BEFORE TRUNCATE",
					  "FOR EACH STATEMENT", "");

	/* So that it fires on a logical subscriber. */
	appendStringInfo(script, "ALTER TABLE %s ENABLE ALWAYS TRIGGER %s;\n",
					 name_of_table(member->relation),
					 name_of_trigger(member, role));
}

/* The server copies row triggers to partitions, and no others. */
void
script_follow_tree(StringInfo script, const Tree *tree)
{
	script_follow(script, &tree->members[0], TRIGGER_OF_ROWS);
	for (int i = 0; i < tree->member_count; i++)
		if (holds_rows(tree->members[i].relation))
			script_follow(script, &tree->members[i], TRIGGER_OF_TRUNCATE);
}

void
script_drop(StringInfo script, const Member *member, TriggerRole role)
{
	if (member->source->trigger_names[role] != NULL)
		appendStringInfo(script, "DROP TRIGGER %s ON %s;\n",
						 name_of_trigger(member, role),
						 name_of_table(member->relation));
}

/* All its names are qualified, so it needs no sandbox. */
void
script_run(const StringInfoData *script)
{
	bool was_changing = is_changing_triggers;

	is_changing_triggers = true;
	PG_TRY();
	{
		SPI_connect();
		if (SPI_execute(script->data, false, 0) < 0)
			elog(ERROR, "could not change the triggers of facets");
		SPI_finish();
	}
	PG_FINALLY();
	{
		is_changing_triggers = was_changing;
	}
	PG_END_TRY();
	CommandCounterIncrement();
}

static _Noreturn void
refuse_table(const Tree *tree, int code, const char *detail)
{
	ereport(ERROR, errcode(code),
			errmsg("table \"%s\" cannot have facets", tree->name),
			errdetail("%s", detail));
}

static void
check_kind_of_table(const Tree *tree)
{
	if (RelationUsesLocalBuffers(tree->root))
		refuse_table(tree, ERRCODE_FEATURE_NOT_SUPPORTED, "It is temporary.");
	if (tree_has_heirs(tree))
		refuse_table(tree, ERRCODE_FEATURE_NOT_SUPPORTED,
					 "Other tables inherit from it, so its key is not unique.");
	for (int i = 0; i < tree->member_count; i++)
	{
		Oid root = tree->members[i].source->root;

		if (OidIsValid(root) && root != tree->oid)
			refuse_table(
				tree, ERRCODE_FEATURE_NOT_SUPPORTED,
				psprintf("It shares rows with table \"%s\", which has facets.",
						 get_rel_name(root)));
	}
}

void
check_table(const Tree *tree, AttrNumber key)
{
	check_kind_of_table(tree);
	check_key_type(tree->root, key);

	const char *problem = key_problem(tree, key);

	if (problem != NULL)
		refuse_table(tree, ERRCODE_INVALID_TABLE_DEFINITION, problem);
}

static void
report_progress(uint64 done, uint64 total)
{
	static uint64 last_told;
	uint64 step = Max(total / MAX_NOTICES, MIN_ROWS_PER_NOTICE);

	pgstat_progress_update_param(PROGRESS_CREATEIDX_TUPLES_TOTAL, total);
	pgstat_progress_update_param(PROGRESS_CREATEIDX_TUPLES_DONE, done);
	if (done == 0)
		last_told = 0;
	else if (done / step > last_told / step ||
			 (done == total && 0 < last_told && last_told < total))
	{
		ereport(NOTICE,
				errmsg("building facets: %llu of %llu rows",
					   (unsigned long long) done, (unsigned long long) total));
		last_told = done;
	}
}

void
check_definition(const Tree *tree)
{
	check_key_type(tree->root, tree->source->key);

	Sandbox sandbox = sandbox_enter(tree->owner);

	for (int i = 0; i < tree->source->field_count; i++)
	{
		const Field *field = &tree->source->fields[i];

		check_field(field->name, field->expression);
		for (int j = 0; j < i; j++)
			if (tree->source->fields[j].list == field->list)
				ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
						errmsg("table \"%s\" already has a field \"%s\"",
							   tree->name, tree->source->fields[j].name),
						errhint("Remove it first, or choose another name."));
	}
	sandbox_leave(sandbox);
}

void
rebuild(Oid table)
{
	Tree *tree = tree_open(table, ShareRowExclusiveLock);

	check_kind_of_table(tree);
	if (!is_declared_throughout(tree))
		refuse_table(tree, ERRCODE_INVALID_OBJECT_DEFINITION,
					 "Its partitions do not all have the same fields.");
	check_definition(tree);
	(void) lock_folding(table, LOCK_OF_FOLD, true);
	pgstat_progress_start_command(PROGRESS_COMMAND_CREATE_INDEX, table);
	pgstat_progress_update_param(PROGRESS_CREATEIDX_COMMAND,
								 PROGRESS_CREATEIDX_COMMAND_CREATE);
	pgstat_progress_update_param(PROGRESS_CREATEIDX_PHASE,
								 PROGRESS_CREATEIDX_PHASE_BUILD);
	build_sets(tree, push_latest_snapshot(), report_progress);
	PopActiveSnapshot();
	pgstat_progress_end_command();
	tree_close(tree);
}
