#include "facets/base/store.h"

#include "access/table.h"
#include "nodes/execnodes.h"
#include "storage/lmgr.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"

void
report_damage(void)
{
	ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
			errmsg("stored facets are damaged"),
			errhint("Remove the table's facets and add them again."));
}

void
store_insert(Store store, const int64 *keys, Bytes bytes)
{
	Relation table = table_open(objects()->stores[store], RowExclusiveLock);
	Relation index = index_open(objects()->indexes[store], RowExclusiveLock);
	TupleTableSlot *row = table_slot_create(table, NULL);
	int key_count = IndexRelationGetNumberOfKeyAttributes(index);
	bytea *data = palloc(VARHDRSZ + (Size) bytes.size);
	Datum values[MAX_STORE_KEYS + 1];
	bool nulls[MAX_STORE_KEYS + 1] = {false};
	IndexInfo unused = {.type = T_IndexInfo};

	SET_VARSIZE(data, VARHDRSZ + bytes.size);
	memcpy(VARDATA(data), bytes.data, bytes.size);
	for (int i = 0; i < key_count; i++)
		values[i] = Int64GetDatum(keys[i]);
	values[key_count] = PointerGetDatum(data);
	memcpy(row->tts_values, values, (key_count + 1) * sizeof *values);
	memcpy(row->tts_isnull, nulls, (key_count + 1) * sizeof *nulls);
	simple_table_tuple_insert(table, ExecStoreVirtualTuple(row));
	(void) index_insert(index, values, nulls, &row->tts_tid, table,
						UNIQUE_CHECK_NO, false, &unused);
	ExecDropSingleTupleTableSlot(row);
	pfree(data);
	index_close(index, NoLock);
	table_close(table, NoLock);
}

StoreScan *
store_open(Store store, Snapshot snapshot)
{
	StoreScan *scan = palloc0(sizeof *scan);

	scan->table = table_open(objects()->stores[store], AccessShareLock);
	scan->index = index_open(objects()->indexes[store], AccessShareLock);
	scan->row = table_slot_create(scan->table, NULL);
	scan->direction = ForwardScanDirection;
	scan->memory = CurrentMemoryContext;
	sight_init(&scan->sight, scan->table, snapshot, true);
	return scan;
}

void
store_seek(StoreScan *scan, StoreRange range)
{
	MemoryContext outer = MemoryContextSwitchTo(scan->memory);
	ScanKeyData keys[MAX_STORE_KEYS + 1];
	int last = range.count - 1;

	for (int i = 0; i < last; i++)
		ScanKeyInit(&keys[i], i + 1, BTEqualStrategyNumber, F_INT8EQ,
					Int64GetDatum(range.keys[i]));
	ScanKeyInit(&keys[last], range.count, BTGreaterEqualStrategyNumber,
				F_INT8GE, Int64GetDatum(range.keys[last]));
	ScanKeyInit(&keys[last + 1], range.count, BTLessEqualStrategyNumber,
				F_INT8LE, Int64GetDatum(range.upto));
	if (scan->scan == NULL)
		scan->scan = BEGIN_INDEX_SCAN(scan->table, scan->index,
									  scan->sight.for_scan, range.count + 1);
	index_rescan(scan->scan, keys, range.count + 1, NULL, 0);
	MemoryContextSwitchTo(outer);
}

bool
store_next_of_any(StoreScan *scan, bool *is_visible)
{
	MemoryContext outer = MemoryContextSwitchTo(scan->memory);
	bool has_row = index_getnext_slot(scan->scan, scan->direction, scan->row);

	MemoryContextSwitchTo(outer);
	CHECK_FOR_INTERRUPTS();
	*is_visible = has_row && sight_shows(&scan->sight, scan->table, scan->row);
	return has_row;
}

bool
store_next(StoreScan *scan)
{
	bool is_visible = false;

	while (!is_visible && store_next_of_any(scan, &is_visible))
		continue;
	return is_visible;
}

void
store_close(StoreScan *scan)
{
	ExecDropSingleTupleTableSlot(scan->row);
	if (scan->scan != NULL)
		index_endscan(scan->scan);

	/* All tables share a store, so a long reader must not hold up its upkeep.
	 */
	index_close(scan->index, AccessShareLock);
	table_close(scan->table, AccessShareLock);
	if (scan->fetched != NULL)
		pfree(scan->fetched);
	pfree(scan);
}

int64
store_key(StoreScan *scan, int position)
{
	bool is_null;

	return DatumGetInt64(slot_getattr(scan->row, position + 1, &is_null));
}

Bytes
store_bytes(StoreScan *scan)
{
	bool is_null;
	struct varlena *data = (struct varlena *) DatumGetPointer(slot_getattr(
		scan->row, scan->row->tts_tupleDescriptor->natts, &is_null));

	if (scan->fetched != NULL)
		pfree(scan->fetched);
	scan->fetched = NULL;
	if (VARATT_IS_EXTERNAL(data) || VARATT_IS_COMPRESSED(data))
	{
		MemoryContext outer = MemoryContextSwitchTo(scan->memory);

		data = scan->fetched = pg_detoast_datum(data);
		MemoryContextSwitchTo(outer);
	}
	return (Bytes){(const uint8 *) VARDATA_ANY(data), VARSIZE_ANY_EXHDR(data)};
}

void
store_delete(StoreScan *scan)
{
	LockRelationOid(RelationGetRelid(scan->table), RowExclusiveLock);
	simple_table_tuple_delete(scan->table, &scan->row->tts_tid,
							  scan->sight.snapshot);
}

void
store_delete_range(Store store, Snapshot snapshot, StoreRange range)
{
	StoreScan *scan = store_open(store, snapshot);

	store_seek(scan, range);
	while (store_next(scan))
		store_delete(scan);
	store_close(scan);
}
