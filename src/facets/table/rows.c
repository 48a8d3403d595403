#include "facets/table/rows.h"

#include "access/htup_details.h"
#include "access/nbtree.h"
#include "catalog/pg_am_d.h"
#include "utils/lsyscache.h"

#include "core/any/builder.h"

enum
{
	/* Passing over this many rows costs about as much as a descent of the
	 * index. */
	MAX_GAP_IN_SCAN = 6,
	MIN_KEYS_FOR_BOUNDS = 8
};

typedef struct RowScan
{
	const Member *leaf;
	Sight sight;
	TupleTableSlot *row;
	WantedRows wanted;
	uint32 guess;
	VisitRow visit;
	void *context;
} RowScan;

static int64
key_of_row(const Member *leaf, TupleTableSlot *row)
{
	bool is_null;
	Datum key = slot_getattr(row, leaf->source->key, &is_null);

	if (is_null)
		ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
				errmsg("a row of table \"%s\" has no key for its facets",
					   RelationGetRelationName(leaf->relation)));
	return key_of_datum(leaf->source, key);
}

static uint32
count_below(WantedRows wanted, int64 key)
{
	uint32 low = 0;

	for (uint32 high = wanted.count; low < high;)
	{
		uint32 middle = low + (high - low) / 2;

		if (wanted.keys[middle] < key)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static bool
offer_row(RowScan *scan)
{
	CHECK_FOR_INTERRUPTS();
	if (!sight_shows(&scan->sight, scan->leaf->relation, scan->row))
		return true;

	int64 key = key_of_row(scan->leaf, scan->row);
	uint32 index = scan->guess;

	if (index >= scan->wanted.count || scan->wanted.keys[index] != key)
		index = count_below(scan->wanted, key);
	if (index == scan->wanted.count || scan->wanted.keys[index] != key)
		return true;
	scan->guess = index + 1;
	return scan->visit(scan->row, index, scan->context);
}

/* For when no index can serve, as during a parallel restore. */
static bool
scan_whole_table(RowScan *scan)
{
	TableScanDesc rows =
		table_beginscan(scan->leaf->relation, scan->sight.for_scan, 0, NULL);
	bool goes_on = true;

	while (goes_on &&
		   table_scan_getnextslot(rows, ForwardScanDirection, scan->row))
		goes_on = offer_row(scan);
	table_endscan(rows);
	return goes_on;
}

static bool
init_bound(ScanKey bound, Relation index, StrategyNumber strategy)
{
	Oid operator= get_opfamily_member(
		index->rd_opfamily[0], index->rd_opcintype[0], INT8OID, strategy);

	if (OidIsValid(operator))
		ScanKeyEntryInitialize(bound, 0, 1, strategy, INT8OID, InvalidOid,
							   get_opcode(operator), 0);
	return OidIsValid(operator);
}

/* An index that was built over updated rows may lack their older versions. */
static bool
serves_our_snapshots(Relation index)
{
	return index->rd_rel->relam == BTREE_AM_OID &&
		   (!index->rd_index->indcheckxmin ||
			TransactionIdPrecedes(
				HeapTupleHeaderGetXmin(index->rd_indextuple->t_data),
				TransactionXmin));
}

static void
seek_keys(IndexScanDesc entries, const ScanKeyData *bounds, int64 first,
		  int64 last)
{
	ScanKeyData keys[2] = {bounds[0], bounds[1]};

	keys[0].sk_argument = Int64GetDatum(first);
	keys[1].sk_argument = Int64GetDatum(last);
	index_rescan(entries, keys, 2, NULL, 0);
}

/* Narrows first..end to the keys between a partition's own smallest and
 * largest. */
static void
skip_other_partitions(RowScan *scan, IndexScanDesc entries,
					  const ScanKeyData *bounds, uint32 *first, uint32 *end)
{
	int64 ends[2];

	for (int side = 0; side < 2; side++)
	{
		seek_keys(entries, bounds, scan->wanted.keys[0],
				  scan->wanted.keys[scan->wanted.count - 1]);
		if (!index_getnext_slot(entries,
								side == 0 ? ForwardScanDirection
										  : BackwardScanDirection,
								scan->row))
		{
			*end = *first;
			return;
		}
		ends[side] = key_of_row(scan->leaf, scan->row);
	}
	*first = count_below(scan->wanted, Min(ends[0], ends[1]));
	*end = count_below(scan->wanted, Max(ends[0], ends[1])) + 1;
}

static bool
scan_index(RowScan *scan, Relation index, const ScanKeyData *bounds)
{
	IndexScanDesc entries =
		BEGIN_INDEX_SCAN(scan->leaf->relation, index, scan->sight.for_scan, 2);
	const int64 *keys = scan->wanted.keys;
	uint32 first = 0;
	uint32 end = scan->wanted.count;
	bool goes_on = true;

	if (scan->leaf->relation->rd_rel->relispartition && !scan->wanted.is_most &&
		end >= MIN_KEYS_FOR_BOUNDS)
		skip_other_partitions(scan, entries, bounds, &first, &end);
	while (goes_on && first < end)
	{
		uint32 last = scan->wanted.is_most ? end - 1 : first;

		while (last + 1 < end &&
			   (uint64) keys[last + 1] - (uint64) keys[last] <= MAX_GAP_IN_SCAN)
			last++;
		CHECK_FOR_INTERRUPTS();
		seek_keys(entries, bounds, keys[first], keys[last]);
		scan->guess = first;
		while (goes_on &&
			   index_getnext_slot(entries, ForwardScanDirection, scan->row))
			goes_on = offer_row(scan);
		first = last + 1;
	}
	index_endscan(entries);
	return goes_on;
}

bool
visit_rows(const RowView *view, const Member *leaf, WantedRows wanted,
		   VisitRow visit, void *context)
{
	RowScan scan = {.leaf = leaf,
					.row = table_slot_create(leaf->relation, NULL),
					.wanted = wanted,
					.visit = visit,
					.context = context};
	Oid index_oid = find_key_index(leaf->relation, leaf->source->key);
	Relation index =
		OidIsValid(index_oid) ? index_open(index_oid, AccessShareLock) : NULL;
	ScanKeyData bounds[2];
	bool is_complete;

	sight_init(&scan.sight, leaf->relation, view->snapshot, view->is_quiet);
	if (index != NULL && serves_our_snapshots(index) &&
		init_bound(&bounds[0], index, BTGreaterEqualStrategyNumber) &&
		init_bound(&bounds[1], index, BTLessEqualStrategyNumber))
		is_complete = scan_index(&scan, index, bounds);
	else
		is_complete = scan_whole_table(&scan);
	ExecDropSingleTupleTableSlot(scan.row);
	if (index != NULL)
		index_close(index, NoLock);
	return is_complete;
}

static void
collect_keys(AnyBuilder *keys, const Member *leaf, Snapshot snapshot,
			 bool is_quiet)
{
	TupleTableSlot *row = table_slot_create(leaf->relation, NULL);
	Sight sight;

	sight_init(&sight, leaf->relation, snapshot, is_quiet);

	TableScanDesc rows =
		table_beginscan(leaf->relation, sight.for_scan, 0, NULL);

	while (table_scan_getnextslot(rows, ForwardScanDirection, row))
	{
		CHECK_FOR_INTERRUPTS();
		if (sight_shows(&sight, leaf->relation, row))
			any_builder_add(keys, key_of_row(leaf, row));
	}
	ExecDropSingleTupleTableSlot(row);
	table_endscan(rows);
}

Keys
keys_of_leaf(const Member *leaf, Snapshot snapshot)
{
	Member only = *leaf;

	return keys_of_tree(&(RowView){&(Tree){.member_count = 1, .members = &only},
								   snapshot, true});
}

Keys
keys_of_tree(const RowView *view)
{
	AnyBuilder keys;

	any_builder_init(&keys, WIDTH_64, COMBINE_OR);
	for (int i = 0; i < view->tree->member_count; i++)
		if (holds_rows(view->tree->members[i].relation))
			collect_keys(&keys, &view->tree->members[i], view->snapshot,
						 view->is_quiet);
	return any_view_of(any_builder_finish(&keys));
}
