#include "pg/storage/cache.h"

#include "access/xact.h"
#include "common/hashfn.h"

#include "pg/base/scratch.h"

enum
{
	/* By then, streaming a set has cost about as much as its image would. */
	SIGHTINGS_FOR_IMAGE = 8,

	/*
	 * A set that returns to the same place gets its image at once. That is a
	 * bet, and this bounds the bytes of those that have yet to earn theirs.
	 */
	MAX_BET_BYTES = 2 * 1024 * 1024,

	/* Past so many, the sets that have no image are forgotten. */
	MAX_SIGHTED_SETS = 4096,

	HASHED_BYTES = 64
};

typedef struct Sighting
{
	uint64 key;
	uint64 time;
	uintptr_t place;
	CachedImage *cached;
	uint32 count;
	char status;
} Sighting;

static inline uint32
hash_of_key(uint64 key)
{
	return (uint32) (key * UINT64CONST(0x9e3779b97f4a7c15) >> 32);
}

#define SH_PREFIX sightings
#define SH_ELEMENT_TYPE Sighting
#define SH_KEY_TYPE uint64
#define SH_KEY key
#define SH_HASH_KEY(table, key) hash_of_key(key)
#define SH_EQUAL(table, a, b) ((a) == (b))
#define SH_SCOPE static inline pg_attribute_unused()
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

static struct
{
	sightings_hash *sets;
	dlist_head images; /* the most recently used first */
	uint32 image_count;
	uint32 user_count;
	MemoryContext last_user;
	uint64 clock;
	Size bet_bytes;
} cache = {.images = DLIST_STATIC_INIT(cache.images)};

/* Different values may have the same key. */
static inline uint64
key_of_source(struct varlena *source)
{
	struct varatt_external external;

	if (VARATT_IS_EXTERNAL_ONDISK(source))
	{
		VARATT_EXTERNAL_GET_POINTER(external, source);
		return (uint64) external.va_toastrelid << 32 | external.va_valueid;
	}

	const uint8 *bytes = (const uint8 *) source;
	int length = (int) Min(VARSIZE(source), HASHED_BYTES);

	return hash_bytes_extended(bytes + VARSIZE(source) - length, length,
							   hash_bytes(bytes, length));
}

static inline bool
is_image_of(const CachedImage *cached, struct varlena *source)
{
	const struct varlena *own = cached->image->source;

	/* The usual case, in which the size is a constant. */
	if (VARATT_IS_EXTERNAL_ONDISK(source))
		return VARATT_IS_EXTERNAL_ONDISK(own) &&
			   memcmp(own, source, TOAST_POINTER_SIZE) == 0;
	return VARSIZE_ANY(own) == VARSIZE(source) &&
		   memcmp(own, source, VARSIZE(source)) == 0;
}

static void
settle_bet(CachedImage *cached)
{
	if (cached->uses_owed > 0)
		cache.bet_bytes -= cached->image->capacity;
	cached->uses_owed = 0;
}

static void
evict(CachedImage *cached)
{
	if (cached->is_listed && cached->is_on_loan)
		sightings_lookup(cache.sets, cached->key)->cached = NULL;
	else if (cached->is_listed)
		sightings_delete(cache.sets, cached->key);
	settle_bet(cached);
	dlist_delete(&cached->node);
	cache.image_count--;
	kept_add(-(int64) cached->image->capacity);
	pfree(cached->image);
	pfree(cached);
}

static bool
is_pinned(const CachedImage *cached)
{
	return cached->call_pins > 0 || cached->held_pins > 0;
}

/* No call is under way: an image that is held goes when it is released. */
static void
empty_cache(void)
{
	dlist_mutable_iter place;

	dlist_foreach_modify (place, &cache.images)
	{
		CachedImage *cached = dlist_container(CachedImage, node, place.cur);

		cached->is_listed = false;
		cached->call_pins = 0;
		if (cached->held_pins == 0)
			evict(cached);
	}
	if (cache.sets != NULL)
		sightings_destroy(cache.sets);
	cache.sets = NULL;
}

