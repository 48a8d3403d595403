#include "facets/table/source.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_trigger.h"
#include "commands/trigger.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "rewrite/rewriteHandler.h"
#include "rewrite/rewriteManip.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "facets/base/dictionary.h"
#include "facets/base/sandbox.h"
#include "facets/table/fingerprint.h"

typedef struct CachedSource
{
	Oid relation;
	bool is_valid;
	Source *source;
} CachedSource;

static HTAB *sources = NULL;
static uint64 invalidation_count = 0;
static bool has_invalid_sources = false;

static const int16 trigger_types[TRIGGER_ROLE_COUNT] = {
	TRIGGER_TYPE_ROW | TRIGGER_TYPE_UPDATE,
	TRIGGER_TYPE_ROW | TRIGGER_TYPE_INSERT | TRIGGER_TYPE_UPDATE |
		TRIGGER_TYPE_DELETE,
	TRIGGER_TYPE_BEFORE | TRIGGER_TYPE_TRUNCATE};

void
check_key_type(Relation relation, AttrNumber key)
{
	Form_pg_attribute column =
		TupleDescAttr(RelationGetDescr(relation), key - 1);
	Oid type = getBaseType(column->atttypid);

	if (type != INT2OID && type != INT4OID && type != INT8OID &&
		type != objects()->uint4_type)
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("key column \"%s\" has type %s, which is no integer type",
				   NameStr(column->attname), format_type_be(column->atttypid)),
			errhint("Name a unique integer column as the key."));
}

/* These have no place for an operator's schema, so a dump would change their
 * meaning. */
static bool
hides_users_operator(Node *node, void *unused)
{
	List *tests = NIL;
	ListCell *cell;

	if (node == NULL)
		return false;
	if (IsA(node, DistinctExpr) || IsA(node, NullIfExpr))
		tests = list_make1(node);
	else if (IsA(node, CaseExpr) && ((CaseExpr *) node)->arg != NULL)
		foreach (cell, ((CaseExpr *) node)->args)
			tests =
				lappend(tests, strip_implicit_coercions(
								   (Node *) lfirst_node(CaseWhen, cell)->expr));
	foreach (cell, tests)
		if ((lfirst(cell) != node && !IsA(lfirst(cell), OpExpr)) ||
			GetSysCacheOid1(
				OPEROID, Anum_pg_operator_oprnamespace,
				ObjectIdGetDatum(((OpExpr *) lfirst(cell))->opno)) !=
				PG_CATALOG_NAMESPACE)
			return true;
	return expression_tree_walker(node, hides_users_operator, NULL);
}

void
check_field(const char *name, Node *expression)
{
	Bitmapset *columns = NULL;

	pull_varattnos(expression, 1, &columns);
	if (columns != NULL &&
		bms_next_member(columns, -1) <= -FirstLowInvalidHeapAttributeNumber)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("field \"%s\" refers to a system column or to the whole row",
				   name),
			errhint("Name the columns that it needs."));
	if (contain_mutable_functions(
			(Node *) expression_planner(copyObject((Expr *) expression))))
		ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
				errmsg("field \"%s\" is not immutable", name),
				errdetail("Its value must depend on the row alone, and not on "
						  "a setting or on the time."));
	if (hides_users_operator(expression, NULL))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("field \"%s\" implies an operator that is not built in",
					   name),
				errdetail("NULLIF, IS DISTINCT FROM and CASE with an operand "
						  "cannot name the schema of their operator."),
				errhint("Write the comparison out, as in CASE WHEN a = b."));
	if (!has_lasting_text(exprType(expression)))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("field \"%s\" cannot have type %s", name,
					   format_type_be(exprType(expression))),
				errdetail("The text of such a value may change, or cannot be "
						  "read back."));
}

