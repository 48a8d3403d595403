/*
 * The directory comes first but is known last. So payloads are written behind
 * room for the largest directory they could need, and moved up at the end.
 */
#include "core/format/writer.h"

#include "core/chunk/chunk_algebra.h"
#include "core/chunk/convert.h"
#include "core/interrupts.h"

static SetBuffer
allocate_set(uint32_t size)
{
	return (SetBuffer){host_alloc((size_t) SET_HEADROOM + size), size};
}

SetBuffer
set_empty(void)
{
	SetBuffer set = allocate_set(EMPTY_SET_BYTES);

	set.memory[SET_HEADROOM] = SET_FORMAT_VERSION;
	return set;
}

SetBuffer
set_copy(const SetView *set)
{
	SetBuffer copy = allocate_set(set->size);

	copy_bytes(set, 0, set->size, copy.memory + SET_HEADROOM);
	return copy;
}

void
set_writer_init(SetWriter *writer, uint32_t max_chunks, uint64_t expected_size)
{
	writer->max_chunks = min_u32(max_chunks, MAX_CHUNKS);
	writer->entries =
		max_chunks <= WRITER_INLINE_ENTRIES
			? writer->inline_entries
			: host_alloc(sizeof(WriterEntry) * writer->max_chunks);
	writer->payloads = writer->inline_payloads;
	writer->memory = NULL;
	writer->cardinality = 0;
	writer->chunk_count = 0;
	writer->size = 0;
	writer->capacity = WRITER_INLINE_BYTES;
	writer->expected_size = expected_size < MAX_PAYLOAD_BYTES
								? (uint32_t) expected_size
								: MAX_PAYLOAD_BYTES;
}

static void
grow(SetWriter *writer, uint32_t needed)
{
	uint32_t front =
		SET_HEADROOM + directory_bytes(writer->max_chunks, 2 * MAX_FIELD_BYTES);
	uint32_t planned = writer->expected_size + DRAFT_BUFFER_BYTES;

	writer->capacity = needed <= planned
						   ? planned
						   : min_u32(needed + needed / 2,
									 MAX_PAYLOAD_BYTES + DRAFT_BUFFER_BYTES);
	if (writer->memory == NULL)
	{
		writer->memory = host_alloc((size_t) front + writer->capacity);
		memcpy(writer->memory + front, writer->payloads, writer->size);
	}
	else
		writer->memory =
			host_realloc(writer->memory, (size_t) front + writer->capacity);
	writer->payloads = writer->memory + front;
}

/* Makes room for size more bytes of payload, and returns where they go. */
static inline uint8_t *
reserve(SetWriter *writer, uint32_t size)
{
	if (writer->size + size > writer->capacity)
		grow(writer, writer->size + size);
	return writer->payloads + writer->size;
}

/* Lists a chunk whose payload is already in place. */
static inline void
add_entry(SetWriter *writer, uint32_t key, const Chunk *chunk)
{
	if (chunk->cardinality == 0)
		return;
	writer->cardinality += chunk->cardinality;
	writer->size += chunk->size;
	writer->entries[writer->chunk_count++] =
		(WriterEntry){.last_rank = (uint32_t) (writer->cardinality - 1),
					  .end = writer->size,
					  .key = (uint16_t) key,
					  .stored_kind = (uint16_t) stored_kind(chunk->kind)};
}

void
set_writer_add_draft(SetWriter *writer, uint32_t key, const Chunk *draft)
{
	Chunk chunk = chunk_settle(draft, reserve(writer, CHUNK_BUFFER_BYTES));

	add_entry(writer, key, &chunk);
	check_interrupts_at(writer->chunk_count);
}

void
set_writer_add_chunk(SetWriter *writer, uint32_t key, const Chunk *chunk)
{
	memcpy(reserve(writer, chunk->size), chunk->payload, chunk->size);
	add_entry(writer, key, chunk);
}

void
set_writer_add_span(SetWriter *writer, const SetView *set, ChunkSpan span)
{
	if (span.from == span.to)
		return;

	Chunk chunk = place_at(set, span.from).chunk;
	uint32_t offset = payload_offset(set, &chunk);
	uint32_t start = writer->size;

	add_entry(writer, key_at(set, span.from), &chunk);
	for (uint32_t i = span.from + 1; i < span.to; i++)
	{
		chunk = place_at(set, i).chunk;
		add_entry(writer, key_at(set, i), &chunk);
	}

	uint32_t size = writer->size - start;

	writer->size = start;
	copy_bytes(set, offset, size, reserve(writer, size));
	writer->size += size;
}

void
set_writer_add_combined(SetWriter *writer, uint32_t key, CombineOp op,
						const Chunk *a, const Chunk *b)
{
	Chunk chunk = chunk_combine(op, a, b, reserve(writer, DRAFT_BUFFER_BYTES));

	add_entry(writer, key, &chunk);
}

