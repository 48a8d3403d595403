/* Casts between sets and arrays. */
#include "pg/base/compat.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "pg/storage/datum.h"
#include "pg/base/member.h"

/* ARR_DATA_PTR, less its mix of signed and unsigned. */
static void *
elements_of(ArrayType *array)
{
	if (ARR_HASNULL(array))
		return (char *) array + array->dataoffset;
	return (char *) array + ARR_OVERHEAD_NONULLS(ARR_NDIM(array));
}

static inline int64
element_at(const void *elements, int index, IntegerType type)
{
	switch (type)
	{
		case TYPE_INT2:
			return ((const int16 *) elements)[index];
		case TYPE_INT4:
			return ((const int32 *) elements)[index];
		case TYPE_INT8:
			return ((const int64 *) elements)[index];
		case TYPE_UINT4:
			return ((const uint32 *) elements)[index];
	}
	pg_unreachable();
}

static pg_attribute_always_inline Datum
set_from_array(FunctionCallInfo fcinfo, IntegerType type, SetWidth width)
{
	ArrayType *array = PG_GETARG_ARRAYTYPE_P(0);
	int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
	const void *elements = elements_of(array);

	if (array_contains_nulls(array))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("array must not contain nulls"),
				errhint("Drop them with array_remove(..., NULL)."));

	void *members = host_alloc(
		(size_t) count * (width == WIDTH_64 ? sizeof(int64) : sizeof(uint32)));

	for (int start = 0; start < count; start += CHUNK_VALUES)
	{
		int end = Min(count, start + CHUNK_VALUES);

		CHECK_FOR_INTERRUPTS();
		for (int i = start; i < end; i++)
		{
			int64 member = checked_member(width, element_at(elements, i, type));

			if (width == WIDTH_64)
				((int64 *) members)[i] = member;
			else
				((uint32 *) members)[i] = (uint32) member;
		}
	}

	SetBuffer set = width == WIDTH_64 ? wide_from_unsorted(members, count)
									  : set_from_unsorted(members, count);

	pfree(members);
	PG_FREE_IF_COPY(array, 0);
	PG_RETURN_SET(set);
}

SQL_FUNCTION_PER_WIDTH(from_int2_array)
{
	return set_from_array(fcinfo, TYPE_INT2, width);
}

SQL_FUNCTION_PER_WIDTH(from_int4_array)
{
	return set_from_array(fcinfo, TYPE_INT4, width);
}

SQL_FUNCTION_PER_WIDTH(from_int8_array)
{
	return set_from_array(fcinfo, TYPE_INT8, width);
}

SQL_FUNCTION_PER_WIDTH(from_uint4_array)
{
	return set_from_array(fcinfo, TYPE_UINT4, width);
}

/* Room for the members, and for what decoding writes after them. */
static ArrayType *
allocate_array(const AnyView *set, Oid element_type, Size element_size)
{
	uint64 count = set->cardinality;
	Size overhead = ARR_OVERHEAD_NONULLS(1);
	uint64 limit = Min(MaxAllocSize / sizeof(Datum),
					   (MaxAllocSize - overhead) / element_size);

	if (count > limit)
		ereport(
			ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("set of %llu members is too large for an array",
				   (unsigned long long) count),
			errhint("Use unnest or %s_page.", set_type_name(any_width(set))));

	Size size = overhead + (Size) count * element_size;
	ArrayType *array = host_alloc(size + SET_DECODE_SLACK * sizeof(uint32));

	memset(array, 0, overhead);
	SET_VARSIZE(array, size);
	array->ndim = 1;
	array->elemtype = element_type;
	ARR_DIMS(array)[0] = (int) count;
	ARR_LBOUND(array)[0] = 1;
	return array;
}

enum
{
	/* For so few, allocating a batch would take longer than decoding them. */
	MAX_MEMBERS_ON_STACK = 256
};

static void
decode_to_64_bits(const AnyView *set, int64_t *out)
{
	uint32 lower[MAX_MEMBERS_ON_STACK + SET_DECODE_SLACK];

	if (any_is_wide(set) || set->cardinality > MAX_MEMBERS_ON_STACK)
	{
		any_decode(set, out);
		return;
	}
	set_decode(&set->narrow, lower);
	widen_members(lower, (uint32) set->cardinality, 0, out);
}

/* The members must fit, with or without a sign. */
static void
decode_to_32_bits(const AnyView *set, uint32 *out)
{
	MemberBatches batches;

	if (!any_is_wide(set))
	{
		set_decode(&set->narrow, out);
		return;
	}
	batches_begin(&batches, set->cardinality);
	for (uint32 count; (count = any_next_batch(set, &batches)) > 0;)
		for (uint32 i = 0; i < count; i++)
			*out++ = (uint32) batches.members[i];
	batches_end(&batches);
}

static void
check_fits_32_bits(const AnyView *set, IntegerType type)
{
	WideRange range = integer_range(type);
	int64 member;

	if (any_prev_leq(set, range.first - 1, &member) ||
		any_next_geq(set, range.last + 1, &member))
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("value %lld is out of range for type %s",
					   (long long) member,
					   type == TYPE_INT4 ? "integer" : "uint4"),
				errhint("Cast the set to %s.",
						any_is_wide(set) ? "bigint[]" : "bigint[] or uint4[]"));
}

static ArrayType *
array_of_members(const AnyView *set, Oid element_type, IntegerType type)
{
	if (set->cardinality == 0)
		return construct_empty_array(element_type);

	ArrayType *array = allocate_array(
		set, element_type, type == TYPE_INT8 ? sizeof(int64) : sizeof(uint32));

	if (type == TYPE_INT8)
		decode_to_64_bits(set, elements_of(array));
	else
	{
		check_fits_32_bits(set, type);
		decode_to_32_bits(set, elements_of(array));
	}
	return array;
}

static Datum
set_to_array(FunctionCallInfo fcinfo, Oid element_type, IntegerType type)
{
	SetArg set;

	/* A set that is too large is refused before it is fetched. */
	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	ArrayType *array = array_of_members(&set.view, element_type, type);

	set_arg_close(&set);
	PG_RETURN_ARRAYTYPE_P(array);
}

SQL_FUNCTION(sliceset_to_int4_array)
{
	return set_to_array(fcinfo, INT4OID, TYPE_INT4);
}

SQL_FUNCTION(sliceset_to_int8_array)
{
	return set_to_array(fcinfo, INT8OID, TYPE_INT8);
}

SQL_FUNCTION(sliceset_to_uint4_array)
{
	Oid array_type = get_func_rettype(fcinfo->flinfo->fn_oid);

	return set_to_array(fcinfo, get_element_type(array_type), TYPE_UINT4);
}
