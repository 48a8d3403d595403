/* AVX-512: turning masks into lists of positions, eight masks at a time. */

#define OWN_MEMBERS

typedef uint32_t Members __attribute__((vector_size(64)));

enum
{
	MEMBERS_PER_STORE = 16
};

KERNEL_INLINE void
spread_byte(uint8_t *to, uint32_t mask, uint32_t base)
{
	_mm_storeu_si128((void *) to,
					 _mm_add_epi16(_mm_cvtepu8_epi16(_mm_loadl_epi64(
									   (const void *) &bit_positions[mask])),
								   _mm_set1_epi16((int16_t) base)));
}

KERNEL_INLINE void
store_members(uint32_t *to, Members members)
{
	_mm512_storeu_si512(to, (__m512i) members);
}

KERNEL_INLINE Members
member_numbers(void)
{
	return (Members){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
}

KERNEL_INLINE Members
repeat_first(const uint8_t *four_runs, uint32_t index)
{
	return (Members) _mm512_shuffle_epi8(
		_mm512_broadcast_i32x4(_mm_loadu_si128((const void *) four_runs)),
		(__m512i) ((Members){0} + (0x80800100 + 0x0404 * index)));
}

KERNEL_INLINE void
store_window_members(uint32_t *to, Values values, uint32_t base)
{
	store_members(to, (Members) _mm512_cvtepu16_epi32(
						  _mm512_castsi512_si256((__m512i) values)) +
						  base);
	store_members(to + 16, (Members) _mm512_cvtepu16_epi32(
							   _mm512_extracti64x4_epi64((__m512i) values, 1)) +
							   base);
}

#define OWN_SPREAD

/* The next eight masks, or as many as are left. */
KERNEL_INLINE uint64_t
load_eight_masks(const uint8_t *masks, uint32_t left)
{
	return _bzhi_u64(load_le64(masks), 8 * min_u32(left, 8));
}

/* The numbers of a word's set bits, a byte each. */
KERNEL_INLINE __m512i
list_bits(uint64_t bits)
{
	return _mm512_mask_compress_epi8(byte_numbers(), bits, byte_numbers());
}

#define OWN_SPREAD_WORD

KERNEL_INLINE void
spread_word(uint8_t *to, uint64_t bits, uint32_t base)
{
	__m512i list = list_bits(bits);

	store_values(to, 0,
				 (Values) _mm512_cvtepu8_epi16(_mm512_castsi512_si256(list)) +
					 (uint16_t) base);
	store_values(
		to, WINDOW_VALUES,
		(Values) _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64(list, 1)) +
			(uint16_t) base);
}

#define OWN_LIST_ONES

KERNEL_INLINE void
list_ones(uint8_t *to, const uint8_t *word, uint8_t base)
{
	_mm512_storeu_si512(to, _mm512_add_epi8(list_bits(load_le64(word)),
											_mm512_set1_epi8((int8_t) base)));
}

KERNEL_INLINE void
store_positions(uint8_t *to, __m256i bit_numbers, Values firsts)
{
	Values bits = (Values) _mm512_cvtepu8_epi16(bit_numbers);

	vec_store(to, (Vec) (pick_values(firsts, bits >> 3) | (bits & 7)));
}

/* Stores the second half if it is usual or needed. Returns the end. */
KERNEL_INLINE uint8_t *
store_word_positions(uint8_t *to, uint64_t bits, const uint8_t *groups,
					 bool is_dense)
{
	__m512i list = list_bits(bits);
	Values firsts = (Values) _mm512_zextsi128_si512(
		_mm_slli_epi16(_mm_loadu_si128((const void *) groups), 3));

	store_positions(to, _mm512_castsi512_si256(list), firsts);
	if (is_dense || popcount(bits) > WINDOW_VALUES)
		store_positions(to + VECTOR_BYTES, _mm512_extracti64x4_epi64(list, 1),
						firsts);
	return to + (size_t) VALUE_BYTES * popcount(bits);
}

KERNEL_INLINE uint32_t
spread_level(const uint8_t *masks, const uint8_t *groups, uint32_t group_count,
			 bool is_dense, uint8_t *positions)
{
	uint8_t *end = positions;
	size_t i = 0;

	for (; i + 8 < group_count; i += 8)
		end = store_word_positions(end, load_le64(masks + i),
								   groups + VALUE_BYTES * i, is_dense);
	end = store_word_positions(
		end, load_eight_masks(masks + i, group_count - (uint32_t) i),
		groups + VALUE_BYTES * i, true);
	return (uint32_t) (end - positions) / VALUE_BYTES;
}

KERNEL_INLINE void
store_listed_members(uint32_t *to, __m128i bit_numbers, Members firsts)
{
	Members bits = (Members) _mm512_cvtepu8_epi32(bit_numbers);

	store_members(to, (Members) _mm512_permutexvar_epi32((__m512i) (bits >> 3),
														 (__m512i) firsts) |
						  (bits & 7));
}

/*
 * Stores the members of a word's bits: always so many vectors of them, and the
 * rest if there are more. Returns their end.
 */
