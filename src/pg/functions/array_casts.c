/* Casts between sets and arrays. */
#include "pg/base/compat.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "core/search/listing.h"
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
set_from_array(FunctionCallInfo fcinfo, IntegerType type)
{
	ArrayType *array = PG_GETARG_ARRAYTYPE_P(0);
	int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
	const void *elements = elements_of(array);

	if (array_contains_nulls(array))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("array must not contain nulls"),
				errhint("Drop them with array_remove(..., NULL)."));

	uint32 *members = host_alloc((size_t) count * sizeof(uint32));

	for (int start = 0; start < count; start += CHUNK_VALUES)
	{
		int end = Min(count, start + CHUNK_VALUES);

		CHECK_FOR_INTERRUPTS();
		for (int i = start; i < end; i++)
			members[i] = checked_member(element_at(elements, i, type));
	}

	SetBuffer set = set_from_unsorted(members, count);

	pfree(members);
	PG_FREE_IF_COPY(array, 0);
	PG_RETURN_SET(set);
}

SQL_FUNCTION(sliceset_from_int2_array)
{
	return set_from_array(fcinfo, TYPE_INT2);
}

SQL_FUNCTION(sliceset_from_int4_array)
{
	return set_from_array(fcinfo, TYPE_INT4);
}

SQL_FUNCTION(sliceset_from_int8_array)
{
	return set_from_array(fcinfo, TYPE_INT8);
}

SQL_FUNCTION(sliceset_from_uint4_array)
{
	return set_from_array(fcinfo, TYPE_UINT4);
}

/* Room for the members, and for what decoding writes after them. */
static ArrayType *
allocate_array(uint64 count, Oid element_type, Size element_size)
{
	Size overhead = ARR_OVERHEAD_NONULLS(1);
	uint64 limit = Min(MaxAllocSize / sizeof(Datum),
					   (MaxAllocSize - overhead) / element_size);

	if (count > limit)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("set of %llu members is too large for an array",
					   (unsigned long long) count),
				errhint("Use unnest or sliceset_page."));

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

static void
decode_to_int8(const SetView *set, int64 *out)
{
	uint32 *members = set_alloc_chunk_members(set);

	for (uint32 chunk = 0; chunk < set->chunk_count; chunk++)
	{
		uint32 count = set_decode_chunk(set, chunk, members);

		CHECK_FOR_INTERRUPTS();
		for (uint32 i = 0; i < count; i++)
			*out++ = members[i];
	}
	pfree(members);
}

static void
check_fits_int4(const SetView *set)
{
	uint32 member;

	if (set_next_geq(set, (uint32) PG_INT32_MAX + 1, &member))
		ereport(
			ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg("value %u is out of range for type %s", member, "integer"),
			errhint("Cast the set to bigint[] or uint4[]."));
}

static ArrayType *
array_of_members(const SetView *set, Oid element_type, IntegerType type)
{
	if (set->cardinality == 0)
		return construct_empty_array(element_type);

	ArrayType *array =
		allocate_array(set->cardinality, element_type,
					   type == TYPE_INT8 ? sizeof(int64) : sizeof(uint32));

	if (type == TYPE_INT4)
		check_fits_int4(set);
	if (type == TYPE_INT8)
		decode_to_int8(set, elements_of(array));
	else
		set_decode(set, elements_of(array));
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
