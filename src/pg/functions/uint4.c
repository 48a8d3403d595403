/* uint4: a column type with exactly the range of a set's members. */
#include "pg/base/compat.h"

#include <ctype.h>

#include "libpq/pqformat.h"
#include "utils/builtins.h"
#include "utils/sortsupport.h"

#include "pg/base/member.h"
#include "pg/functions/ordering.h"

SQL_FUNCTION(uint4_in)
{
	const char *text = PG_GETARG_CSTRING(0);
	char *end;
	int64 value = strtoll(text, &end, 10); /* saturates, out of our range */
	bool has_digits = end != text;

	while (isspace((unsigned char) *end))
		end++;
	if (!has_digits || *end != '\0')
		errsave(
			fcinfo->context, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
			errmsg("invalid input syntax for type %s: \"%s\"", "uint4", text));
	else if (value < 0 || value > PG_UINT32_MAX)
		errsave(
			fcinfo->context, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg("value \"%s\" is out of range for type %s", text, "uint4"));
	PG_RETURN_UINT4(value);
}

SQL_FUNCTION(uint4_out)
{
	char *text = palloc(sizeof "4294967295");

	text[pg_ultoa_n(PG_GETARG_UINT4(0), text)] = '\0';
	PG_RETURN_CSTRING(text);
}

SQL_FUNCTION(uint4_recv)
{
	StringInfo message = (StringInfo) PG_GETARG_POINTER(0);

	PG_RETURN_UINT4(pq_getmsgint(message, sizeof(uint32)));
}

SQL_FUNCTION(uint4_send)
{
	StringInfoData message;

	pq_begintypsend(&message);
	pq_sendint32(&message, PG_GETARG_UINT4(0));
	PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

/* Casts */

static int64
checked(int64 value, int64 largest, const char *type_name)
{
	if (unlikely(value < 0 || value > largest))
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("value %lld is out of range for type %s",
					   (long long) value, type_name));
	return value;
}

SQL_FUNCTION(uint4_from_int2)
{
	PG_RETURN_UINT4(checked(PG_GETARG_INT16(0), PG_UINT32_MAX, "uint4"));
}

SQL_FUNCTION(uint4_from_int4)
{
	PG_RETURN_UINT4(checked(PG_GETARG_INT32(0), PG_UINT32_MAX, "uint4"));
}

SQL_FUNCTION(uint4_from_int8)
{
	PG_RETURN_UINT4(checked(PG_GETARG_INT64(0), PG_UINT32_MAX, "uint4"));
}

SQL_FUNCTION(uint4_from_numeric)
{
	Datum rounded = DirectFunctionCall1(numeric_int8, PG_GETARG_DATUM(0));

	return DirectFunctionCall1(uint4_from_int8, rounded);
}

SQL_FUNCTION(uint4_to_int2)
{
	PG_RETURN_INT16(
		(int16) checked(PG_GETARG_UINT4(0), PG_INT16_MAX, "smallint"));
}

SQL_FUNCTION(uint4_to_int4)
{
	PG_RETURN_INT32(
		(int32) checked(PG_GETARG_UINT4(0), PG_INT32_MAX, "integer"));
}

SQL_FUNCTION(uint4_to_int8)
{
	PG_RETURN_INT64((int64) PG_GETARG_UINT4(0));
}

SQL_FUNCTION(uint4_to_numeric)
{
	return DirectFunctionCall1(int8_numeric,
							   Int64GetDatum((int64) PG_GETARG_UINT4(0)));
}

SQL_FUNCTION(uint4_to_json)
{
	Datum digits = DirectFunctionCall1(uint4_out, PG_GETARG_DATUM(0));

	PG_RETURN_TEXT_P(cstring_to_text(DatumGetCString(digits)));
}

/* Comparisons */

static inline int
compare(int64 a, int64 b)
{
	return (a > b) - (a < b);
}

#define DEFINE_PAIR(prefix, left, right)                                       \
	static inline int prefix##_order(FunctionCallInfo fcinfo)                  \
	{                                                                          \
		return compare(PG_GETARG_INTEGER(0, left),                             \
					   PG_GETARG_INTEGER(1, right));                           \
	}                                                                          \
	DEFINE_ORDERING(prefix, prefix##_order)                                    \
	DEFINE_TEST(prefix##_eq, prefix##_order(fcinfo) == 0)                      \
	DEFINE_TEST(prefix##_ne, prefix##_order(fcinfo) != 0)

DEFINE_PAIR(uint4, TYPE_UINT4, TYPE_UINT4)
DEFINE_PAIR(uint4_int2, TYPE_UINT4, TYPE_INT2)
DEFINE_PAIR(uint4_int4, TYPE_UINT4, TYPE_INT4)
DEFINE_PAIR(uint4_int8, TYPE_UINT4, TYPE_INT8)
DEFINE_PAIR(int2_uint4, TYPE_INT2, TYPE_UINT4)
DEFINE_PAIR(int4_uint4, TYPE_INT4, TYPE_UINT4)
DEFINE_PAIR(int8_uint4, TYPE_INT8, TYPE_UINT4)

static int
compare_for_sort(Datum a, Datum b, SortSupport support)
{
	return compare(DatumGetUint4(a), DatumGetUint4(b));
}

SQL_FUNCTION(uint4_sortsupport)
{
	SortSupport support = (SortSupport) PG_GETARG_POINTER(0);

	support->comparator = compare_for_sort;
	PG_RETURN_VOID();
}

SQL_FUNCTION(uint4_in_range)
{
	return DirectFunctionCall5(
		in_range_int8_int8, Int64GetDatum((int64) PG_GETARG_UINT4(0)),
		Int64GetDatum((int64) PG_GETARG_UINT4(1)), PG_GETARG_DATUM(2),
		PG_GETARG_DATUM(3), PG_GETARG_DATUM(4));
}

SQL_FUNCTION(uint4_smaller)
{
	PG_RETURN_UINT4(Min(PG_GETARG_UINT4(0), PG_GETARG_UINT4(1)));
}

SQL_FUNCTION(uint4_larger)
{
	PG_RETURN_UINT4(Max(PG_GETARG_UINT4(0), PG_GETARG_UINT4(1)));
}
