/* Members as SQL sees them: uint4, and the signed integer types. */
#ifndef SLICING_PG_BASE_MEMBER_H
#define SLICING_PG_BASE_MEMBER_H

#include "pg/base/width.h"

/*
 * A tuple hands back a 4-byte Datum sign-extended, and the planner compares
 * constants as whole Datums, so ours must be sign-extended too.
 */
#define Uint4GetDatum(value) Int32GetDatum((int32) (value))
#define DatumGetUint4(datum) ((uint32) DatumGetInt32(datum))
#define PG_GETARG_UINT4(n) DatumGetUint4(PG_GETARG_DATUM(n))
#define PG_RETURN_UINT4(value) return Uint4GetDatum(value)

#define MEMBER_RANGE_MESSAGE(format)                                           \
	"value " format " is out of range for a %s member"

static inline int
errhint_member_range(SetWidth width)
{
	return errhint("Members are integers from %lld to %lld.",
				   (long long) width_range(width).first,
				   (long long) width_range(width).last);
}

/* The integer types of SQL. */
typedef enum IntegerType
{
	TYPE_INT2,
	TYPE_INT4,
	TYPE_INT8,
	TYPE_UINT4
} IntegerType;

/* Folds to one instruction when the type is a constant. */
static inline int64
datum_get_integer(Datum datum, IntegerType type)
{
	switch (type)
	{
		case TYPE_INT2:
			return DatumGetInt16(datum);
		case TYPE_INT4:
			return DatumGetInt32(datum);
		case TYPE_INT8:
			return DatumGetInt64(datum);
		case TYPE_UINT4:
			return DatumGetUint4(datum);
	}
	pg_unreachable();
}

/* All the values of the type. */
static inline WideRange
integer_range(IntegerType type)
{
	switch (type)
	{
		case TYPE_INT2:
			return (WideRange){PG_INT16_MIN, PG_INT16_MAX};
		case TYPE_INT4:
			return (WideRange){PG_INT32_MIN, PG_INT32_MAX};
		case TYPE_INT8:
			return WIDE_EVERYTHING;
		case TYPE_UINT4:
			return (WideRange){0, PG_UINT32_MAX};
	}
	pg_unreachable();
}

#define PG_GETARG_INTEGER(n, type) datum_get_integer(PG_GETARG_DATUM(n), type)

static inline _Noreturn void
report_misfit(SetWidth width, int64 value)
{
	ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg(MEMBER_RANGE_MESSAGE("%lld"), (long long) value,
				   set_type_name(width)),
			errhint_member_range(width));
}

/* For a value that is to go into a set. */
static inline int64
checked_member(SetWidth width, int64 value)
{
	if (unlikely(!width_allows(width, value)))
		report_misfit(width, value);
	return value;
}

#endif
