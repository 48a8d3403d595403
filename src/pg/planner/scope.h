/*
 * The planner's way to our functions and operators. They are known by schema,
 * name and exact argument types, so neither search_path, an overload nor
 * a planted object can take their place. An older catalog may lack any of them.
 */
#ifndef SLICING_PG_PLANNER_SCOPE_H
#define SLICING_PG_PLANNER_SCOPE_H

#include "pg/base/catalog.h"

/* The objects of one set type. */
typedef struct Scope
{
	Oid schema;
	Oid set_type;
	const char *prefix; /* of most names: what the type was created as */
} Scope;

typedef struct Routine
{
	NameData name; /* less the prefix and an underscore */
	int argument_count;
	Oid argument_types[8];
} Routine;

/* That of the function's first set, or of its result, or InvalidOid. */
Oid set_type_of(const FormData_pg_proc *function);

/* Nothing is in the scope of a function that has no set type. */
Scope scope_of(Oid function);

/* Returns false if the function is not one of ours. */
bool describe_routine(const Scope *scope, Oid function, Routine *routine);

static inline bool
is_named(const Routine *routine, const char *name)
{
	return strcmp(NameStr(routine->name), name) == 0;
}

/* Returns InvalidOid if there is none. */
Oid find_set_operator(const Scope *scope, const char *symbol);

#endif
