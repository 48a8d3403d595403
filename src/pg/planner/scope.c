#include "pg/planner/scope.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/base/catalog.h"

static HeapTuple
look_up(int cache, Oid object)
{
	HeapTuple tuple = SearchSysCache1(cache, ObjectIdGetDatum(object));

	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for object %u", object);
	return tuple;
}

/* The extension's other type, uint4, has a fixed length. */
static bool
is_set_type(Oid type)
{
	return type >= FirstNormalObjectId && get_typlen(type) == -1;
}

Scope
scope_of(Oid function)
{
	HeapTuple tuple = look_up(PROCOID, function);
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	Scope scope = {.schema = form->pronamespace, .set_type = form->prorettype};

	for (int i = form->pronargs; i-- > 0;)
		if (is_set_type(form->proargtypes.values[i]))
			scope.set_type = form->proargtypes.values[i];
	ReleaseSysCache(tuple);

	tuple = look_up(TYPEOID, scope.set_type);
	scope.type_name = ((Form_pg_type) GETSTRUCT(tuple))->typname;
	ReleaseSysCache(tuple);
	return scope;
}

bool
describe_routine(const Scope *scope, Oid function, Routine *routine)
{
	HeapTuple tuple = look_up(PROCOID, function);
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	bool is_known = form->pronargs <= (int) lengthof(routine->argument_types) &&
					form->pronamespace == scope->schema &&
					is_trusted_function(form);
	const char *name = NameStr(form->proname);
	size_t length = strlen(NameStr(scope->type_name));

	if (strncmp(name, NameStr(scope->type_name), length) == 0 &&
		name[length] == '_')
		name += length + 1;
	else if (strcmp(name, "cardinality") != 0 && strcmp(name, "nth") != 0 &&
			 strcmp(name, "next_geq") != 0 && strcmp(name, "prev_leq") != 0)
		is_known = false;
	if (is_known)
	{
		namestrcpy(&routine->name, name);
		routine->argument_count = form->pronargs;
		memcpy(routine->argument_types, form->proargtypes.values,
			   form->pronargs * sizeof(Oid));
	}
	ReleaseSysCache(tuple);
	return is_known;
}

Oid
find_routine(const Scope *scope, const char *name, const Oid *types, int count)
{
	return find_function_in(scope->schema,
							psprintf("%s_%s", NameStr(scope->type_name), name),
							count, types);
}

Oid
find_set_operator(const Scope *scope, const char *symbol)
{
	return GetSysCacheOid4(
		OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum(symbol),
		ObjectIdGetDatum(scope->set_type), ObjectIdGetDatum(scope->set_type),
		ObjectIdGetDatum(scope->schema));
}
