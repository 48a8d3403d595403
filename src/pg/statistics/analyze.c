/* ANALYZE for sets. set_column.h describes what it records. */
#include "pg/statistics/set_column.h"

#include "catalog/pg_operator_d.h"
#include "catalog/pg_type_d.h"
#include "commands/vacuum.h"

#include "pg/base/width.h"
#include "pg/statistics/analyzed_sets.h"

enum
{
	/* The server's own figures. */
	ROWS_PER_TARGET = 300,
	WIDE_VALUE_BYTES = 1024,

	COMMON_PER_TARGET = 10,
	SIGHTINGS_PER_ROW = 64,
	MAX_SIGHTINGS = 16 * 1024 * 1024,

	/* A count of n is off by about its root, so this one by a quarter. */
	MIN_COMMON_COUNT = 16,
	MIN_BAND_SIGHTINGS = 100
};

/* How the server would have analyzed the column. */
typedef struct StandardAnalysis
{
	AnalyzeAttrComputeStatsFunc compute;
	void *extra_data;
} StandardAnalysis;

typedef struct Analysis
{
	VacAttrStats *stats;
	int target;			 /* the column's statistics target */
	double rows_per_row; /* in the table, for each in the sample */
	Sample sample;
	Sighting *sightings;
	int sighting_count;
} Analysis;

/*
 * Takes a slot, and gives it room that outlasts this column's turn. We need
 * three of the five, so the server's correlation gives way.
 */
static int
add_slot(VacAttrStats *stats, int16 kind, int value_count, int number_count)
{
	int slot = 0;

	while (slot < STATISTIC_NUM_SLOTS - 1 && stats->stakind[slot] != 0 &&
		   stats->stakind[slot] != STATISTIC_KIND_CORRELATION)
		slot++;
	stats->stakind[slot] = kind;
	stats->staop[slot] = Int8LessOperator;
	stats->stacoll[slot] = InvalidOid;
	stats->numnumbers[slot] = number_count;
	stats->stanumbers[slot] =
		MemoryContextAlloc(stats->anl_context, number_count * sizeof(float4));
	stats->numvalues[slot] = value_count;
	stats->stavalues[slot] =
		MemoryContextAlloc(stats->anl_context, value_count * sizeof(Datum));
	stats->statypid[slot] = INT8OID;
	get_typlenbyvalalign(INT8OID, &stats->statyplen[slot],
						 &stats->statypbyval[slot], &stats->statypalign[slot]);
	return slot;
}

static void
set_slot_value(VacAttrStats *stats, int slot, int position, int64 value)
{
	MemoryContext caller = MemoryContextSwitchTo(stats->anl_context);

	stats->stavalues[slot][position] = Int64GetDatum(value);
	MemoryContextSwitchTo(caller);
}

static int
compare_numbers(const void *a, const void *b)
{
	return (*(const float4 *) a > *(const float4 *) b) -
		   (*(const float4 *) a < *(const float4 *) b);
}

static void
record_cardinalities(const Analysis *analysis)
{
	const Sample *sample = &analysis->sample;
	int steps = analysis->target;
	int slot = add_slot(analysis->stats, STATISTIC_KIND_DECHIST, 0, steps + 2);
	float4 *histogram = analysis->stats->stanumbers[slot];
	float4 *sorted = palloc(sample->count * sizeof(float4));
	double total = 0;

	for (int i = 0; i < sample->count; i++)
	{
		sorted[i] = (float4) sample->sets[i].cardinality;
		total += sorted[i];
	}
	qsort(sorted, sample->count, sizeof(float4), compare_numbers);
	for (int i = 0; i <= steps; i++)
		histogram[i] = sorted[(int64) (sample->count - 1) * i / steps];
	histogram[steps + 1] = (float4) (total / sample->count);
}

/* Where the sightings of the member at start end. */
static int
end_of_member(const Analysis *analysis, int start)
{
	int end = start + 1;

	while (end < analysis->sighting_count &&
		   analysis->sightings[end].member == analysis->sightings[start].member)
		end++;
	return end;
}

/* The members that were sighted most often, in order. Returns their number. */
static int
pick_candidates(const Analysis *analysis, Tally *candidates, int limit)
{
	int *members_seen = palloc0((analysis->sample.count + 1) * sizeof(int));
	int threshold = analysis->sample.count;
	int room = limit;
	int count = 0;

	for (int i = 0, end; i < analysis->sighting_count; i = end)
	{
		end = end_of_member(analysis, i);
		members_seen[end - i]++;
	}

	/* Members seen more often than this all fit. Ties share what is left. */
	while (threshold > 0 && members_seen[threshold] <= room)
		room -= members_seen[threshold--];
	for (int i = 0, end; i < analysis->sighting_count; i = end)
	{
		end = end_of_member(analysis, i);
		if (end - i > threshold || (end - i == threshold && room-- > 0))
			candidates[count++].member = analysis->sightings[i].member;
	}
	return count;
}

static void
drop_sightings_of(Analysis *analysis, const Tally *members, int count)
{
	int kept = 0;
	int next = 0;

	for (int i = 0; i < analysis->sighting_count; i++)
	{
		Sighting sighting = analysis->sightings[i];

		while (next < count && members[next].member < sighting.member)
			next++;
		if (next == count || members[next].member != sighting.member)
			analysis->sightings[kept++] = sighting;
	}
	analysis->sighting_count = kept;
}