void
set_writer_add_clipped(SetWriter *writer, uint32_t key, const Chunk *chunk,
					   uint32_t first, uint32_t last)
{
	uint8_t run[RUN_BYTES];
	Chunk kept = {run, RUN_BYTES, last - first + 1, CHUNK_RUNS};

	put_run(run, 0, first, last);
	if (chunk->kind == CHUNK_FULL)
		set_writer_add_draft(writer, key, &kept);
	else
		set_writer_add_combined(writer, key, COMBINE_AND, chunk, &kept);
}

/* The totals before a group: last_rank wraps to -1 before the first. */
static WriterEntry
entry_before_group(const SetWriter *writer, uint32_t first_chunk)
{
	return first_chunk == 0 ? (WriterEntry){.last_rank = UINT32_MAX}
							: writer->entries[first_chunk - 1];
}

typedef struct FieldWidths
{
	uint32_t rank;
	uint32_t end;
} FieldWidths;

/* Totals only grow, so the last chunk of each group decides. */
static FieldWidths
choose_widths(const SetWriter *writer)
{
	uint32_t ranks = 0;
	uint32_t ends = 0;

	for (uint32_t i = 0; i < writer->chunk_count; i += GROUP_CHUNKS)
	{
		WriterEntry before = entry_before_group(writer, i);
		WriterEntry last =
			writer->entries[min_u32(i + GROUP_CHUNKS, writer->chunk_count) - 1];

		ranks |= last.last_rank - before.last_rank - 1;
		ends |= (last.end - before.end) << KIND_BITS;
	}
	return (FieldWidths){field_bytes(ranks), field_bytes(ends)};
}

/* Overwrites up to eight bytes after the directory. */
static void
write_directory(const SetWriter *writer, FieldWidths widths, uint8_t *out)
{
	uint32_t count = writer->chunk_count;
	size_t groups = recorded_groups(count);
	uint8_t *group_keys = out + HEADER_BYTES;
	uint8_t *group_ranks = group_keys + KEY_BYTES * groups;
	uint8_t *group_offsets = group_ranks + 4 * groups;
	uint8_t *keys = group_offsets + 4 * groups;
	uint8_t *entry = keys + (size_t) KEY_BYTES * count;
	WriterEntry before = entry_before_group(writer, 0);

	out[0] = SET_FORMAT_VERSION;
	out[HEADER_WIDTHS] = (uint8_t) (widths.rank + 16 * widths.end);
	store_le16(out + HEADER_LAST_CHUNK, (uint16_t) (count - 1));
	store_le32(out + HEADER_LAST_RANK, (uint32_t) (writer->cardinality - 1));

	for (uint32_t i = 0; i < count; i++, entry += widths.rank + widths.end)
	{
		WriterEntry chunk = writer->entries[i];

		if (i % GROUP_CHUNKS == 0 && i > 0)
		{
			size_t row = i / GROUP_CHUNKS - 1;

			before = entry_before_group(writer, i);
			put_value(group_keys, row, chunk.key);
			store_le32(group_ranks + 4 * row, before.last_rank + 1);
			store_le32(group_offsets + 4 * row, before.end);
		}

		uint64_t end_and_kind =
			(chunk.end - before.end) << KIND_BITS | chunk.stored_kind;

		put_value(keys, i, chunk.key);
		store_le64(entry, (chunk.last_rank - before.last_rank - 1) |
							  end_and_kind << 8 * widths.rank);
	}
}

static SetBuffer
assemble(SetWriter *writer)
{
	FieldWidths widths = choose_widths(writer);
	uint32_t front =
		directory_bytes(writer->chunk_count, widths.rank + widths.end);
	SetBuffer set = {writer->memory, front + writer->size};
	uint8_t displaced[8];

	if (set.memory == NULL)
		set.memory = host_alloc(SET_HEADROOM + set.size + sizeof displaced);

	uint8_t *payloads = set.memory + SET_HEADROOM + front;

	copy_interruptibly(payloads, writer->payloads, writer->size);
	memcpy(displaced, payloads, sizeof displaced);
	write_directory(writer, widths, set.memory + SET_HEADROOM);
	memcpy(payloads, displaced, sizeof displaced);

	if (writer->memory != NULL && writer->capacity / 2 > set.size)
		set.memory = host_realloc(set.memory, (size_t) SET_HEADROOM + set.size);
	return set;
}

SetBuffer
set_writer_finish(SetWriter *writer)
{
	SetBuffer set = writer->chunk_count == 0 ? set_empty() : assemble(writer);

	if (writer->entries != writer->inline_entries)
		host_free(writer->entries);
	return set;
}
