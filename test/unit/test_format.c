/* The bytes that a set gets: pinned for each kind, and at every threshold. */
#include "core/chunk/convert.h"
#include "unit.h"

typedef struct Golden
{
	const char *name;

	/* Ranges of members with a step; a zero step ends the list. */
	struct
	{
		uint32_t first, last, step;
	} parts[3];

	/* In hexadecimal, where "55*8192" repeats a byte. */
	const char *bytes;
} Golden;

/* Derived from docs/format.md. A release must never change them. */
static const Golden goldens[] = {
	{"empty", {{0}}, "01"},
	{"array",
	 {{1, 1, 1}, {258, 258, 1}, {65535, 65535, 1}},
	 "01 11 0000 02000000 0000 02 18 0100 0201 ffff"},
	{"runs",
	 {{10, 20, 1}, {1000, 1999, 1}},
	 "01 12 0000 f2030000 0000 f203 22 0a00 1400 e803 cf07"},
	{"tree",
	 {{512, 574, 2}, {65528, 65528, 1}},
	 "01 11 0000 20000000 0000 20 75 55*8 01 ff80 0180 02 00*14 80"},
	{"blocks",
	 {{7, 7 + 64 * 256, 256}},
	 "01 21 0000 40000000 0000 40 c401 07*65 55*16 01 00*31"},
	{"bitmap", {{0, 65534, 2}}, "01 22 0000 ff7f0000 0000 ff7f 0380 55*8192"},
	{"full", {{0xffff0000, 0xffffffff, 1}}, "01 12 0000 ffff0000 ffff ffff 03"},
	{"two chunks",
	 {{65535, 65536, 1}},
	 "01 11 0100 01000000 0000 0100 0008 0110 ffff 0000"},
};

static uint32_t
parse_bytes(const char *text, uint8_t *bytes)
{
	uint32_t size = 0;

	while (*text != '\0')
	{
		char digits[] = {text[0], text[1], '\0'};
		char *end = (char *) text + 2;
		size_t repeats = *end == '*' ? strtoul(end + 1, &end, 10) : 1;

		memset(bytes + size, (int) strtoul(digits, NULL, 16), repeats);
		size += (uint32_t) repeats;
		text = end + (*end == ' ');
	}
	return size;
}

static List
golden_list(const Golden *golden)
{
	static uint32_t members[CHUNK_VALUES];
	uint32_t count = 0;

	for (size_t i = 0;
		 i < LENGTH_OF(golden->parts) && golden->parts[i].step > 0; i++)
		for (uint64_t member = golden->parts[i].first;
			 member <= golden->parts[i].last; member += golden->parts[i].step)
			members[count++] = (uint32_t) member;
	return list_copy(members, count);
}

static void
check_encoding(List list)
{
	Sample sample = sample_of(list);
	uint32_t *decoded = reallocate(NULL, (size_t) list.count + SET_DECODE_SLACK,
								   sizeof *decoded);

	CHECK(sample.set.cardinality == list.count);
	FOR_EACH_KERNEL (id)
	{
		CHECK(set_validate(sample.set.bytes, sample.set.size) == NULL);
		CHECK(
			is_result(set_from_sorted(list.members, list.count), &sample.set));
		memset(decoded, 0xff, list.count * sizeof *decoded);
		set_decode(&sample.set, decoded);
		CHECK(lists_equal((List){decoded, list.count}, list));
	}
	free(decoded);
	drop_sample(sample);
}

static void
golden_bytes(void)
{
	static uint8_t bytes[2 * BITMAP_BYTES];

	for (size_t i = 0; i < LENGTH_OF(goldens); i++)
	{
		List list = golden_list(&goldens[i]);
		SetView expected = {.bytes = bytes,
							.size = parse_bytes(goldens[i].bytes, bytes)};

		describe("%s", goldens[i].name);
		FOR_EACH_KERNEL (id)
			CHECK(is_result(set_from_sorted(list.members, list.count),
							&expected));
		check_encoding(list);
	}
}

/* A member in each of 257 chunks: the last starts a group and counts anew. */
static void
golden_group(void)
{
	uint32_t members[257];
	uint8_t expected[32];

	for (uint32_t i = 0; i < LENGTH_OF(members); i++)
		members[i] = 3 * i << 16;

	SetBuffer set = set_from_sorted(members, LENGTH_OF(members));
	const uint8_t *bytes = set.memory + SET_HEADROOM;

	CHECK(set.size == 8 + 10 + 257 * (2 + 3 + 2));
	CHECK(memcmp(bytes, expected,
				 parse_bytes(
					 "01 21 0001 00010000 0003 00010000 00020000 0000 0300",
					 expected)) == 0);
	CHECK(memcmp(bytes + 18 + 2 * 257 + 3 * 255, expected,
				 parse_bytes("ff0008 000800", expected)) == 0);
	host_free(set.memory);
}

