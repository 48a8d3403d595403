/* The benchmark's own representations against sorted arrays. */
#include <stdlib.h>

#include "samples.h"
#include "systems/paper.h"

enum
{
	ROUNDS = 60,
	MOST_CHUNKS = 4,
	POINT_QUERIES = 600
};

typedef struct Verdicts
{
	bool decode;
	bool combine[COMBINE_OR + 1];
	bool point[POINT_NEXT_GEQ + 1];
} Verdicts;

/* Half are at a member or one beside it; the first and last are included. */
static void
draw_arguments(List list, PointQuery query, uint64_t *random,
			   uint32_t *arguments)
{
	uint32_t last = list.members[list.count - 1];

	for (uint32_t i = 0; i < POINT_QUERIES; i++)
	{
		uint32_t index =
			i < 6 ? i / 3 * (list.count - 1) : random_below(random, list.count);
		uint32_t bound = i < POINT_QUERIES / 2
							 ? list.members[index] + i % 3 - 1
							 : random_below(random, (uint64_t) last + 1);

		arguments[i] = query == POINT_NTH ? index : min_u32(bound, last);
	}
}

static void
compare_on_pair(const System *system, List a, List b, uint64_t *random,
				Verdicts *verdicts)
{
	size_t room = (size_t) a.count + b.count + POINT_QUERIES + OUTPUT_SPARE;
	uint32_t *actual = allocate(room, sizeof *actual);
	uint32_t *expected = allocate(room, sizeof *expected);
	void *sets[] = {system->open(a), system->open(b)};
	void *plain[] = {plain_system.open(a), plain_system.open(b)};
	uint32_t arguments[POINT_QUERIES];

	system->decode(sets[0], actual);
	verdicts->decode &= lists_equal((List){actual, a.count}, a);
	for (int op = COMBINE_AND; op <= COMBINE_OR; op++)
	{
		Combination ours = {op, {sets[0], sets[1]}, 2};
		Combination theirs = {op, {plain[0], plain[1]}, 2};

		verdicts->combine[op] &= lists_equal(
			(List){actual, system->combine(&ours, actual)},
			(List){expected, plain_system.combine(&theirs, expected)});
	}
	for (int query = POINT_NTH; query <= POINT_NEXT_GEQ; query++)
	{
		List batch = {arguments, POINT_QUERIES};

		draw_arguments(a, query, random, arguments);
		system->point[query](sets[0], batch, actual);
		plain_system.point[query](plain[0], batch, expected);
		verdicts->point[query] &= lists_equal((List){actual, POINT_QUERIES},
											  (List){expected, POINT_QUERIES});
	}
	for (int i = 0; i < 2; i++)
	{
		system->close(sets[i]);
		plain_system.close(plain[i]);
	}
	free(actual);
	free(expected);
}

static void
test_baseline(const System *system)
{
	static const uint32_t ends[] = {0, UINT32_MAX};
	static const uint32_t lengths[] = {1, 2, 127, 128, 129, 256, 257, 513};
	const List edges[] = {{ends, 1}, {ends + 1, 1}, {ends, 2}};
	Verdicts verdicts = {true, {true, true}, {true, true}};
	uint64_t random = 1;

	for (size_t i = 0; i < LENGTH_OF(edges) * LENGTH_OF(edges); i++)
		compare_on_pair(system, edges[i / LENGTH_OF(edges)],
						edges[i % LENGTH_OF(edges)], &random, &verdicts);
	for (int round = 0; round < ROUNDS; round++)
	{
		List a = sample_list(&random, MOST_CHUNKS);
		List b = sample_list(&random, MOST_CHUNKS);
		List start = {a.members,
					  min_u32(a.count, lengths[round % LENGTH_OF(lengths)])};

		compare_on_pair(system, a, b, &random, &verdicts);
		compare_on_pair(system, start, start, &random, &verdicts);
		sample_free(a);
		sample_free(b);
	}
	report(verdicts.decode, "%s decodes", system->name);
	report(verdicts.combine[COMBINE_AND], "%s intersects", system->name);
	report(verdicts.combine[COMBINE_OR], "%s unites", system->name);
	report(verdicts.point[POINT_NTH], "%s finds the nth", system->name);
	report(verdicts.point[POINT_NEXT_GEQ], "%s finds the next", system->name);
}

/* The list is count multiples of step, and the sizes are worked out. */
static void
test_paper_size(const char *what, uint32_t count, uint32_t step, PaperPart part,
				uint64_t header_bytes, uint64_t part_bytes)
{
	uint32_t *members = allocate(count, sizeof *members);
	SetUsage parts[PAPER_PART_COUNT] = {{0}};

	for (uint32_t i = 0; i < count; i++)
		members[i] = i * step;
	paper_add_usage((List){members, count}, parts);
	report(parts[PAPER_HEADERS].bytes == header_bytes &&
			   parts[part].bytes == part_bytes && parts[part].members == count,
		   "the paper's layout of %s", what);
	free(members);
}

int
main(void)
{
	test_baseline(&vbyte_system);
	test_baseline(&ef_system);
	test_baseline(&pef_system);
	test_baseline(&bic_system);
	test_paper_size("a sparse block", 30, 1, PAPER_SPARSE_BLOCKS, 2 + 8 + 2,
					30);
	test_paper_size("a dense block", 31, 1, PAPER_DENSE_BLOCKS, 2 + 8 + 2, 32);
	test_paper_size("half a chunk", 32768, 1, PAPER_DENSE_CHUNKS, 2 + 8, 8192);
	test_paper_size("blocks that outgrow a bitmap", 8192, 8, PAPER_DENSE_CHUNKS,
					2 + 8, 8192);
	test_paper_size("a full chunk", 65536, 1, PAPER_FULL_CHUNKS, 2 + 8, 0);
	test_paper_size("32 chunks", 32, 65536, PAPER_SPARSE_BLOCKS,
					2 + 32 * (8 + 2) + 8, 32);
	return report_status();
}
