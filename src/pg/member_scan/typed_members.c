#include "pg/member_scan/typed_members.h"

#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/base/integer_oids.h"

MemberRange
members_of_type(Oid type, SetWidth width)
{
	WideRange values = integer_range(integer_type_of(type));
	WideRange members = width_range(width);

	return (MemberRange){Max(values.first, members.first),
						 Min(values.last, members.last)};
}

bool
members_first(const AnyView *set, MemberRange range, int step, int64 *member)
{
	return (step > 0 ? any_next_geq(set, range.low, member)
					 : any_prev_leq(set, range.high, member)) &&
		   *member >= range.low && *member <= range.high;
}

bool
members_next(const AnyView *set, MemberRange range, int step, int64 value,
			 int64 *member)
{
	if (step > 0 ? value >= range.high : value <= range.low)
		return false;
	if (step > 0)
		range.low = value + 1;
	else
		range.high = value - 1;
	return members_first(set, range, step, member);
}

double
members_count(const AnyView *set, MemberRange range)
{
	if (range.low > range.high)
		return 0;

	uint64 before = range.low > PG_INT64_MIN ? any_rank(set, range.low - 1) : 0;
	uint64 through = range.high < PG_INT64_MAX ? any_rank(set, range.high)
											   : set->cardinality;

	return (double) (through - before);
}

Datum
members_as_array(const AnyView *set, Oid type)
{
	SetBuffer buffer = any_clip(set, integer_range(integer_type_of(type)));
	AnyView clipped = any_view_of(buffer);
	int count = (int) clipped.cardinality;
	int64 *members = palloc(count * sizeof(int64));
	Datum *elements = palloc(count * sizeof(Datum));
	int16 length;
	bool by_value;
	char alignment;

	any_decode(&clipped, members);
	for (int i = 0; i < count; i++)
		elements[i] = member_type_datum(type, &members[i]);
	get_typlenbyvalalign(type, &length, &by_value, &alignment);

	ArrayType *array =
		construct_array(elements, count, type, length, by_value, alignment);

	pfree(elements);
	pfree(members);
	pfree(buffer.memory);
	return PointerGetDatum(array);
}
