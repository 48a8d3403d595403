/*
 * A table's manifest: which segments it has, and what they were made from.
 *
 * Zones have the bulk of the rows, in disjoint ranges of keys. Deltas have the
 * rows that changed since, and each hides its keys in all that is older.
 *
 * Every fold writes a manifest with a higher serial number and deletes the one
 * before. A backward scan thus finds the current one at once, however many dead
 * ones an old snapshot keeps. manifest.c spells out the bytes, once for both
 * ways.
 */
#ifndef SLICING_FACETS_SEGMENTS_MANIFEST_H
#define SLICING_FACETS_SEGMENTS_MANIFEST_H

#include "facets/segments/segment.h"

#include "nodes/pg_list.h"

typedef struct Numbers
{
	uint64 count;
	uint64 *items;
} Numbers;

typedef struct Manifest
{
	Oid table;
	Snapshot snapshot;
	int64 serial;
	int64 last_id;	  /* the newest serial number or segment id */
	int64 generation; /* changes when the sets are built anew */

	/* The transactions that last wrote the manifest, and that last folded. */
	uint64 writer;
	uint64 folder;

	/* All transactions below the horizon are folded, but for the stragglers and
	 * the folder. */
	uint64 horizon;
	Numbers stragglers;

	uint64 fingerprint;
	Numbers labels;	 /* sorted */
	Numbers members; /* the OIDs of the table and its partitions, sorted */
	bool is_unlogged;

	List *zones;  /* by key */
	List *deltas; /* oldest first */

	/* The oldest delta is being copied into the zones, and has got as far as
	 * this key. */
	bool is_draining;
	int64 drained_to;
} Manifest;

/* NULL if the snapshot sees none. */
Manifest *manifest_read(Oid table, Snapshot snapshot);

/* An empty one, which is not stored yet. */
Manifest *manifest_create(Oid table, Snapshot snapshot);

/* Replaces the one that was read. */
void manifest_write(Manifest *manifest);

/* The keys in that range that any segment has, hidden or not. */
Keys manifest_keys(const Manifest *manifest, WideRange range);

/* The OIDs of all tables that have one. */
List *tables_with_manifests(Snapshot snapshot);

static inline int64
manifest_new_id(Manifest *manifest)
{
	return ++manifest->last_id;
}

/* A copy of what the manifest records of a segment, which outlives the
 * segment's memory. */
Segment *manifest_adopt(const Manifest *manifest, const Segment *segment);

#endif
