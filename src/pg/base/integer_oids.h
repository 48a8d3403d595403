/*
 * The types in which a member can be asked about: smallint, integer, bigint
 * and uint4. uint4 has no fixed OID, so it is whichever is none of the others;
 * pass only types that one of our operators takes.
 */
#ifndef SLICING_PG_BASE_INTEGER_OIDS_H
#define SLICING_PG_BASE_INTEGER_OIDS_H

#include "pg/base/compat.h"

#include "catalog/pg_type_d.h"

#include "pg/base/member.h"

static inline IntegerType
integer_type_of(Oid type)
{
	return type == INT2OID	 ? TYPE_INT2
		   : type == INT4OID ? TYPE_INT4
		   : type == INT8OID ? TYPE_INT8
							 : TYPE_UINT4;
}

static inline int64
member_type_value(Oid type, Datum datum)
{
	return datum_get_integer(datum, integer_type_of(type));
}

/* Where bigint is passed by reference, the Datum points at the value. */
static inline Datum
member_type_datum(Oid type, const int64 *value)
{
	return type == INT8OID ? Int64GetDatumFast(*value) : Uint4GetDatum(*value);
}

#endif
