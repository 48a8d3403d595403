#include "core/algebra/key_merge.h"

#include "core/format/directory.h"
#include "core/interrupts.h"

static void
sift_down(KeyMerge *merge, size_t place, uint64_t moved)
{
	uint64_t *heap = merge->heap;
	size_t size = merge->heap_size;

	for (size_t child; (child = 2 * place + 1) < size; place = child)
	{
		child += child + 1 < size && heap[child + 1] < heap[child];
		if (moved < heap[child])
			break;
		heap[place] = heap[child];
	}
	heap[place] = moved;
	check_interrupts_at(merge->steps++);
}

static uint64_t
heap_entry(const KeyMerge *merge, uint32_t position)
{
	uint64_t key =
		load_key(&merge->sets[position], merge->next_chunks[position]);

	return key << 32 | position;
}

void
key_merge_begin(KeyMerge *merge, const SetView *sets, uint32_t count)
{
	uint64_t *heap =
		host_alloc(count * (sizeof(uint64_t) + 2 * sizeof(uint32_t)));
	uint32_t *next_chunks = (uint32_t *) (heap + count);

	*merge = (KeyMerge){.holders = next_chunks + count,
						.sets = sets,
						.next_chunks = next_chunks,
						.heap = heap};
	for (uint32_t i = 0; i < count; i++)
	{
		next_chunks[i] = 0;
		if (sets[i].chunk_count > 0)
			heap[merge->heap_size++] = heap_entry(merge, i);
		check_interrupts_at(i);
	}
	for (uint32_t i = merge->heap_size / 2; i-- > 0;)
		sift_down(merge, i, heap[i]);
}

bool
key_merge_next(KeyMerge *merge)
{
	if (merge->heap_size == 0)
		return false;
	merge->key = (uint32_t) (merge->heap[0] >> 32);
	merge->holder_count = 0;
	while (merge->heap_size > 0 && merge->heap[0] >> 32 == merge->key)
	{
		uint32_t position = (uint32_t) merge->heap[0];
		bool has_more =
			++merge->next_chunks[position] < merge->sets[position].chunk_count;

		merge->holders[merge->holder_count++] = position;
		sift_down(merge, 0,
				  has_more ? heap_entry(merge, position)
						   : merge->heap[--merge->heap_size]);
	}
	return true;
}

void
key_merge_end(KeyMerge *merge)
{
	host_free(merge->heap);
}
