/* The validator accepts the one encoding of each set, and nothing else. */
#include "core/format/format.h"
#include "unit.h"

#define BYTES(...)                                                             \
	(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

/* The header and directory of a set of one chunk, with one-byte fields. */
#define ONE_CHUNK(members, size, kind)                                         \
	1, 0x11, 0, 0, (members) -1, 0, 0, 0, 0, 0, (members) -1,                  \
		4 * (size) + (kind)

#define ROOT(first) first, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0

static const char *
validate_exact(const uint8_t *bytes, size_t size)
{
	uint8_t *copy = exact_copy(bytes, size);
	const char *problem = set_validate(copy, size);

	exact_free(copy, size);
	return problem;
}

static void
check_refused(const char *reason, const uint8_t *bytes, size_t size)
{
	FOR_EACH_KERNEL (id)
	{
		const char *problem = validate_exact(bytes, size);

		describe("wanted \"%s\", got \"%s\"", reason, problem ? problem : "");
		CHECK(problem != NULL && strstr(problem, reason) != NULL);
	}
}

static void
each_fault(void)
{
	SetView set;

	CHECK(strstr(set_validate(NULL, 0), "no data") != NULL);
	CHECK(strstr(set_validate(NULL, SET_MAX_BYTES + 1), "larger") != NULL);
	CHECK(!set_open(&set, NULL, 0, NULL));
	CHECK(validate_exact(BYTES(ONE_CHUNK(1, 2, CHUNK_ARRAY), 5, 0)) == NULL);

	check_refused("version", BYTES(0));
	check_refused("version",
				  BYTES(2, 0x11, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8, 5, 0));
	check_refused("inside the header", BYTES(1, 0x11, 0, 0, 0, 0, 0));
	check_refused("widths", BYTES(1, 0x10, 0, 0, 0, 0, 0, 0, 0, 0, 8, 5, 0));
	check_refused("widths",
				  BYTES(1, 0x41, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 5, 0));
	check_refused("inside the directory",
				  BYTES(1, 0x11, 0, 0, 0, 0, 0, 0, 0, 0, 0));
	check_refused("wider",
				  BYTES(1, 0x12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8, 5, 0));
	check_refused("wider",
				  BYTES(1, 0x21, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 5, 0));
	check_refused("the header says",
				  BYTES(1, 0x11, 0, 0, 1, 0, 0, 0, 0, 0, 0, 8, 5, 0));
	check_refused("increasing order", BYTES(1, 0x11, 1, 0, 1, 0, 0, 0, 7, 0, 7,
											0, 0, 8, 1, 16, 5, 0, 6, 0));
	check_refused("inside a chunk", BYTES(ONE_CHUNK(1, 2, CHUNK_ARRAY), 5));
	check_refused("after the last",
				  BYTES(ONE_CHUNK(1, 2, CHUNK_ARRAY), 5, 0, 0));
	check_refused("impossible size", BYTES(ONE_CHUNK(1, 0, CHUNK_RUNS)));
	check_refused("directory says", BYTES(ONE_CHUNK(1, 0, CHUNK_BITMAP)));
	check_refused("directory says", BYTES(ONE_CHUNK(2, 2, CHUNK_ARRAY), 5, 0));
	check_refused("array chunk", BYTES(ONE_CHUNK(1, 3, CHUNK_ARRAY), 5, 0, 0));
	check_refused("array chunk",
				  BYTES(ONE_CHUNK(2, 4, CHUNK_ARRAY), 5, 0, 5, 0));
	check_refused("run chunk",
				  BYTES(ONE_CHUNK(9, 6, CHUNK_RUNS), 1, 0, 9, 0, 0, 0));
	check_refused("run chunk", BYTES(ONE_CHUNK(9, 4, CHUNK_RUNS), 9, 0, 1, 0));
	check_refused("run chunk", BYTES(ONE_CHUNK(20, 8, CHUNK_RUNS), 0, 0, 9, 0,
									 10, 0, 19, 0));
	check_refused("bitmap chunk", BYTES(ONE_CHUNK(1, 1, CHUNK_BITMAP), 1));
	check_refused("blocks", BYTES(ONE_CHUNK(65, 2, CHUNK_ARRAY), 5, 0));
	check_refused("tree chunk", BYTES(ONE_CHUNK(1, 1, CHUNK_TREE), 1));
	check_refused("tree chunk", BYTES(ONE_CHUNK(1, 16, CHUNK_TREE), ROOT(0)));
	check_refused("tree chunk",
				  BYTES(ONE_CHUNK(1, 18, CHUNK_TREE), 1, 1, ROOT(1)));
	check_refused("tree chunk",
				  BYTES(ONE_CHUNK(1, 20, CHUNK_TREE), 1, 1, 1, 1, ROOT(1)));
	check_refused("tree chunk",
				  BYTES(ONE_CHUNK(1, 20, CHUNK_TREE), 1, 0, 3, 1, ROOT(1)));
	check_refused("call for",
				  BYTES(ONE_CHUNK(1, 19, CHUNK_TREE), 1, 1, 1, ROOT(1)));
	check_refused("call for", BYTES(ONE_CHUNK(2, 4, CHUNK_RUNS), 1, 0, 2, 0));
	check_refused("call for",
				  BYTES(ONE_CHUNK(3, 6, CHUNK_ARRAY), 1, 0, 2, 0, 3, 0));
}

/* The last one of a blocks chunk moves behind the zero that ends them all. */
static void
value_past_last_block(void)
{
	uint32_t members[65];

	for (uint32_t i = 0; i < LENGTH_OF(members); i++)
		members[i] = 300 * i;

	Sample sample = sample_of(list_copy(members, LENGTH_OF(members)));
	uint8_t *bytes = (uint8_t *) sample.set.bytes;
	uint8_t *lengths = bytes + sample.set.size - 48;

	lengths[(64 * 300 / 256 + 64) / 8] ^= 1 << (64 * 300 / 256 + 64) % 8;
	lengths[(256 + 64) / 8] ^= 1 << (256 + 64) % 8;
	check_refused("blocks", bytes, sample.set.size);
	drop_sample(sample);
}

/* Checks a set of one chunk whose payload is already behind two-byte fields. */
static void
check_large_chunk_refused(const char *reason, uint8_t *bytes, uint32_t members,
						  uint32_t size, ChunkKind code)
{
	bytes[0] = 1;
	bytes[1] = 0x22;
	store_le32(bytes + 4, members - 1);
	store_le16(bytes + 10, (uint16_t) (members - 1));
	store_le16(bytes + 12, (uint16_t) (4 * size + code));
	check_refused(reason, bytes, 14 + size);
}

/* Well-formed payloads that would overrun the buffers of the operations. */
static void
oversized_chunks(void)
{
	const uint32_t count = 2049;
	uint8_t *bytes = allocate(2, BITMAP_BYTES);
	uint8_t *payload = bytes + 14;

	for (uint32_t i = 0; i < count; i++)
	{
		uint32_t one = 31 * i / 256 + i;

		payload[i] = (uint8_t) (31 * i);
		payload[count + one / 8] |= (uint8_t) (1 << one % 8);
	}
	check_large_chunk_refused("blocks", bytes, count, count + 37 * 8,
							  CHUNK_ARRAY);
	for (uint32_t i = 0; i < count; i++)
		put_run(payload, i, 31 * i, 31 * i + 20);
	check_large_chunk_refused("impossible size", bytes, 21 * count, 4 * count,
							  CHUNK_RUNS);
	free(bytes);
}

/* Each byte of a group's record repeats what the directory says. */
static void
wrong_group_records(void)
{
	uint64_t random = 15;
	Sample sample = sample_of(scattered_list(&random, 300, 1000));
	uint8_t *bytes = (uint8_t *) sample.set.bytes;

	for (uint32_t i = HEADER_BYTES; i < HEADER_BYTES + GROUP_BYTES; i++)
	{
		bytes[i] ^= 1;
		check_refused("its record", bytes, sample.set.size);
		bytes[i] ^= 1;
	}
	drop_sample(sample);
}

/* If changed bytes pass, they must be the encoding of what they decode to. */
static void
check_canonical_if_accepted(const uint8_t *bytes, uint32_t size)
{
	bool is_accepted = set_validate(bytes, size) == NULL;
	SetView set;

	FOR_EACH_KERNEL (id)
		CHECK((set_validate(bytes, size) == NULL) == is_accepted);
	if (!is_accepted || !set_open(&set, bytes, size, NULL))
		return;

	uint32_t *members = reallocate(
		NULL, (size_t) set.cardinality + SET_DECODE_SLACK, sizeof *members);
	bool increases = true;

	set_decode(&set, members);
	for (uint32_t i = 1; i < set.cardinality; i++)
		increases &= members[i - 1] < members[i];
	CHECK(increases);

	Sample again = sample_of((List){members, (uint32_t) set.cardinality});

	CHECK(again.set.size == size && memcmp(again.set.bytes, bytes, size) == 0);
	drop_sample(again);
}

static void
damage(List list, uint64_t *random)
{
	Sample sample = sample_of(list);
	uint8_t *bytes = (uint8_t *) sample.set.bytes;
	uint32_t size = sample.set.size;

	for (uint32_t trial = 0; trial < 200 / thinning; trial++)
	{
		uint32_t near = random_below(random, min_u32(size, 32));
		uint32_t at = trial % 3 == 0   ? near
					  : trial % 3 == 1 ? size - 1 - near
									   : random_below(random, size);
		uint8_t original = bytes[at];

		/* A rotation keeps the count of bits, and so gets further. */
		bytes[at] =
			(uint8_t) (trial % 2 == 0 ? original ^ 1 << random_below(random, 8)
									  : original << 1 | original >> 7);
		check_canonical_if_accepted(bytes, size);
		bytes[at] = original;
		if (at > EMPTY_SET_BYTES)
			CHECK(validate_exact(bytes, at) != NULL);
	}
	drop_sample(sample);
}

static void
damaged_sets(void)
{
	uint64_t random = 2;
	const Shape *shapes;

	for (size_t i = list_shapes(&shapes); i-- > 0;)
	{
		describe("%s, %u", shapes[i].family->name, shapes[i].n);
		damage(shape_list(&shapes[i], 0, 9), &random);
	}
	describe("several groups");
	for (uint32_t chunks = 257; chunks < 1000; chunks += 256)
		damage(scattered_list(&random, chunks, 1000), &random);
}

void
test_validator(void)
{
	run_test("the validator names each fault", each_fault);
	run_test("a value after the last block is refused", value_past_last_block);
	run_test("oversized chunks are refused", oversized_chunks);
	run_test("a wrong group record is refused", wrong_group_records);
	run_test("damaged bytes are refused, or else canonical", damaged_sets);
}
