/*
 * The work on single chunks that depends on the CPU: one table of functions
 * per instruction set. All tables give the same bytes.
 *
 * No function reads outside the payloads that it is given. Each may write
 * OUTPUT_SLACK bytes past the end of its result.
 */
#ifndef SLICING_KERNELS_KERNEL_H
#define SLICING_KERNELS_KERNEL_H

#include "kernels/chunk.h"

#if defined(__x86_64__)
#define HAVE_X86_KERNELS 1
#elif defined(__aarch64__) && defined(__ARM_NEON) &&                           \
	__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define HAVE_NEON_KERNEL 1
#endif

enum
{
	/* Room for a stored list as an array, or for indexes into one. */
	LIST_BUFFER_BYTES = VALUE_BYTES * LIST_MAX_VALUES + OUTPUT_SLACK,

	/* Room for the result of combining two stored chunks, in any form. */
	DRAFT_BUFFER_BYTES = 2 * BITMAP_BYTES + OUTPUT_SLACK,

	/* The answer of a search that finds nothing. */
	NO_VALUE = CHUNK_VALUES,

	/* How far past their end packed numbers are read, and unpacked written. */
	SPARSE_SLACK_BYTES = 64
};

/* What decides the stored form of a chunk. */
typedef struct ChunkProfile
{
	uint32_t cardinality;
	uint32_t tree_size;
	uint32_t min_runs; /* a lower bound, since the count takes longer */
} ChunkProfile;

/* A result that has been written but not yet given its stored form. */
typedef struct Draft
{
	ChunkKind kind;
	uint32_t size;
	ChunkProfile profile;
} Draft;

/* The first value of a list that is at least some bound, or NO_VALUE. */
typedef struct ListPlace
{
	uint32_t index;
	uint32_t value;
} ListPlace;

/* How counters move. Only the second keeps them from wrapping around. */
typedef enum CounterStep
{
	COUNT_UP,
	COUNT_UP_TO_MAX,
	COUNT_DOWN
} CounterStep;

/* Increasing 64-bit members. */
typedef struct SparseList
{
	const int64_t *members;
	uint32_t count;
} SparseList;

/*
 * A point query is so short that a chunk in memory, and the stack frame for it,
 * would show. So it takes the fields of a chunk with its cardinality set.
 */
#define CHUNK_FIELDS const uint8_t *payload, uint32_t size, uint32_t cardinality
#define FIELDS_OF(chunk) (chunk)->payload, (chunk)->size, (chunk)->cardinality

/* Runs, or an array as runs of one value. It too is passed in registers. */
typedef struct Spans
{
	const uint8_t *ends;
	uint32_t size;
	uint32_t span_bytes; /* RUN_BYTES or VALUE_BYTES */
} Spans;

