/*
 * Cuts a scattered set into pieces of a few members.
 *
 * One search for all its members would cost their number times the rows found,
 * and a walk costs all the keys between them. A bitmap scan that searches for
 * one piece after another costs the members plus the rows.
 */
#include "pg/gin/gin.h"

#include "miscadmin.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/storage/datum.h"

double
gin_span_of(const AnyView *set)
{
	int64 first;
	int64 last;

	if (!any_next_geq(set, PG_INT64_MIN, &first) ||
		!any_prev_leq(set, PG_INT64_MAX, &last))
		return 0;
	return span_between(first, last);
}

bool
gin_should_split(const AnyView *set, double max_members)
{
	double count = (double) set->cardinality;

	return count > FEW_QUERY_KEYS && count <= max_members &&
		   count <= work_mem * 1024.0 / sizeof(int64) &&
		   count * KEYS_PER_LOOKUP < gin_span_of(set);
}

Datum
gin_piece_of(const AnyView *set, uint64 start)
{
	uint64 end = Min(start + FEW_QUERY_KEYS, set->cardinality);

	return set_get_datum(any_clip(
		set, (WideRange){any_select(set, start), any_select(set, end - 1)}));
}

static Datum
array_of(Datum *sets, int count, Oid type)
{
	int16 length;
	bool by_value;
	char alignment;

	get_typlenbyvalalign(type, &length, &by_value, &alignment);
	return PointerGetDatum(
		construct_array(sets, count, type, length, by_value, alignment));
}

Datum
gin_pieces_of(const AnyView *set, Oid type)
{
	int count =
		(int) ((set->cardinality + FEW_QUERY_KEYS - 1) / FEW_QUERY_KEYS);
	Datum *pieces = palloc(count * sizeof(Datum));

	for (int i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		pieces[i] = gin_piece_of(set, (uint64) i * FEW_QUERY_KEYS);
	}
	return array_of(pieces, count, type);
}

/* For a set that the planner cannot see. One that is better whole stays so. */
SQL_FUNCTION(sliceset_gin_pieces)
{
	Datum whole = PointerGetDatum(PG_DETOAST_DATUM(PG_GETARG_DATUM(0)));
	AnyView set = datum_get_set(whole);
	Oid type = get_element_type(get_func_rettype(fcinfo->flinfo->fn_oid));

	if (gin_should_split(&set, (double) PG_GETARG_INT64(1)))
		PG_RETURN_DATUM(gin_pieces_of(&set, type));
	PG_RETURN_DATUM(array_of(&whole, 1, type));
}
