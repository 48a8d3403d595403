/* What the SQL functions share: rights, arguments and results. */
#ifndef SLICING_FACETS_CALLS_H
#define SLICING_FACETS_CALLS_H

#include "facets/upkeep/state.h"

#include "funcapi.h"

/* Checks ownership both before it waits for the lock and after. */
Tree *open_own_table(Oid table, LOCKMODE mode);
void require_ownership(Oid table);

_Noreturn void report_missing_table(Oid table);
void require_facets(const Tree *tree);
void require_writable(const char *function);

/* An OID reaches a table without a look into its schema. */
bool may_use_schema_of(Oid table);
void refuse_row_security(Oid table);

/* The positions of the fields that a text[] argument names; all for NULL. */
Bitmapset *fields_of_argument(const Tree *tree, FunctionCallInfo fcinfo,
							  int position);

/* The first argument, which must not be NULL. */
Oid table_of_argument(FunctionCallInfo fcinfo);

void begin_rows(FunctionCallInfo fcinfo);
void put_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls);

#endif
