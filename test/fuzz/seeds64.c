/* The first inputs of the fuzzers of 64-bit sets. */
#include "seeds.h"
#include "wide_support.h"

enum
{
	SEED_TRIALS = 200,
	MOST_SEED_BYTES = 1400,
	MOST_LISTED = 60
};

static void
save_bitmaps(const AnyView *set)
{
	uint32_t size;
	uint8_t *memory = any_to_roaring(set, &size);
	uint8_t *bitmap = memory + SET_HEADROOM;

	save_seed(bitmap, size);

	/* One bucket or none also make Java's form, with the key's bytes swapped.
	 */
	if (load_le64(bitmap) <= 1)
	{
		bitmap[7] = bitmap[0];
		save_seed(bitmap + 3, size - 3);
	}
	host_free(memory);
}

void
save_wide_seeds(const char *target)
{
	for (uint64_t trial = 0; trial < SEED_TRIALS; trial++)
	{
		Dice dice = {.random = trial};
		Runs model = random_runs(&dice);
		SetBuffer buffer = any_from_ranges(WIDTH_64, model.runs, model.count);
		AnyView set = any_view_of(buffer);
		bool is_small = set.size <= MOST_SEED_BYTES;

		if (is_small && strcmp(target, "binary64") == 0)
			save_seed(set.bytes, set.size);
		if (is_small && strcmp(target, "roaring64") == 0 &&
			set.cardinality < 5000)
			save_bitmaps(&set);
		if (is_small && strcmp(target, "text64") == 0)
			save_seed_string(set.cardinality <= MOST_LISTED
								 ? any_print_list(&set)
								 : any_print_packed(&set));
		host_free(buffer.memory);
		free(model.runs);
	}
}
