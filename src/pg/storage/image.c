#include "pg/storage/image.h"

#include "core/interrupts.h"

enum
{
	/* Starting a read takes about as long as reading this many more rows. */
	READ_COST_IN_ROWS = 3,

	MAX_ROWS_AHEAD = 256
};

void
partial_copy_init(PartialCopy *copy, uint8 *space, uint32 size)
{
	*copy = (PartialCopy){.bytes = space,
						  .has_row = (bool *) space + size,
						  .size = size,
						  .missing_rows = toast_rows_for(size)};
	memset(copy->has_row, false, copy->missing_rows);
}

/* Rows are marked only once they are there, since a read can fail midway. */
static void
read_missing(PartialCopy *copy, ToastReader *reader, RowSpan rows)
{
	while (rows.first < rows.end)
	{
		RowSpan gap = {rows.first, rows.first};

		while (gap.end < rows.end && !copy->has_row[gap.end])
			gap.end++;
		if (gap.end > gap.first)
		{
			toast_reader_read(reader, gap,
							  copy->bytes + (Size) gap.first * TOAST_ROW_BYTES);
			memset(copy->has_row + gap.first, true, gap.end - gap.first);
			copy->missing_rows -= gap.end - gap.first;
			copy->read_count++;
		}
		rows.first = gap.end + 1;
	}
}

void
partial_copy_load(PartialCopy *copy, ToastReader *reader, uint32 offset,
				  uint32 length, bool is_payload)
{
	RowSpan all = {0, toast_rows_for(copy->size)};
	RowSpan rows = {offset / TOAST_ROW_BYTES,
					Min(toast_rows_for(offset + length), all.end)};

	while (rows.first < rows.end && copy->has_row[rows.first])
		rows.first++;
	if (rows.first >= rows.end)
		return;

	/* Once starting reads has cost as much as the rest would, take it. */
	if (copy->read_count * READ_COST_IN_ROWS >= copy->missing_rows)
		rows = all;
	if (is_payload)
		rows.end = toast_reader_plan(reader, rows, MAX_ROWS_AHEAD);
	read_missing(copy, reader, rows);
}

static uint32
set_size_of(struct varlena *source)
{
	return (uint32) (toast_raw_datum_size(PointerGetDatum(source)) - VARHDRSZ);
}

Size
image_capacity(struct varlena *source)
{
	return sizeof(SetImage) + VARSIZE_ANY(source) + CACHE_LINE_BYTES +
		   partial_copy_space(set_size_of(source));
}

SetImage *
image_create(MemoryContext context, struct varlena *source)
{
	Size capacity = image_capacity(source);
	SetImage *image = MemoryContextAllocHuge(context, capacity);
	char *end_of_source = (char *) (image + 1) + VARSIZE_ANY(source);

	image->view.bytes = NULL;
	image->capacity = capacity;
	image->source = memcpy(image + 1, source, VARSIZE_ANY(source));
	partial_copy_init(&image->copy,
					  (uint8 *) TYPEALIGN(CACHE_LINE_BYTES, end_of_source),
					  set_size_of(source));
	return image;
}

void
image_load_flattened(SetImage *image)
{
	struct varlena *flat = detoast_attr(image->source);

	copy_interruptibly(image->copy.bytes, (const uint8 *) VARDATA(flat),
					   image->copy.size);
	image->copy.missing_rows = 0;
	pfree(flat);
}
