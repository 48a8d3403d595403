/* Sets of keys. They are 64 bits wide, and live as long as the memory context
 * that made them. */
#ifndef SLICING_FACETS_BASE_KEYS_H
#define SLICING_FACETS_BASE_KEYS_H

#include "facets/base/store.h"

#include "core/any/any.h"

typedef AnyView Keys;

static inline Keys
no_keys(void)
{
	return any_view_of(any_empty(WIDTH_64));
}

static inline Keys
keys_combine(CombineOp op, Keys a, Keys b)
{
	return any_view_of(any_combine(op, &a, &b));
}

static inline Keys
keys_clip(Keys keys, WideRange range)
{
	return any_view_of(any_clip(&keys, range));
}

/* From the smallest to the largest, of one key or more. */
static inline WideRange
keys_bounds(Keys keys)
{
	return (WideRange){any_select(&keys, 0),
					   any_select(&keys, keys.cardinality - 1)};
}

static inline bool
keys_reach_into(Keys keys, WideRange range)
{
	int64 key;

	return any_next_geq(&keys, range.first, &key) && key <= range.last;
}

static inline int64 *
keys_decode(Keys keys)
{
	int64 *list =
		palloc_extended((keys.cardinality + 1) * sizeof *list, MCXT_ALLOC_HUGE);

	any_decode(&keys, list);
	return list;
}

static inline Bytes
bytes_of_keys(Keys keys)
{
	return (Bytes){keys.bytes, keys.size};
}

/* The result points into the bytes. */
static inline Keys
keys_in(Bytes bytes)
{
	Keys keys;

	if (bytes.size == 0 || !any_open(&keys, bytes.data, bytes.size, NULL) ||
		!any_is_wide(&keys))
		report_damage();
	return keys;
}

static inline Keys
keys_copy(Keys keys)
{
	return any_view_of(any_copy(&keys));
}

#endif
