/* Assembles a set from its chunks, given in increasing order of key. */
#ifndef SLICING_CORE_FORMAT_WRITER_H
#define SLICING_CORE_FORMAT_WRITER_H

#include "core/format/directory.h"

/* A chunk that has been written, as the directory will describe it. */
typedef struct WriterEntry
{
	uint32_t last_rank; /* members up to and in this chunk, less one */
	uint32_t end;		/* payload bytes up to and in this chunk */
	uint16_t key;
	uint16_t stored_kind;
} WriterEntry;

enum
{
	WRITER_INLINE_ENTRIES = 512,
	WRITER_INLINE_BYTES = 2 * DRAFT_BUFFER_BYTES
};

/* Lives on the stack. A small set costs one allocation. */
typedef struct SetWriter
{
	WriterEntry *entries;
	uint8_t *payloads;
	uint8_t *memory; /* holds the payloads once they outgrow inline_payloads */
	uint64_t cardinality;
	uint32_t chunk_count;
	uint32_t max_chunks;
	uint32_t size;
	uint32_t capacity;
	uint32_t expected_size;
	WriterEntry inline_entries[WRITER_INLINE_ENTRIES];
	uint8_t inline_payloads[WRITER_INLINE_BYTES];
} SetWriter;

/* max_chunks is a promise; expected_size, of the payloads, only a hint. */
void set_writer_init(SetWriter *writer, uint32_t max_chunks,
					 uint64_t expected_size);

/* Adds a well-formed payload of any kind and size. It may be empty. */
void set_writer_add_draft(SetWriter *writer, uint32_t key, const Chunk *draft);

/* Adds stored chunks as they are: one, or some whose span is loaded. */
void set_writer_add_chunk(SetWriter *writer, uint32_t key, const Chunk *chunk);
void set_writer_add_span(SetWriter *writer, const SetView *set, ChunkSpan span);

void set_writer_add_combined(SetWriter *writer, uint32_t key, CombineOp op,
							 const Chunk *a, const Chunk *b);

/* Adds those of a chunk's values that are within first..last. */
void set_writer_add_clipped(SetWriter *writer, uint32_t key, const Chunk *chunk,
							uint32_t first, uint32_t last);

SetBuffer set_writer_finish(SetWriter *writer);

#endif
