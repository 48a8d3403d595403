/*
 * The planner's way to our functions and operators. They are known by schema,
 * name and exact argument types, so neither search_path, an overload nor
 * a planted object can take their place. An older catalog may lack any of them.
 */
#ifndef SLICING_PG_PLANNER_SCOPE_H
#define SLICING_PG_PLANNER_SCOPE_H

#include "pg/base/compat.h"

/* The objects of one set type, whose name most of theirs start with. */
typedef struct Scope
{
	Oid schema;
	Oid set_type;
	NameData type_name;
} Scope;

typedef struct Routine
{
	NameData name; /* less the type's name and an underscore */
	int argument_count;
	Oid argument_types[8];
} Routine;

/* The scope of one of our functions: that of its first set, or its result. */
Scope scope_of(Oid function);

/* Returns false if the function is not one of ours. */
bool describe_routine(const Scope *scope, Oid function, Routine *routine);

static inline bool
is_named(const Routine *routine, const char *name)
{
	return strcmp(NameStr(routine->name), name) == 0;
}

/* These return InvalidOid if there is none. The name is less the prefix. */
Oid find_routine(const Scope *scope, const char *name, const Oid *types,
				 int count);
Oid find_set_operator(const Scope *scope, const char *symbol);

#endif
