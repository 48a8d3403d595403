#include "facets/query/filter.h"

#include "access/detoast.h"
#include "utils/builtins.h"
#include "utils/fmgrprotos.h"
#include "utils/numeric.h"

typedef struct Parser
{
	const char *field;
	Condition *condition;
	int value_count;
	Size byte_count;
} Parser;

static _Noreturn void
refuse_large_filter(void)
{
	ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("filter is too large"),
			errdetail("A filter may have %d values and %d bytes.",
					  MAX_FILTER_VALUES, MAX_FILTER_BYTES),
			errhint("Pass a large selection of rows as \"within\"."));
}

Jsonb *
filter_of_datum(Datum datum)
{
	if (toast_raw_datum_size(datum) > MAX_FILTER_BYTES)
		refuse_large_filter();

	Jsonb *filter = DatumGetJsonbP(datum);

	if (!JB_ROOT_IS_OBJECT(filter))
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("filter must be a JSON object"),
			errhint("Write it as in %s.", "{\"colour\": [\"red\", \"blue\"]}"));
	return filter;
}

int
position_of_field(const Tree *tree, const char *name)
{
	StringInfoData known;

	for (int i = 0; i < tree->source->field_count; i++)
		if (strcmp(tree->source->fields[i].name, name) == 0)
			return i;
	initStringInfo(&known);
	for (int i = 0; i < tree->source->field_count; i++)
		appendStringInfo(&known, "%s\"%s\"", i == 0 ? "" : ", ",
						 tree->source->fields[i].name);
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("table \"%s\" has no field \"%s\"", tree->name, name),
			errhint("Its fields are %s.", known.data));
}

Bitmapset *
fields_of_filter(const Tree *tree, Jsonb *filter)
{
	JsonbIterator *members =
		filter == NULL ? NULL : JsonbIteratorInit(&filter->root);
	Bitmapset *fields = NULL;
	JsonbValue unused;

	for (char *name; (name = next_member(&members, &unused)) != NULL;)
		fields = bms_add_member(fields, position_of_field(tree, name));
	return fields;
}

static _Noreturn void
refuse_condition(const Parser *parser, const char *detail)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("invalid condition for field \"%s\"", parser->field),
			errdetail("%s", detail));
}

static Bytes
text_of_scalar(Parser *parser, const JsonbValue *json)
{
	const char *text;

	if (json->type == jbvString)
		text = pnstrdup(json->val.string.val, json->val.string.len);
	else if (json->type == jbvNumeric)
		text = DatumGetCString(DirectFunctionCall1(
			numeric_out, NumericGetDatum(json->val.numeric)));
	else if (json->type == jbvBool)
		text = json->val.boolean ? "true" : "false";
	else
		refuse_condition(
			parser, "A value must be a string, a number, a boolean or null.");
	parser->byte_count += strlen(text);
	if (parser->byte_count > MAX_FILTER_BYTES)
		refuse_large_filter();
	return (Bytes){(const uint8 *) text, strlen(text)};
}

static Operand
term_of_text(const Parser *parser, Bytes text)
{
	Datum datum = value_parse(parser->condition->type, text);

	return (Operand){value_of_datum(parser->condition->type, datum), datum};
}

/* As in SQL, any number can be compared with an integer. */
static bool
is_number_for_integer(const Parser *parser, const JsonbValue *json)
{
	Oid type = parser->condition->type->type->type_id;

	return json->type == jbvNumeric &&
		   (type == INT2OID || type == INT4OID || type == INT8OID);
}

static int
compare_with_integer(Datum number, int64 integer)
{
	return DatumGetInt32(DirectFunctionCall2(
		numeric_cmp, number, NumericGetDatum(int64_to_numeric(integer))));
}

/* Rounds and clamps. Returns how the number compares with the result. */
static int
round_to_place(const JsonbValue *json, PGFunction round, int64 *place)
{
	Datum number = NumericGetDatum(json->val.numeric);

	if (compare_with_integer(number, PG_INT64_MAX) > 0)
		*place = PG_INT64_MAX;
	else if (compare_with_integer(number, PG_INT64_MIN) < 0)
		*place = PG_INT64_MIN;
	else
		*place = DatumGetInt64(DirectFunctionCall1(
			numeric_int8, DirectFunctionCall1(round, number)));
	return compare_with_integer(number, *place);
}

static Clause *
add_clause(Parser *parser, ClauseKind kind, int room)
{
	Clause *clause = palloc(sizeof *clause);
	List **clauses = &parser->condition->clauses;

	*clause = (Clause){.kind = kind, .terms = palloc(room * sizeof(Operand))};
	*clauses = kind == CLAUSE_NONE_OF ? lappend(*clauses, clause)
									  : lcons(clause, *clauses);
	return clause;
}

