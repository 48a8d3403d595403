/* The steps of reading Roaring's formats, for sets of any width. */
#ifndef SLICING_CORE_EXCHANGE_ROARING_IMPORT_H
#define SLICING_CORE_EXCHANGE_ROARING_IMPORT_H

#include "core/exchange/roaring_format.h"
#include "core/set.h"

#define ROARING_TRUNCATED "The bitmap is truncated."
#define ROARING_TRAILING "There are more bytes after the last container."

/* A 32-bit bitmap that passed its check. */
typedef struct RoaringBitmap
{
	const uint8_t *bytes;
	size_t size;
	RoaringLayout layout;
} RoaringBitmap;

/*
 * Checks the 32-bit bitmap with which the bytes start; others may follow it.
 * Returns NULL, or a sentence on what is wrong.
 */
const char *roaring_check(const uint8_t *bytes, size_t size,
						  RoaringBitmap *bitmap);
SetBuffer roaring_convert(const RoaringBitmap *bitmap);

/* A walk over a 64-bit bitmap. */
typedef struct RoaringBuckets
{
	const uint8_t *bytes;
	size_t size;
	size_t position;
	uint64_t remaining;
	bool is_big_endian;
	bool has_signed_keys;

	/* The last bucket that was read. */
	int64_t key;
	RoaringBitmap bitmap;
} RoaringBuckets;

/* Returns false unless the bytes start as a 64-bit bitmap does. */
bool roaring_buckets_open(RoaringBuckets *buckets, const uint8_t *bytes,
						  size_t size);

/* The same for the default form of Java's Roaring64NavigableMap. */
bool roaring_buckets_open_java(RoaringBuckets *buckets, const uint8_t *bytes,
							   size_t size);

/* Reads one of those that remain. Returns what roaring_check does. */
const char *roaring_buckets_next(RoaringBuckets *buckets);

#endif