static void
end_transaction(XactEvent event, void *unused)
{
	if (event != XACT_EVENT_PRE_COMMIT && event != XACT_EVENT_PRE_PREPARE &&
		event != XACT_EVENT_PARALLEL_PRE_COMMIT)
		empty_cache();
}

/* The calls that had pins are gone, since none of them runs a query. */
static void
end_subtransaction(SubXactEvent event, SubTransactionId own,
				   SubTransactionId parent, void *unused)
{
	dlist_iter place;

	if (event == SUBXACT_EVENT_ABORT_SUB)
		dlist_foreach (place, &cache.images)
			dlist_container(CachedImage, node, place.cur)->call_pins = 0;
}

static void
end_user(Lease *lease)
{
	cache.last_user = NULL;
	if (--cache.user_count == 0)
		empty_cache();
}

static pg_noinline void
add_user(MemoryContext context)
{
	static bool has_callbacks;
	Tenant *tenant = tenant_of(context);

	if (!has_callbacks)
	{
		RegisterXactCallback(end_transaction, NULL);
		RegisterSubXactCallback(end_subtransaction, NULL);
		has_callbacks = true;
	}
	if (!tenant->uses_cache)
	{
		lease_begin(MemoryContextAlloc(context, sizeof(Lease)), tenant,
					end_user);
		tenant->uses_cache = true;
		cache.user_count++;
	}
	cache.last_user = context;
}

static void
evict_for(Size capacity)
{
	dlist_node *node = cache.images.head.prev;

	while (node != &cache.images.head && kept_room() < (int64) capacity)
	{
		CachedImage *cached = dlist_container(CachedImage, node, node);

		node = node->prev;
		if (!is_pinned(cached))
			evict(cached);
	}
}

/*
 * Evicts only images that have lain unused since the newcomer was last seen.
 * So when more sets take turns than fit, those that are in stay in.
 */
static bool
make_room(Size capacity, uint64 last_seen)
{
	int64 lacking = (int64) capacity - kept_room();
	dlist_iter place;

	dlist_reverse_foreach(place, &cache.images)
	{
		CachedImage *cached = dlist_container(CachedImage, node, place.cur);

		if (lacking <= 0 || cached->last_use > last_seen)
			break;
		if (!is_pinned(cached))
			lacking -= (int64) cached->image->capacity;
	}
	if (lacking > 0)
		return false;
	evict_for(capacity);
	return true;
}

static void
forget_sets_without_images(void)
{
	dlist_iter place;
	bool is_there;

	sightings_reset(cache.sets);
	dlist_foreach (place, &cache.images)
	{
		CachedImage *cached = dlist_container(CachedImage, node, place.cur);

		if (cached->is_listed)
			sightings_insert(cache.sets, cached->key, &is_there)->cached =
				cached;
	}
}

/* The entry moves whenever another is added or an image is evicted. */
static inline Sighting *
sighting_of(uint64 key)
{
	bool is_known;

	if (cache.sets == NULL)
		cache.sets = sightings_create(kept_context(), 16, NULL);
	else if (cache.sets->members >= cache.image_count + MAX_SIGHTED_SETS)
		forget_sets_without_images();

	Sighting *sighting = sightings_insert(cache.sets, key, &is_known);

	if (!is_known)
		*sighting = (Sighting){.key = key, .status = sighting->status};
	return sighting;
}

static CachedImage *
add_image(struct varlena *source, uint64 key)
{
	Sighting *sighting = sighting_of(key);

	/* Both allocations change hands only when neither can fail any more. */
	SetImage *image = image_create(kept_context(), source);
	CachedImage *cached = MemoryContextAllocExtended(
		kept_context(), sizeof(CachedImage), MCXT_ALLOC_NO_OOM);

	if (cached == NULL)
	{
		pfree(image);
		ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
	}
	if (sighting->cached != NULL)
		sighting->cached->is_listed = false;
	*cached = (CachedImage){
		.image = image, .key = key, .last_use = cache.clock, .is_listed = true};
	sighting->cached = cached;
	dlist_push_head(&cache.images, &cached->node);
	cache.image_count++;
	kept_add((int64) image->capacity);
	return cached;
}

