#include "pg/base/scratch.h"

#include "utils/memutils.h"

#include "core/host.h"
#include "kernels/chunk.h"
#include "pg/base/lease.h"
#include "pg/base/settings.h"

enum
{
	/*
	 * An idle connection keeps no more than this. Nor does more escape the
	 * memory accounting of a hash aggregate.
	 */
	MAX_POOL_BYTES = 8 * 1024 * 1024,

	CLASS_COUNT = 2,
	UNPOOLED = CLASS_COUNT
};

static const Size class_bytes[CLASS_COUNT] = {BITMAP_BYTES, SCRATCH_MAX_BYTES};

/* Lies right before the memory that is lent. */
typedef struct Block
{
	Lease lease; /* its node is in a list of idle blocks when not lent */
	void *allocation;
	int size_class;
} Block;

static dlist_head idle_blocks[CLASS_COUNT];
static int64 pool_bytes;
static int64 idle_bytes;
static int64 image_bytes;

MemoryContext
kept_context(void)
{
	static MemoryContext context;

	if (context == NULL)
		context = AllocSetContextCreate(TopMemoryContext, "slicing cache",
										ALLOCSET_SMALL_SIZES);
	return context;
}

static int64
excess_bytes(void)
{
	return pool_bytes + image_bytes - (int64) setting_cache_kilobytes * 1024;
}

int64
kept_room(void)
{
	return idle_bytes - excess_bytes();
}

static Block *
take_idle(int size_class)
{
	idle_bytes -= (int64) class_bytes[size_class];
	return dlist_container(Block, lease.node,
						   dlist_pop_head_node(&idle_blocks[size_class]));
}

void
kept_add(int64 bytes)
{
	image_bytes += bytes;
	for (int size_class = 0; size_class < CLASS_COUNT; size_class++)
		while (excess_bytes() > 0 && !dlist_is_empty(&idle_blocks[size_class]))
		{
			pfree(take_idle(size_class)->allocation);
			pool_bytes -= (int64) class_bytes[size_class];
		}
}

static void
make_idle(Lease *lease)
{
	Block *block = (Block *) lease;

	dlist_push_head(&idle_blocks[block->size_class], &lease->node);
	idle_bytes += (int64) class_bytes[block->size_class];
	if (excess_bytes() > 0)
		kept_add(0);
}

static Block *
allocate_block(MemoryContext context, Size size, int size_class)
{
	char *allocation = MemoryContextAllocHuge(
		context, sizeof(Block) + CACHE_LINE_BYTES + size);
	Block *block =
		(Block *) TYPEALIGN(CACHE_LINE_BYTES, allocation + sizeof(Block)) - 1;

	block->allocation = allocation;
	block->size_class = size_class;
	return block;
}

static int
class_for(Size size)
{
	for (int size_class = 0; size_class < CLASS_COUNT; size_class++)
	{
		int64 bytes = (int64) class_bytes[size_class];

		/* The memory context itself reuses what is much smaller. */
		if (size <= (Size) bytes)
			return size > BITMAP_BYTES / 2 &&
						   (!dlist_is_empty(&idle_blocks[size_class]) ||
							(pool_bytes + bytes <= MAX_POOL_BYTES &&
							 excess_bytes() + bytes <= 0))
					   ? size_class
					   : UNPOOLED;
	}
	return UNPOOLED;
}

bool
host_has_spare(size_t size)
{
	return class_for(size) != UNPOOLED;
}

void *
host_borrow(size_t size)
{
	int size_class = class_for(size);
	Block *block;

	if (size_class == UNPOOLED)
		return allocate_block(CurrentMemoryContext, size, UNPOOLED) + 1;

	Tenant *tenant = tenant_of(CurrentMemoryContext);

	if (!dlist_is_empty(&idle_blocks[size_class]))
		block = take_idle(size_class);
	else
	{
		block =
			allocate_block(kept_context(), class_bytes[size_class], size_class);
		pool_bytes += (int64) class_bytes[size_class];
	}
	lease_begin(&block->lease, tenant, make_idle);
	return block + 1;
}

void
host_return(void *memory)
{
	if (memory == NULL)
		return;

	Block *block = (Block *) memory - 1;

	if (block->size_class == UNPOOLED)
		pfree(block->allocation);
	else
	{
		lease_end(&block->lease);
		make_idle(&block->lease);
	}
}
