#include "pg/base/catalog.h"

#include "access/htup_details.h"
#include "catalog/pg_language_d.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/syscache.h"

Oid
find_our_function(const char *name, int count, const Oid *types)
{
	Oid schema = GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace,
								 ObjectIdGetDatum(types[0]));
	HeapTuple tuple =
		SearchSysCache3(PROCNAMEARGSNSP, CStringGetDatum(name),
						PointerGetDatum(buildoidvector(types, count)),
						ObjectIdGetDatum(schema));

	if (!HeapTupleIsValid(tuple))
		return InvalidOid;

	/* Anybody may take a free name, but only a superuser for C code. */
	Form_pg_proc function = (Form_pg_proc) GETSTRUCT(tuple);
	Oid result = function->prolang == ClanguageId ? function->oid : InvalidOid;

	ReleaseSysCache(tuple);
	return result;
}
