#include "pg/storage/image.h"

#include "access/detoast.h"
#include "storage/proc.h"

#include "core/interrupts.h"
#include "pg/base/settings.h"

/* Starting a fetch takes about as long as reading this many more rows. */
enum
{
	FETCH_COST_IN_ROWS = 3
};

/* What fn_extra points to. */
typedef struct CallSite
{
	MemoryContextCallback on_reset;
	int argument_count;
	SetImage *images[FLEXIBLE_ARRAY_MEMBER];
} CallSite;

/* The capacity of all the images that call sites hold in this process. */
static Size cached_bytes = 0;

static uint32
set_size_of(struct varlena *source)
{
	return (uint32) (toast_raw_datum_size(PointerGetDatum(source)) - VARHDRSZ);
}

static uint32
rows_for(uint32 size)
{
	return (size + TOAST_ROW_BYTES - 1) / TOAST_ROW_BYTES;
}

static Size
capacity_for(struct varlena *source)
{
	uint32 size = set_size_of(source);

	return sizeof(SetImage) + VARSIZE_ANY(source) + rows_for(size) +
		   PG_CACHE_LINE_SIZE + size;
}

static void
reset_image(SetImage *image, struct varlena *source)
{
	image->view.bytes = NULL;
	image->size = set_size_of(source);
	image->row_count = rows_for(image->size);
	image->missing_rows = image->row_count;
	image->fetch_count = 0;
	image->transaction = CURRENT_LOCAL_XID;
	image->source_size = VARSIZE_ANY(source);

	image->source = (uint8 *) (image + 1);
	image->has_row = (bool *) (image->source + image->source_size);
	image->bytes = (uint8 *) CACHELINEALIGN(image->has_row + image->row_count);
	memcpy(image->source, source, image->source_size);
	memset(image->has_row, false, image->row_count);
}

static SetImage *
create_in(MemoryContext context, struct varlena *source, Size capacity)
{
	SetImage *image = MemoryContextAllocHuge(context, capacity);

	image->capacity = capacity;
	reset_image(image, source);
	return image;
}

SetImage *
image_create(struct varlena *source)
{
	return create_in(CurrentMemoryContext, source, capacity_for(source));
}

/*
 * The source is a TOAST pointer or the compressed bytes themselves. A changed
 * value gets a new pointer, but one can be used again once its value is
 * vacuumed away, so an image does not outlast its transaction.
 */
static bool
is_image_of(const SetImage *image, struct varlena *source)
{
	if (image->transaction != CURRENT_LOCAL_XID)
		return false;

	/* The usual case, in which the size is a constant. */
	if (VARATT_IS_EXTERNAL_ONDISK(source))
		return image->source_size == TOAST_POINTER_SIZE &&
			   memcmp(image->source, source, TOAST_POINTER_SIZE) == 0;
	return image->source_size == VARSIZE(source) &&
		   memcmp(image->source, source, image->source_size) == 0;
}

static void
forget_call_site(void *argument)
{
	const CallSite *site = argument;

	for (int i = 0; i < site->argument_count; i++)
		if (site->images[i] != NULL)
			cached_bytes -= site->images[i]->capacity;
}

static CallSite *
call_site_of(FunctionCallInfo fcinfo)
{
	FmgrInfo *function = fcinfo->flinfo;

	/*
	 * Without an expression the caller is a sort, an index or the type cache,
	 * which seldom repeat an argument and may keep fn_extra for ever.
	 */
	if (function == NULL || function->fn_expr == NULL)
		return NULL;
	if (function->fn_extra == NULL)
	{
		CallSite *site = MemoryContextAllocZero(
			function->fn_mcxt,
			offsetof(CallSite, images) + PG_NARGS() * sizeof(SetImage *));

		site->argument_count = PG_NARGS();
		site->on_reset.func = forget_call_site;
		site->on_reset.arg = site;
		MemoryContextRegisterResetCallback(function->fn_mcxt, &site->on_reset);
		function->fn_extra = site;
	}
	return function->fn_extra;
}

SetImage *
image_for_argument(FunctionCallInfo fcinfo, int position)
{
	struct varlena *source = PG_GETARG_RAW_VARLENA_P(position);
	CallSite *site = call_site_of(fcinfo);

	if (site == NULL)
		return NULL;

	SetImage *image = site->images[position];

	if (image != NULL && is_image_of(image, source))
		return image;

	Size capacity = capacity_for(source);

	if (image != NULL && image->capacity >= capacity)
	{
		reset_image(image, source);
		return image;
	}
	if (image != NULL)
	{
		site->images[position] = NULL;
		cached_bytes -= image->capacity;
		pfree(image);
	}
	if (cached_bytes + capacity > (Size) setting_cache_kilobytes * 1024)
		return NULL;
	site->images[position] =
		create_in(fcinfo->flinfo->fn_mcxt, source, capacity);
	cached_bytes += capacity;
	return site->images[position];
}

/* Rows are marked only once they are there, since a fetch can fail midway. */
static void
fetch_missing(SetImage *image, ToastReader *reader, uint32 first, uint32 end)
{
	while (first < end)
	{
		uint32 gap_end = first;

		while (gap_end < end && !image->has_row[gap_end])
			gap_end++;
		if (gap_end > first)
		{
			toast_reader_read(reader, first, gap_end, image->bytes);
			memset(image->has_row + first, true, gap_end - first);
			image->missing_rows -= gap_end - first;
			image->fetch_count++;
		}
		first = gap_end + 1;
	}
}

void
image_load(SetImage *image, ToastReader *reader, uint32 offset, uint32 length)
{
	if (length == 0)
		return;

	uint32 first = offset / TOAST_ROW_BYTES;
	uint32 end = Min(rows_for(offset + length), image->row_count);

	while (first < end && image->has_row[first])
		first++;
	if (first >= end)
		return;

	/* Once starting fetches has cost as much as the rest would, take it. */
	if (image->fetch_count * FETCH_COST_IN_ROWS >= image->missing_rows)
		fetch_missing(image, reader, 0, image->row_count);
	else
		fetch_missing(image, reader, first, end);
}

void
image_load_flattened(SetImage *image, struct varlena *source)
{
	struct varlena *flat = detoast_attr(source);

	copy_interruptibly(image->bytes, (const uint8 *) VARDATA(flat),
					   image->size);
	image->missing_rows = 0;
	pfree(flat);
}
