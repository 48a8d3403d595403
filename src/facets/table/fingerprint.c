#include "facets/table/fingerprint.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/namespace.h"
#include "catalog/pg_enum.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"
#include "utils/varlena.h"

#include "facets/base/dictionary.h"

/* Parts are added up, so the order in which they are met does not matter. */
typedef struct Survey
{
	Source *source;
	Field *field;
	List *functions;
	List *types;
	List *column_types;
	bool has_fleeting_text;
} Survey;

static bool survey_node(Node *node, void *context);

static uint64
hash_string(uint64 seed, const char *string)
{
	return stable_hash(seed, string, strlen(string));
}

static void
survey_labels(Source *source, Oid type)
{
	CatCList *labels =
		SearchSysCacheList1(ENUMTYPOIDNAME, ObjectIdGetDatum(type));

	for (int i = 0; i < labels->n_members; i++)
	{
		Form_pg_enum label =
			(Form_pg_enum) GETSTRUCT(&labels->members[i]->tuple);

		source->labels = grow_array(CurrentMemoryContext, source->labels,
									source->label_count, sizeof(uint64));
		source->labels[source->label_count++] =
			hash_string(label->oid, NameStr(label->enumlabel));
	}
	ReleaseSysCacheList(labels);
}

static bool
prints_a_name(Oid type)
{
	return type == REGPROCOID || type == REGPROCEDUREOID ||
		   type == REGOPEROID || type == REGOPERATOROID ||
		   type == REGCLASSOID || type == REGTYPEOID || type == REGROLEOID ||
		   type == REGNAMESPACEOID || type == REGCOLLATIONOID ||
		   type == REGCONFIGOID || type == REGDICTIONARYOID ||
		   type == ACLITEMOID;
}

static void
survey_type(Survey *survey, Oid type)
{
	check_stack_depth();
	type = getBaseType(type);
	if (list_member_oid(survey->types, type))
		return;
	survey->types = lappend_oid(survey->types, type);

	char kind = get_typtype(type);

	if (type_is_array(type))
		survey_type(survey, get_element_type(type));
	else if (kind == TYPTYPE_RANGE)
		survey_type(survey, get_range_subtype(type));
	else if (kind == TYPTYPE_MULTIRANGE)
		survey_type(survey, get_multirange_range(type));
	else if (kind == TYPTYPE_ENUM)
		survey_labels(survey->source, type);
	else if (kind == TYPTYPE_COMPOSITE)
	{
		TupleDesc columns = lookup_rowtype_tupdesc_copy(type, -1);

		survey->source->has_composites = true;
		for (int i = 0; i < columns->natts; i++)
			if (!TupleDescAttr(columns, i)->attisdropped)
			{
				survey->source->fingerprint +=
					hash_string((uint64) type << 16 | i, "attribute");
				survey_type(survey, TupleDescAttr(columns, i)->atttypid);
			}
	}
	else if (kind == TYPTYPE_PSEUDO || prints_a_name(type))
		survey->has_fleeting_text = true;
}

bool
has_lasting_text(Oid type)
{
	Source unused = {0};
	Survey survey = {.source = &unused};

	survey_type(&survey, type);
	return !survey.has_fleeting_text;
}

static bool survey_function(Oid function, void *context);

static void
survey_functions_named(Survey *survey, char *qualified_name)
{
	List *parts;

	if (!SplitIdentifierString(qualified_name, '.', &parts) ||
		list_length(parts) != 2)
		return;

	Oid schema = get_namespace_oid(linitial(parts), true);
	CatCList *functions =
		SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(lsecond(parts)));

	for (int i = 0; i < functions->n_members; i++)
	{
		Form_pg_proc function =
			(Form_pg_proc) GETSTRUCT(&functions->members[i]->tuple);

		if (function->pronamespace == schema)
			(void) survey_function(function->oid, survey);
	}
	ReleaseSysCacheList(functions);
}

/*
 * The server does not know what a body in a string calls. But under the
 * sandbox's search_path a call of a user's function reads schema.name(.
 */
static void
survey_calls_in(Survey *survey, const char *body)
{
	while (*body != '\0')
	{
		const char *end = body;

		for (bool is_quoted = false;
			 *end != '\0' &&
			 (is_quoted || isalnum((unsigned char) *end) ||
			  IS_HIGHBIT_SET(*end) || strchr("_$.\"", *end) != NULL);
			 end++)
			is_quoted ^= *end == '"';
		if (end > body && end[strspn(end, " \t\r\n")] == '(')
			survey_functions_named(survey, pnstrdup(body, end - body));

		/* A quote may stand alone in a literal, so look within it too. */
		const char *quote = memchr(body, '"', end - body);

		body = Max(quote != NULL ? quote : end, body + 1);
	}
}

