/* A filter, parsed from JSON. Its values are data throughout: no query is made
 * of them. */
#ifndef SLICING_FACETS_QUERY_FILTER_H
#define SLICING_FACETS_QUERY_FILTER_H

#include "facets/table/tree.h"
#include "facets/table/value.h"

#include "utils/jsonb.h"

enum
{
	MAX_FILTER_BYTES = 1024 * 1024,
	MAX_FILTER_VALUES = 10000
};

typedef struct Operand
{
	FieldValue value;
	Datum datum; /* unless the place alone decides */
} Operand;

typedef enum ClauseKind
{
	CLAUSE_ONE_OF,
	CLAUSE_NONE_OF,
	CLAUSE_RANGE
} ClauseKind;

typedef struct Clause
{
	ClauseKind kind;
	int term_count;
	Operand *terms;	  /* by place */
	Operand *ends[2]; /* of a range; NULL where it is open */
} Clause;

typedef struct Condition
{
	int position; /* of the field */
	int64 list;
	ValueType *type;
	List *clauses; /* all must hold; CLAUSE_NONE_OF comes last */
} Condition;

typedef struct Filter
{
	int condition_count;
	Condition *conditions;
} Filter;

static inline bool
is_told_by_place(const ValueType *type)
{
	return type->has_ordered_places && !type->is_loose;
}

/* The name and the value of a JSON object's next member, or NULL. */
static inline char *
next_member(JsonbIterator **members, JsonbValue *value)
{
	JsonbIteratorToken token;

	while ((token = JsonbIteratorNext(members, value, true)) != WJB_KEY)
		if (token == WJB_DONE)
			return NULL;

	char *name = pnstrdup(value->val.string.val, value->val.string.len);

	(void) JsonbIteratorNext(members, value, true);
	return name;
}

/* Refuses one that is no object, or, before unpacking it, too large. */
Jsonb *filter_of_datum(Datum datum);

/* These raise an error that names the known fields. The filter may be NULL. */
int position_of_field(const Tree *tree, const char *name);
Bitmapset *fields_of_filter(const Tree *tree, Jsonb *filter);

/* Needs the sandbox. */
Filter filter_parse(const Tree *tree, Jsonb *filter);

#endif
