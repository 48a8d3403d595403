/* Reading a tally, key by key. */
#include "core/counting/tally.h"

#include "core/expression/key_walk.h"
#include "core/format/writer.h"
#include "core/interrupts.h"

enum
{
	/* Writers are large, and small tallies are folded often. */
	INLINE_WRITERS = 2
};

typedef struct TallyWalk
{
	/* What the tally has at the current key. */
	uint32_t key;
	const Counters *base;
	WeightedChunk *chunks;
	uint32_t chunk_count;
	uint64_t ceiling; /* no count is higher */
	bool has_negative;

	/* Bounds for a result. */
	uint32_t max_chunks;
	uint64_t expected_size;

	const Tally *tally;
	SetView *views;
	KeyWalk waiting; /* over the union of the views */
	uint32_t next_dense;
	ChunkTally counts;
} TallyWalk;

/* Two empty sets pad the union, which needs that many operands. */
static void
begin_waiting_keys(TallyWalk *walk)
{
	const Tally *tally = walk->tally;
	uint32_t count = tally->set_count + 2;
	Term *terms = host_alloc(sizeof(Term) * (count + 1));

	walk->views = host_alloc(sizeof(SetView) * count);
	for (uint32_t i = 0; i < count; i++)
	{
		terms[i] = (Term){0};
		walk->views[i] = i < tally->set_count ? set_view_of(tally->sets[i].set)
											  : (SetView){0};
		check_interrupts_at(i);
	}
	terms[count] = (Term){COMBINE_OR, count};
	walk_begin(&walk->waiting,
			   &(SetExpression){{terms, count + 1, count}, walk->views}, false);
	host_free(terms);
	(void) walk_seek(&walk->waiting, walk->waiting.root, 0);
}

static void
begin_walk(TallyWalk *walk, const Tally *tally, uint32_t max_planes)
{
	uint32_t largest = 0;

	walk->tally = tally;
	walk->chunks = host_alloc(sizeof(WeightedChunk) * tally->set_count);
	walk->next_dense = 0;
	begin_waiting_keys(walk);
	for (uint32_t i = 0; i < tally->set_count; i++)
		largest = max_u32(largest, walk->views[i].size);
	walk->max_chunks = tally->dense_count + walk->waiting.root->max_chunks;
	walk->expected_size =
		(uint64_t) BITMAP_BYTES * tally->dense_count + largest;
	chunk_tally_begin(&walk->counts, max_planes);
}

static void
end_walk(TallyWalk *walk)
{
	chunk_tally_end(&walk->counts);
	walk_end(&walk->waiting);
	host_free(walk->chunks);
	host_free(walk->views);
}

static void
take_waiting_chunks(TallyWalk *walk)
{
	ExpressionNode *root = walk->waiting.root;
	uint32_t place = 0;

	do
	{
		const ExpressionNode *node = child_at(&walk->waiting, root, place);
		Weight weight = walk->tally->sets[node->set - walk->views].weight;

		walk->chunks[walk->chunk_count++] = (WeightedChunk){
			place_at(node->set, node->chunk_index).chunk, weight};
		walk->has_negative |= weight.is_negative;
		if (!weight.is_negative)
			walk->ceiling = add_weight(walk->ceiling, weight.level);
	} while ((place = next_current_in_heap(root, place)) != 0);
	walk_advance(&walk->waiting, root, root->position + 1);
}

static bool
next_key(TallyWalk *walk)
{
	const Tally *tally = walk->tally;
	uint32_t waiting_key = (uint32_t) walk->waiting.root->position;

	walk->key = waiting_key;
	walk->base = NULL;
	walk->chunk_count = 0;
	walk->ceiling = 0;
	walk->has_negative = false;
	if (walk->next_dense < tally->dense_count &&
		tally->dense[walk->next_dense].key <= waiting_key)
	{
		const DenseKey *dense = &tally->dense[walk->next_dense++];

		walk->key = dense->key;
		walk->base = dense->weight > 0 ? &dense->counters : NULL;
		walk->ceiling = dense->weight;
		check_interrupts_at(walk->next_dense);
	}
	if (walk->key == END_POSITION)
		return false;
	if (walk->key == waiting_key)
		take_waiting_chunks(walk);
	return true;
}