/* Climbs from a partition's copy of a trigger to the table of the original. */
static Oid
table_of_original(Oid trigger)
{
	Relation catalog = table_open(TriggerRelationId, AccessShareLock);
	Oid table = InvalidOid;

	while (OidIsValid(trigger))
	{
		ScanKeyData key;

		ScanKeyInit(&key, Anum_pg_trigger_oid, BTEqualStrategyNumber, F_OIDEQ,
					ObjectIdGetDatum(trigger));

		SysScanDesc scan =
			systable_beginscan(catalog, TriggerOidIndexId, true, NULL, 1, &key);
		HeapTuple tuple = systable_getnext(scan);

		table = tuple == NULL ? InvalidOid
							  : ((Form_pg_trigger) GETSTRUCT(tuple))->tgrelid;
		trigger = tuple == NULL
					  ? InvalidOid
					  : ((Form_pg_trigger) GETSTRUCT(tuple))->tgparentid;
		systable_endscan(scan);
	}
	table_close(catalog, AccessShareLock);
	return table;
}

/* The key and then the expressions, over relation 1. NIL for a trigger of
 * another form. */
static List *
declared_expressions(const Trigger *trigger)
{
	Node *node = trigger->tgqual == NULL ? NULL : stringToNode(trigger->tgqual);
	Bitmapset *old_columns = NULL;

	if (node == NULL || !IsA(node, CaseExpr))
		return NIL;
	node = (Node *) linitial_node(CaseWhen, ((CaseExpr *) node)->args)->result;
	if (!IsA(node, NullTest) || !IsA(((NullTest *) node)->arg, RowExpr))
		return NIL;

	List *expressions = ((RowExpr *) ((NullTest *) node)->arg)->args;

	pull_varattnos((Node *) expressions, PRS2_OLD_VARNO, &old_columns);
	if (old_columns != NULL || trigger->tgnargs < 1 ||
		trigger->tgnargs > MAX_FIELDS ||
		list_length(expressions) != trigger->tgnargs + 1 ||
		!IsA(linitial(expressions), Var) ||
		linitial_node(Var, expressions)->varattno <= 0)
		return NIL;
	ChangeVarNodes((Node *) expressions, PRS2_NEW_VARNO, 1, 0);
	return expressions;
}

static void
read_definition(Source *source, Relation relation, const Trigger *trigger)
{
	List *expressions = declared_expressions(trigger);

	if (expressions == NIL)
		return;
	source->root = table_of_original(trigger->tgoid);
	source->key = linitial_node(Var, expressions)->varattno;
	source->key_type = getBaseType(linitial_node(Var, expressions)->vartype);
	source->inputs =
		bms_make_singleton(source->key - FirstLowInvalidHeapAttributeNumber);
	source->field_count = trigger->tgnargs;
	source->fields = palloc0(source->field_count * sizeof(Field));
	for (int i = 0; i < source->field_count; i++)
	{
		Field *field = &source->fields[i];

		field->name = pstrdup(trigger->tgargs[i]);
		field->list =
			(int64) (stable_hash(0, field->name, strlen(field->name)) | 1);
		field->expression = field->written = list_nth(expressions, i + 1);
#if PG_VERSION_NUM >= 180000
		field->expression = expand_generated_columns_in_expr(
			copyObject(field->written), relation, 1);
#endif
		pull_varattnos(field->written, 1, &field->columns);
		pull_varattnos(field->expression, 1, &source->inputs);
	}
	take_fingerprint(source);
}

static void
read_triggers(Source *source, Relation relation)
{
	/* Reading the catalog may rebuild the relation's own copy. */
	TriggerDesc *triggers = CopyTriggerDesc(relation->trigdesc);

	for (int i = 0; triggers != NULL && i < triggers->numtriggers; i++)
		for (int role = 0; role < TRIGGER_ROLE_COUNT; role++)
		{
			Trigger *trigger = &triggers->triggers[i];

			if (trigger->tgfoid != objects()->trigger_functions[role] ||
				source->trigger_names[role] != NULL)
				continue;
			source->trigger_names[role] = trigger->tgname;
			source->always_fires[role] =
				trigger->tgenabled == TRIGGER_FIRES_ALWAYS &&
				trigger->tgtype == trigger_types[role] &&
				trigger->tgqual == NULL && trigger->tgnattr == 0 &&
				!trigger->tgdeferrable;
			if (role == TRIGGER_OF_FIELDS)
				read_definition(source, relation, trigger);
		}
}

