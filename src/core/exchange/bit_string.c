#include "core/exchange/bit_string.h"

#include "core/chunk/convert.h"
#include "core/format/writer.h"
#include "core/host.h"

static inline uint64_t
swap_fields(uint64_t word, uint64_t lower_fields, uint32_t width)
{
	return (word & lower_fields) << width | (word >> width & lower_fields);
}

/* A bitmap numbers the bits of each byte from the other end. */
static void
mirror_bytes(uint8_t *bitmap)
{
	for (uint32_t i = 0; i < BITMAP_BYTES; i += 8)
	{
		uint64_t word = load_le64(bitmap + i);

		word = swap_fields(word, 0x0f0f0f0f0f0f0f0f, 4);
		word = swap_fields(word, 0x3333333333333333, 2);
		store_le64(bitmap + i, swap_fields(word, 0x5555555555555555, 1));
	}
}

SetBuffer
set_from_bit_string(const uint8_t *bytes, uint32_t size)
{
	uint8_t bitmap[BITMAP_BYTES];
	SetWriter writer;

	set_writer_init(&writer, size / BITMAP_BYTES + 1, 0);
	for (uint32_t start = 0; start < size; start += BITMAP_BYTES)
	{
		uint32_t length = min_u32(size - start, BITMAP_BYTES);

		memcpy(bitmap, bytes + start, length);
		memset(bitmap + length, 0, BITMAP_BYTES - length);
		mirror_bytes(bitmap);
		set_writer_add_draft(&writer, start / BITMAP_BYTES,
							 &(Chunk){bitmap, BITMAP_BYTES, 0, CHUNK_BITMAP});
		host_check_interrupts();
	}
	return set_writer_finish(&writer);
}

void
set_to_bit_string(const SetView *set, uint8_t *bytes, uint32_t size)
{
	uint8_t bitmap[CHUNK_BUFFER_BYTES];
	uint32_t index = 0;

	for (uint32_t start = 0; start < size; start += BITMAP_BYTES)
	{
		uint32_t length = min_u32(size - start, BITMAP_BYTES);
		Chunk chunk;

		host_check_interrupts();
		if (load_key(set, index) != start / BITMAP_BYTES)
		{
			memset(bytes + start, 0, length);
			continue;
		}
		(void) set_chunk(set, index++, &chunk);
		(void) chunk_convert(&chunk, CHUNK_BITMAP, bitmap);
		mirror_bytes(bitmap);
		memcpy(bytes + start, bitmap, length);
	}
}
