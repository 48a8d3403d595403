#include "pg/statistics/analyzed_sets.h"

#include <math.h>

#include "commands/vacuum.h"
#include "miscadmin.h"

#include "pg/storage/datum.h"

#if PG_VERSION_NUM >= 180000
#define analyze_delay_point() vacuum_delay_point(true)
#else
#define analyze_delay_point() vacuum_delay_point()
#endif

enum
{
	LARGE_SET_BYTES = 2048,
	LARGE_SETS_BUDGET = 128 * 1024 * 1024
};

/* Its multiples, less their whole part, spread evenly over 0..1. */
#define GOLDEN_RATIO 1.6180339887498949

#define ST_SORT sort_sightings
#define ST_ELEMENT_TYPE Sighting
#define ST_COMPARE(a, b)                                                       \
	(((a)->member > (b)->member) - ((a)->member < (b)->member))
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

static void
open_sampled(SetArg *set, const SampledSet *sampled)
{
	analyze_delay_point();
	set_arg_open_datum(set, sampled->datum, READ_STREAM);
}

/* Takes every small set, and large ones at even steps through the sample. */
static void
choose_sets(Sample *sample)
{
	double large_bytes = 0;
	int large_count = 0;

	for (int i = 0; i < sample->count; i++)
		if (sample->sets[i].size > LARGE_SET_BYTES)
			large_bytes += sample->sets[i].size;

	int stride = (int) ceil(large_bytes / LARGE_SETS_BUDGET);
	double taken_bytes = 0;
	int taken = 0;

	for (int i = 0; i < sample->count; i++)
	{
		SampledSet *set = &sample->sets[i];

		set->weight = 1;
		if (set->size <= LARGE_SET_BYTES)
			continue;

		/* The steps may happen to fall on the largest sets. */
		if (large_count++ % stride != 0 || taken_bytes > 2 * LARGE_SETS_BUDGET)
			set->weight = 0;
		else
		{
			taken_bytes += set->size;
			taken++;
		}
	}
	for (int i = 0; i < sample->count; i++)
		if (sample->sets[i].size > LARGE_SET_BYTES)
			sample->sets[i].weight *= (double) large_count / taken;
	sample->read_count = sample->count - large_count + taken;
}

void
sample_measure(Sample *sample)
{
	for (int i = 0; i < sample->count; i++)
	{
		SetArg set;

		open_sampled(&set, &sample->sets[i]);
		sample->sets[i].size = set.view.size;
		sample->sets[i].cardinality = set.view.cardinality;
		set_arg_close(&set);
	}
	choose_sets(sample);
}

Sighting *
sample_sightings(const Sample *sample, int budget, int *count)
{
	uint64 allowance = Max(budget / sample->read_count, 1);
	Size capacity = 0;

	for (int i = 0; i < sample->count; i++)
		if (sample->sets[i].weight > 0)
			capacity += Min(sample->sets[i].cardinality, allowance);

	Sighting *sightings = palloc(capacity * sizeof(Sighting));

	*count = 0;
	for (int i = 0; i < sample->count; i++)
	{
		const SampledSet *sampled = &sample->sets[i];
		uint64 shown = Min(sampled->cardinality, allowance);
		SetArg set;

		if (sampled->weight == 0 || shown == 0)
			continue;

		/* Each set starts elsewhere, so that like sets show other members. */
		uint64 offset = (uint64) (fmod(i * GOLDEN_RATIO, 1) *
								  (double) sampled->cardinality);
		double weight =
			sampled->weight * (double) sampled->cardinality / (double) shown;

		open_sampled(&set, sampled);
		for (uint64 j = 0; j < shown; j++)
		{
			uint64 rank = rank_at_step(sampled->cardinality, j, shown, offset);

			CHECK_FOR_INTERRUPTS();
			sightings[(*count)++] =
				(Sighting){.member = any_select(&set.view, rank),
						   .weight = (float4) weight};
		}
		set_arg_close(&set);
	}
	sort_sightings(sightings, *count);
	return sightings;
}

/* The first tally, from start on, whose member is not below the given one. */
static int
skip_tallies(const Tally *tallies, int start, int count, int64 member)
{
	while (start < count)
	{
		int middle = start + (count - start) / 2;

		if (tallies[middle].member < member)
			start = middle + 1;
		else
			count = middle;
	}
	return start;
}

void
sample_tally(const Sample *sample, Tally *tallies, int count)
{
	for (int i = 0; i < count; i++)
		tallies[i] = (Tally){.member = tallies[i].member};
	for (int i = 0; i < sample->count; i++)
	{
		SetArg set;
		int64 member;
		int next = 0;

		if (sample->sets[i].weight == 0)
			continue;
		open_sampled(&set, &sample->sets[i]);
		while (next < count &&
			   any_next_geq(&set.view, tallies[next].member, &member))
		{
			if (member != tallies[next].member)
				next = skip_tallies(tallies, next, count, member);
			else
			{
				tallies[next].seen++;
				tallies[next++].weight += sample->sets[i].weight;
			}
		}
		set_arg_close(&set);
	}
}
