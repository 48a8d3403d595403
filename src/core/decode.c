/* Listing a set's members. */
#include "core/directory.h"
#include "core/interrupts.h"

uint32_t
set_decode_chunk(const SetView *set, uint32_t chunk_index, uint32_t *members)
{
	Chunk chunk = load_chunk(set, chunk_index);

	kernel->decode(&chunk, member_of(load_key(set, chunk_index), 0), members);
	return chunk.cardinality;
}

void
set_decode(const SetView *set, uint32_t *members)
{
	set_load_all(set);
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		ChunkPlace place = place_at(set, i);

		kernel->decode(&place.chunk, member_of(key_at(set, i), 0),
					   members + place.members_before);
		check_interrupts_at(i);
	}
}
