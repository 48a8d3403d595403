/* Operations on two and on many sets against sorted lists. */
#include "core/expression/expression.h"
#include "unit.h"

enum
{
	MAX_SETS = 24
};

static int
sign(int number)
{
	return (number > 0) - (number < 0);
}

/* Each call gets its own partly loaded sets, so that none helps another. */
#define CHECK_BOTH_WAYS(condition)                                             \
	do                                                                         \
	{                                                                          \
		const SetView *a = &left->set;                                         \
		const SetView *b = &right->set;                                        \
		PartialSet partials[2];                                                \
                                                                               \
		FOR_EACH_KERNEL (id)                                                   \
			CHECK(condition);                                                  \
		if (also_partly)                                                       \
		{                                                                      \
			a = open_partial(&partials[0], a);                                 \
			b = open_partial(&partials[1], b);                                 \
			CHECK(condition);                                                  \
			close_partial(&partials[0]);                                       \
			close_partial(&partials[1]);                                       \
		}                                                                      \
	} while (0)

static void
check_pair(const Sample *left, const Sample *right, bool also_partly)
{
	int order = list_compare(left->list, right->list);

	for (CombineOp op = COMBINE_AND; op <= COMBINE_AND_NOT; op++)
	{
		Sample expected = sample_of(list_combine(op, left->list, right->list));
		uint32_t count = expected.list.count;

		CHECK_BOTH_WAYS(is_result(set_combine(op, a, b), &expected.set));
		CHECK_BOTH_WAYS(set_combine_count(op, a, b) == count);
		if (op == COMBINE_AND)
			CHECK_BOTH_WAYS(set_overlaps(a, b) == (count > 0));
		if (op == COMBINE_AND_NOT)
			CHECK_BOTH_WAYS(set_is_subset(a, b) == (count == 0));
		drop_sample(expected);
	}
	CHECK_BOTH_WAYS(sign(set_compare(a, b)) == order);
	CHECK_BOTH_WAYS(set_equals(a, b) == (order == 0));
}

static void
every_pair_of_shapes(void)
{
	const Shape *shapes;
	size_t count = list_shapes(&shapes);
	Sample *samples = allocate(2 * count, sizeof *samples);
	bool seen[CHUNK_KIND_COUNT][CHUNK_KIND_COUNT] = {{false}};

	/* With one seed, shapes share values; with two, they do so by chance. */
	for (size_t i = 0; i < 2 * count; i++)
		samples[i] =
			sample_of(shape_list(&shapes[i / 2], i % 2, CHUNK_MAX_VALUE));
	for (size_t i = 0; i < count * count; i++)
	{
		const Sample *left = &samples[2 * (i / count)];
		const Sample *right =
			&samples[2 * (i % count) + (i / count + i % count) % 2];
		Chunk a;
		Chunk b;

		set_chunk(&left->set, 0, &a);
		set_chunk(&right->set, 0, &b);
		if (seen[a.kind][b.kind] &&
			(i + i / count) % (thinning * thinning) != 0)
			continue;
		seen[a.kind][b.kind] = true;
		describe("%s, %u with %s, %u", shapes[i / count].family->name,
				 shapes[i / count].n, shapes[i % count].family->name,
				 shapes[i % count].n);
		check_pair(left, right, false);
	}
	for (size_t i = 0; i < (size_t) CHUNK_KIND_COUNT * CHUNK_KIND_COUNT; i++)
		CHECK(seen[i / CHUNK_KIND_COUNT][i % CHUNK_KIND_COUNT]);
	for (size_t i = 0; i < 2 * count; i++)
		drop_sample(samples[i]);
	free(samples);
}

/* Short chunks of every length, which end at every place in a vector. */
static void
small_chunks(void)
{
	uint64_t random = 6;

	for (uint32_t trial = 0; trial < 1500 / thinning; trial++)
	{
		Sample sides[2];

		for (size_t i = 0; i < LENGTH_OF(sides); i++)
		{
			const Family *family =
				&families[random_below(&random, family_count)];
			uint32_t n = 1 + random_below(&random, min_u32(family->max_n, 140));

			sides[i] = sample_of(
				family_member(family, n, trial + random_below(&random, 2), 1));
		}
		describe("trial %u", trial);
		check_pair(&sides[0], &sides[1], false);
		drop_sample(sides[0]);
		drop_sample(sides[1]);
	}
}