static double
cost_of_function(Oid function)
{
	HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));

	if (tuple == NULL)
		return 0;

	double cost = ((Form_pg_proc) GETSTRUCT(tuple))->procost;

	ReleaseSysCache(tuple);
	return cost;
}

static void
survey_parsed_part(Survey *survey, HeapTuple function, AttrNumber part)
{
	bool is_null;
	Datum tree = SysCacheGetAttr(PROCOID, function, part, &is_null);

	if (!is_null)
		(void) survey_node(stringToNode(TextDatumGetCString(tree)), survey);
}

static bool
survey_function(Oid function, void *context)
{
	Survey *survey = context;

	check_stack_depth();
	survey->field->operator_cost += cost_of_function(function);
	if (function < FirstNormalObjectId ||
		list_member_oid(survey->functions, function))
		return false;
	survey->functions = lappend_oid(survey->functions, function);
	survey->source->runs_user_code = true;

	HeapTuple tuple = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));
	bool is_null;

	if (tuple == NULL)
		return false;

	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	char *body = TextDatumGetCString(
		SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_prosrc, &is_null));
	uint64 hash = hash_string(
		form->proisstrict | (form->provolatile == PROVOLATILE_IMMUTABLE) << 1,
		form->prolang == ClanguageId ? "" : body);
	Datum settings =
		SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_proconfig, &is_null);

	if (!is_null)
	{
		ArrayIterator each =
			array_create_iterator(DatumGetArrayTypeP(settings), 0, NULL);
		Datum setting;

		while (array_iterate(each, &setting, &is_null))
		{
			hash = hash_string(hash, TextDatumGetCString(setting));
			body = psprintf("%s %s", body, TextDatumGetCString(setting));
		}
	}
	survey->source->fingerprint += hash;
	survey->source->bodies = lappend(survey->source->bodies, body);
	survey_calls_in(survey, body);
	survey_parsed_part(survey, tuple, Anum_pg_proc_prosqlbody);
	survey_parsed_part(survey, tuple, Anum_pg_proc_proargdefaults);
	return false;
}

static bool
is_text_search_object(Oid type)
{
	return type == REGCONFIGOID || type == REGDICTIONARYOID;
}

static void
survey_text_search(Source *source, Node *node)
{
	if (IsA(node, Const) && is_text_search_object(exprType(node)))
		source->used = lappend_oid(
			source->used, DatumGetObjectId(((Const *) node)->constvalue));
	else if (IsA(node, Var) || IsA(node, FuncExpr) || IsA(node, RelabelType))
		source->takes_any_configuration |=
			is_text_search_object(getBaseType(exprType(node)));
}

static bool
survey_node(Node *node, void *context)
{
	Survey *survey = context;

	if (node == NULL)
		return false;
	if (IsA(node, Query))
		return query_tree_walker((Query *) node, survey_node, survey, 0);
	if (IsA(node, Var))
		survey->column_types = list_append_unique_oid(survey->column_types,
													  ((Var *) node)->vartype);

	survey_text_search(survey->source, node);

	/* Built-in code reaches users' code through a domain's checks and a type's
	 * operators. */
	if (IsA(node, CoerceToDomain) ||
		(IsA(node, Var) && ((Var *) node)->vartype >= FirstNormalObjectId) ||
		(IsA(node, Const) &&
		 ((Const *) node)->consttype >= FirstNormalObjectId))
		survey->source->runs_user_code = true;
	(void) check_functions_in_node(node, survey_function, survey);
	return expression_tree_walker(node, survey_node, survey);
}

void
take_fingerprint(Source *source)
{
	Survey survey = {.source = source};
	ListCell *cell;

	for (int i = 0; i < source->field_count; i++)
	{
		survey.field = &source->fields[i];
		source->fingerprint += (uint64) source->fields[i].list;
		(void) survey_node(source->fields[i].expression, &survey);
		survey_type(&survey, exprType(source->fields[i].expression));
	}

	source->used = list_concat(source->used, survey.functions);

	/* A user's function may print what it is given. */
	if (survey.functions != NIL)
		foreach (cell, survey.column_types)
			survey_type(&survey, lfirst_oid(cell));
	if (source->label_count > 0)
		qsort(source->labels, source->label_count, sizeof(uint64),
			  compare_uint64);
}
