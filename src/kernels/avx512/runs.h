/* AVX-512: sixteen runs at once. See generic/runs.h. */

#define OWN_RUNS

enum
{
	WINDOW_RUNS = WINDOW_VALUES / 2
};

/* Each run's length in its 32-bit lane, and zero in the lanes not in use. */
KERNEL_INLINE Members
run_lengths(Values ends, uint32_t end_count)
{
	Members runs = (Members) ends;

	return (Members) _mm512_maskz_sub_epi32(
		(uint16_t) first_lanes(end_count / 2), (__m512i) ((runs >> 16) + 1),
		(__m512i) (runs & CHUNK_MAX_VALUE));
}

KERNEL_INLINE Members
running_lengths(Members lengths)
{
	Vec pairs = (Vec) lengths + ((Vec) lengths << 32);
	Vec pair_sums = pairs >> 32;
	Vec before = running_lane_sums(pair_sums) - pair_sums;

	return (Members) (pairs + before + (before << 32));
}

/*
 * A run of a overlaps b by the rank in b of its last value, less the number of
 * b's values below its first. Both come from one search. The sums wrap around
 * at 2^16, which is harmless since only a full chunk has that many values.
 */
KERNEL_INLINE uint32_t
window_runs_overlap(const uint8_t *a, uint32_t a_count, const uint8_t *b,
					uint32_t b_count)
{
	const Values is_last = lane_numbers() & 1;
	Values b_ends = load_window(b, b_count);
	Members lengths = run_lengths(b_ends, b_count);
	Members before = running_lengths(lengths) - lengths;
	Values b_last = repeat_value(value_at(b, b_count - 1));
	Values a_ends = load_window(a, a_count);
	Values ends = lanewise_min(a_ends, b_last);
	Values runs = search_window(ends, b_ends) & (uint16_t) ~1U;
	Values firsts = pick_values(b_ends, runs);
	Values ranks = pick_values((Values) before, runs);

	/* An end counts itself if it is a last value, or lies beyond b. */
	ranks = (Values) _mm512_mask_add_epi16(
		(__m512i) ranks, ~lanes_below(ends, firsts), (__m512i) ranks,
		(__m512i) (ends - firsts +
				   (is_last | ((Values) (a_ends > b_last) & 1))));

	Members pairs = (Members) ranks;

	return (uint32_t) _mm512_mask_reduce_add_epi32(
		(uint16_t) first_lanes(a_count / 2),
		(__m512i) (((pairs >> 16) - pairs) & CHUNK_MAX_VALUE));
}

/* Up to 32 runs, so that the index-th value is index + its run's offset. */
typedef struct RunWindow
{
	Values totals; /* of the lengths; the last repeats in the unused lanes */
	Values offsets;
} RunWindow;

KERNEL_INLINE RunWindow
load_run_window(const uint8_t *runs, uint32_t count)
{
	uint64_t lanes = first_lanes(2 * min_u32(count, WINDOW_VALUES));
	__m512i low = _mm512_maskz_loadu_epi16((uint32_t) lanes, runs);
	__m512i high =
		_mm512_maskz_loadu_epi16((uint32_t) (lanes >> 32), runs + VECTOR_BYTES);
	Values evens = lane_numbers() + lane_numbers();
	Values firsts =
		(Values) _mm512_permutex2var_epi16(low, (__m512i) evens, high);
	Values ends = (Values) _mm512_maskz_add_epi16(
		window_lanes(count),
		_mm512_permutex2var_epi16(low, (__m512i) (evens + 1), high),
		(__m512i) repeat_value(1));
	Vec totals = (Vec) (ends - firsts);

	totals += totals << 16;
	totals += totals << 32;

	Vec lane_totals = (Vec) _mm512_shufflehi_epi16(
		_mm512_shufflelo_epi16((__m512i) totals, 0xff), 0xff);

	totals += running_lane_sums(lane_totals) - lane_totals;
	return (RunWindow){(Values) totals, ends - (Values) totals};
}

KERNEL_FUNCTION uint32_t
runs_select(const Chunk *runs, uint32_t index)
{
	const uint8_t *at = runs->payload;

	if (runs->size == RUN_BYTES)
		return run_first(at, 0) + index;
	for (uint32_t left = runs->size / RUN_BYTES;; left -= WINDOW_VALUES)
	{
		RunWindow window = load_run_window(at, left);
		uint32_t reached = lanes_below(repeat_value(index), window.totals);

		if (reached != 0)
			return (uint16_t) (index + pick_values(window.offsets,
												   repeat_value(lowest_bit(
													   reached)))[0]);
		index -= window.totals[WINDOW_VALUES - 1];
		at += (size_t) RUN_BYTES * WINDOW_VALUES;
	}
}

KERNEL_INLINE Members
count_new_parts(Members previous_lasts, Members firsts, Members lasts,
				uint32_t bits)
{
	return (lasts >> bits) - (firsts >> bits) -
		   (Members) (firsts >> bits != previous_lasts >> bits);
}

KERNEL_INLINE ChunkProfile
runs_profile(const Chunk *runs)
{
	uint32_t count = runs->size / RUN_BYTES;
	Members lasts = (Members){0} + NO_VALUE;
	Members totals = {
		0}; /* of the lengths less one, and above them of the parts */

	for (uint32_t i = 0; i < count; i += WINDOW_RUNS)
	{
		uint16_t lanes = (uint16_t) window_lanes(count - i);
		Members ends = (Members) _mm512_maskz_loadu_epi32(
			lanes, runs->payload + (size_t) RUN_BYTES * i);
		Members firsts = ends & CHUNK_MAX_VALUE;
		Members previous = (Members) _mm512_alignr_epi32(
			(__m512i) (ends >> 16), (__m512i) lasts, WINDOW_RUNS - 1);

		lasts = ends >> 16;

		Members parts = count_new_parts(previous, firsts, lasts, 3) +
						count_new_parts(previous, firsts, lasts, 6) +
						count_new_parts(previous, firsts, lasts, 9);

		totals += (Members) _mm512_maskz_mov_epi32(
			lanes, (__m512i) (parts << 16 | (lasts - firsts)));
	}

	uint32_t total = (uint32_t) _mm512_reduce_add_epi32((__m512i) totals);

	return (ChunkProfile){count + (total & CHUNK_MAX_VALUE),
						  ROOT_BYTES + (total >> 16), count};
}
