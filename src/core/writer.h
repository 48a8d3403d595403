/* Assembles a set from its chunks, given in increasing order of key. */
#ifndef SLICING_CORE_WRITER_H
#define SLICING_CORE_WRITER_H

#include "core/set.h"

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
	WRITER_INLINE_BYTES = 3 * CHUNK_BUFFER_BYTES
};

/* Lives on the stack. A small set costs one allocation, of its exact size. */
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

SetBuffer set_writer_finish(SetWriter *writer);

#endif
