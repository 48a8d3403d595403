/*
 * The images that a process keeps, one for each stored set whoever asks for it.
 *
 * Filling an image costs several times what streaming the set does, so a set
 * gets one only once it has come back. Images last while any query that used
 * the cache does, and never past the transaction: a TOAST pointer can be used
 * again once its value is vacuumed away.
 */
#ifndef SLICING_PG_STORAGE_CACHE_H
#define SLICING_PG_STORAGE_CACHE_H

#include "pg/base/lease.h"
#include "pg/storage/image.h"

/* An image that is in use, and so cannot be evicted. */
typedef struct CachedImage
{
	SetImage *image;

	/* The rest is private. */
	uint32 call_pins;
	uint32 held_pins;
	uint64 key;
	uint64 last_use;
	uint32 uses_owed; /* before the image has been earned */
	bool is_listed;
	bool is_on_loan; /* it goes with its holder, unless another uses it */
	dlist_node node;
} CachedImage;

/*
 * Pins the image of an argument that is compressed or on disk, or returns NULL.
 * The function must unpin it before it returns or runs any query.
 */
CachedImage *cache_pin_argument(FunctionCallInfo fcinfo, int position);

static inline void
cache_unpin(CachedImage *cached)
{
	cached->call_pins--;
}

typedef struct HeldImage
{
	Lease lease;
	CachedImage *cached;
} HeldImage;

/*
 * Pins an image until cache_release or the end of the current memory context.
 * It stays in the cache while the user's context lasts. A set that has not
 * earned one gives NULL, unless it is needed: then it is shared while anybody
 * holds it.
 */
HeldImage *cache_hold(struct varlena *source, MemoryContext user,
					  bool is_needed);
void cache_release(HeldImage *held);

/* After slicing.cache_size has changed. */
void cache_shrink(void);

#endif
