#include "pg/member_scan/rows.h"

#include "access/itup.h"
#include "access/relscan.h"
#include "access/visibilitymap.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "pgstat.h"
#include "storage/predicate.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "pg/base/integer_oids.h"
#include "pg/member_scan/effort.h"

#define ST_SORT sort_places
#define ST_ELEMENT_TYPE uint64
#define ST_COMPARE(a, b) ((*(a) > *(b)) - (*(a) < *(b)))
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

enum
{
	/* So many rows come one by one, so that a LIMIT reads little ahead. */
	UNSORTED_ENTRIES = 64,

	/* A batch has this many times the entries before it. */
	BATCH_GROWTH = 3,

	/* The walk gets this part of a sequential scan's effort between reviews. */
	REVIEWS_PER_TABLE = 16,

	OFFSET_BITS = 16
};

void
row_source_restart(RowSource *rows, SetArg *set, MemoryContext set_memory)
{
	if (rows->fetch == NULL)
	{
		rows->fetch = table_index_fetch_begin(rows->walk.table);
		rows->table_row =
			rows->walk.is_index_only
				? table_slot_create(rows->walk.table,
									&rows->node->ps.state->es_tupleTable)
				: rows->node->ss_ScanTupleSlot;
	}
	if (rows->table_scan != NULL)
		table_endscan(rows->table_scan);
	rows->table_scan = NULL;
	rows->set = set;
	rows->set_memory = set_memory;
	rows->batch_count = rows->batch_position = 0;
	rows->entries = rows->fetches = 0;
	rows->next_review = EFFORT_NEGLIGIBLE;
	rows->has_left_index = false;
	set_walk_restart(&rows->walk, &set->view);
}

/*
 * A query's snapshot sees at most one row for each entry. The scan that stands
 * on the entry, if any, is told if nobody can see one.
 */
static bool
fetch_row(RowSource *rows, ItemPointerData place, IndexScanDesc standing)
{
	bool has_more = false;
	bool is_dead = false;

	if (table_index_fetch_tuple(rows->fetch, &place, rows->walk.snapshot,
								rows->table_row, &has_more, &is_dead))
	{
		pgstat_count_heap_fetch(rows->walk.index);
		return true;
	}
	if (standing != NULL && !standing->xactStartedInRecovery)
		standing->kill_prior_tuple = is_dead;
	return false;
}

/* Asks the table only if the visibility map cannot vouch for the page. */
static bool
is_entry_visible(RowSource *rows)
{
	SetWalk *walk = &rows->walk;
	BlockNumber page = ItemPointerGetBlockNumber(&walk->place_in_table);

	if (VM_ALL_VISIBLE(walk->table, page, &rows->visibility_map))
	{
		PredicateLockPage(walk->table, page, walk->snapshot);
		return true;
	}
	InstrCountTuples2(rows->node, 1);
	rows->fetches++;

	bool is_visible = fetch_row(rows, walk->place_in_table, walk->standing);

	ExecClearTuple(rows->table_row);
	return is_visible;
}

/* WHERE CURRENT OF looks for the row's place in the slot. */
static void
store_columns(const RowSource *rows, ItemPointerData place)
{
	TupleTableSlot *row = rows->node->ss_ScanTupleSlot;

	ExecClearTuple(row);
	ExecStoreVirtualTuple(row);
	row->tts_tid = place;
	row->tts_tableOid = RelationGetRelid(rows->walk.table);
}

/* Fills in the columns that the index has. The query reads no others. */
static bool
row_from_index(RowSource *rows)
{
	TupleTableSlot *row = rows->node->ss_ScanTupleSlot;
	IndexScanDesc scan = rows->walk.standing;
	const int16 *table_columns = rows->walk.index->rd_index->indkey.values;

	if (!is_entry_visible(rows))
		return false;
	store_columns(rows, rows->walk.place_in_table);
	for (int i = 0; i < scan->xs_itupdesc->natts; i++)
	{
		int column = table_columns[i] - 1;

		if (column >= 0)
			row->tts_values[column] =
				index_getattr(scan->xs_itup, i + 1, scan->xs_itupdesc,
							  &row->tts_isnull[column]);
	}
	return true;
}

/*
 * Whether the members ahead, at the rate of those behind, cost more than all of
 * the table. The walk has by then spent only a small part of that.
 */
static bool
should_leave_index(RowSource *rows, ScanDirection direction)
{
	const SetWalk *walk = &rows->walk;
	double effort = (double) walk->seeks * EFFORT_OF_SEEK +
					(double) rows->fetches * EFFORT_OF_FETCH;

	if (effort < rows->next_review)
		return false;

	double table = effort_of_table(walk->table, rows->page_effort);

	rows->next_review = effort + table / REVIEWS_PER_TABLE;
	if (effort < table / REVIEWS_PER_TABLE)
		return false;

	double behind = members_count(
		&rows->set->view, (MemberRange){Min(rows->first_key, walk->key),
										Max(rows->first_key, walk->key)});

	return effort / behind * set_walk_members_ahead(walk, direction) > table;
}

static bool
next_entry(RowSource *rows, ScanDirection direction)
{
	SetWalk *walk = &rows->walk;

	if (rows->has_left_index || !set_walk_next(walk, direction))
		return false;
	if (rows->entries++ == 0)
		rows->first_key = walk->key;
	else if (rows->page_effort > 0 && walk->is_border &&
			 should_leave_index(rows, direction))
	{
		rows->has_left_index = true;
		rows->rest = walk->step > 0 ? (MemberRange){walk->key, PG_INT64_MAX}
									: (MemberRange){PG_INT64_MIN, walk->key};
		set_walk_end(walk);
		return false;
	}
	if (!walk->is_index_only)
		rows->fetches++;
	return true;
}