KERNEL_INLINE uint32_t *
store_word_members(uint32_t *members, uint64_t bits, Members firsts,
				   uint32_t usual_stores)
{
	__m512i list = list_bits(bits);

	store_listed_members(members, _mm512_castsi512_si128(list), firsts);
	if (usual_stores > 1 || popcount(bits) > 16)
	{
		store_listed_members(members + 16, _mm512_extracti32x4_epi32(list, 1),
							 firsts);
		if (usual_stores > 2 || popcount(bits) > 32)
		{
			store_listed_members(members + 32,
								 _mm512_extracti32x4_epi32(list, 2), firsts);
			if (usual_stores > 3 || popcount(bits) > 48)
				store_listed_members(
					members + 48, _mm512_extracti32x4_epi32(list, 3), firsts);
		}
	}
	return members + popcount(bits);
}

KERNEL_INLINE Members
load_firsts(const uint8_t *groups, size_t index, uint32_t base)
{
	return ((Members) _mm512_cvtepu16_epi32(_mm256_loadu_si256(
				(const void *) (groups + VALUE_BYTES * index)))
			<< 3) +
		   base;
}

KERNEL_INLINE void
spread_leaves_by(uint32_t usual_stores, const uint8_t *masks,
				 const uint8_t *groups, uint32_t group_count, uint32_t base,
				 uint32_t *members)
{
	size_t i = 0;

	for (; i + 8 < group_count; i += 8)
	{
		prefetch_members(members, usual_stores);
		members =
			store_word_members(members, load_le64(masks + i),
							   load_firsts(groups, i, base), usual_stores);
	}
	store_word_members(members,
					   load_eight_masks(masks + i, group_count - (uint32_t) i),
					   load_firsts(groups, i, base), usual_stores);
}

KERNEL_INLINE void
spread_members(const Chunk *chunk, const uint8_t *groups, uint32_t group_count,
			   uint32_t base, uint32_t *members)
{
	if (2 * chunk->cardinality < 3 * group_count)
		spread_leaves_by(1, chunk->payload, groups, group_count, base, members);
	else
		spread_leaves_by(2, chunk->payload, groups, group_count, base, members);
}

KERNEL_OUTLINE void
decode_bitmap(const Chunk *bitmap, uint32_t base, uint32_t *members)
{
	const uint8_t *bits = bitmap->payload;

	/* Enough for a word with six bits more than the average. */
	uint32_t usual_stores =
		(bitmap->cardinality / CHUNK_WORDS + 6) / MEMBERS_PER_STORE + 1;
	Members firsts = (member_numbers() << 3) + base;

	for (size_t i = 0; i < BITMAP_BYTES; i += 8, firsts += 64)
	{
		prefetch_members(members, 2);
		members = store_word_members(members, load_le64(bits + i), firsts,
									 usual_stores);
	}
}

#define OWN_DECODE_BLOCKS

KERNEL_INLINE void
store_split_members(uint32_t *to, __m512i lows, __m512i ones, uint32_t first,
					Members bases)
{
	const uint64_t value_bytes = 0x3333333333333333;
	Members lanes = member_numbers() + first;

	store_members(to + first,
				  (Members) _mm512_maskz_permutex2var_epi8(
					  value_bytes, lows,
					  (__m512i) (lanes | (lanes + VECTOR_BYTES) << 8), ones) +
					  bases);
}

/*
 * A word of lengths at a time, straight to members: a second pass could not
 * load what the first had stored until the members before had been written.
 * More than two usual stores read a whole vector from any of the lower bytes.
 */
KERNEL_INLINE void
decode_blocks_by(uint32_t usual_stores, const Chunk *blocks, uint32_t base,
				 uint32_t *members)
{
	const uint8_t *lows = blocks->payload;
	const uint8_t *lengths = lows + blocks->cardinality;
	const uint8_t *end = lows + blocks->size;
	size_t done = 0;

	do
	{
		uint64_t word = load_le64(lengths);
		uint32_t *to = members + done;
		__m512i low_bytes = usual_stores > 2
								? (__m512i) vec_load(lows + done)
								: _mm512_zextsi256_si512(_mm256_loadu_si256(
									  (const void *) (lows + done)));

		/* A one's number, less the ones before it, is the zeros before it. */
		__m512i zeros = _mm512_sub_epi8(list_bits(word), byte_numbers());
		Members bases = (Members){0} + (base - ((uint32_t) done << 8));

		if (usual_stores > 3)
			prefetch_members(to, 3);
#pragma GCC unroll 4
		for (uint32_t i = 0; i < usual_stores; i++)
			store_split_members(to, low_bytes, zeros, MEMBERS_PER_STORE * i,
								bases);
		if (__builtin_expect(popcount(word) > MEMBERS_PER_STORE * usual_stores,
							 0))
		{
			low_bytes = (__m512i) vec_load_partial(lows + done, popcount(word));
			store_split_members(to, low_bytes, zeros, 32, bases);
			store_split_members(to, low_bytes, zeros, 48, bases);
		}
		done += popcount(word);
		base += 64 << 8;
		lengths += 8;
	} while (lengths < end);
}

/* Enough is stored for nearly every word, so the branch is predicted. */
KERNEL_INLINE void
decode_blocks(const Chunk *blocks, uint32_t base, uint32_t *members)
{
	if (blocks->size - blocks->cardinality < VECTOR_BYTES)
		decode_blocks_by(2, blocks, base, members);
	else if (blocks->cardinality < 500)
		decode_blocks_by(3, blocks, base, members);
	else
		decode_blocks_by(4, blocks, base, members);
}