/* With no two at one level, the chunks are the digits of the counts. */
static bool
chunks_are_planes(const TallyWalk *walk)
{
	return walk->base == NULL && !walk->has_negative &&
		   walk->ceiling != UINT64_MAX &&
		   (uint32_t) __builtin_popcountll(walk->ceiling) == walk->chunk_count;
}

static void
count_key(TallyWalk *walk)
{
	chunk_tally_take(&walk->counts, walk->base, walk->chunks,
					 walk->chunk_count);
}

static uint32_t
take_members(TallyWalk *walk, uint64_t times, SetWriter *writer)
{
	if (walk->ceiling == 0 || walk->ceiling < times)
		return 0;
	if (walk->chunk_count == 1 && chunks_are_planes(walk))
	{
		if (times == TALLY_ODD && walk->ceiling % 2 == 0)
			return 0;
		if (writer != NULL)
			set_writer_add_chunk(writer, walk->key, &walk->chunks[0].chunk);
		return walk->chunks[0].chunk.cardinality;
	}
	count_key(walk);

	Chunk draft = times == TALLY_ODD
					  ? chunk_tally_plane(&walk->counts, 0)
					  : chunk_tally_at_least(&walk->counts, times);

	if (writer != NULL && draft.cardinality > 0)
		set_writer_add_draft(writer, walk->key, &draft);
	return draft.cardinality;
}

/* Returns how many there are, and makes their set unless it is NULL. */
static uint64_t
read_members(const Tally *tally, uint64_t times, SetBuffer *members)
{
	uint64_t count = 0;
	SetWriter writer;
	TallyWalk walk;

	begin_walk(&walk, tally,
			   times == TALLY_ODD ? tally->max_planes
								  : planes_for_count(times));
	if (members != NULL)
		set_writer_init(&writer, walk.max_chunks, walk.expected_size);
	while (next_key(&walk))
		count += take_members(&walk, times, members != NULL ? &writer : NULL);
	end_walk(&walk);
	if (members != NULL)
		*members = set_writer_finish(&writer);
	return count;
}

SetBuffer
tally_members(const Tally *tally, uint64_t times)
{
	SetBuffer members;

	(void) read_members(tally, times, &members);
	return members;
}

uint64_t
tally_cardinality(const Tally *tally, uint64_t times)
{
	return read_members(tally, times, NULL);
}

static void
write_planes(TallyWalk *walk, SetWriter *writers, uint32_t plane_count)
{
	if (chunks_are_planes(walk))
	{
		for (uint32_t i = 0; i < walk->chunk_count; i++)
			set_writer_add_chunk(&writers[walk->chunks[i].weight.level],
								 walk->key, &walk->chunks[i].chunk);
		return;
	}
	count_key(walk);
	for (uint32_t level = 0; level < plane_count; level++)
	{
		Chunk draft = chunk_tally_plane(&walk->counts, level);

		if (draft.cardinality > 0)
			set_writer_add_draft(&writers[level], walk->key, &draft);
	}
}

static uint32_t
count_planes(const Tally *tally)
{
	uint64_t ceiling = 0;

	for (uint32_t i = 0; i < tally->dense_count; i++)
		if (tally->dense[i].weight > ceiling)
			ceiling = tally->dense[i].weight;
	for (uint32_t i = 0; i < tally->set_count; i++)
		if (!tally->sets[i].weight.is_negative)
			ceiling = add_weight(ceiling, tally->sets[i].weight.level);
	return min_u32(planes_for_count(ceiling), tally->max_planes);
}

uint32_t
tally_planes(const Tally *tally, SetBuffer *planes)
{
	uint32_t count = count_planes(tally);
	SetWriter inline_writers[INLINE_WRITERS];
	SetWriter *writers = count <= INLINE_WRITERS
							 ? inline_writers
							 : host_borrow(sizeof(SetWriter) * count);
	TallyWalk walk;

	begin_walk(&walk, tally, tally->max_planes);
	for (uint32_t level = 0; level < count; level++)
		set_writer_init(&writers[level], walk.max_chunks, walk.expected_size);
	while (next_key(&walk))
		write_planes(&walk, writers, count);
	end_walk(&walk);
	for (uint32_t level = 0; level < count; level++)
		planes[level] = set_writer_finish(&writers[level]);
	if (writers != inline_writers)
		host_return(writers);
	return count;
}
