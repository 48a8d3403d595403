/*
 * Turns a walk's entries into rows.
 *
 * If their order is free, it reads the table in the order of its pages, and
 * ends with a sequential scan if the set turns out to name much of the table.
 */
#ifndef SLICING_PG_MEMBER_SCAN_ROWS_H
#define SLICING_PG_MEMBER_SCAN_ROWS_H

#include "pg/member_scan/walk.h"

#include "access/tableam.h"
#include "nodes/execnodes.h"

#include "pg/storage/datum.h"

typedef struct RowSource
{
	/* The caller fills in these, and zeroes the rest. */
	ScanState *node;
	SetWalk walk;
	bool may_sort;
	int page_effort; /* see effort.h; 0 rules a sequential scan out */
	Expr *member;	 /* for that scan: what must be in the set, */
	List *others;	 /* and what else must hold */

	int64 table_scans; /* how often it came to one */

	/* The rest is private. */
	SetArg *set;
	MemoryContext set_memory;
	IndexFetchTableData *fetch;
	TupleTableSlot *table_row; /* the node's own slot, unless index-only */
	Buffer visibility_map;

	uint64 *batch; /* places in the table, sorted */
	Size batch_capacity;
	Size batch_count;
	Size batch_position;

	int64 entries;
	int64 fetches;
	int64 first_key;
	double next_review; /* the effort at which to think of the table again */

	bool has_left_index;
	MemberRange rest; /* the members that the walk has left over */
	TableScanDesc table_scan;
	ExprState *member_state;
	ExprState *others_state;
	Oid member_type;
	int needed_columns;
} RowSource;

/* The set is held, and was opened in that memory context. */
void row_source_restart(RowSource *rows, SetArg *set, MemoryContext set_memory);

/* Puts the next row in the node's scan slot, or returns false. */
bool row_source_next(RowSource *rows, ScanDirection direction);

void row_source_end(RowSource *rows);

#endif
