#include "pg/storage/datum.h"

#include "access/detoast.h"
#include "nodes/execnodes.h"
#include "utils/rel.h"

static void
open_bytes(AnyView *set, const uint8 *bytes, uint32 size, SetLoader *loader)
{
	if (unlikely(!any_open(set, bytes, size, loader)))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("stored sliceset has an unknown format version"),
				errhint("It may have been written by a later release of the "
						"extension \"slicing\"."));
}

static void
open_flat(AnyView *set, struct varlena *value)
{
	open_bytes(set, (const uint8 *) VARDATA_ANY(value),
			   VARSIZE_ANY_EXHDR(value), NULL);
}

AnyView
datum_get_set(Datum datum)
{
	AnyView set;

	open_flat(&set, PG_DETOAST_DATUM_PACKED(datum));
	return set;
}

uint32
datum_set_size(Datum datum)
{
	return (uint32) (toast_raw_datum_size(datum) - VARHDRSZ);
}

static bool
is_flat(struct varlena *value)
{
	return !VARATT_IS_EXTERNAL(value) && !VARATT_IS_COMPRESSED(value);
}

/* Other pointers lead to memory, which can change behind them. */
static bool
is_cacheable(struct varlena *value)
{
	return VARATT_IS_EXTERNAL_ONDISK(value) || VARATT_IS_COMPRESSED(value);
}

static SetArg *
arg_of(SetLoader *loader)
{
	return (SetArg *) ((char *) loader - offsetof(SetArg, loader));
}

static void
load_from_stream(SetLoader *loader, uint32_t offset, uint32_t length)
{
	SetArg *arg = arg_of(loader);

	if (arg->stream.directory.missing_rows > 0)
		partial_copy_load(&arg->stream.directory, &arg->reader, offset, length,
						  false);
}

static const uint8_t *
fetch_from_stream(SetLoader *loader, uint32_t offset, uint32_t length)
{
	SetArg *arg = arg_of(loader);

	return stream_fetch(&arg->stream, &arg->reader, offset, length);
}

static void
open_stream(SetArg *arg, struct varlena *value)
{
	arg->home = HOME_STREAM;
	arg->has_reader = true;
	arg->loader = (SetLoader){load_from_stream, fetch_from_stream};
	toast_reader_init(&arg->reader, value);
	stream_open(&arg->stream, &arg->reader);
	open_bytes(&arg->view, arg->stream.directory.bytes, arg->reader.value_size,
			   &arg->loader);
}

static void
load_from_image(SetLoader *loader, uint32_t offset, uint32_t length)
{
	SetArg *arg = arg_of(loader);

	partial_copy_load(&arg->image->copy, &arg->reader, offset, length, false);
}

static const uint8_t *
fetch_from_image(SetLoader *loader, uint32_t offset, uint32_t length)
{
	SetArg *arg = arg_of(loader);

	partial_copy_load(&arg->image->copy, &arg->reader, offset, length, true);
	return arg->image->copy.bytes + offset;
}

/* The image's source equals this call's, so it is still there to be fetched. */
static pg_noinline void
open_unfinished_image(SetArg *arg, SetAccess access)
{
	SetImage *image = arg->image;
	PartialCopy *copy = &image->copy;

	arg->loader = (SetLoader){load_from_image, fetch_from_image};
	arg->has_reader = toast_can_read_rows(image->source);
	if (!arg->has_reader)
		image_load_flattened(image);
	else
	{
		toast_reader_init(&arg->reader, image->source);
		if (access == READ_ALL)
			partial_copy_load(copy, &arg->reader, 0, copy->size, true);
	}
	if (image->view.bytes == NULL)
	{
		open_bytes(&arg->view, copy->bytes, copy->size,
				   arg->has_reader ? &arg->loader : NULL);
		image->view = arg->view;
		image->view.loader = NULL;
	}
	arg->view = image->view;
	arg->view.loader = copy->missing_rows > 0 ? &arg->loader : NULL;
}

static inline void
open_image(SetArg *arg, SetImage *image, SetHome home, SetAccess access)
{
	arg->home = home;
	arg->image = image;
	arg->has_reader = false;
	if (image->copy.missing_rows == 0 && image->view.bytes != NULL)
		arg->view = image->view;
	else
		open_unfinished_image(arg, access);
}

void
set_arg_open_datum(SetArg *arg, Datum datum, SetAccess access)
{
	struct varlena *value = (struct varlena *) DatumGetPointer(datum);

	if (is_flat(value))
	{
		arg->home = HOME_DATUM;
		open_flat(&arg->view, value);
	}
	else if (access == READ_STREAM && toast_can_read_rows(value))
		open_stream(arg, value);
	else
		open_image(arg, image_create(CurrentMemoryContext, value),
				   HOME_OWN_IMAGE, access);
}

void
set_arg_open(SetArg *arg, FunctionCallInfo fcinfo, int position,
			 SetAccess access)
{
	struct varlena *value = PG_GETARG_RAW_VARLENA_P(position);

	arg->pinned =
		is_cacheable(value) ? cache_pin_argument(fcinfo, position) : NULL;
	if (arg->pinned != NULL)
		open_image(arg, arg->pinned->image, HOME_PINNED_IMAGE, access);
	else
		set_arg_open_datum(arg, PointerGetDatum(value), access);
}

/*
 * While a query has a table open, nothing can truncate, rewrite or drop it. A
 * value from anywhere else, such as a variable, has no such shelter.
 */
static bool
is_sheltered_by(const EState *query, struct varlena *value)
{
	struct varatt_external external;

	if (query == NULL || !VARATT_IS_EXTERNAL_ONDISK(value))
		return false;
	VARATT_EXTERNAL_GET_POINTER(external, value);
	for (Index i = 0; i < query->es_range_table_size; i++)
	{
		Relation table = query->es_relations[i];

		if (table != NULL &&
			table->rd_rel->reltoastrelid == external.va_toastrelid)
			return true;
	}
	return false;
}

void
set_arg_open_held(SetArg *arg, Datum datum, const EState *query)
{
	struct varlena *value = (struct varlena *) DatumGetPointer(datum);
	SetAccess access =
		toast_can_read_rows(value) && is_sheltered_by(query, value)
			? READ_STREAM
			: READ_ALL;

	arg->held = query != NULL && is_cacheable(value)
					? cache_hold(value, query->es_query_cxt, access == READ_ALL)
					: NULL;
	if (arg->held != NULL)
		open_image(arg, arg->held->cached->image, HOME_HELD_IMAGE, access);
	else
		set_arg_open_datum(arg, datum, access);
	set_arg_pause(arg);
}

void
set_arg_expect_any_order(SetArg *arg, const EState *query)
{
	if (arg->home != HOME_STREAM)
		return;

	HeldImage *held = cache_hold((struct varlena *) arg->reader.pointer,
								 query->es_query_cxt, true);

	set_arg_release(arg);
	arg->held = held;
	open_image(arg, held->cached->image, HOME_HELD_IMAGE, READ_STREAM);
}

void
set_arg_pause(SetArg *arg)
{
	if (arg->home != HOME_DATUM && arg->has_reader)
		toast_reader_close(&arg->reader);
}

void
set_arg_release(SetArg *arg)
{
	set_arg_pause(arg);
	if (arg->home == HOME_PINNED_IMAGE)
		cache_unpin(arg->pinned);
	else if (arg->home == HOME_STREAM)
		stream_close(&arg->stream);
	else if (arg->home == HOME_HELD_IMAGE)
		cache_release(arg->held);
	else
		pfree(arg->image);
	arg->home = HOME_DATUM;
}