static void
around_thresholds(void)
{
	const Shape *shapes;
	bool seen[CHUNK_KIND_COUNT] = {false};

	for (size_t i = list_shapes(&shapes); i-- > 0;)
	{
		Shape near = shapes[i];
		uint32_t reach = near.is_past_threshold ? 1 + 24 / thinning : 0;

		for (near.n -= min_u32(reach, near.n - 1);
			 near.n <= min_u32(shapes[i].n + reach, near.family->max_n);
			 near.n++)
		{
			List list = shape_list(&near, 0, near.n % 2 * CHUNK_MAX_VALUE);

			describe("%s, %u", near.family->name, near.n);
			seen[reference_kind(list)] = true;
			check_encoding(list);
		}
	}
	for (int kind = 0; kind < CHUNK_KIND_COUNT; kind++)
		CHECK(seen[kind]);
}

static void
random_sets(void)
{
	uint64_t random = 1;

	for (uint32_t trial = 0; trial < 300 / thinning; trial++)
	{
		describe("trial %u", trial);
		check_encoding(random_list(&random));
	}
	for (uint32_t chunks = 1; chunks < 600; chunks += thinning)
	{
		describe("%u chunks", chunks);
		check_encoding(scattered_list(&random, chunks, 1000));
	}
}

static void
check_conversion(const Sample *sample, ChunkKind kind, uint32_t runs)
{
	static uint8_t converted[2 * CHUNK_VALUES + OUTPUT_SLACK];
	uint8_t room[CHUNK_BUFFER_BYTES];
	Chunk stored;

	set_chunk(&sample->set, 0, &stored);

	Chunk draft = {converted, chunk_convert(&stored, kind, converted),
				   stored.cardinality, kind};
	Chunk settled = chunk_settle(&draft, room);

	CHECK(chunk_count_runs(&draft) == runs &&
		  chunk_count_runs(&stored) == runs);
	CHECK(settled.kind == stored.kind && settled.size == stored.size &&
		  memcmp(room, stored.payload, stored.size) == 0);
}

static void
every_conversion(void)
{
	const Shape *shapes;

	for (size_t i = list_shapes(&shapes); i-- > 0;)
	{
		Sample sample = sample_of(shape_list(&shapes[i], 0, 0));
		uint32_t runs = 1;

		for (uint32_t j = 1; j < sample.list.count; j++)
			runs += sample.list.members[j] != sample.list.members[j - 1] + 1;
		for (ChunkKind kind = 0; (int) kind < CHUNK_KIND_COUNT; kind++)
		{
			if (kind == CHUNK_FULL || (kind == CHUNK_BYTE_BLOCKS &&
									   sample.list.count > LIST_MAX_VALUES))
				continue;
			describe("%s, %u, as %s", shapes[i].family->name, shapes[i].n,
					 chunk_kind_name(kind));
			FOR_EACH_KERNEL (id)
				check_conversion(&sample, kind, runs);
		}
		drop_sample(sample);
	}
}

static void
stats_of_goldens(void)
{
	for (size_t i = 1; i <= CHUNK_KIND_COUNT; i++)
	{
		Sample sample = sample_of(golden_list(&goldens[i]));
		ChunkKind kind = reference_kind(sample.list);
		SetStats stats = set_stats(&sample.set);

		describe("%s", goldens[i].name);
		CHECK(strcmp(chunk_kind_name(kind), goldens[i].name) == 0);
		CHECK(stats.chunks[kind].count == 1 && stats.directory.count == 1);
		CHECK(stats.chunks[kind].members == sample.list.count);
		CHECK(stats.chunks[kind].bytes + stats.directory.bytes ==
			  sample.set.size);
		CHECK(stats.blocks.count == (kind == CHUNK_TREE ? 2 : 0));
		CHECK(stats.blocks.bytes == (kind == CHUNK_TREE ? 13 : 0));
		drop_sample(sample);
	}
}

void
test_format(void)
{
	run_test("each kind of chunk has its golden bytes", golden_bytes);
	run_test("a second group has its golden bytes", golden_group);
	run_test("chunks near every threshold encode as specified",
			 around_thresholds);
	run_test("random sets encode as specified, and decode", random_sets);
	run_test("a chunk comes back from every other form", every_conversion);
	run_test("statistics account for every byte and member", stats_of_goldens);
}
