#include "facets/base/dictionary.h"

#include "utils/memutils.h"

#include "kernels/bytes.h"

enum
{
	FIRST_CAPACITY = 16
};

/* For words of one size up to eight bytes, equal hashes mean equal words. */
typedef struct DictionaryCell
{
	uint64 hash;
	uint32 size;
	uint32 successor; /* the word's number plus one; zero in a free cell */
} DictionaryCell;

/* One to one. */
static inline uint64
mix(uint64 bits)
{
	bits = (bits ^ bits >> 32) * UINT64CONST(0x9e3779b97f4a7c15);
	bits = (bits ^ bits >> 29) * UINT64CONST(0xbf58476d1ce4e5b9);
	return bits ^ bits >> 32;
}

uint64
stable_hash(uint64 seed, const void *data, size_t size)
{
	const uint8 *bytes = data;
	uint64 hash = seed + size * UINT64CONST(0x9e3779b97f4a7c15);
	uint64 tail = 0;

	for (; size > 8; size -= 8, bytes += 8)
		hash = mix(hash ^ load_le64(bytes));
	if (size == 8)
		tail = load_le64(bytes);
	else
		for (size_t i = 0; i < size; i++)
			tail |= (uint64) bytes[i] << 8 * i;
	return mix(hash ^ tail);
}

int
compare_uint64(const void *a, const void *b)
{
	uint64 left = *(const uint64 *) a;
	uint64 right = *(const uint64 *) b;

	return (left > right) - (left < right);
}

void *
grow_array(MemoryContext memory, void *array, size_t count, size_t element_size)
{
	if (array == NULL)
		return MemoryContextAllocHuge(memory, FIRST_CAPACITY * element_size);
	if (count < FIRST_CAPACITY || (count & (count - 1)) != 0)
		return array;
	return repalloc_huge(array, 2 * count * element_size);
}

void
dictionary_init(Dictionary *dictionary)
{
	*dictionary =
		(Dictionary){.mask = FIRST_CAPACITY - 1,
					 .cells = palloc0(FIRST_CAPACITY * sizeof(DictionaryCell)),
					 .memory = CurrentMemoryContext};
}

static void
grow_cells(Dictionary *dictionary)
{
	if (dictionary->mask > PG_INT32_MAX)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("field has too many values"));

	uint32 mask = 2 * dictionary->mask + 1;
	DictionaryCell *cells = MemoryContextAllocExtended(
		dictionary->memory, ((Size) mask + 1) * sizeof *cells,
		MCXT_ALLOC_HUGE | MCXT_ALLOC_ZERO);

	for (uint32 old = 0; old <= dictionary->mask; old++)
	{
		uint32 at = dictionary->cells[old].hash & mask;

		if (dictionary->cells[old].successor == 0)
			continue;
		while (cells[at].successor != 0)
			at = (at + 1) & mask;
		cells[at] = dictionary->cells[old];
	}
	pfree(dictionary->cells);
	dictionary->cells = cells;
	dictionary->mask = mask;
}

uint32
dictionary_number(Dictionary *dictionary, Bytes word)
{
	uint64 hash = stable_hash(0, word.data, word.size);
	uint32 at = hash & dictionary->mask;

	for (; dictionary->cells[at].successor != 0;
		 at = (at + 1) & dictionary->mask)
	{
		const DictionaryCell *cell = &dictionary->cells[at];

		if (cell->hash == hash && cell->size == word.size &&
			(word.size <= 8 ||
			 memcmp(dictionary->words[cell->successor - 1].data, word.data,
					word.size) == 0))
			return cell->successor - 1;
	}

	uint32 number = dictionary->count++;
	uint8 *copy = MemoryContextAlloc(dictionary->memory, word.size);

	dictionary->words = grow_array(dictionary->memory, dictionary->words,
								   number, sizeof(Bytes));
	dictionary->words[number] =
		(Bytes){memcpy(copy, word.data, word.size), word.size};
	dictionary->cells[at] = (DictionaryCell){hash, word.size, number + 1};
	if (dictionary->count > dictionary->mask / 2)
		grow_cells(dictionary);
	return number;
}
