/* Casts between sets and strings of bits. */
#include "pg/base/compat.h"

#include "utils/varbit.h"

#include "core/exchange/bit_string.h"
#include "pg/storage/datum.h"

/* The server keeps the bits that pad the last byte at zero. */
SQL_FUNCTION(sliceset_from_varbit)
{
	VarBit *bits = PG_GETARG_VARBIT_P(0);
	SetBuffer set =
		set_from_bit_string(VARBITS(bits), (uint32) VARBITBYTES(bits));

	PG_FREE_IF_COPY(bits, 0);
	PG_RETURN_SET(set);
}

SQL_FUNCTION(sliceset_to_varbit)
{
	uint32 largest;
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	int64 length = set_prev_leq(&set.view.narrow, PG_UINT32_MAX, &largest)
					   ? (int64) largest + 1
					   : 0;

	if (length > VARBITMAXLEN)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("member %u is too large for a bit string", largest),
				errdetail("A bit string has at most %d bits.", VARBITMAXLEN));

	VarBit *bits = palloc(VARBITTOTALLEN(length));

	SET_VARSIZE(bits, VARBITTOTALLEN(length));
	VARBITLEN(bits) = (int32) length;
	set_to_bit_string(&set.view.narrow, VARBITS(bits),
					  (uint32) VARBITBYTES(bits));
	set_arg_close(&set);
	PG_RETURN_VARBIT_P(bits);
}
