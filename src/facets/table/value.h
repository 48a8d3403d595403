/*
 * The values of a field. A value is stored as its text and its place.
 *
 * The place is a number that equal values share, and lists are sorted by place
 * and then by text. So an index on places finds a value of any length, and
 * nothing stored depends on a collation's order. For numbers and times, places
 * also follow the type's order, so a range reads only its own values. For other
 * types the place is a hash.
 *
 * Values that are equal but print differently, such as 1.0 and 1.00, are stored
 * apart, and the type's own comparison brings them together in each query.
 *
 * All of this must be called in the sandbox.
 */
#ifndef SLICING_FACETS_TABLE_VALUE_H
#define SLICING_FACETS_TABLE_VALUE_H

#include "facets/base/store.h"

#include "utils/typcache.h"

typedef enum FieldShape
{
	SHAPE_SCALAR,
	SHAPE_ARRAY,
	SHAPE_LEXEMES
} FieldShape;

typedef struct ValueType
{
	FieldShape shape;
	TypeCacheEntry *type; /* of one value, with no domain */
	Oid collation;
	bool has_order;
	bool has_ordered_places;
	bool is_loose; /* equal values may print differently */
	FmgrInfo input;
	FmgrInfo output;
	Oid input_parameter;
} ValueType;

/* Text with no data stands for having no value, and sorts before all others. */
typedef struct FieldValue
{
	int64 place;
	Bytes text;
} FieldValue;

#define NO_VALUE_AT_ALL ((FieldValue){PG_INT64_MIN, {NULL, 0}})

static inline int
compare_bytes(Bytes a, Bytes b)
{
	int order = memcmp(a.data, b.data, Min(a.size, b.size));

	return order != 0 ? order : (a.size > b.size) - (a.size < b.size);
}

static inline int
compare_stored(const FieldValue *a, const FieldValue *b)
{
	if (a->place != b->place)
		return a->place < b->place ? -1 : 1;
	if (a->text.data == NULL || b->text.data == NULL)
		return (a->text.data != NULL) - (b->text.data != NULL);
	return compare_bytes(a->text, b->text);
}

ValueType *value_type_of(Node *expression);
FieldValue value_of_datum(ValueType *type, Datum datum);
FieldValue value_of_lexeme(Bytes lexeme);
Datum value_parse(ValueType *type, Bytes text);

/* By the type's order, which it must have. */
int value_compare(ValueType *type, Datum a, Datum b);

#endif
