#include "pg/base/catalog.h"

#include "access/htup_details.h"
#include "catalog/pg_language_d.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

extern PGDLLEXPORT Datum sliceset64_in(PG_FUNCTION_ARGS);

/* An aggregate has no language of its own. */
bool
is_trusted_function(const FormData_pg_proc *function)
{
	return function->prokind == PROKIND_AGGREGATE
			   ? superuser_arg(function->proowner)
			   : function->prolang == ClanguageId;
}

Oid
find_function_in(Oid schema, const char *name, int count, const Oid *types)
{
	HeapTuple tuple =
		SearchSysCache3(PROCNAMEARGSNSP, CStringGetDatum(name),
						PointerGetDatum(buildoidvector(types, count)),
						ObjectIdGetDatum(schema));

	if (!HeapTupleIsValid(tuple))
		return InvalidOid;

	Form_pg_proc function = (Form_pg_proc) GETSTRUCT(tuple);
	Oid result = is_trusted_function(function) ? function->oid : InvalidOid;

	ReleaseSysCache(tuple);
	return result;
}

Oid
find_our_function(const char *name, int count, const Oid *types)
{
	return find_function_in(GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace,
											ObjectIdGetDatum(types[0])),
							name, count, types);
}

Oid
find_prefixed_function(const char *name, int count, const Oid *types)
{
	return find_our_function(
		psprintf("%s_%s", set_type_name(width_of_type(types[0])), name), count,
		types);
}

/* A type can be renamed, but not given another input function. */
SetWidth
width_of_type(Oid type)
{
	FmgrInfo input;

	fmgr_info(GetSysCacheOid1(TYPEOID, Anum_pg_type_typinput,
							  ObjectIdGetDatum(getBaseType(type))),
			  &input);
	return input.fn_addr == sliceset64_in ? WIDTH_64 : WIDTH_32;
}
