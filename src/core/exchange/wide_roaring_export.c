/*
 * Writes a portable 64-bit bitmap. Its size comes first, from the runs alone:
 * a run of a few bytes here can be billions of containers there.
 */
#include "core/exchange/roaring.h"
#include "core/exchange/roaring_format.h"
#include "core/exchange/wide_roaring.h"
#include "core/host.h"
#include "core/wide/reader.h"

typedef struct ExportSize
{
	uint64_t bytes; /* of the finished buckets */

	/* The last bucket, with its finished containers. */
	int64_t chunk; /* the upper 48 bits of the last member */
	uint32_t containers;
	uint32_t container_bytes;
	bool has_runs;

	/* Its last container. */
	uint32_t members;
	uint32_t runs;
} ExportSize;

static void
add_containers(ExportSize *size, uint32_t count, uint32_t members,
			   uint32_t runs)
{
	Chunk container = roaring_smallest_container(members, runs);

	size->containers += count;
	size->container_bytes += count * container.size;
	size->has_runs |= container.kind == CHUNK_RUNS;
}

static void
move_to_chunk(ExportSize *size, int64_t chunk)
{
	if (chunk == size->chunk)
		return;
	if (size->members > 0)
		add_containers(size, 1, size->members, size->runs);
	size->members = size->runs = 0;
	if (chunk >> 16 != size->chunk >> 16 && size->containers > 0)
		*size = (ExportSize){
			.bytes =
				size->bytes + ROARING_BUCKET_KEY_BYTES +
				roaring_layout(size->containers, size->has_runs).containers +
				size->container_bytes};
	size->chunk = chunk;
}

/* Takes the rest of a container, or many full ones, in each step. */
static void
measure_run(ExportSize *size, WideRange run)
{
	for (int64_t last; size->bytes <= WIDE_MAX_BYTES; run.first = last + 1)
	{
		last = min_i64(run.last, range_of(range_key(run.first)).last);
		move_to_chunk(size, run.first >> 16);

		uint64_t members = distance_between(run.first, last) + 1;

		if (value_of((uint32_t) run.first) == 0 && members >= CHUNK_VALUES)
		{
			add_containers(size, (uint32_t) (members / CHUNK_VALUES),
						   CHUNK_VALUES, 1);
			last -= (int64_t) (members % CHUNK_VALUES);
		}
		else
		{
			last = min_i64(last, run.first | CHUNK_MAX_VALUE);
			size->members += (uint32_t) (last - run.first) + 1;
			size->runs++;
		}
		if (last == run.last)
			return;
	}
}

static uint64_t
measure(WideReader *reader)
{
	ExportSize size = {.bytes = ROARING_BUCKET_COUNT_BYTES};

	for (uint32_t piece = 0;
		 size.bytes <= WIDE_MAX_BYTES && reader_move_to(reader, piece); piece++)
	{
		if (reader->piece.is_range)
			size.bytes += ROARING_BUCKET_KEY_BYTES +
						  set_roaring_size(reader_range(reader));
		else
			for (size_t i = 0; i < reader_runs(reader).count; i++)
				measure_run(&size, run_at(reader->runs, i));
	}
	move_to_chunk(&size, INT64_MAX);
	return size.bytes;
}

typedef struct Export
{
	WideReader reader;
	uint8_t *end;
	uint64_t buckets;
} Export;

static void
write_bucket(Export *export, int32_t key, const SetView *members)
{
	uint32_t size;
	uint8_t *bitmap = set_to_roaring(members, &size);

	store_le32(export->end, (uint32_t) key);
	memcpy(export->end + ROARING_BUCKET_KEY_BYTES, bitmap + SET_HEADROOM, size);
	host_free(bitmap);
	export->end += ROARING_BUCKET_KEY_BYTES + size;
	export->buckets++;
}

/* The next key that has members, of which the reader comes to the first piece.
 */
static bool
find_bucket(WideReader *reader, WideRange rest, int32_t *key)
{
	for (bool has = reader_first_within(reader, rest); has;
		 has = reader_next_within(reader, rest))
	{
		*key = reader_key(reader);
		if (reader->piece.is_range)
			return true;

		RunList runs = runs_touching(reader_runs(reader), rest);

		if (runs.count > 0)
		{
			*key = range_key(max_i64(runs.firsts[0], rest.first));
			return true;
		}
	}
	return false;
}

static void
write_buckets(Export *export, WideRange rest)
{
	WideReader *reader = &export->reader;

	for (int32_t key; find_bucket(reader, rest, &key);
		 rest.first = range_of(key + 1).first)
	{
		SetBuffer bucket = reader_to_narrow(reader, range_of(key));
		SetView members = set_view_of(bucket);

		write_bucket(export, key, &members);
		host_free(bucket.memory);
		if (key == range_key(rest.last))
			return;
	}
}

uint8_t *
wide_to_roaring(const WideView *set, uint32_t *size)
{
	uint8_t *memory = NULL;
	Export export;

	reader_begin(&export.reader, set);

	uint64_t bytes = measure(&export.reader);

	if (bytes <= WIDE_MAX_BYTES)
	{
		*size = (uint32_t) bytes;
		memory = host_alloc(SET_HEADROOM + *size);
		export.end = memory + SET_HEADROOM + ROARING_BUCKET_COUNT_BYTES;
		export.buckets = 0;
		write_buckets(&export, (WideRange){0, INT64_MAX});
		write_buckets(&export, (WideRange){INT64_MIN, -1});
		store_le64(memory + SET_HEADROOM, export.buckets);
	}
	reader_end(&export.reader);
	return memory;
}