static void
add_term(Parser *parser, Clause *clause, const JsonbValue *json)
{
	Operand *term = &clause->terms[clause->term_count];

	CHECK_FOR_INTERRUPTS();
	if (json->type == jbvNull)
		*term = (Operand){NO_VALUE_AT_ALL, 0};
	else if (!is_number_for_integer(parser, json))
		*term = term_of_text(parser, text_of_scalar(parser, json));
	else
	{
		*term = (Operand){{0, text_of_scalar(parser, json)}, 0};
		if (round_to_place(json, numeric_floor, &term->value.place) != 0)
			return;
	}
	clause->term_count++;
}

static int
compare_terms(const void *a, const void *b)
{
	return compare_stored(&((const Operand *) a)->value,
						  &((const Operand *) b)->value);
}

/* Takes an array or a lone value. */
static void
add_values(Parser *parser, ClauseKind kind, bool needs_each, JsonbValue *json)
{
	bool is_array =
		json->type == jbvBinary && JsonContainerIsArray(json->val.binary.data);
	int count = is_array ? (int) JsonContainerSize(json->val.binary.data) : 1;

	parser->value_count += count;
	if (parser->value_count > MAX_FILTER_VALUES)
		refuse_large_filter();

	Clause *shared = needs_each ? NULL : add_clause(parser, kind, count);

	for (int i = 0; i < count; i++)
		add_term(parser, needs_each ? add_clause(parser, kind, 1) : shared,
				 is_array
					 ? getIthJsonbValueFromContainer(json->val.binary.data, i)
					 : json);
	if (shared != NULL)
		qsort(shared->terms, shared->term_count, sizeof(Operand),
			  compare_terms);
}

static void
set_range_end(Parser *parser, Clause *range, int side, const JsonbValue *json)
{
	Operand *end = &range->terms[side];

	if (!parser->condition->type->has_order)
		refuse_condition(
			parser,
			psprintf("Type %s has no order.",
					 format_type_be(parser->condition->type->type->type_id)));
	if (json->type == jbvNull)
		return;
	range->ends[side] = end;
	if (!is_number_for_integer(parser, json))
	{
		*end = term_of_text(parser, text_of_scalar(parser, json));
		return;
	}

	int order = round_to_place(json, side == 0 ? numeric_ceil : numeric_floor,
							   &end->value.place);

	/* No integer is that large, or that small. */
	if (side == 0 ? order > 0 : order < 0)
		(void) add_clause(parser, CLAUSE_ONE_OF, 0);
}

static void
add_keywords(Parser *parser, JsonbContainer *object)
{
	JsonbIterator *members = JsonbIteratorInit(object);
	Clause *range = NULL;
	JsonbValue json;

	for (char *keyword; (keyword = next_member(&members, &json)) != NULL;)
	{
		if (strcmp(keyword, "all") == 0)
			add_values(parser, CLAUSE_ONE_OF, true, &json);
		else if (strcmp(keyword, "not") == 0)
			add_values(parser, CLAUSE_NONE_OF, false, &json);
		else if (strcmp(keyword, "min") == 0 || strcmp(keyword, "max") == 0)
		{
			if (range == NULL)
				range = add_clause(parser, CLAUSE_RANGE, 2);
			set_range_end(parser, range, strcmp(keyword, "max") == 0, &json);
		}
		else
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("unknown keyword \"%s\" for field \"%s\"", keyword,
						   parser->field),
					errhint("The keywords are %s.",
							"\"all\", \"not\", \"min\" and \"max\""));
	}
}

static void
name_the_field(void *parser)
{
	errcontext("condition for field \"%s\"", ((const Parser *) parser)->field);
}

Filter
filter_parse(const Tree *tree, Jsonb *json_filter)
{
	if (json_filter == NULL)
		return (Filter){0};

	Filter filter = {0, palloc(JB_ROOT_COUNT(json_filter) * sizeof(Condition))};
	JsonbIterator *members = JsonbIteratorInit(&json_filter->root);
	Parser parser = {0};
	ErrorContextCallback context = {error_context_stack, name_the_field,
									&parser};
	JsonbValue json;

	while ((parser.field = next_member(&members, &json)) != NULL)
	{
		int position = position_of_field(tree, parser.field);
		const Field *field = &tree->source->fields[position];

		parser.condition = &filter.conditions[filter.condition_count];
		*parser.condition = (Condition){position, field->list,
										value_type_of(field->expression), NIL};
		error_context_stack = &context;
		if (json.type == jbvBinary &&
			JsonContainerIsObject(json.val.binary.data))
			add_keywords(&parser, json.val.binary.data);
		else
			add_values(&parser, CLAUSE_ONE_OF, false, &json);
		error_context_stack = context.previous;
		filter.condition_count += parser.condition->clauses != NIL;
	}
	return filter;
}