static inline CachedImage *
use_image(CachedImage *cached)
{
	cached->last_use = ++cache.clock;
	cached->is_on_loan = false;
	if (cached->uses_owed > 1)
		cached->uses_owed--;
	else
		settle_bet(cached);
	dlist_move_head(&cache.images, &cached->node);
	return cached;
}

/* Gives the set an image if it has earned one and there is room. */
static pg_noinline CachedImage *
note_sighting(Sighting *sighting, struct varlena *source, uintptr_t place)
{
	Sighting before = *sighting;
	Size capacity = image_capacity(source);
	bool is_bet = before.count + 1 < SIGHTINGS_FOR_IMAGE;

	sighting->count = Min(before.count + 1, SIGHTINGS_FOR_IMAGE);
	sighting->time = ++cache.clock;
	sighting->place = place;

	/* The key may belong to another value, which keeps its image. */
	if (before.cached != NULL ||
		(is_bet && (before.place != place ||
					cache.bet_bytes + capacity > MAX_BET_BYTES)) ||
		!make_room(capacity, before.time))
		return NULL;

	CachedImage *cached = add_image(source, before.key);

	cached->uses_owed = is_bet ? SIGHTINGS_FOR_IMAGE - 1 - before.count : 0;
	cache.bet_bytes += is_bet ? capacity : 0;
	return cached;
}

static inline CachedImage *
find_image(struct varlena *source, uintptr_t place)
{
	Sighting *sighting = sighting_of(key_of_source(source));

	return sighting->cached != NULL && is_image_of(sighting->cached, source)
			   ? use_image(sighting->cached)
			   : note_sighting(sighting, source, place);
}

CachedImage *
cache_pin_argument(FunctionCallInfo fcinfo, int position)
{
	struct varlena *source = PG_GETARG_RAW_VARLENA_P(position);
	const FmgrInfo *function = fcinfo->flinfo;

	/*
	 * With no call in a query, the caller is a sort, the type cache or an index
	 * (whose expression is its options). They seldom repeat an argument.
	 */
	if (function == NULL || function->fn_expr == NULL ||
		IsA(function->fn_expr, Const))
		return NULL;
	if (cache.last_user != function->fn_mcxt)
		add_user(function->fn_mcxt);

	/* Not by fcinfo: a window's two step functions have it at one address. */
	CachedImage *cached =
		find_image(source, (uintptr_t) function * FUNC_MAX_ARGS + position);

	if (cached != NULL)
		cached->call_pins++;
	return cached;
}

static void
end_hold(Lease *lease)
{
	CachedImage *cached = ((HeldImage *) lease)->cached;

	cached->held_pins--;
	if (!is_pinned(cached) &&
		(!cached->is_listed || cached->is_on_loan || kept_room() < 0))
		evict(cached);
}

HeldImage *
cache_hold(struct varlena *source, MemoryContext user, bool is_needed)
{
	Tenant *tenant = tenant_of(CurrentMemoryContext);

	add_user(user);

	CachedImage *cached = find_image(source, (uintptr_t) user);

	if (cached == NULL && !is_needed)
		return NULL;
	if (cached == NULL)
	{
		cached = add_image(source, key_of_source(source));
		cached->is_on_loan = true;
	}

	HeldImage *held = palloc(sizeof(HeldImage));

	held->cached = cached;
	cached->held_pins++;
	lease_begin(&held->lease, tenant, end_hold);
	return held;
}

void
cache_release(HeldImage *held)
{
	lease_end(&held->lease);
	end_hold(&held->lease);
	pfree(held);
}

void
cache_shrink(void)
{
	kept_add(0);
	evict_for(0);
}
