#include "pg/member_scan/members.h"

#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/base/integer_oids.h"

MemberRange
members_of_type(Oid type)
{
	return (MemberRange){0, member_type_limit(type)};
}

/* Returns false if no member can lie in the range. */
static inline bool
narrow(MemberRange range, SetRange *result)
{
	result->first = (uint32) Max(range.low, 0);
	result->last = (uint32) Min(range.high, (int64) PG_UINT32_MAX);
	return Max(range.low, 0) <= Min(range.high, (int64) PG_UINT32_MAX);
}

bool
members_first(const SetView *set, MemberRange range, int step, int64 *member)
{
	SetRange within;
	uint32 found;

	if (!narrow(range, &within) ||
		!(step > 0 ? set_next_geq(set, within.first, &found)
				   : set_prev_leq(set, within.last, &found)))
		return false;
	*member = found;
	return found >= within.first && found <= within.last;
}

bool
members_next(const SetView *set, MemberRange range, int step, int64 value,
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

bool
members_have(const SetView *set, int64 value)
{
	return is_member_value(value) && set_contains(set, (uint32) value);
}

double
members_count(const SetView *set, MemberRange range)
{
	SetRange within;

	if (!narrow(range, &within))
		return 0;

	uint64 before = within.first > 0 ? set_rank(set, within.first - 1) : 0;
	uint64 through = within.last < PG_UINT32_MAX ? set_rank(set, within.last)
												 : set->cardinality;

	return (double) (through - before);
}

Datum
members_as_array(const SetView *set, Oid type)
{
	SetRange within;
	int16 length;
	bool by_value;
	char alignment;

	narrow(members_of_type(type), &within);

	SetBuffer buffer = set_clip(set, within);
	SetView clipped = set_view_of(buffer);
	int count = (int) clipped.cardinality;
	uint32 *members = palloc((count + SET_DECODE_SLACK) * sizeof(uint32));
	Datum *elements = palloc(count * sizeof(Datum));

	set_decode(&clipped, members);
	for (int i = 0; i < count; i++)
		elements[i] = type == INT8OID ? Int64GetDatum(members[i])
									  : Uint4GetDatum(members[i]);
	get_typlenbyvalalign(type, &length, &by_value, &alignment);

	ArrayType *array =
		construct_array(elements, count, type, length, by_value, alignment);

	pfree(elements);
	pfree(members);
	pfree(buffer.memory);
	return PointerGetDatum(array);
}
