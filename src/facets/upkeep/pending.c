#include "facets/upkeep/pending.h"

#include "common/hashfn.h"
#include "utils/memutils.h"

#include "core/host.h"
#include "facets/base/dictionary.h"
#include "facets/base/settings.h"
#include "facets/upkeep/queue.h"

enum
{
	MIN_LOOSE_KEYS = 1 << 16,

	/* How often the backlog is looked at while it grows to its limit, on
	 * average. */
	LOOKS_PER_FOLD = 4
};

/* Each member changes in one step, so that an error that is caught loses no
 * key. */
typedef struct Pending
{
	Oid table;
	Keys packed;
	int64 *loose;
	Size loose_count;

	Keys retired;
	CommandId retired_command;
	SubTransactionId retired_in;
	bool is_retirement_void;
} Pending;

static List *all_pending = NIL;
static bool is_flushed = false;

static Pending *
find_pending(Oid table)
{
	ListCell *cell;

	foreach (cell, all_pending)
		if (((Pending *) lfirst(cell))->table == table)
			return lfirst(cell);
	return NULL;
}

static Pending *
open_pending(Oid table)
{
	Pending *pending = find_pending(table);

	if (pending == NULL)
	{
		MemoryContext outer = MemoryContextSwitchTo(TopTransactionContext);

		pending = palloc(sizeof *pending);
		*pending = (Pending){
			.table = table, .packed = no_keys(), .retired = no_keys()};
		all_pending = lappend(all_pending, pending);
		MemoryContextSwitchTo(outer);
	}
	return pending;
}

static void
replace_keys(Keys *kept, Keys keys)
{
	MemoryContext outer = MemoryContextSwitchTo(TopTransactionContext);
	Keys old = *kept;

	*kept = keys_copy(keys);
	pfree((uint8 *) old.bytes - SET_HEADROOM);
	MemoryContextSwitchTo(outer);
}

static Keys
unretired_keys(const Pending *pending)
{
	Keys keys =
		pending->is_retirement_void
			? keys_combine(COMBINE_OR, pending->packed, pending->retired)
			: pending->packed;

	if (pending->loose_count == 0)
		return keys_copy(keys);

	int64 *copy = host_alloc(pending->loose_count * sizeof *copy);

	memcpy(copy, pending->loose, pending->loose_count * sizeof *copy);

	Keys loose = any_view_of(wide_from_unsorted(copy, pending->loose_count));

	pfree(copy);
	return keys.cardinality == 0 ? loose
								 : keys_combine(COMBINE_OR, keys, loose);
}

static void
pack(Pending *pending)
{
	replace_keys(&pending->packed, unretired_keys(pending));
	pending->loose_count = 0;
}

void
pending_add(Oid table, int64 key)
{
	Pending *pending = open_pending(table);

	/* Waiting for as many keys as the set has bytes keeps all the packing
	 * linear. */
	if (pending->loose_count >=
		Max(MIN_LOOSE_KEYS, pending->packed.size / sizeof key))
		pack(pending);
	pending->loose = grow_array(TopTransactionContext, pending->loose,
								pending->loose_count, sizeof key);
	pending->loose[pending->loose_count++] = key;

	/* Another extension may write after us, in its own last moment. */
	if (is_flushed)
		(void) pending_flush();
}

void
pending_add_keys(Oid table, Keys keys)
{
	Pending *pending = open_pending(table);

	replace_keys(&pending->packed,
				 keys_combine(COMBINE_OR, pending->packed, keys));
	if (is_flushed)
		(void) pending_flush();
}

Keys
pending_keys(Oid table, Snapshot snapshot)
{
	Pending *pending = find_pending(table);

	if (pending == NULL)
		return no_keys();
	if (pending->loose_count > 0)
		pack(pending);

	/* A cursor's snapshot may be older than the fold. */
	if (snapshot->curcid <= pending->retired_command)
		return keys_combine(COMBINE_OR, pending->packed, pending->retired);
	return unretired_keys(pending);
}

void
pending_retire(Oid table)
{
	Pending *pending = find_pending(table);

	if (pending == NULL)
		return;
	pack(pending);
	pending->is_retirement_void = false;
	pending->retired_command = GetCurrentCommandId(true);
	pending->retired_in =
		Max(pending->retired_in, GetCurrentSubTransactionId());
	replace_keys(&pending->retired,
				 keys_combine(COMBINE_OR, pending->retired, pending->packed));
	replace_keys(&pending->packed, no_keys());
}

/* Writers share no memory to count in, so each draws lots with one ticket for
 * each key. */
static bool
wins_a_look(uint64 key_count)
{
	uint64 draw = hash_bytes_uint32(GetTopTransactionId());

	return draw % setting_fold_after < key_count * LOOKS_PER_FOLD;
}

List *
pending_flush(void)
{
	List *tables = all_pending;
	List *due = NIL;
	ListCell *cell;

	all_pending = NIL;
	is_flushed = true;
	if (tables == NIL || !objects_exist())
		return NIL;
	foreach (cell, tables)
	{
		const Pending *pending = lfirst(cell);
		Keys keys = unretired_keys(pending);

		/* Even an empty row tells serializable readers of this writer. */
		queue_append(pending->table, keys);
		if (pending->retired_in != InvalidSubTransactionId ||
			wins_a_look(keys.cardinality))
			due = lappend_oid(due, pending->table);
	}
	return due;
}

void
pending_roll_back(SubTransactionId aborted)
{
	ListCell *cell;

	foreach (cell, all_pending)
		if (((Pending *) lfirst(cell))->retired_in >= aborted)
			((Pending *) lfirst(cell))->is_retirement_void = true;
}

void
pending_forget_all(void)
{
	all_pending = NIL;
	is_flushed = false;
}
