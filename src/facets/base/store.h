/*
 * The four relations that hold all facets of a database. Each has some bigint
 * key columns, of which the first is the table's OID, and then one of bytes.
 *
 * They are read and written below the executor: there are no rights to check,
 * and a row that is newer than the transaction's snapshot can be deleted. No
 * index is unique, so that no insert waits. Only the holder of a table's fold
 * lock deletes its rows.
 */
#ifndef SLICING_FACETS_BASE_STORE_H
#define SLICING_FACETS_BASE_STORE_H

#include "facets/base/objects.h"
#include "facets/base/visible.h"

#include "access/genam.h"
#include "lib/stringinfo.h"

#include "core/wide/varint.h"

enum
{
	MAX_STORE_KEYS = 5
};

typedef struct Bytes
{
	const uint8 *data;
	uint32 size;
} Bytes;

/* Rows whose first keys equal all but the last of these, and whose next is from
 * that to upto. */
typedef struct StoreRange
{
	int count;
	int64 keys[MAX_STORE_KEYS];
	int64 upto;
} StoreRange;

typedef struct StoreScan
{
	Relation table;
	Relation index;
	IndexScanDesc scan;
	TupleTableSlot *row;
	Sight sight;
	ScanDirection direction;
	struct varlena *fetched; /* the last bytes that came from TOAST */
	MemoryContext memory;
} StoreScan;

static inline StoreRange
range_of_table(Oid table)
{
	return (StoreRange){1, {table}, table};
}

void store_insert(Store store, const int64 *keys, Bytes bytes);
void store_delete_range(Store store, Snapshot snapshot, StoreRange range);

/* All of a scan's ranges must have the same count. */
StoreScan *store_open(Store store, Snapshot snapshot);
void store_seek(StoreScan *scan, StoreRange range);
bool store_next(StoreScan *scan);
void store_close(StoreScan *scan);

/* Under serializable isolation this also stops at hidden rows. */
bool store_next_of_any(StoreScan *scan, bool *is_visible);

/* Of the current row. The bytes last until the scan moves. */
int64 store_key(StoreScan *scan, int position);
Bytes store_bytes(StoreScan *scan);
void store_delete(StoreScan *scan);

_Noreturn void report_damage(void);

static inline VarintReader
numbers_in(Bytes bytes)
{
	return (VarintReader){bytes.data, bytes.data + bytes.size, false};
}

static inline const uint8 *
take_bytes(VarintReader *in, uint64 count)
{
	if (unlikely(count > (uint64) (in->end - in->next)))
		report_damage();
	in->next += count;
	return in->next - count;
}

static inline uint64
take_number(VarintReader *in)
{
	uint64 number = read_varint(in);

	if (unlikely(in->is_cut_short))
		report_damage();
	return number;
}

static inline void
put_number(StringInfo out, uint64 number)
{
	if (unlikely(out->maxlen - out->len <= VARINT_MAX_BYTES))
		enlargeStringInfo(out, VARINT_MAX_BYTES);

	uint8 *start = (uint8 *) out->data;

	out->len = (int) (write_varint(start + out->len, number) - start);
}

static inline Bytes
bytes_of(const StringInfoData *string)
{
	return (Bytes){(const uint8 *) string->data, string->len};
}

#endif
