/*
 * The image of a stored set: a buffer of its full size that fills as its parts
 * are fetched. Pages of the buffer that stay untouched cost no memory.
 *
 * Each place in a query that takes a set keeps the image of the last one it
 * saw, so a repeated argument is fetched once.
 */
#ifndef SLICING_PG_STORAGE_IMAGE_H
#define SLICING_PG_STORAGE_IMAGE_H

#include "pg/base/compat.h"

#include "core/set.h"
#include "pg/storage/toast.h"

typedef struct SetImage
{
	SetView view; /* bytes is NULL until the set has been opened */
	uint8 *bytes;
	uint32 size;
	uint32 row_count;
	uint32 missing_rows;
	uint32 fetch_count;
	bool *has_row;

	/* What this is the image of. */
	LocalTransactionId transaction;
	uint32 source_size;
	uint8 *source;

	Size capacity; /* of the one allocation that this struct heads */
} SetImage;

/* An empty image in the current memory context, to be freed with pfree. */
SetImage *image_create(struct varlena *source);

/*
 * The call site's image of an argument that is compressed or on disk, with
 * whatever earlier calls fetched. NULL if it cannot be cached.
 */
SetImage *image_for_argument(FunctionCallInfo fcinfo, int position);

/* Makes sure of a range of bytes. */
void image_load(SetImage *image, ToastReader *reader, uint32 offset,
				uint32 length);

/* Fills an empty image from a source that cannot be read in parts. */
void image_load_flattened(SetImage *image, struct varlena *source);

#endif
