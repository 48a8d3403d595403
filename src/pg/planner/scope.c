#include "pg/planner/scope.h"

#include "access/htup_details.h"
#include "catalog/pg_operator.h"
#include "utils/builtins.h"
#include "utils/syscache.h"

#include "pg/base/catalog.h"

static HeapTuple
look_up(Oid function)
{
	HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));

	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for function %u", function);
	return tuple;
}

Oid
set_type_of(const FormData_pg_proc *function)
{
	for (int i = 0; i < function->pronargs; i++)
		if (is_set_type(function->proargtypes.values[i]))
			return function->proargtypes.values[i];
	return is_set_type(function->prorettype) ? function->prorettype
											 : InvalidOid;
}

Scope
scope_of(Oid function)
{
	HeapTuple tuple = look_up(function);
	Scope scope = {.set_type = set_type_of((Form_pg_proc) GETSTRUCT(tuple)),
				   .prefix = ""};

	ReleaseSysCache(tuple);
	if (OidIsValid(scope.set_type))
	{
		scope.schema = home_schema_of(scope.set_type);
		scope.prefix = set_type_name(width_of_type(scope.set_type));
	}
	return scope;
}

bool
describe_routine(const Scope *scope, Oid function, Routine *routine)
{
	HeapTuple tuple = look_up(function);
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	bool is_known = form->pronargs <= (int) lengthof(routine->argument_types) &&
					form->pronamespace == scope->schema &&
					is_trusted_function(form);
	const char *name = NameStr(form->proname);
	size_t length = strlen(scope->prefix);

	if (strncmp(name, scope->prefix, length) == 0 && name[length] == '_')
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
find_set_operator(const Scope *scope, const char *symbol)
{
	return GetSysCacheOid4(
		OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum(symbol),
		ObjectIdGetDatum(scope->set_type), ObjectIdGetDatum(scope->set_type),
		ObjectIdGetDatum(scope->schema));
}
