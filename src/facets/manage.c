/* The SQL functions add, remove and fold. */
#include "facets/calls.h"

#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "parser/parse_expr.h"
#include "parser/parse_relation.h"
#include "parser/parser.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "facets/base/sandbox.h"
#include "facets/query/filter.h"
#include "facets/setup.h"
#include "facets/upkeep/fold.h"
#include "facets/upkeep/queue.h"

typedef struct FieldText
{
	const char *name;
	const char *query;
} FieldText;

static void
point_into_field(void *context)
{
	const FieldText *text = context;
	int position = geterrposition();

	if (position > 0)
	{
		errposition(0);
		internalerrposition(position);
		internalerrquery(text->query);
	}
	errcontext("expression of field \"%s\"", text->name);
}

/* The text must add one nameless target to a bare SELECT, and nothing else. */
static Node *
parse_one_expression(const FieldText *text)
{
	List *statements = raw_parser(text->query, RAW_PARSE_DEFAULT);
	Node *bare =
		linitial_node(RawStmt, raw_parser("SELECT", RAW_PARSE_DEFAULT))->stmt;
	SelectStmt *select =
		(SelectStmt *) linitial_node(RawStmt, statements)->stmt;

	if (list_length(statements) == 1 && IsA(select, SelectStmt) &&
		list_length(select->targetList) == 1)
	{
		ResTarget *target = linitial(select->targetList);

		select->targetList = NIL;
		if (equal(select, bare) && target->name == NULL &&
			!(IsA(target->val, ColumnRef) &&
			  IsA(llast(((ColumnRef *) target->val)->fields), A_Star)))
			return target->val;
	}
	ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
			errmsg("field \"%s\" must be a single expression", text->name));
}

/* Names are looked up once, here, as for an index. */
static Field *
parse_field(const Tree *tree, char *name, const JsonbValue *json)
{
	if (json->type != jbvString || name[0] == '\0')
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("invalid definition of field \"%s\"", name),
				errdetail("A field has a name that is not empty, and an "
						  "expression in a JSON string."));

	FieldText text = {
		name, psprintf("SELECT %s",
					   pnstrdup(json->val.string.val, json->val.string.len))};
	ErrorContextCallback context = {error_context_stack, point_into_field,
									&text};
	Sandbox sandbox = sandbox_enter_as_is(tree->owner);
	ParseState *parser = make_parsestate(NULL);
	Field *field = palloc0(sizeof *field);

	error_context_stack = &context;
	parser->p_sourcetext = text.query;
	addNSItemToQuery(parser,
					 addRangeTableEntryForRelation(parser, tree->root,
												   AccessShareLock, NULL, false,
												   true),
					 false, true, true);
	field->name = name;
	field->written = transformExpr(parser, parse_one_expression(&text),
								   EXPR_KIND_INDEX_EXPRESSION);
	if (exprType(field->written) == UNKNOWNOID)
		field->written =
			coerce_to_specific_type(parser, field->written, TEXTOID, "field");
	assign_expr_collations(parser, field->written);
	error_context_stack = context.previous;
	sandbox_leave(sandbox);

	sandbox = sandbox_enter(tree->owner);
	check_field(name, field->written);
	sandbox_leave(sandbox);
	return field;
}

static AttrNumber
primary_key_of(const Tree *tree)
{
	List *indexes = RelationGetIndexList(tree->root);
	AttrNumber key = InvalidAttrNumber;
	ListCell *cell;

	foreach (cell, indexes)
	{
		Relation index = index_open(lfirst_oid(cell), AccessShareLock);

		if (index->rd_index->indisprimary && index->rd_index->indnkeyatts == 1)
			key = index->rd_index->indkey.values[0];
		index_close(index, AccessShareLock);
	}
	if (key == InvalidAttrNumber)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_TABLE_DEFINITION),
			errmsg("table \"%s\" has no primary key of one column", tree->name),
			errhint("Name a unique integer column as the key."));
	return key;
}

static AttrNumber
choose_key(const Tree *tree, const char *name)
{
	if (name == NULL)
		return tree_has_facets(tree) ? tree->source->key : primary_key_of(tree);

	AttrNumber key = strlen(name) < NAMEDATALEN ? get_attnum(tree->oid, name)
												: InvalidAttrNumber;

	if (key <= 0)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("table \"%s\" has no column \"%s\"", tree->name, name));
	if (tree_has_facets(tree) && key != tree->source->key)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("facets of table \"%s\" already have the key \"%s\"",
					   tree->name,
					   get_attname(tree->oid, tree->source->key, false)));
	return key;
}

static List *
fields_except(const Tree *tree, const Bitmapset *removed)
{
	List *fields = NIL;

	for (int i = 0; i < tree->source->field_count; i++)
		if (!bms_is_member(i, removed))
			fields = lappend(fields, &tree->source->fields[i]);
	return fields;
}