static bool
read_batch(RowSource *rows, ScanDirection direction)
{
	Size limit = Min((Size) work_mem * 1024, MaxAllocSize) / sizeof(uint64);
	Size size = Min((Size) rows->entries * BATCH_GROWTH, limit);
	const ItemPointerData *place = &rows->walk.place_in_table;

	if (size > rows->batch_capacity)
	{
		if (rows->batch != NULL)
			pfree(rows->batch);
		rows->batch = palloc(size * sizeof(uint64));
		rows->batch_capacity = size;
	}
	rows->batch_count = rows->batch_position = 0;
	while (rows->batch_count < size && next_entry(rows, direction))
		rows->batch[rows->batch_count++] =
			(uint64) ItemPointerGetBlockNumber(place) << OFFSET_BITS |
			ItemPointerGetOffsetNumber(place);
	sort_places(rows->batch, rows->batch_count);
	return rows->batch_count > 0;
}

static bool
next_from_batch(RowSource *rows)
{
	while (rows->batch_position < rows->batch_count)
	{
		uint64 packed = rows->batch[rows->batch_position++];
		ItemPointerData place;

		CHECK_FOR_INTERRUPTS();
		ItemPointerSet(&place, (BlockNumber) (packed >> OFFSET_BITS),
					   (OffsetNumber) packed);
		if (fetch_row(rows, place, NULL))
			return true;
	}
	return false;
}

/* The last column that an index-only scan, or the tests here, can read. */
static int
count_needed_columns(const RowSource *rows)
{
	const FormData_pg_index *index = rows->walk.index->rd_index;
	int count = 0;
	ListCell *cell;

	for (int i = 0; i < index->indnatts; i++)
		count = Max(count, index->indkey.values[i]);
	foreach (cell, pull_var_clause(
					   (Node *) list_make2(rows->member, rows->others), 0))
	{
		int column = lfirst_node(Var, cell)->varattno;

		count =
			Max(count, column > 0 ? column
								  : RelationGetDescr(rows->walk.table)->natts);
	}
	return count;
}

static void
begin_table_scan(RowSource *rows)
{
	MemoryContext caller = MemoryContextSwitchTo(rows->set_memory);

	set_arg_expect_any_order(rows->set, rows->node->ps.state);
	MemoryContextSwitchTo(caller);
	if (rows->member_state == NULL)
	{
		rows->member_state = ExecInitExpr(rows->member, &rows->node->ps);
		rows->others_state = ExecInitQual(rows->others, &rows->node->ps);
		rows->member_type = exprType((Node *) rows->member);
		rows->needed_columns = count_needed_columns(rows);
	}
	rows->table_scan =
		table_beginscan(rows->walk.table, rows->walk.snapshot, 0, NULL);
	rows->table_scans++;
}

/* Expressions are compiled for the node's own slot. */
static void
copy_table_row(const RowSource *rows)
{
	TupleTableSlot *row = rows->node->ss_ScanTupleSlot;
	TupleTableSlot *source = rows->table_row;

	slot_getsomeattrs(source, rows->needed_columns);
	store_columns(rows, source->tts_tid);
	for (int i = 0; i < rows->needed_columns; i++)
	{
		row->tts_values[i] = source->tts_values[i];
		row->tts_isnull[i] = source->tts_isnull[i];
	}
}

static bool
is_left_over(const RowSource *rows)
{
	ExprContext *context = rows->node->ps.ps_ExprContext;
	bool is_null;

	context->ecxt_scantuple = rows->node->ss_ScanTupleSlot;
	if (!ExecQual(rows->others_state, context))
		return false;

	Datum datum =
		ExecEvalExprSwitchContext(rows->member_state, context, &is_null);

	if (is_null)
		return false;

	int64 value = member_type_value(rows->member_type, datum);

	return value >= rows->rest.low && value <= rows->rest.high &&
		   any_contains(&rows->set->view, value);
}

static bool
next_from_table(RowSource *rows)
{
	if (rows->table_scan == NULL)
		begin_table_scan(rows);
	while (table_scan_getnextslot(rows->table_scan, ForwardScanDirection,
								  rows->table_row))
	{
		if (rows->walk.is_index_only)
			copy_table_row(rows);
		if (is_left_over(rows))
			return true;
		CHECK_FOR_INTERRUPTS();
		ResetExprContext(rows->node->ps.ps_ExprContext);
	}

	/* Asked again, the table's scan would start over. */
	rows->has_left_index = false;
	return false;
}

bool
row_source_next(RowSource *rows, ScanDirection direction)
{
	SetWalk *walk = &rows->walk;

	for (;;)
	{
		if (next_from_batch(rows))
			return true;
		if (rows->has_left_index)
			return next_from_table(rows);
		if (rows->may_sort && rows->entries >= UNSORTED_ENTRIES)
		{
			if (!read_batch(rows, direction) && !rows->has_left_index)
				return false;
		}
		else if (next_entry(rows, direction))
		{
			if (walk->is_index_only
					? row_from_index(rows)
					: fetch_row(rows, walk->place_in_table, walk->standing))
				return true;
		}
		else if (!rows->has_left_index)
			return false;
	}
}

void
row_source_end(RowSource *rows)
{
	set_walk_end(&rows->walk);
	if (rows->fetch != NULL)
		table_index_fetch_end(rows->fetch);
	if (rows->table_scan != NULL)
		table_endscan(rows->table_scan);
	if (BufferIsValid(rows->visibility_map))
		ReleaseBuffer(rows->visibility_map);
}