/* Leaves only the sightings of the other members. */
static void
record_common(Analysis *analysis)
{
	const Sample *sample = &analysis->sample;
	int limit = analysis->target * COMMON_PER_TARGET;
	Tally *common = palloc(limit * sizeof(Tally));
	int candidates = pick_candidates(analysis, common, limit);
	bool is_whole_table =
		analysis->rows_per_row <= 1 && sample->read_count == sample->count;
	int count = 0;

	sample_tally(sample, common, candidates);
	for (int i = 0; i < candidates; i++)
		if (is_whole_table || common[i].seen >= MIN_COMMON_COUNT)
			common[count++] = common[i];
	if (count == 0)
		return;

	int slot = add_slot(analysis->stats, STATISTIC_KIND_MCELEM, count,
						count + COMMON_EXTRA_NUMBERS);
	float4 *shares = analysis->stats->stanumbers[slot];

	shares[count] = 1;
	shares[count + 1] = 0;
	for (int i = 0; i < count; i++)
	{
		set_slot_value(analysis->stats, slot, i, common[i].member);
		shares[i] = (float4) Min(common[i].weight / sample->count, 1);
		shares[count] = Min(shares[count], shares[i]);
		shares[count + 1] = Max(shares[count + 1], shares[i]);
	}
	drop_sightings_of(analysis, common, count);
}

/* Fills in the numbers of the band of that width whose sightings these are. */
static void
measure_band(const Analysis *analysis, int start, int end, double width,
			 float4 *numbers)
{
	double seen = end - start;
	double weight = 0;
	double members = 0;
	double singles = 0;
	double single_weight = 0;

	for (int i = start; i < end; i++)
		weight += analysis->sightings[i].weight;
	for (int i = start, next; i < end; i = next)
	{
		next = end_of_member(analysis, i);
		members++;
		if (next == i + 1)
		{
			singles++;
			single_weight += analysis->sightings[i].weight;
		}
	}

	/*
	 * Haas and Stokes's estimator, which the server uses for whole values. It
	 * misses that a lone sighting in a huge set stands for many other members.
	 */
	double occurrences = weight * analysis->rows_per_row;
	double distinct =
		Max(seen * members / (seen - singles + singles * seen / occurrences),
			members - singles + single_weight);

	numbers[BAND_MASS] = (float4) (weight / analysis->sample.count);
	numbers[BAND_DISTINCT] = (float4) Min(distinct, width);
}

static void
record_bands(const Analysis *analysis)
{
	const Sample *sample = &analysis->sample;
	const Sighting *sightings = analysis->sightings;
	VacAttrStats *stats = analysis->stats;
	int total = analysis->sighting_count;
	int depth = Max(total / analysis->target + 1, MIN_BAND_SIGHTINGS);
	int slot = add_slot(stats, STATISTIC_KIND_BANDS, analysis->target + 1,
						BANDS_HEADER_NUMBERS + analysis->target * BAND_NUMBERS);
	float4 *numbers = stats->stanumbers[slot];
	int64 first = total > 0 ? sightings[0].member : 0;
	int count = 0;
	int empty = 0;
	int wide = 0;

	for (int i = 0; i < sample->count; i++)
	{
		empty += sample->sets[i].cardinality == 0;
		wide += sample->sets[i].size + VARHDRSZ > WIDE_VALUE_BYTES;
	}
	numbers[BANDS_EMPTY_SHARE] = (float4) empty / (float4) sample->count;
	numbers[BANDS_WIDE_SHARE] = (float4) wide / (float4) sample->count;

	set_slot_value(stats, slot, 0, first);
	for (int start = 0, end; start < total; start = end)
	{
		end = end_of_member(analysis, Min(start + depth, total) - 1);

		int64 next = sightings[end - 1].member + 1;

		measure_band(analysis, start, end, span_between(first, next - 1),
					 &numbers[BANDS_HEADER_NUMBERS + count * BAND_NUMBERS]);
		set_slot_value(stats, slot, ++count, next);
		first = next;
	}
	stats->numvalues[slot] = count + 1;
	stats->numnumbers[slot] = BANDS_HEADER_NUMBERS + count * BAND_NUMBERS;
}

static void
compute_statistics(VacAttrStats *stats, AnalyzeAttrFetchFunc fetch,
				   int sample_rows, double total_rows)
{
	StandardAnalysis *standard = stats->extra_data;
	Analysis analysis = {.stats = stats,
						 .target = Max(stats->minrows / ROWS_PER_TARGET, 1),
						 .rows_per_row = Max(total_rows / sample_rows, 1)};
	Sample *sample = &analysis.sample;

	stats->extra_data = standard->extra_data;
	standard->compute(stats, fetch, sample_rows, total_rows);
	stats->extra_data = standard;

	sample->sets = palloc(sample_rows * sizeof(SampledSet));
	for (int row = 0; row < sample_rows; row++)
	{
		bool is_null;
		Datum set = fetch(stats, row, &is_null);

		if (!is_null)
			sample->sets[sample->count++].datum = set;
	}
	if (sample->count == 0)
		return;

	sample_measure(sample);
	analysis.sightings = sample_sightings(
		sample, Min(stats->minrows * SIGHTINGS_PER_ROW, MAX_SIGHTINGS),
		&analysis.sighting_count);
	record_cardinalities(&analysis);
	record_common(&analysis);

	/* A band is stored by the value after it, which the last bigint lacks. */
	drop_sightings_of(&analysis, &(Tally){.member = PG_INT64_MAX}, 1);
	record_bands(&analysis);
}

SQL_FUNCTION(sliceset_typanalyze)
{
	VacAttrStats *stats = (VacAttrStats *) PG_GETARG_POINTER(0);
	StandardAnalysis *standard = palloc(sizeof(StandardAnalysis));

	if (!std_typanalyze(stats))
		PG_RETURN_BOOL(false);
	standard->compute = stats->compute_stats;
	standard->extra_data = stats->extra_data;
	stats->compute_stats = compute_statistics;
	stats->extra_data = standard;
	PG_RETURN_BOOL(true);
}