SQL_FUNCTION(slicing_facets_add)
{
	Oid table = table_of_argument(fcinfo);
	Jsonb *definitions = PG_ARGISNULL(1) ? NULL : PG_GETARG_JSONB_P(1);

	require_writable("slicing_facets.add()");
	if (definitions == NULL || !JB_ROOT_IS_OBJECT(definitions) ||
		JB_ROOT_COUNT(definitions) == 0)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("fields must be a JSON object with one member or more"),
			errhint(
				"Write it as in %s.",
				"{\"colour\": \"colour\", \"price\": \"price / 100 * 100\"}"));

	Tree *tree = open_own_table(table, ShareRowExclusiveLock);
	AttrNumber key = choose_key(
		tree, PG_ARGISNULL(2) ? NULL : text_to_cstring(PG_GETARG_TEXT_PP(2)));
	List *fields = fields_except(tree, NULL);
	JsonbIterator *members = JsonbIteratorInit(&definitions->root);
	StringInfo script = makeStringInfo();
	JsonbValue json;

	check_table(tree, key);
	if (list_length(fields) + JB_ROOT_COUNT(definitions) > MAX_FIELDS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a table can have at most %d fields", MAX_FIELDS));
	for (char *name; (name = next_member(&members, &json)) != NULL;)
		fields = lappend(fields, parse_field(tree, name, &json));
	script_follow_tree(script, tree);
	declare_fields(tree, key, fields);
	script_run(script);
	rebuild(table);
	PG_RETURN_VOID();
}

/* This also clears away what is left after the definition was dropped with a
 * column. */
static void
remove_all(Tree *tree)
{
	StringInfo script = makeStringInfo();

	script_drop(script, &tree->members[0], TRIGGER_OF_FIELDS);
	script_drop(script, &tree->members[0], TRIGGER_OF_ROWS);
	for (int i = 0; i < tree->member_count; i++)
		if (!OidIsValid(tree->members[i].source->root) ||
			tree->members[i].source->root == tree->oid)
			script_drop(script, &tree->members[i], TRIGGER_OF_TRUNCATE);
	tree_close(tree);
	script_run(script);
	forget_sets(tree->oid, push_latest_snapshot());
	PopActiveSnapshot();
}

static void
remove_some(Tree *tree, const Bitmapset *removed)
{
	Manifest *manifest = manifest_read(tree->oid, push_latest_snapshot());
	Problem problem = find_problem(tree, manifest);
	ListCell *cell;

	declare_fields(tree, tree->source->key, fields_except(tree, removed));
	if (manifest != NULL)
	{
		foreach (cell, list_concat_copy(manifest->zones, manifest->deltas))
			for (int position = -1;
				 (position = bms_next_member(removed, position)) >= 0;)
				((Segment *) lfirst(cell))->byte_count -= segment_delete_list(
					lfirst(cell), tree->source->fields[position].list);
		if (problem.detail != NULL)
			mark_stale(tree->oid, problem.detail);
		tree = tree_open(tree->oid, ShareRowExclusiveLock);
		record_fields(manifest, tree);
		tree_close(tree);
		manifest_write(manifest);
	}
	PopActiveSnapshot();
}

SQL_FUNCTION(slicing_facets_remove)
{
	Oid table = table_of_argument(fcinfo);

	require_writable("slicing_facets.remove()");

	/* Dropping a trigger takes this lock, and to get it in two steps could
	 * deadlock. */
	Tree *tree = open_own_table(table, AccessExclusiveLock);

	if (OidIsValid(tree->source->root) ||
		tree->source->trigger_names[TRIGGER_OF_ROWS] == NULL ||
		!PG_ARGISNULL(1))
		require_facets(tree);

	Bitmapset *removed = fields_of_argument(tree, fcinfo, 1);

	(void) lock_folding(table, LOCK_OF_FOLD, true);
	if (bms_num_members(removed) == tree->source->field_count)
		remove_all(tree);
	else
		remove_some(tree, removed);
	PG_RETURN_VOID();
}

SQL_FUNCTION(slicing_facets_fold)
{
	Oid table = PG_GETARG_OID(0);

	require_writable("slicing_facets.fold()");
	tree_close(open_own_table(table, RowExclusiveLock));

	/* The rows that a TRUNCATE has queued may still be there. */
	if (is_within_trigger())
		PG_RETURN_INT64(0);

	/* One who has written may hold a row that the other folder is going to wait
	 * for. */
	if (!lock_folding(table, LOCK_OF_ASKED_FOLD,
					  !TransactionIdIsValid(GetTopTransactionIdIfAny())))
	{
		ereport(
			NOTICE,
			errmsg("another transaction is folding the facets of table \"%s\"",
				   get_rel_name(table)));
		PG_RETURN_INT64(0);
	}
	(void) lock_folding(table, LOCK_OF_FOLD, true);

	Tree *tree = open_own_table(table, RowExclusiveLock);

	require_facets(tree);
	CommandCounterIncrement();

	Manifest *manifest = manifest_read(table, push_latest_snapshot());
	Problem problem = find_problem(tree, manifest);

	if (problem.detail != NULL)
		report_problem(tree, problem);

	uint64 key_count = fold_queue(tree, manifest);

	PopActiveSnapshot();
	tree_close(tree);
	PG_RETURN_INT64(key_count);
}
