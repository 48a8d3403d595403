/*
 * Where expressions run and values are printed and parsed: as a given role, in
 * a security-restricted operation, with a safe search_path and with fixed
 * values for every setting that shapes text. An error leaves the sandbox by
 * itself.
 */
#ifndef SLICING_FACETS_BASE_SANDBOX_H
#define SLICING_FACETS_BASE_SANDBOX_H

#include "pg/base/compat.h"

typedef struct Sandbox
{
	Oid outer_role;
	int outer_context;
	int settings_level;
} Sandbox;

Sandbox sandbox_enter(Oid role);
void sandbox_leave(Sandbox sandbox);

/* Changes the role alone, for resolving the names that a user has written. */
Sandbox sandbox_enter_as_is(Oid role);

#endif
