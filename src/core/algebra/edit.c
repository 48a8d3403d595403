/* Changes that re-encode the chunks at their edges and copy all the others. */
#include "core/format/writer.h"

static SetBuffer
edit_member(const SetView *set, CombineOp op, uint32_t member)
{
	uint32_t key = key_of(member);
	uint8_t value[VALUE_BYTES];
	Chunk single = {value, VALUE_BYTES, 1, CHUNK_ARRAY};
	SetWriter writer;

	put_value(value, 0, value_of(member));
	load_directory(set);

	ChunkSpan found = find_key_range(set, key, key);

	set_writer_init(&writer, set->chunk_count + 1, set->size);
	set_writer_add_span(&writer, set, (ChunkSpan){0, found.from});
	if (found.from < found.to)
	{
		Chunk chunk = load_chunk(set, found.from);

		set_writer_add_combined(&writer, key, op, &chunk, &single);
	}
	else if (op == COMBINE_OR)
		set_writer_add_chunk(&writer, key, &single);
	set_writer_add_span(&writer, set, (ChunkSpan){found.to, set->chunk_count});
	return set_writer_finish(&writer);
}

SetBuffer
set_add(const SetView *set, uint32_t member)
{
	return edit_member(set, COMBINE_OR, member);
}

SetBuffer
set_remove(const SetView *set, uint32_t member)
{
	return edit_member(set, COMBINE_AND_NOT, member);
}

static void
add_clipped_chunk(SetWriter *writer, const SetView *set, uint32_t index,
				  SetRange range)
{
	uint32_t key = key_at(set, index);
	Chunk chunk = load_chunk(set, index);

	set_writer_add_clipped(
		writer, key, &chunk, value_of(max_u32(range.first, member_of(key, 0))),
		value_of(min_u32(range.last, member_of(key, CHUNK_MAX_VALUE))));
}

SetBuffer
set_clip(const SetView *set, SetRange range)
{
	ChunkSpan span =
		find_key_range(set, key_of(range.first), key_of(range.last));
	SetWriter writer;

	if (span.from == span.to)
		return set_empty();
	load_span(set, span);
	set_writer_init(&writer, span.to - span.from,
					(uint64_t) (place_at(set, span.to - 1).chunk.payload -
								place_at(set, span.from).chunk.payload) +
						BITMAP_BYTES);
	add_clipped_chunk(&writer, set, span.from, range);
	if (span.to - span.from > 1)
	{
		set_writer_add_span(&writer, set,
							(ChunkSpan){span.from + 1, span.to - 1});
		add_clipped_chunk(&writer, set, span.to - 1, range);
	}
	return set_writer_finish(&writer);
}
