/* Reads one 32-bit bitmap: one pass checks it, and another converts it. */
#include "core/exchange/roaring_import.h"

#include "core/host.h"
#include "core/format/writer.h"
#include "kernels/bit_range.h"

static const char truncated[] = ROARING_TRUNCATED;
static const char miscounted[] =
	"A container does not have the cardinality that its header gives.";

typedef struct Reader
{
	const uint8_t *bytes;
	size_t size;
	size_t position; /* of the next container */
	RoaringLayout layout;
} Reader;

static bool
is_flagged(const Reader *reader, uint32_t index)
{
	return reader->layout.has_run_flags &&
		   test_bit(reader->bytes + ROARING_COOKIE_BYTES, index);
}

static uint32_t
container_key(const Reader *reader, uint32_t index)
{
	return value_at(reader->bytes + reader->layout.descriptors, 2 * index);
}

static uint32_t
container_cardinality(const Reader *reader, uint32_t index)
{
	return value_at(reader->bytes + reader->layout.descriptors, 2 * index + 1) +
		   1;
}

static const char *
read_header(Reader *reader)
{
	if (reader->size < ROARING_COOKIE_BYTES)
		return truncated;

	uint32_t cookie = load_le32(reader->bytes);
	bool has_run_flags = cookie != ROARING_COOKIE_WITHOUT_RUNS;

	if (!roaring_is_cookie(cookie))
		return "The bytes do not start with a cookie of the portable format.";

	/* Even the shortest bitmap is as long as this. */
	if (reader->size < ROARING_COOKIE_BYTES + ROARING_COUNT_BYTES)
		return truncated;

	uint32_t count = has_run_flags
						 ? (cookie >> 16) + 1
						 : load_le32(reader->bytes + ROARING_COOKIE_BYTES);

	if (count > ROARING_MAX_CONTAINERS)
		return "The bitmap claims more than 65536 containers.";
	reader->layout = roaring_layout(count, has_run_flags);
	reader->position = reader->layout.containers;
	if (reader->size < reader->position)
		return truncated;
	for (uint32_t spare = count; spare % 8 != 0; spare++)
		if (is_flagged(reader, spare))
			return "A run flag is set for a container that does not exist.";
	return NULL;
}

/* Steps over a container, unless it is truncated. Runs stay in their form. */
static bool
read_container(Reader *reader, uint32_t index, Chunk *container)
{
	*container = roaring_plain_container(container_cardinality(reader, index));
	if (is_flagged(reader, index))
	{
		if (reader->size - reader->position < ROARING_RUN_COUNT_BYTES)
			return false;
		container->kind = CHUNK_RUNS;
		container->size =
			(uint32_t) load_le16(reader->bytes + reader->position) * RUN_BYTES;
		reader->position += ROARING_RUN_COUNT_BYTES;
	}
	if (reader->size - reader->position < container->size)
		return false;
	container->payload = reader->bytes + reader->position;
	reader->position += container->size;
	return true;
}

static uint32_t
roaring_run_last(const uint8_t *runs, uint32_t index)
{
	return run_first(runs, index) + value_at(runs, 2 * index + 1);
}

static const char *
check_array(const Chunk *array)
{
	if (!values_increase(array->payload, array->cardinality))
		return "The values of an array container are not increasing.";
	return NULL;
}

static const char *
check_bitmap(const Chunk *bitmap)
{
	uint32_t cardinality = kernel->bitmap_count(bitmap->payload);

	return cardinality == bitmap->cardinality ? NULL : miscounted;
}

static const char *
check_runs(const Chunk *runs)
{
	uint32_t cardinality = 0;
	uint32_t next_free = 0;

	for (uint32_t i = 0; i < runs->size / RUN_BYTES; i++)
	{
		uint32_t first = run_first(runs->payload, i);
		uint32_t last = roaring_run_last(runs->payload, i);

		if (first < next_free)
			return "The runs of a container overlap or are out of order.";
		if (last > CHUNK_MAX_VALUE)
			return "A run passes the end of its container.";
		cardinality += last - first + 1;
		next_free = last + 1;
	}
	return cardinality == runs->cardinality ? NULL : miscounted;
}

static const char *
check_container(Reader *reader, uint32_t index)
{
	const RoaringLayout *layout = &reader->layout;
	Chunk container;

	if (index > 0 &&
		container_key(reader, index) <= container_key(reader, index - 1))
		return "The keys of the containers are not increasing.";
	if (layout->has_offsets &&
		load_le32(reader->bytes + layout->offsets +
				  index * ROARING_OFFSET_BYTES) != reader->position)
		return "A container is not at the offset that the header gives.";
	if (!read_container(reader, index, &container))
		return truncated;
	if (container.kind == CHUNK_RUNS)
		return check_runs(&container);
	return container.kind == CHUNK_ARRAY ? check_array(&container)
										 : check_bitmap(&container);
}

const char *
roaring_check(const uint8_t *bytes, size_t size, RoaringBitmap *bitmap)
{
	Reader reader = {.bytes = bytes, .size = size};
	const char *problem = read_header(&reader);

	for (uint32_t i = 0; problem == NULL && i < reader.layout.count; i++)
	{
		problem = check_container(&reader, i);
		host_check_interrupts();
	}
	*bitmap = (RoaringBitmap){bytes, reader.position, reader.layout};
	return problem;
}

/* Roaring's runs may touch, and ours may not. Returns the size. */
static uint32_t
convert_runs(const Chunk *runs, uint8_t *out)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < runs->size / RUN_BYTES; i++)
	{
		uint32_t first = run_first(runs->payload, i);

		if (count > 0 && first == run_last(out, count - 1) + 1)
			first = run_first(out, --count);
		put_run(out, count++, first, roaring_run_last(runs->payload, i));
	}
	return count * RUN_BYTES;
}

SetBuffer
roaring_convert(const RoaringBitmap *bitmap)
{
	Reader reader = {.bytes = bitmap->bytes,
					 .size = bitmap->size,
					 .position = bitmap->layout.containers,
					 .layout = bitmap->layout};
	size_t most_run_bytes = (size_t) CHUNK_VALUES / 2 * RUN_BYTES;
	uint8_t *runs =
		host_alloc(reader.size < most_run_bytes ? reader.size : most_run_bytes);
	SetWriter writer;
	Chunk container;

	set_writer_init(&writer, reader.layout.count,
					reader.size - reader.position);
	for (uint32_t i = 0;
		 i < reader.layout.count && read_container(&reader, i, &container); i++)
	{
		if (container.kind == CHUNK_RUNS)
		{
			container.size = convert_runs(&container, runs);
			container.payload = runs;
		}
		set_writer_add_draft(&writer, container_key(&reader, i), &container);
		host_check_interrupts();
	}
	host_free(runs);
	return set_writer_finish(&writer);
}
