/*
 * The image of a stored set: a buffer of its full size that fills as its parts
 * are fetched. Pages of the buffer that stay untouched cost no memory.
 */
#ifndef SLICING_PG_STORAGE_IMAGE_H
#define SLICING_PG_STORAGE_IMAGE_H

#include "core/any/any.h"
#include "pg/storage/toast.h"

/* A value's first size bytes, of which some rows are there. */
typedef struct PartialCopy
{
	uint8 *bytes;
	bool *has_row;
	uint32 size;
	uint32 missing_rows;
	uint32 read_count;
} PartialCopy;

static inline Size
partial_copy_space(uint32 size)
{
	return (Size) size + toast_rows_for(size);
}

void partial_copy_init(PartialCopy *copy, uint8 *space, uint32 size);

/* Makes sure of a range. Only payloads are read ahead. */
void partial_copy_load(PartialCopy *copy, ToastReader *reader, uint32 offset,
					   uint32 length, bool is_payload);

typedef struct SetImage
{
	AnyView view; /* bytes is NULL until the set has been opened */
	PartialCopy copy;
	struct varlena *source; /* a TOAST pointer, or the compressed bytes */
	Size capacity;			/* of the one allocation that this struct heads */
} SetImage;

/* The size of the allocation for an image of this value. */
Size image_capacity(struct varlena *source);

/* An empty image, to be freed with pfree. */
SetImage *image_create(MemoryContext context, struct varlena *source);

/* Fills an empty image from a source that cannot be read in parts. */
void image_load_flattened(SetImage *image);

#endif
