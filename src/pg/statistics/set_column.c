/* Answers questions about members from a column's statistics. */
#include "pg/statistics/set_column.h"

#include <math.h>

#include "pg/base/width.h"

bool
set_column_open(SetColumn *column, const VariableStatData *variable)
{
	HeapTuple row = variable->statsTuple;

	if (!HeapTupleIsValid(row))
		return false;
	column->slots = set_slots_read(row);
	if (column->slots.bands.value_count == 0)
	{
		set_column_close(column);
		return false;
	}
	column->empty_share = column->slots.bands.numbers[BANDS_EMPTY_SHARE];
	column->wide_share = column->slots.bands.numbers[BANDS_WIDE_SHARE];
	column->mean_cardinality =
		column->slots.cardinalities
			.numbers[column->slots.cardinalities.number_count - 1];
	column->band_count = column->slots.bands.value_count - 1;
	return true;
}

void
set_column_close(SetColumn *column)
{
	set_slots_free(&column->slots);
}

/* How many of the slot's members are below the bound. */
static int
count_below(const Slot *slot, int64 bound)
{
	int low = 0;
	int high = slot->value_count;

	while (low < high)
	{
		int middle = low + (high - low) / 2;

		if (slot->values[middle] < bound)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* Negative for a member before the bands, and their count for one after. */
static int
band_of(const SetColumn *column, int64 member)
{
	return member == PG_INT64_MAX
			   ? column->band_count
			   : count_below(&column->slots.bands, member + 1) - 1;
}

static double
band_width(Band band)
{
	return span_between(band.first, band.last);
}

static double
band_number(const SetColumn *column, int position, int which)
{
	return column->slots.bands
		.numbers[BANDS_HEADER_NUMBERS + position * BAND_NUMBERS + which];
}

static Band
band_at(const SetColumn *column, int position)
{
	return (Band){.first = column->slots.bands.values[position],
				  .last = column->slots.bands.values[position + 1] - 1,
				  .distinct = band_number(column, position, BAND_DISTINCT)};
}

static double
band_frequency(const SetColumn *column, int position)
{
	return Min(band_number(column, position, BAND_MASS) /
				   band_number(column, position, BAND_DISTINCT),
			   1);
}

/* The position of a common member, or -1. */
static int
find_common(const SetColumn *column, int64 member)
{
	int position = count_below(&column->slots.common, member);

	return position < column->slots.common.value_count &&
				   column->slots.common.values[position] == member
			   ? position
			   : -1;
}

double
set_column_frequency(const SetColumn *column, int64 member)
{
	int common = find_common(column, member);
	int band = band_of(column, member);

	if (common >= 0)
		return column->slots.common.numbers[common];
	return band >= 0 && band < column->band_count ? band_frequency(column, band)
												  : 0;
}

double
set_column_distinct(const SetColumn *column)
{
	double distinct = column->slots.common.value_count;

	for (int i = 0; i < column->band_count; i++)
		distinct += band_number(column, i, BAND_DISTINCT);
	return distinct;
}

double
set_column_mass(const SetColumn *column)
{
	double mass = 0;

	for (int i = 0; i < column->slots.common.value_count; i++)
		mass += column->slots.common.numbers[i];
	for (int i = 0; i < column->band_count; i++)
		mass +=
			band_number(column, i, BAND_DISTINCT) * band_frequency(column, i);
	return mass;
}

/* The set's members within a range, which may reach beyond all members. */
typedef struct Extent
{
	double count;
	double span;
} Extent;

static Extent
extent_in_band(Band band, const AnyView *set)
{
	int64 first;
	int64 last;

	if (!any_next_geq(set, band.first, &first) || first > band.last ||
		!any_prev_leq(set, band.last, &last))
		return (Extent){0};
	return (Extent){
		.count = (double) (any_rank(set, last) - any_rank(set, first)) + 1,
		.span = span_between(first, last) - 1};
}

/*
 * People ask for values that occur, so each member counts as one that does.
 * But members that lie close together cannot outnumber the values there.
 */
static double
share_of_band(Band band, Extent extent)
{
	double width = band_width(band);
	double room = extent.span / width + 1 / band.distinct;

	return Min(Min(extent.count / band.distinct, room), 1);
}

double
band_share_in_set(Band band, const AnyView *set)
{
	return share_of_band(band, extent_in_band(band, set));
}

/* Counts in members of the query, of which only some may occur at all. */
static void
add_members(Occurrence *occurrence, double asked, double occurring,
			double frequency)
{
	occurrence->mass += occurring * frequency;
	occurrence->none *= pow(1 - frequency, occurring);
	occurrence->all *= pow(frequency, asked);
	occurrence->rarest = Min(occurrence->rarest, frequency);
}

/* Adds the set's common members within a range, and returns their number. */
static int
add_common(Occurrence *occurrence, const SetColumn *column, const AnyView *set,
		   int64 first, int64 last)
{
	const Slot *common = &column->slots.common;
	int position = count_below(common, first);
	int count = 0;
	int64 member;

	while (position < common->value_count &&
		   any_next_geq(set, common->values[position], &member) &&
		   member <= last)
	{
		if (member != common->values[position])
			position = count_below(common, member);
		else
		{
			add_members(occurrence, 1, 1, common->numbers[position++]);
			count++;
		}
	}
	return count;
}

/* The first band, from start on, that holds a member of the set. */
static int
next_band(const SetColumn *column, const AnyView *set, int start)
{
	const Slot *bands = &column->slots.bands;
	int64 member;

	if (start < column->band_count &&
		any_next_geq(set, bands->values[start], &member))
		return band_of(column, member);
	return column->band_count;
}

Occurrence
set_column_occurrence(const SetColumn *column, const AnyView *set)
{
	Occurrence occurrence = {.mass = 0, .none = 1, .all = 1, .rarest = 1};
	double unseen = (double) set->cardinality;

	for (int i = next_band(column, set, 0); i < column->band_count;
		 i = next_band(column, set, i + 1))
	{
		Band band = band_at(column, i);
		Extent extent = extent_in_band(band, set);

		unseen -= extent.count;

		bool is_covered = extent.count == band_width(band);

		extent.count -=
			add_common(&occurrence, column, set, band.first, band.last);
		if (extent.count > 0)
			add_members(&occurrence, extent.count,
						(is_covered ? 1 : share_of_band(band, extent)) *
							band.distinct,
						band_frequency(column, i));
	}

	/* Below and above the bands, only common members occur. */
	if (column->slots.bands.values[0] > PG_INT64_MIN)
		unseen -= add_common(&occurrence, column, set, PG_INT64_MIN,
							 column->slots.bands.values[0] - 1);
	unseen -= add_common(&occurrence, column, set,
						 column->slots.bands.values[column->band_count],
						 PG_INT64_MAX);
	if (unseen > 0)
		add_members(&occurrence, unseen, 0, 0);
	return occurrence;
}

/* Where two bands meet, the values of the sparser are among the other's. */
static double
shared_band_mass(const SetColumn *a, int in_a, const SetColumn *b, int in_b)
{
	Band left = band_at(a, in_a);
	Band right = band_at(b, in_b);
	Band both = {.first = Max(left.first, right.first),
				 .last = Min(left.last, right.last)};
	double density = Min(left.distinct / band_width(left),
						 right.distinct / band_width(right));

	if (both.first > both.last)
		return 0;
	return band_width(both) * density * band_frequency(a, in_a) *
		   band_frequency(b, in_b);
}

double
set_column_shared_mass(const SetColumn *a, const SetColumn *b)
{
	double mass = 0;

	for (int i = 0; i < a->slots.common.value_count; i++)
		mass += a->slots.common.numbers[i] *
				set_column_frequency(b, a->slots.common.values[i]);
	for (int i = 0; i < b->slots.common.value_count; i++)
	{
		int64 member = b->slots.common.values[i];

		if (find_common(a, member) < 0)
			mass +=
				b->slots.common.numbers[i] * set_column_frequency(a, member);
	}
	for (int i = 0, j = 0; i < a->band_count && j < b->band_count;)
	{
		mass += shared_band_mass(a, i, b, j);
		if (band_at(a, i).last < band_at(b, j).last)
			i++;
		else
			j++;
	}
	return mass;
}

double
set_column_share_passing(const SetColumn *column, double pass_chance)
{
	const Slot *histogram = &column->slots.cardinalities;
	double sum = 0;
	int count = 0;

	/* The share of empty sets is known more exactly than the histogram says. */
	for (int i = 0; i < histogram->number_count - 1; i++)
		if (histogram->numbers[i] > 0)
		{
			sum += pow(Min(pass_chance, 1), histogram->numbers[i]);
			count++;
		}
	return column->empty_share +
		   (1 - column->empty_share) * sum / Max(count, 1);
}
