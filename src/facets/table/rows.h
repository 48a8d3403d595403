/*
 * Reading a table's rows by their keys. This goes below the executor, so no
 * right or policy applies: callers check those.
 */
#ifndef SLICING_FACETS_TABLE_ROWS_H
#define SLICING_FACETS_TABLE_ROWS_H

#include "facets/base/keys.h"
#include "facets/table/tree.h"

typedef struct RowView
{
	Tree *tree;
	Snapshot snapshot;
	bool is_quiet; /* see visible.h */
} RowView;

typedef struct WantedRows
{
	const int64 *keys; /* increasing */
	uint32 count;
	bool is_most; /* few rows between the first and the last are not wanted */
} WantedRows;

/* Gets the index of the row's key. Returns false to stop. */
typedef bool (*VisitRow)(TupleTableSlot *row, uint32 index, void *context);

/* In no particular order. Returns false if it was stopped. */
bool visit_rows(const RowView *view, const Member *leaf, WantedRows wanted,
				VisitRow visit, void *context);

/* The first reads quietly. */
Keys keys_of_leaf(const Member *leaf, Snapshot snapshot);
Keys keys_of_tree(const RowView *view);

#endif
