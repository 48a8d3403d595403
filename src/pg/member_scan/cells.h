/* Where the values of a partitioned table's first key column go. */
#ifndef SLICING_PG_MEMBER_SCAN_CELLS_H
#define SLICING_PG_MEMBER_SCAN_CELLS_H

#include "pg/base/compat.h"

#include "nodes/pathnodes.h"

#include "pg/member_scan/typed_members.h"

typedef enum KeyKind
{
	KEY_OTHER,	 /* the expression is not the first key, or does not decide */
	KEY_ORDERED, /* ranges or lists, in the integers' own order */
	KEY_HASHED,	 /* by the integers' own hash function */
	KEY_UNKNOWN	 /* by an operator class that we know nothing about */
} KeyKind;

KeyKind partition_key_kind(const RelOptInfo *rel, Expr *member);

/*
 * A stretch of values between two bounds, and the partition that takes it. With
 * more key columns, neighbours share the value at their border.
 */
typedef struct Cell
{
	MemberRange values;
	int partition;
} Cell;

/* For KEY_ORDERED. Values that no partition takes have no cell. */
Cell *partition_cells(const RelOptInfo *rel, int *count);

/* For KEY_HASHED: the remainder that decides where a value goes. */
int partition_remainder(int64 value, int modulus);

#endif
