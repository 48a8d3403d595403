/* What differs between the server versions that we build on, 14 to 18. */
#ifndef SLICING_PG_BASE_COMPAT_H
#define SLICING_PG_BASE_COMPAT_H

#include "postgres.h"

#include "fmgr.h"

#if PG_VERSION_NUM < 140000
#error "slicing needs PostgreSQL 14 or later"
#endif

#if PG_VERSION_NUM < 150000
#define MarkGUCPrefixReserved(prefix) EmitWarningsOnPlaceholders(prefix)
#endif

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#else
/* There are no soft errors before 16. */
#define errsave(context, ...)                                                  \
	do                                                                         \
	{                                                                          \
		(void) (context);                                                      \
		ereport(ERROR, __VA_ARGS__);                                           \
	} while (0)
#endif

/* Needs storage/proc.h. */
#if PG_VERSION_NUM >= 170000
#define CURRENT_LOCAL_XID (MyProc->vxid.lxid)
#else
#define CURRENT_LOCAL_XID (MyProc->lxid)
#endif

/* Need access/genam.h and access/toast_internals.h. */
#if PG_VERSION_NUM >= 180000
#define BEGIN_INDEX_SCAN(table, index, snapshot, key_count)                    \
	index_beginscan(table, index, snapshot, NULL, key_count, 0)
#define INIT_TOAST_SNAPSHOT(snapshot) (*(snapshot) = *get_toast_snapshot())
#else
#define BEGIN_INDEX_SCAN(table, index, snapshot, key_count)                    \
	index_beginscan(table, index, snapshot, key_count, 0)
#define INIT_TOAST_SNAPSHOT(snapshot) init_toast_snapshot(snapshot)
#endif

/*
 * Opens the definition of an exported SQL function, whose argument is fcinfo.
 * PG_FUNCTION_INFO_V1 exports the function itself only from 16 on.
 */
#define SQL_FUNCTION(name)                                                     \
	extern PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                           \
	PG_FUNCTION_INFO_V1(name);                                                 \
	Datum name(PG_FUNCTION_ARGS)

#endif
