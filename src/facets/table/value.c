#include "facets/table/value.h"

#include <math.h>

#include "access/nbtree.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "facets/base/dictionary.h"

static bool
has_ordered_places(Oid type)
{
	return type == INT2OID || type == INT4OID || type == INT8OID ||
		   type == DATEOID || type == TIMEOID || type == TIMESTAMPOID ||
		   type == TIMESTAMPTZOID || type == FLOAT4OID || type == FLOAT8OID ||
		   type == NUMERICOID;
}

/* A btree class tells whether its equal values are alike. Some releases are
 * wrong about intervals. */
static bool
equal_values_may_differ(const TypeCacheEntry *type, Oid collation)
{
	Oid answerer = get_opfamily_proc(type->btree_opf, type->btree_opintype,
									 type->btree_opintype, BTEQUALIMAGE_PROC);

	return type->type_id == INTERVALOID || !OidIsValid(answerer) ||
		   !DatumGetBool(OidFunctionCall1Coll(
			   answerer, collation, ObjectIdGetDatum(type->btree_opintype)));
}

ValueType *
value_type_of(Node *expression)
{
	ValueType *result = palloc0(sizeof *result);
	Oid type = getBaseType(exprType(expression));
	Oid function;
	bool is_varlena;

	if (type == TSVECTOROID)
	{
		result->shape = SHAPE_LEXEMES;
		type = TEXTOID;
	}
	else if (type_is_array(type))
	{
		result->shape = SHAPE_ARRAY;
		type = getBaseType(get_element_type(type));
	}
	result->type = lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY |
											   TYPECACHE_CMP_PROC_FINFO |
											   TYPECACHE_HASH_PROC_FINFO);
	result->collation =
		result->shape == SHAPE_LEXEMES ? InvalidOid : exprCollation(expression);
	if (!OidIsValid(result->collation))
		result->collation = result->type->typcollation;
	result->has_order = OidIsValid(result->type->cmp_proc);
	result->has_ordered_places = has_ordered_places(type);
	result->is_loose = result->has_order &&
					   equal_values_may_differ(result->type, result->collation);
	getTypeInputInfo(type, &function, &result->input_parameter);
	fmgr_info(function, &result->input);
	getTypeOutputInfo(type, &function, &is_varlena);
	fmgr_info(function, &result->output);
	return result;
}

/* Both zeros share a place, and NaN comes last, as in the server's order. */
static int64
place_of_double(double number)
{
	int64 bits;

	if (isnan(number))
		return PG_INT64_MAX;
	memcpy(&bits, &number, sizeof bits);
	return bits < 0 ? -(bits & PG_INT64_MAX) : bits;
}

static int64
place_of(ValueType *type, Datum datum, Bytes text)
{
	switch (type->type->type_id)
	{
		case INT2OID:
			return DatumGetInt16(datum);
		case INT4OID:
		case DATEOID:
			return DatumGetInt32(datum);
		case INT8OID:
		case TIMEOID:
		case TIMESTAMPOID:
		case TIMESTAMPTZOID:
			return DatumGetInt64(datum);
		case FLOAT4OID:
			return place_of_double(DatumGetFloat4(datum));
		case FLOAT8OID:
			return place_of_double(DatumGetFloat8(datum));
		case NUMERICOID:
			return place_of_double(strtod((const char *) text.data, NULL));
		default:
			break;
	}
	if (!type->is_loose)
		return value_of_lexeme(text).place;

	/* The hash of a nondeterministic collation changes with its library. */
	if (!OidIsValid(type->type->hash_proc) ||
		(OidIsValid(type->collation) &&
		 !get_collation_isdeterministic(type->collation)))
		return 0;
	return DatumGetUInt32(FunctionCall1Coll(&type->type->hash_proc_finfo,
											type->collation, datum));
}

/* As a cast to text gives it, which for these types is not their output. */
static char *
text_of(ValueType *type, Datum datum)
{
	switch (type->type->type_id)
	{
		case BOOLOID:
			return pstrdup(DatumGetBool(datum) ? "true" : "false");
		case BPCHAROID:
			return TextDatumGetCString(DirectFunctionCall1(rtrim1, datum));
		case INETOID:
			return TextDatumGetCString(
				DirectFunctionCall1(network_show, datum));
		default:
			return OutputFunctionCall(&type->output, datum);
	}
}

FieldValue
value_of_datum(ValueType *type, Datum datum)
{
	char *string = text_of(type, datum);
	Bytes text = {(const uint8 *) string, strlen(string)};

	return (FieldValue){place_of(type, datum, text), text};
}

/* 32 bits keep the gaps between places short. Texts that collide just share a
 * place. */
FieldValue
value_of_lexeme(Bytes lexeme)
{
	return (FieldValue){(uint32) stable_hash(0, lexeme.data, lexeme.size),
						lexeme};
}

Datum
value_parse(ValueType *type, Bytes text)
{
	return InputFunctionCall(&type->input,
							 pnstrdup((const char *) text.data, text.size),
							 type->input_parameter, -1);
}

int
value_compare(ValueType *type, Datum a, Datum b)
{
	return DatumGetInt32(
		FunctionCall2Coll(&type->type->cmp_proc_finfo, type->collation, a, b));
}