/* count runs of some length, step apart, in each of some chunks. */
static Sample
comb(uint32_t chunks, uint32_t first, uint32_t count, uint32_t step,
	 uint32_t length)
{
	uint32_t *members =
		allocate((size_t) chunks * count * length, sizeof *members);
	uint32_t total = 0;

	for (uint32_t key = 0; key < chunks; key++)
		for (uint32_t i = 0; i < count * length; i++)
			members[total++] =
				(key << 16) + first + i / length * step + i % length;
	return sample_of((List){members, total});
}

/*
 * Pairs whose drafts are as large as drafts get, or just too large for a path.
 */
static void
largest_drafts(void)
{
	Sample sides[] = {
		comb(5, 0, 2047, 32, 24),  /* the most runs */
		comb(5, 16, 2047, 32, 24), /* the same, each across two of those */
		comb(5, 26, 2048, 32, 1),  /* the longest list, between them */
		comb(5, 0, 6000, 2, 1),	   /* a tree with too many runs to list */
		comb(1, 0, 1, 1, 65000),
	};

	for (size_t i = 0; i < LENGTH_OF(sides) * LENGTH_OF(sides); i++)
	{
		describe("pair %zu", i);
		check_pair(&sides[i / LENGTH_OF(sides)], &sides[i % LENGTH_OF(sides)],
				   false);
	}
	for (size_t i = 0; i < LENGTH_OF(sides); i++)
		drop_sample(sides[i]);
}

/* Scattered values in some blocks, and in one of them so many more. */
static Sample
with_crowded_block(uint32_t scattered, uint32_t span, uint32_t crowd,
				   uint64_t *random)
{
	static bool has[CHUNK_VALUES];
	uint32_t *members = allocate(scattered + crowd, sizeof *members);
	uint32_t first = CHUNK_VALUES - 256 * span;
	uint32_t crowded = CHUNK_VALUES - 256 * (1 + random_below(random, 3));
	uint32_t count = 0;

	memset(has, 0, sizeof has);
	for (uint32_t i = 0; i < scattered; i++)
		has[first + random_below(random, 256ULL * span)] = true;
	for (uint32_t i = 0; i < crowd; i++)
		has[crowded + i * 256 / crowd] = true;
	for (uint32_t value = 0; value < CHUNK_VALUES; value++)
		if (has[value])
			members[count++] = value;
	return sample_of((List){members, count});
}

/* Blocks are probed by so many bytes and so many blocks at a time. */
static void
crowded_blocks(void)
{
	static const uint32_t crowds[] = {0, 31, 32, 33, 64, 127, 128, 129, 256};
	static const uint32_t counts[] = {3, 20, 66, 90, 330, 1000, 1700};
	uint32_t in_blocks = 0;
	uint64_t random = 9;

	for (uint32_t trial = 0; trial < 40 + 400 / thinning; trial++)
	{
		Sample sides[2];

		for (size_t i = 0; i < LENGTH_OF(sides); i++)
		{
			uint32_t scattered =
				counts[random_below(&random, LENGTH_OF(counts))];
			uint32_t crowd = crowds[random_below(&random, LENGTH_OF(crowds))];

			sides[i] = with_crowded_block(scattered, trial % 3 == 0 ? 100 : 256,
										  crowd, &random);
			in_blocks += crowd > 128 &&
						 reference_kind(sides[i].list) == CHUNK_BYTE_BLOCKS;
		}
		describe("trial %u", trial);
		check_pair(&sides[0], &sides[1], false);
		drop_sample(sides[0]);
		drop_sample(sides[1]);
	}
	CHECK(in_blocks > 0);
}

/*
 * Each 4,096 values have one pattern of bytes at their start, and another
 * after.
 */
static Sample
striped(uint8_t start, uint8_t rest)
{
	uint32_t *members = allocate(CHUNK_VALUES, sizeof *members);
	uint32_t count = 0;

	for (uint32_t value = 0; value < CHUNK_VALUES; value++)
		if ((value % 4096 < 512 ? start : rest) >> value % 8 & 1)
			members[count++] = value;
	return sample_of((List){members, count});
}

/*
 * A result's form is guessed from a sample, which these take turns to mislead.
 */
