/* Conversions from and to Roaring's portable format. */
#include "pg/base/compat.h"

#include "core/exchange/roaring.h"
#include "pg/storage/datum.h"

SQL_FUNCTION(sliceset_from_roaring)
{
	bytea *bitmap = PG_GETARG_BYTEA_PP(0);
	const char *problem = NULL;
	SetBuffer set;
	RoaringStatus status =
		set_from_roaring((const uint8 *) VARDATA_ANY(bitmap),
						 VARSIZE_ANY_EXHDR(bitmap), &set, &problem);

	if (status == ROARING_IS_64_BIT)
		ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
				errmsg("cannot read a 64-bit Roaring bitmap as a sliceset"),
				errhint("A sliceset holds 32-bit members. Split the bitmap by "
						"the upper 32 bits of its members."));
	if (status != ROARING_OK)
		ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
				errmsg("invalid Roaring bitmap"), errdetail("%s", problem));
	PG_FREE_IF_COPY(bitmap, 0);
	PG_RETURN_SET(set);
}

SQL_FUNCTION(sliceset_to_roaring)
{
	SetArg set;
	uint32 size;

	set_arg_open(&set, fcinfo, 0, READ_ALL);

	bytea *bitmap = (bytea *) set_to_roaring(&set.view, &size);

	set_arg_close(&set);
	SET_VARSIZE(bitmap, size + VARHDRSZ);
	PG_RETURN_BYTEA_P(bitmap);
}
