/* Casts between sets and int8multirange. */
#include "pg/base/compat.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/multirangetypes.h"

#include "core/any/builder.h"
#include "pg/base/member.h"
#include "pg/storage/datum.h"

/* The member at one end of a range. With no bound, that is the last bigint. */
static int64
member_at(const RangeBound *bound, SetWidth width)
{
	if (!bound->infinite)
		return checked_member(width, DatumGetInt64(bound->val) - !bound->lower);
	if (width != WIDTH_64)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("unbounded range is out of range for a sliceset"),
				errhint_member_range(width));
	return bound->lower ? PG_INT64_MIN : PG_INT64_MAX;
}

/* Every stored int8range includes its lower bound and excludes its upper. */
SQL_FUNCTION_PER_WIDTH(from_multirange)
{
	MultirangeType *ranges = PG_GETARG_MULTIRANGE_P(0);
	TypeCacheEntry *range_type =
		lookup_type_cache(INT8RANGEOID, TYPECACHE_RANGE_INFO);
	AnyBuilder builder;

	any_builder_init(&builder, width, COMBINE_OR);
	for (uint32 i = 0; i < ranges->rangeCount; i++)
	{
		RangeBound lower;
		RangeBound upper;
		WideRange run;

		CHECK_FOR_INTERRUPTS();
		multirange_get_bounds(range_type, ranges, i, &lower, &upper);

		/* A range that ends before the smallest bigint has none. */
		if (width == WIDTH_64 && !upper.infinite &&
			DatumGetInt64(upper.val) == PG_INT64_MIN)
			continue;
		run.first = member_at(&lower, width);
		run.last = member_at(&upper, width);
		any_builder_add_range(&builder, run);
	}
	PG_FREE_IF_COPY(ranges, 0);
	PG_RETURN_SET(any_builder_finish(&builder));
}

/*
 * make_multirange wants each range allocated by itself, and sorts them deaf to
 * cancels. So we write the stored form, which pg_upgrade keeps from changing:
 * an item for each range but the first, a byte of flags for each, and then the
 * bounds. Every fourth item is the offset of its range's bounds, marked by the
 * top bit, and the others are the size of the bounds before.
 */
typedef struct MultirangeWriter
{
	uint32 *items;
	uint8 *flags;
	int64 *bounds;
	uint32 count;
} MultirangeWriter;

enum
{
	BOUNDS_BYTES = 2 * sizeof(int64),
	ITEMS_PER_OFFSET = 4
};

#define ITEM_IS_OFFSET 0x80000000

static MultirangeType *
allocate_multirange(const AnyView *set, MultirangeWriter *writer)
{
	uint64 count = any_count_runs(set);
	uint64 flags_offset =
		sizeof(MultirangeType) + sizeof(uint32) * (count - (count > 0));
	uint64 bounds_offset = TYPEALIGN64(ALIGNOF_DOUBLE, flags_offset + count);

	if (bounds_offset + BOUNDS_BYTES * count > MaxAllocSize)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("set of %llu runs is too large for a multirange",
					   (unsigned long long) count),
				errhint("Cut it into parts with %s_split.",
						set_type_name(any_width(set))));

	Size size = (Size) (bounds_offset + BOUNDS_BYTES * count);
	MultirangeType *ranges = palloc(size);
	uint8 *bytes = (uint8 *) ranges;

	ranges->multirangetypid = INT8MULTIRANGEOID;
	ranges->rangeCount = (uint32) count;
	memset(bytes + flags_offset + count, 0,
		   (Size) (bounds_offset - flags_offset - count));
	*writer = (MultirangeWriter){.items = (uint32 *) (ranges + 1),
								 .flags = bytes + flags_offset,
								 .bounds = (int64 *) (bytes + bounds_offset)};
	return ranges;
}

static void
write_range(WideRange run, void *context)
{
	MultirangeWriter *writer = context;
	uint32 index = writer->count++;

	if (index > 0)
		writer->items[index - 1] = index % ITEMS_PER_OFFSET == 0
									   ? BOUNDS_BYTES * index | ITEM_IS_OFFSET
									   : BOUNDS_BYTES;
	writer->flags[index] = RANGE_LB_INC;
	*writer->bounds++ = run.first;

	/* No bigint lies beyond the largest, so its range has no upper bound. */
	if (run.last == PG_INT64_MAX)
		writer->flags[index] |= RANGE_UB_INF;
	else
		*writer->bounds++ = run.last + 1;
}

SQL_FUNCTION(sliceset_to_multirange)
{
	MultirangeWriter writer;
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	MultirangeType *ranges = allocate_multirange(&set.view, &writer);

	any_visit_runs(&set.view, write_range, &writer);
	SET_VARSIZE(ranges, (char *) writer.bounds - (char *) ranges);
	set_arg_close(&set);
	PG_RETURN_MULTIRANGE_P(ranges);
}