static void
misleading_samples(void)
{
	static const uint8_t patterns[] = {0x00, 0xff, 0x55};
	Sample stray = comb(1, 600, 1, 1, 1);
	Sample spread = striped(0x22, 0x22);

	for (uint32_t i = 1; i < LENGTH_OF(patterns) * LENGTH_OF(patterns); i++)
	{
		Sample result = striped(patterns[i / LENGTH_OF(patterns)],
								patterns[i % LENGTH_OF(patterns)]);
		Sample other =
			sample_of(list_combine(COMBINE_XOR, result.list, spread.list));
		Sample tree = striped(0x22, 0x00);

		describe("patterns %u", i);
		check_pair(&result, &stray, false);
		check_pair(&result, &tree, false);
		check_pair(&other, &spread, false);
		drop_sample(result);
		drop_sample(other);
		drop_sample(tree);
	}
	drop_sample(stray);
	drop_sample(spread);
}

/* Runs that touch, share an end or lie at either end of the chunk. */
static void
runs_end_to_end(void)
{
	static const uint32_t counts[] = {1, 2, 8, 9, 16, 17, 32, 33, 200};

	for (uint32_t i = 0; i < LENGTH_OF(counts) * LENGTH_OF(counts); i++)
		for (uint32_t shift = i % thinning % 11; shift <= 10; shift += thinning)
		{
			uint32_t a_count = counts[i / LENGTH_OF(counts)];
			uint32_t b_count = counts[i % LENGTH_OF(counts)];
			bool at_top = shift % 2 == 1;
			Sample a = comb(1, at_top ? CHUNK_VALUES + 5 - 10 * a_count : 0,
							a_count, 10, 5);
			Sample b = comb(
				1, at_top ? CHUNK_VALUES + 6 - 10 * b_count - shift : shift,
				b_count, 10, 5);

			describe("%u and %u runs, %u apart", a_count, b_count, shift);
			check_pair(&a, &b, false);
			drop_sample(a);
			drop_sample(b);
		}
}

/* Arrays up to the size of blocks, which go on past the last run. */
static void
arrays_with_runs(void)
{
	static const uint32_t run_counts[] = {1, 8, 9, 16, 17, 40};
	static const uint32_t value_counts[] = {1, 17, 33, 56, 57, 64, 65};

	for (uint32_t i = 0; i < LENGTH_OF(run_counts); i++)
		for (uint32_t j = 0; j < LENGTH_OF(value_counts); j++)
		{
			uint32_t span = 1000 * (value_counts[j] - 1);
			Sample runs = comb(2, 400, run_counts[i], 1500, 700);
			Sample array =
				comb(2, CHUNK_MAX_VALUE - span, value_counts[j], 1000, 1);

			describe("%u runs and %u values", run_counts[i], value_counts[j]);
			check_pair(&runs, &array, false);
			check_pair(&array, &runs, false);
			drop_sample(runs);
			drop_sample(array);
		}
}

/* A few chunks on either side of a group's start, and past the last key. */
static void
few_chunks_with_groups(void)
{
	static const uint32_t first_keys[] = {0, 254, 298, 300};
	Sample many = comb(300, 5, 3, 10, 1);

	for (uint32_t i = 0; i < LENGTH_OF(first_keys); i++)
		for (uint32_t chunks = 1; chunks <= 5; chunks++)
		{
			Sample few = comb(chunks, first_keys[i] * CHUNK_VALUES, 4, 5, 1);

			describe("%u chunks from key %u", chunks, first_keys[i]);
			check_pair(&few, &many, false);
			check_pair(&many, &few, false);
			drop_sample(few);
		}
	drop_sample(many);
}

/* One member in each of some chunks, with keys 1,000 apart. */
static Sample
far_apart(uint32_t chunks, uint32_t first_key, uint32_t shared)
{
	uint32_t *members = allocate(chunks, sizeof *members);

	for (uint32_t i = 0; i < chunks; i++)
		members[i] = (1000 * i + (i == shared ? 0 : first_key)) << 16 | 7;
	return sample_of((List){members, chunks});
}

/* They share a key at each place in turn, and then none. */
static void
scattered_keys(void)
{
	for (uint32_t chunks = 4; chunks <= 25; chunks++)
		for (uint32_t shared = 0; shared <= chunks; shared++)
		{
			Sample a = far_apart(chunks, 1, shared);
			Sample b = far_apart(chunks, 2, shared);

			describe("%u chunks that share number %u", chunks, shared);
			check_pair(&a, &b, false);
			drop_sample(a);
			drop_sample(b);
		}
}

