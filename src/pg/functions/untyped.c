/* The overload that the parser picks for an argument without a type. */
#include "pg/base/compat.h"

#include "utils/builtins.h"

extern PGDLLEXPORT Datum sliceset_agg_step_int8(PG_FUNCTION_ARGS);

SQL_FUNCTION(sliceset_agg_text_step)
{
	LOCAL_FCINFO(call, 2);
	char *digits = text_to_cstring(PG_GETARG_TEXT_PP(1));

	InitFunctionCallInfoData(*call, fcinfo->flinfo, 2, InvalidOid,
							 fcinfo->context, NULL);
	call->args[0] = fcinfo->args[0];
	call->args[1] = (NullableDatum){
		.value = DirectFunctionCall1(int8in, CStringGetDatum(digits))};
	return sliceset_agg_step_int8(call);
}
