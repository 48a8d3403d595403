/*
 * Between Datums and the core's sets.
 *
 * datum_get_set is the simple way in. A SetArg is the fast one: it fetches
 * only the parts of a stored set that the core asks for, through a window
 * (stream.h) or, for a set that keeps coming back, into an image (cache.h).
 */
#ifndef SLICING_PG_STORAGE_DATUM_H
#define SLICING_PG_STORAGE_DATUM_H

#include "pg/base/compat.h"

#include "core/host.h"
#include "pg/base/width.h"
#include "pg/storage/cache.h"
#include "pg/storage/stream.h"

/*
 * The whole set, from a Datum of any form. The view points into the Datum, or
 * into a copy in the current memory context.
 */
AnyView datum_get_set(Datum datum);

/* The size of the set's bytes. Fetches nothing. */
uint32 datum_set_size(Datum datum);

static inline Size
datum_size_of(SetBuffer set)
{
	return (Size) set.size + SET_HEADROOM;
}

/* Takes over the buffer, which becomes the Datum. */
static inline Datum
set_get_datum(SetBuffer set)
{
	SET_VARSIZE(set.memory, datum_size_of(set));
	return PointerGetDatum(set.memory);
}

#define PG_RETURN_SET(buffer) return set_get_datum(buffer)

typedef enum SetAccess
{
	READ_STREAM, /* on demand; a chunk is valid until the next is read */
	READ_ALL	 /* at once, so that the view's bytes are the set's */
} SetAccess;

typedef enum SetHome
{
	HOME_DATUM,
	HOME_STREAM,
	HOME_OWN_IMAGE,
	HOME_PINNED_IMAGE,
	HOME_HELD_IMAGE
} SetHome;

/*
 * An open set. Until it is closed it may hold a relation and a buffer pin, so
 * close it before the function returns; an error cleans up by itself. It must
 * not be copied or moved. Its view may be, but dies with it. Zeros are closed.
 */
typedef struct SetArg
{
	AnyView view;

	/* The rest is private. */
	SetHome home;
	bool has_reader;
	SetImage *image;
	union
	{
		SetStream stream;
		CachedImage *pinned;
		HeldImage *held;
	};
	SetLoader loader;
	ToastReader reader;
} SetArg;

/* Opens a function's argument. No query may run until it is closed. */
void set_arg_open(SetArg *arg, FunctionCallInfo fcinfo, int position,
				  SetAccess access);

/* Opens any Datum, with no cache. */
void set_arg_open_datum(SetArg *arg, Datum datum, SetAccess access);

/*
 * Opens a Datum that a query keeps between its rows, as for READ_STREAM. Pause
 * it before each row is returned. It lasts until it is closed, or until the
 * current memory context goes.
 */
struct EState;
void set_arg_open_held(SetArg *arg, Datum datum, const struct EState *query);

/*
 * A window serves only reads that are near one another. This gives a held set
 * an image instead. Call it in the memory context that the set was opened in.
 */
void set_arg_expect_any_order(SetArg *arg, const struct EState *query);

/* Lets go of the relation and the pin. The next fetch takes them again. */
void set_arg_pause(SetArg *arg);

/* For set_arg_close alone. */
void set_arg_release(SetArg *arg);

static inline void
set_arg_close(SetArg *arg)
{
	if (arg->home != HOME_DATUM)
		set_arg_release(arg);
}

#endif