/* Often a close relative of the list, since strangers share too little. */
static List
partner_for(List list, uint64_t *random)
{
	uint32_t sort = random_below(random, 6);
	uint32_t cut = random_below(random, list.count + 1ULL);

	if (sort == 0)
		return list_copy(list.members, cut);
	if (sort == 1)
		return list_combine(COMBINE_AND_NOT, list,
							(List){list.members + cut, cut < list.count});

	List stranger = random_list(random);

	if (sort > 2)
		return stranger;

	List superset = list_combine(COMBINE_OR, list, stranger);

	sample_free(stranger);
	return superset;
}

static void
random_pairs(void)
{
	uint64_t random = 7;

	for (uint32_t trial = 0; trial < 20 + 200 / thinning; trial++)
	{
		Sample a = sample_of(random_list(&random));
		Sample b = sample_of(partner_for(a.list, &random));

		describe("trial %u", trial);
		check_pair(&a, &b, true);
		check_pair(&b, &a, true);
		drop_sample(a);
		drop_sample(b);
	}
}

static void
check_many(CombineOp op, const Sample *samples, uint32_t count)
{
	List list = list_copy(samples[0].list.members, samples[0].list.count);
	PartialSet partials[MAX_SETS];
	SetView sets[MAX_SETS];

	for (uint32_t i = 1; i < count; i++)
	{
		List next = list_combine(op, list, samples[i].list);

		sample_free(list);
		list = next;
	}

	Sample expected = sample_of(list);

	FOR_EACH_KERNEL (id)
	{
		for (uint32_t i = 0; i < count; i++)
			sets[i] = *open_partial(&partials[i], &samples[i].set);
		CHECK(set_combine_many_count(op, sets, count) == list.count);
		CHECK(is_result(set_combine_many(op, sets, count), &expected.set));
		for (uint32_t i = 0; i < count; i++)
		{
			close_partial(&partials[i]);
			sets[i] = samples[i].set;
		}
		CHECK(is_result(set_combine_many(op, sets, count), &expected.set));
	}
	drop_sample(expected);
}

static void
many_sets(void)
{
	uint64_t random = 8;

	for (uint32_t trial = 0; trial < 8 + 50 / thinning; trial++)
	{
		uint32_t count = trial % 8 == 7 ? MAX_SETS : 1 + trial % 8;
		Sample samples[MAX_SETS];

		samples[0] = sample_of(random_list(&random));
		for (uint32_t i = 1; i < count; i++)
			samples[i] = sample_of(partner_for(samples[0].list, &random));
		describe("trial %u", trial);
		for (CombineOp op = COMBINE_AND; op <= COMBINE_XOR; op++)
			check_many(op, samples, count);
		for (uint32_t i = 0; i < count; i++)
			drop_sample(samples[i]);
	}
}

/* More than one pass takes, with a tree or a full chunk among them. */
static void
many_bitmaps(void)
{
	static const uint32_t counts[] = {3, 8, 9, 17};
	Sample samples[17];

	for (uint32_t i = 0; i < LENGTH_OF(samples); i++)
		samples[i] = comb(2, 3 * i, 7000, 9, 1);
	for (uint32_t round = 0; round < 3; round++)
	{
		for (uint32_t i = 0; i < LENGTH_OF(counts); i++)
		{
			describe("%u sets in round %u", counts[i], round);
			check_many(COMBINE_OR, samples, counts[i]);
			check_many(COMBINE_XOR, samples, counts[i]);
		}
		drop_sample(samples[2]);
		samples[2] = round == 0 ? comb(2, 1, 3000, 20, 1)
								: comb(1, 0, 1, 1, CHUNK_VALUES);
	}
	for (uint32_t i = 0; i < LENGTH_OF(samples); i++)
		drop_sample(samples[i]);
}

void
test_algebra(void)
{
	run_test("every operation on every pair of shapes", every_pair_of_shapes);
	run_test("every operation on short chunks", small_chunks);
	run_test("every operation on the largest drafts", largest_drafts);
	run_test("every operation on blocks of very different lengths",
			 crowded_blocks);
	run_test("every operation whose result belies its sample",
			 misleading_samples);
	run_test("every operation on runs that meet at their ends",
			 runs_end_to_end);
	run_test("every operation on arrays and runs", arrays_with_runs);
	run_test("every operation on a few chunks and several groups",
			 few_chunks_with_groups);
	run_test("every operation on a few scattered keys", scattered_keys);
	run_test("every operation on random sets, whole and partly loaded",
			 random_pairs);
	run_test("intersection, union and xor of many sets", many_sets);
	run_test("union and xor of many bitmaps", many_bitmaps);
}
