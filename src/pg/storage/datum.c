#include "pg/storage/datum.h"

#include "access/detoast.h"
#include "nodes/execnodes.h"
#include "utils/rel.h"

#include "pg/storage/image.h"

static void
open_bytes(SetView *set, const uint8 *bytes, uint32 size, SetLoader *loader)
{
	if (unlikely(!set_open(set, bytes, size, loader)))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("stored sliceset has an unknown format version"),
				errhint("It may have been written by a later release of the "
						"extension \"slicing\"."));
}

static void
open_flat(SetView *set, struct varlena *value)
{
	open_bytes(set, (const uint8 *) VARDATA_ANY(value),
			   VARSIZE_ANY_EXHDR(value), NULL);
}

SetView
datum_get_set(Datum datum)
{
	SetView set;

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

/* On disk, and not compressed. */
static bool
can_read_parts(struct varlena *value)
{
	struct varatt_external external;

	if (!VARATT_IS_EXTERNAL_ONDISK(value))
		return false;
	VARATT_EXTERNAL_GET_POINTER(external, value);
	return VARATT_EXTERNAL_GET_EXTSIZE(external) ==
		   (uint32) (external.va_rawsize - VARHDRSZ);
}

static void
load_range(SetLoader *loader, uint32_t offset, uint32_t length)
{
	SetArg *arg = (SetArg *) ((char *) loader - offsetof(SetArg, loader));

	if (arg->image->missing_rows > 0)
		image_load(arg->image, &arg->reader, offset, length);
}

/* The image's source equals this call's, so it is still there to be fetched. */
static void
open_image(SetArg *arg, struct varlena *value, SetAccess access)
{
	SetImage *image = arg->image;

	arg->loader.load = load_range;
	toast_reader_init(&arg->reader, (struct varlena *) image->source);
	if (image->missing_rows > 0 && !can_read_parts(value))
		image_load_flattened(image, value);
	if (access == READ_ALL)
		load_range(&arg->loader, 0, image->size);
	if (image->view.bytes == NULL)
	{
		open_bytes(&arg->view, image->bytes, image->size, &arg->loader);
		image->view = arg->view;
		image->view.loader = NULL;
	}
	else
		arg->view = image->view;
	arg->view.loader = image->missing_rows > 0 ? &arg->loader : NULL;
}

void
set_arg_open_datum(SetArg *arg, Datum datum, SetAccess access)
{
	struct varlena *value = (struct varlena *) DatumGetPointer(datum);

	if (is_flat(value))
	{
		arg->image = NULL;
		open_flat(&arg->view, value);
		return;
	}
	arg->image = image_create(value);
	arg->owns_image = true;
	open_image(arg, value, access);
}

void
set_arg_open(SetArg *arg, FunctionCallInfo fcinfo, int position,
			 SetAccess access)
{
	struct varlena *value = PG_GETARG_RAW_VARLENA_P(position);
	SetImage *image = NULL;

	/* Other pointers lead to memory, which can change behind them. */
	if (VARATT_IS_EXTERNAL_ONDISK(value) || VARATT_IS_COMPRESSED(value))
		image = image_for_argument(fcinfo, position);

	if (image == NULL)
		set_arg_open_datum(arg, PointerGetDatum(value), access);
	else if (image->missing_rows == 0 && image->view.bytes != NULL)
	{
		arg->image = NULL;
		arg->view = image->view;
	}
	else
	{
		arg->image = image;
		arg->owns_image = false;
		open_image(arg, value, access);
	}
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

	set_arg_open_datum(arg, datum,
					   is_sheltered_by(query, value) ? READ_PARTS : READ_ALL);
	set_arg_pause(arg);
}

void
set_arg_pause(SetArg *arg)
{
	if (arg->image != NULL)
		toast_reader_close(&arg->reader);
}

void
set_arg_release(SetArg *arg)
{
	toast_reader_close(&arg->reader);
	if (arg->owns_image)
		pfree(arg->image);
	arg->image = NULL;
}
