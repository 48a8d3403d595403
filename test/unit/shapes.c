/* Named ways to fill a chunk, and random lists. */
#include "unit.h"

enum
{
	MAX_SHAPES = 128,
	THRESHOLD_SEED = 1
};

static void
fill_run(bool *values, uint32_t first, uint32_t length)
{
	memset(values + first, true, min_u32(length, CHUNK_VALUES - first));
}

static void
fill_evenly(uint32_t n, uint64_t *random, bool *values)
{
	while (n > 0)
	{
		uint32_t value = random_below(random, CHUNK_VALUES);

		n -= !values[value];
		values[value] = true;
	}
}

static void
fill_all_but(uint32_t n, uint64_t *random, bool *values)
{
	fill_evenly(n - 1, random, values);
	for (uint32_t i = 0; i < CHUNK_VALUES; i++)
		values[i] = !values[i];
}

static void
fill_clusters(uint32_t n, uint64_t *random, bool *values)
{
	for (uint32_t i = 0, start = 0; i < n; i++)
	{
		if (i % 40 == 0)
			start = random_below(random, CHUNK_VALUES - 127);
		values[start + random_below(random, 128)] = true;
	}
}

static void
fill_short_runs(uint32_t n, uint64_t *random, bool *values)
{
	for (uint32_t i = 0; i < n; i++)
	{
		uint32_t first = random_below(random, CHUNK_VALUES);

		fill_run(values, first, 1 + random_below(random, 9));
	}
}

static void
fill_run_and_strays(uint32_t n, uint64_t *random, bool *values)
{
	uint32_t first = random_below(random, CHUNK_VALUES - 300);

	fill_run(values, first, 300);
	fill_evenly(n - 1, random, values);
}

static void
fill_from_top(uint32_t n, uint64_t *random, bool *values)
{
	fill_run(values, CHUNK_VALUES - n, n);
}

static void
fill_every_other(uint32_t n, uint64_t *random, bool *values)
{
	for (uint32_t i = 0; i < n; i++)
		values[2 * i] = true;
}

static void
fill_borders(uint32_t n, uint64_t *random, bool *values)
{
	static const uint32_t borders[] = {0,  65535, 255, 256,	  63,
									   64, 511,	  512, 32767, 32768};

	for (uint32_t i = 0; i < n; i++)
		values[borders[i]] = true;
}

const Family families[] = {
	{"evenly spread", 32768, fill_evenly},
	{"all but a few", 4000, fill_all_but},
	{"clusters", 3000, fill_clusters},
	{"short runs", 4000, fill_short_runs},
	{"a run and strays", 3000, fill_run_and_strays},
	{"the top values", 65536, fill_from_top},
	{"every other value", 32768, fill_every_other},
	{"borders", 10, fill_borders},
};

const size_t family_count = LENGTH_OF(families);

List
family_member(const Family *family, uint32_t n, uint64_t seed, uint32_t key)
{
	static bool values[CHUNK_VALUES];
	static uint32_t members[CHUNK_VALUES];
	uint32_t count = 0;

	memset(values, 0, sizeof values);
	family->fill(n, &seed, values);
	for (uint32_t value = 0; value < CHUNK_VALUES; value++)
	{
		members[count] = key << 16 | value;
		count += values[value];
	}
	return list_copy(members, count);
}

List
shape_list(const Shape *shape, uint64_t seed, uint32_t key)
{
	return family_member(shape->family, shape->n, THRESHOLD_SEED + seed, key);
}

static ChunkKind
kind_at(const Family *family, uint32_t n)
{
	List list = family_member(family, n, THRESHOLD_SEED, 0);
	ChunkKind kind = reference_kind(list);

	sample_free(list);
	return kind;
}

static Shape all_shapes[MAX_SHAPES];
static size_t shape_count;

static void
add_shape(const Family *family, uint32_t n, bool is_past_threshold)
{
	if (shape_count == MAX_SHAPES)
		fail("too many shapes");
	all_shapes[shape_count++] = (Shape){family, n, is_past_threshold};
}

/* Bisects for a change of kind between two sizes, if they differ in kind. */
static void
add_threshold(const Family *family, uint32_t low, uint32_t high)
{
	ChunkKind kind = kind_at(family, low);

	if (kind_at(family, high) == kind)
		return;
	while (high - low > 1)
	{
		uint32_t middle = (low + high) / 2;

		*(kind_at(family, middle) == kind ? &low : &high) = middle;
	}
	add_shape(family, low, false);
	add_shape(family, high, true);
}

size_t
list_shapes(const Shape **shapes)
{
	for (size_t i = shape_count == 0 ? 0 : family_count; i < family_count; i++)
	{
		const Family *family = &families[i];

		add_shape(family, 1, false);
		add_shape(family, family->max_n / 8 + 1, false);
		for (uint32_t n = 1; n < family->max_n; n *= 2)
			add_threshold(family, n, min_u32(2 * n, family->max_n));
		add_shape(family, family->max_n, false);
	}
	*shapes = all_shapes;
	return shape_count;
}

List
scattered_list(uint64_t *random, uint32_t max_chunks, uint32_t key_limit)
{
	enum
	{
		MAX_PER_CHUNK = 4
	};
	uint32_t *members =
		reallocate(NULL, (size_t) max_chunks * MAX_PER_CHUNK, sizeof *members);
	uint32_t count = 0;

	for (uint32_t key = 0; key < key_limit && max_chunks > 0; key++)
	{
		if (random_below(random, key_limit - key) >= max_chunks)
			continue;
		max_chunks--;

		uint32_t value = random_below(random, 4) * 21840;

		for (uint32_t left = 1 + random_below(random, MAX_PER_CHUNK); left > 0;
			 left--)
		{
			members[count++] = key << 16 | value;
			value += 1 + random_below(random, 3);
		}
	}
	return (List){members, count};
}

List
random_list(uint64_t *random)
{
	static const uint32_t edges[] = {0,		255,	  256,		 65535,
									 65536, 1U << 31, UINT32_MAX};
	static const uint32_t key_limits[] = {40, 700, 700, 65536};
	uint32_t sort = random_below(random, 16);

	if (sort == 0)
		return list_copy(edges, 0);
	if (sort == 1)
	{
		uint32_t skipped = random_below(random, LENGTH_OF(edges));

		return list_copy(edges + skipped,
						 1 + random_below(random, LENGTH_OF(edges) - skipped));
	}
	if (sort < 8)
		return sample_list(random, 4);

	uint32_t key_limit = key_limits[sort % LENGTH_OF(key_limits)];
	uint32_t most =
		max_u32(min_u32(key_limit, 8192) >>
					random_below(random, 2) * random_below(random, 12),
				1);

	return scattered_list(random, 1 + random_below(random, most), key_limit);
}
