/* Conversions from and to Roaring's portable format. */
#include "pg/base/compat.h"

#include "core/any/exchange.h"
#include "pg/storage/datum.h"

/* Adds to the error what to do about bytes that hold a bitmap indirectly. */
static int
errhint_wrapper(RoaringWrapper wrapper, size_t size)
{
	size_t first = wrapper.offset + 1;

	switch (wrapper.kind)
	{
		case WRAPPING_NONE:
			break;
		case WRAPPING_HEADER:
			return errhint(
				"A bitmap seems to start at byte %zu. Cut it out with "
				"substring(bytes FROM %zu%s).",
				first, first,
				wrapper.offset + wrapper.size < size
					? psprintf(" FOR %zu", wrapper.size)
					: "");
		case WRAPPING_BUCKETS:
			return errhint(
				"A bitmap seems to start at byte %zu, and others follow "
				"it. Export them as one, in the portable format.",
				first);
		case WRAPPING_BASE64:
			return errhint("The bytes seem to be base64 text. Convert the text "
						   "with decode(text, 'base64').");
		case WRAPPING_HEX:
			return errhint("The bytes seem to be hex text. Convert the digits "
						   "with decode(text, 'hex').");
	}
	return 0;
}

SQL_FUNCTION_PER_WIDTH(from_roaring)
{
	bytea *bitmap = PG_GETARG_BYTEA_PP(0);
	const uint8 *bytes = (const uint8 *) VARDATA_ANY(bitmap);
	size_t size = VARSIZE_ANY_EXHDR(bitmap);
	const char *problem = NULL;
	SetBuffer set;
	RoaringStatus status = any_from_roaring(width, bytes, size, &set, &problem);

	if (status == ROARING_TOO_WIDE)
		ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
				errmsg("cannot read a 64-bit Roaring bitmap as a sliceset"),
				errdetail("%s", problem),
				errhint("A sliceset holds 32-bit members. Use "
						"sliceset64_from_roaring."));
	if (status != ROARING_OK)
	{
		RoaringWrapper wrapper = roaring_find_wrapper(bytes, size);

		ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
				errmsg("invalid Roaring bitmap"), errdetail("%s", problem),
				errhint_wrapper(wrapper, size));
	}
	PG_FREE_IF_COPY(bitmap, 0);
	PG_RETURN_SET(set);
}

SQL_FUNCTION(sliceset_to_roaring)
{
	SetArg set;
	uint32 size;

	set_arg_open(&set, fcinfo, 0, READ_ALL);

	bytea *bitmap = (bytea *) any_to_roaring(&set.view, &size);

	set_arg_close(&set);
	if (bitmap == NULL)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("set is too large for a Roaring bitmap"),
				errdetail("The bitmap would take more than 1 GB."));
	SET_VARSIZE(bitmap, size + VARHDRSZ);
	PG_RETURN_BYTEA_P(bitmap);
}