typedef struct Kernel
{
	bool (*is_supported)(void);

	/*
	 * How many values are set in a bitmap in the time that slicing one takes.
	 */
	uint32_t slicing_cost;

	/* Streams of bits: those set before a position, and the index-th one. */
	uint32_t (*count_bits)(const uint8_t *bits, uint32_t position);
	uint32_t (*select_bit)(const uint8_t *bits, uint32_t size, uint32_t index);

	/* How many values of a nondecreasing array are below bound. */
	uint32_t (*count_below)(const uint8_t *array, uint32_t count,
							uint32_t bound);

	/* Lists, as an array, the indexes of the values that other has too. */
	uint32_t (*array_match)(const Chunk *array, const Chunk *other,
							uint8_t *indexes);

	/* How many there are, if the second is an array or blocks. */
	uint32_t (*array_intersect_count)(const Chunk *a, const Chunk *b);

	/* The same for blocks, of which the first has no more values. */
	uint32_t (*blocks_intersect_count)(const Chunk *few, const Chunk *many);

	/* The array without the values at such indexes. Returns the size. */
	uint32_t (*array_drop)(const Chunk *array, const uint8_t *indexes,
						   uint32_t index_count, uint8_t *out);

	/* COMBINE_OR or COMBINE_XOR of two arrays. Returns the count. */
	uint32_t (*array_merge)(CombineOp op, const Chunk *a, const Chunk *b,
							uint8_t *out);

	/* Any operation on two trees or two bitmaps, and a tree less a bitmap. */
	Draft (*tree_combine)(CombineOp op, const Chunk *a, const Chunk *b,
						  uint8_t *out);
	Draft (*bitmap_combine)(CombineOp op, const uint8_t *a, const uint8_t *b,
							uint8_t *out);

	/* The same for a bitmap that needs only its count. out may be a or b. */
	uint32_t (*bitmap_combine_unprofiled)(CombineOp op, const uint8_t *a,
										  const uint8_t *b, uint8_t *out);

	/* The intersection of a tree with a tree, a bitmap or runs. */
	Draft (*tree_intersect)(const Chunk *tree, const Chunk *other,
							uint8_t *out);
	uint32_t (*tree_intersect_count)(const Chunk *tree, const Chunk *other);

	/* Of a bitmap alone, and with a bitmap or runs. */
	uint32_t (*bitmap_count)(const uint8_t *bitmap);
	uint32_t (*bitmap_intersect_count)(const uint8_t *bitmap,
									   const Chunk *other);

	/* Of runs with an array, or with runs that are best no more in number. */
	uint32_t (*spans_intersect_count)(Spans few, Spans runs);

	/*
	 * Any operation on runs, as runs. Returns the size. Either side of a union
	 * or an xor may be an array, and so may the right side of a difference.
	 */
	uint32_t (*runs_combine)(CombineOp op, const Chunk *a, const Chunk *b,
							 uint8_t *out);

	/*
	 * Any operation but COMBINE_AND, with any chunk but blocks or a full one.
	 */
	void (*apply_to_bitmap)(CombineOp op, const Chunk *chunk, uint8_t *bitmap);

	/* COMBINE_OR or COMBINE_XOR with several bitmaps in one pass. */
	void (*apply_bitmaps)(CombineOp op, const uint8_t *const *others,
						  uint32_t count, uint8_t *bitmap);

	/*
	 * Bit-sliced counters. The first moves those that a tree or a bitmap marks
	 * by 2^level. The second marks and counts those that reach a bound, which
	 * is not zero and has no more than height digits.
	 */
	void (*counters_step)(CounterStep step, const Chunk *chunk,
						  uint8_t *const *planes, uint32_t level,
						  uint32_t height);
	uint32_t (*counters_at_least)(uint8_t *const *planes, uint32_t height,
								  uint64_t bound, uint8_t *bitmap);

	/* Point queries on a tree. */
	bool (*tree_contains)(CHUNK_FIELDS, uint32_t value);
	uint32_t (*tree_rank)(CHUNK_FIELDS, uint32_t value);
	uint32_t (*tree_select)(CHUNK_FIELDS, uint32_t index);
	uint32_t (*tree_next)(CHUNK_FIELDS, uint32_t value);
	uint32_t (*tree_prev)(CHUNK_FIELDS, uint32_t value);

	/* Point queries on runs and on blocks. */
	uint32_t (*runs_rank)(CHUNK_FIELDS, uint32_t value);
	uint32_t (*runs_select)(CHUNK_FIELDS, uint32_t index);
	bool (*blocks_contains)(CHUNK_FIELDS, uint32_t value);
	ListPlace (*blocks_find)(CHUNK_FIELDS, uint32_t bound);
	uint32_t (*blocks_prev)(CHUNK_FIELDS, uint32_t bound);
	uint32_t (*blocks_select)(CHUNK_FIELDS, uint32_t index);

	/* Of an array, runs, a tree or a bitmap. */
	ChunkProfile (*profile)(const Chunk *chunk);

	/*
	 * A guess at a bitmap's stored form, and its tree; out may be the bitmap.
	 */
	ChunkKind (*bitmap_likely_kind)(const uint8_t *bitmap);
	Draft (*bitmap_to_tree)(const uint8_t *bitmap, uint8_t *out);

	/* Conversions return a size; those to runs give up once past max_size. */
	uint32_t (*array_to_tree)(const Chunk *array, uint8_t *out);
	uint32_t (*array_to_blocks)(const Chunk *array, uint8_t *out);
	uint32_t (*blocks_to_array)(const Chunk *blocks, uint8_t *out);
	uint32_t (*array_to_runs)(const Chunk *array, uint8_t *out);
	uint32_t (*bitmap_to_runs)(const uint8_t *bitmap, uint32_t max_size,
							   uint8_t *out);
	uint32_t (*tree_to_array)(const Chunk *tree, uint8_t *out);
	uint32_t (*tree_to_runs)(const Chunk *tree, uint32_t max_size,
							 uint8_t *out);

	/* Between a chunk and 32-bit members, whose upper half is in base. */
	void (*decode)(const Chunk *chunk, uint32_t base, uint32_t *members);
	void (*members_to_array)(const uint32_t *members, uint32_t count,
							 uint8_t *out);

	/*
	 * Numbers of up to 64 bits from a string of bits; and gaps, each less one
	 * and shifted down, to the members that follow start.
	 */
	void (*sparse_unpack)(const uint8_t *bits, uint32_t count, uint32_t width,
						  uint64_t *numbers);
	void (*sparse_sum)(uint64_t *gaps, uint32_t count, uint32_t shift,
					   uint64_t start);

	/* Both return a count. out needs room for the two lists. */
	uint32_t (*sparse_intersect_count)(SparseList a, SparseList b);
	uint32_t (*sparse_combine)(CombineOp op, SparseList a, SparseList b,
							   int64_t *out);
} Kernel;

extern const Kernel scalar_kernel;
extern const Kernel avx2_kernel;
extern const Kernel avx512_kernel;
extern const Kernel neon_kernel;

/* The active table; see dispatch.h. */
extern const Kernel *kernel __attribute__((visibility("hidden")));

#endif
