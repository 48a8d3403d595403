#include "pg/base/catalog.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_language_d.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

extern PGDLLEXPORT Datum sliceset_in(PG_FUNCTION_ARGS);
extern PGDLLEXPORT Datum sliceset64_in(PG_FUNCTION_ARGS);

/* A type can be renamed and moved, but not given another input function. */
static Oid
input_of(Oid type)
{
	return GetSysCacheOid1(TYPEOID, Anum_pg_type_typinput,
						   ObjectIdGetDatum(getBaseType(type)));
}

/* The last answer is kept, since planning one condition asks many times. */
static Oid known_input = InvalidOid;

static void
forget_input(Datum unused, int cache, uint32 hash)
{
	known_input = InvalidOid;
}

static PGFunction
address_of(Oid function)
{
	static PGFunction address = NULL;
	FmgrInfo info;

	if (OidIsValid(function) && function == known_input)
		return address;
	fmgr_info(function, &info);
	if (address == NULL)
		CacheRegisterSyscacheCallback(PROCOID, forget_input, 0);
	known_input = function;
	return address = info.fn_addr;
}

bool
is_set_type(Oid type)
{
	if (type < FirstNormalObjectId || get_typlen(type) != -1)
		return false;

	PGFunction input = address_of(input_of(type));

	return input == sliceset_in || input == sliceset64_in;
}

SetWidth
width_of_type(Oid set_type)
{
	return address_of(input_of(set_type)) == sliceset64_in ? WIDTH_64
														   : WIDTH_32;
}

Oid
home_schema_of(Oid set_type)
{
	return get_func_namespace(input_of(set_type));
}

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
find_our_function(Oid set_type, const char *name, int count, const Oid *types)
{
	return find_function_in(home_schema_of(set_type), name, count, types);
}

Oid
find_prefixed_function(Oid set_type, const char *name, int count,
					   const Oid *types)
{
	const char *prefix = set_type_name(width_of_type(set_type));

	return find_our_function(set_type, psprintf("%s_%s", prefix, name), count,
							 types);
}
