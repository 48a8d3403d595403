#include "facets/segments/manifest.h"

#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "core/any/builder.h"

enum
{
	MANIFEST_VERSION = 1
};

/* Writes if it has a string, and else reads. */
typedef struct Codec
{
	StringInfo out;
	VarintReader in;
} Codec;

static uint64
code(Codec *codec, uint64 number)
{
	if (codec->out == NULL)
		return take_number(&codec->in);
	put_number(codec->out, number);
	return number;
}

static void
code_numbers(Codec *codec, Numbers *numbers)
{
	uint64 count = code(codec, numbers->count);

	if (count != numbers->count)
	{
		if (count > (uint64) (codec->in.end - codec->in.next))
			report_damage();
		*numbers = (Numbers){count, palloc0(count * sizeof(uint64))};
	}
	for (uint64 i = 0; i < numbers->count; i++)
		numbers->items[i] = code(codec, numbers->items[i]);
}

static void
code_segments(Codec *codec, const Manifest *manifest, List **segments)
{
	uint64 count = code(codec, list_length(*segments));

	for (uint64 i = 0; i < count; i++)
	{
		if (codec->out == NULL)
			*segments =
				lappend(*segments, manifest_adopt(manifest, &(Segment){0}));

		Segment *segment = list_nth(*segments, i);

		segment->id = code(codec, segment->id);
		segment->bounds.first = code(codec, segment->bounds.first);
		segment->bounds.last = code(codec, segment->bounds.last);
		segment->base = code(codec, segment->base);
		segment->is_by_rank = code(codec, segment->is_by_rank);
		segment->row_count = code(codec, segment->row_count);
		segment->covered_count = code(codec, segment->covered_count);
		segment->byte_count = code(codec, segment->byte_count);
	}
}

static void
code_manifest(Codec *codec, Manifest *manifest)
{
	if (code(codec, MANIFEST_VERSION) != MANIFEST_VERSION)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("facets were stored by a later release of %s", "slicing"));
	manifest->generation = code(codec, manifest->generation);
	manifest->writer = code(codec, manifest->writer);
	manifest->folder = code(codec, manifest->folder);
	manifest->horizon = code(codec, manifest->horizon);
	code_numbers(codec, &manifest->stragglers);
	manifest->fingerprint = code(codec, manifest->fingerprint);
	code_numbers(codec, &manifest->labels);
	code_numbers(codec, &manifest->members);
	manifest->is_unlogged = code(codec, manifest->is_unlogged);
	code_segments(codec, manifest, &manifest->zones);
	code_segments(codec, manifest, &manifest->deltas);
	manifest->is_draining = code(codec, manifest->is_draining);
	manifest->drained_to = code(codec, manifest->drained_to);
}

Segment *
manifest_adopt(const Manifest *manifest, const Segment *segment)
{
	MemoryContext memory = GetMemoryChunkContext((void *) manifest);
	Segment *copy = MemoryContextAlloc(memory, sizeof *copy);

	*copy = (Segment){.id = segment->id,
					  .bounds = segment->bounds,
					  .base = segment->base,
					  .is_by_rank = segment->is_by_rank,
					  .row_count = segment->row_count,
					  .covered_count = segment->covered_count,
					  .byte_count = segment->byte_count,
					  .table = manifest->table,
					  .snapshot = manifest->snapshot,
					  .memory = memory};
	return copy;
}

/* Starting from the clock puts it after the dead rows of the table's earlier
 * facets. */
Manifest *
manifest_create(Oid table, Snapshot snapshot)
{
	Manifest *manifest = palloc(sizeof *manifest);
	int64 start = Max(GetCurrentTimestamp(), 1);

	*manifest = (Manifest){.table = table,
						   .snapshot = snapshot,
						   .last_id = start,
						   .generation = start};
	return manifest;
}

Manifest *
manifest_read(Oid table, Snapshot snapshot)
{
	StoreScan *scan = store_open(STORE_MANIFESTS, snapshot);
	Manifest *manifest = NULL;

	scan->direction = BackwardScanDirection;
	store_seek(scan, range_of_table(table));
	if (store_next(scan))
	{
		manifest = manifest_create(table, snapshot);
		manifest->serial = manifest->last_id = store_key(scan, 1);
		code_manifest(&(Codec){.in = numbers_in(store_bytes(scan))}, manifest);
	}
	store_close(scan);
	return manifest;
}

void
manifest_write(Manifest *manifest)
{
	StringInfoData bytes;

	store_delete_range(
		STORE_MANIFESTS, manifest->snapshot,
		(StoreRange){2, {manifest->table, manifest->serial}, manifest->serial});
	manifest->serial = manifest_new_id(manifest);
	manifest->writer = U64FromFullTransactionId(GetTopFullTransactionId());
	initStringInfo(&bytes);
	code_manifest(&(Codec){.out = &bytes}, manifest);
	store_insert(STORE_MANIFESTS, (int64[]){manifest->table, manifest->serial},
				 bytes_of(&bytes));
	see_own_writes(manifest->snapshot);
}

Keys
manifest_keys(const Manifest *manifest, WideRange range)
{
	AnyBuilder all;
	ListCell *cell;

	any_builder_init(&all, WIDTH_64, COMBINE_OR);
	foreach (cell, list_concat_copy(manifest->zones, manifest->deltas))
	{
		Segment *segment = lfirst(cell);

		if (segment->bounds.last < range.first ||
			segment->bounds.first > range.last)
			continue;

		Keys keys = keys_clip(segment_keys(segment), range);

		any_builder_add_set(&all, &keys);
	}
	return any_view_of(any_builder_finish(&all));
}

List *
tables_with_manifests(Snapshot snapshot)
{
	StoreScan *scan = store_open(STORE_MANIFESTS, snapshot);
	List *tables = NIL;

	scan->direction = BackwardScanDirection;
	for (int64 upto = PG_INT64_MAX;; upto = store_key(scan, 0) - 1)
	{
		store_seek(scan, (StoreRange){1, {0}, upto});
		if (!store_next(scan))
			break;
		tables = lcons_oid((Oid) store_key(scan, 0), tables);
	}
	store_close(scan);
	return tables;
}
