#include "bit_io.h"

#include <string.h>

enum
{
	SPARE_WORDS = 2
};

uint64_t
bits_extend(BitWriter *writer, uint64_t count)
{
	uint64_t start = writer->size;
	size_t needed = (start + count) / 64 + SPARE_WORDS;

	if (needed > writer->capacity)
	{
		size_t capacity = needed + needed / 4;

		writer->words = reallocate(writer->words, capacity, sizeof(uint64_t));
		memset(writer->words + writer->capacity, 0,
			   (capacity - writer->capacity) * sizeof(uint64_t));
		writer->capacity = capacity;
	}
	writer->size += count;
	return start;
}