static void
invalidate_relation(Datum unused, Oid relation)
{
	HASH_SEQ_STATUS walk;
	CachedSource *cached = hash_search(sources, &relation, HASH_FIND, NULL);

	invalidation_count++;
	if (cached != NULL)
	{
		cached->is_valid = false;
		has_invalid_sources = true;
	}

	/* A composite type changes through its relation, and any source may print
	 * one. */
	hash_seq_init(&walk, sources);
	while ((cached = hash_seq_search(&walk)) != NULL)
		if (!OidIsValid(relation) || cached->source->has_composites)
		{
			cached->is_valid = false;
			has_invalid_sources = true;
		}
}

static void
invalidate_all(Datum unused, int cache, uint32 hash)
{
	invalidate_relation(0, InvalidOid);
}

/* Somebody may still be using them, so they go with the transaction. */
static void
retire_invalid_sources(void)
{
	HASH_SEQ_STATUS walk;
	CachedSource *cached;

	hash_seq_init(&walk, sources);
	while ((cached = hash_seq_search(&walk)) != NULL)
		if (!cached->is_valid)
		{
			MemoryContextSetParent(cached->source->memory,
								   TopTransactionContext);
			(void) hash_search(sources, &cached->relation, HASH_REMOVE, NULL);
		}
	has_invalid_sources = false;
}

Source *
source_of(Relation relation)
{
	Oid oid = RelationGetRelid(relation);

	if (sources == NULL)
	{
		HASHCTL control = {.keysize = sizeof(Oid),
						   .entrysize = sizeof(CachedSource)};

		sources = hash_create("slicing_facets sources", 16, &control,
							  HASH_ELEM | HASH_BLOBS);
		CacheRegisterRelcacheCallback(invalidate_relation, 0);
		CacheRegisterSyscacheCallback(PROCOID, invalidate_all, 0);
		CacheRegisterSyscacheCallback(ENUMOID, invalidate_all, 0);
	}
	if (has_invalid_sources)
		retire_invalid_sources();

	CachedSource *cached = hash_search(sources, &oid, HASH_FIND, NULL);

	if (cached != NULL)
		return cached->source;

	uint64 count_before = invalidation_count;
	MemoryContext memory = AllocSetContextCreate(
		TopTransactionContext, "slicing_facets source", ALLOCSET_SMALL_SIZES);
	MemoryContext outer = MemoryContextSwitchTo(memory);
	Source *source = palloc0(sizeof *source);

	source->memory = memory;
	read_triggers(source, relation);
	MemoryContextSwitchTo(outer);
	if (count_before == invalidation_count)
	{
		cached = hash_search(sources, &oid, HASH_ENTER, NULL);
		*cached = (CachedSource){oid, true, source};
		MemoryContextSetParent(memory, CacheMemoryContext);
	}
	return source;
}

Expr *
field_plan(Source *source, Field *field)
{
	if (field->planned != NULL)
		return field->planned;

	/* Planning may print a constant. */
	Sandbox sandbox = sandbox_enter(GetUserId());
	Expr *planned = expression_planner(copyObject((Expr *) field->expression));

	sandbox_leave(sandbox);

	/* A plan of users' code may depend on rights and on domains, so it is not
	 * kept. */
	if (!source->runs_user_code)
	{
		MemoryContext outer = MemoryContextSwitchTo(source->memory);

		field->planned = copyObject(planned);
		MemoryContextSwitchTo(outer);
	}
	return planned;
}
