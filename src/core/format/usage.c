/* Where a set's members and bytes are. */
#include "core/format/directory.h"
#include "core/interrupts.h"

const char *
chunk_kind_name(ChunkKind kind)
{
	static const char *const names[CHUNK_KIND_COUNT] = {
		[CHUNK_ARRAY] = "array", [CHUNK_TREE] = "tree",
		[CHUNK_RUNS] = "runs",	 [CHUNK_BITMAP] = "bitmap",
		[CHUNK_FULL] = "full",	 [CHUNK_BYTE_BLOCKS] = "blocks",
	};

	return names[kind];
}

static void
add_usage(SetUsage *usage, uint32_t count, uint32_t members, uint32_t bytes)
{
	usage->count += count;
	usage->members += members;
	usage->bytes += bytes;
}

SetStats
set_stats(const SetView *set)
{
	SetStats stats = {.directory = {.count = set->chunk_count,
									.bytes = set->payloads_offset}};

	load_directory(set);
	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk = load_chunk(set, i);

		add_usage(&stats.chunks[chunk.kind], 1, chunk.cardinality, chunk.size);
		if (chunk.kind == CHUNK_TREE)
		{
			uint32_t block_bytes = chunk.size - ROOT_BYTES;

			add_usage(
				&stats.blocks,
				kernel->count_bits(chunk.payload + block_bytes, CHUNK_BLOCKS),
				chunk.cardinality, block_bytes);
		}
		check_interrupts_at(i);
	}
	return stats;
}
