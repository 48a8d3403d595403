/* Lists of 64-bit members that lie far apart, and their packed numbers. */

enum
{
	MEMBER_LANES = VECTOR_BYTES / 8,

	/*
	 * A number this wide lies within eight bytes, at whichever bit it starts.
	 */
	WIDEST_IN_ONE_LOAD = 56
};

KERNEL_INLINE uint64_t
bits_at(const uint8_t *bits, size_t position, uint32_t width)
{
	return load_le64(bits + position / 8) >> position % 8 &
		   (((uint64_t) 1 << width) - 1);
}

#ifndef OWN_UNPACK_NARROW
KERNEL_INLINE void
unpack_narrow(const uint8_t *bits, uint32_t count, uint32_t width,
			  uint64_t *numbers)
{
	for (size_t i = 0; i < count; i++)
		numbers[i] = bits_at(bits, i * width, width);
}
#endif

KERNEL_FUNCTION void
sparse_unpack(const uint8_t *bits, uint32_t count, uint32_t width,
			  uint64_t *numbers)
{
	if (width <= WIDEST_IN_ONE_LOAD)
	{
		unpack_narrow(bits, count, width, numbers);
		return;
	}
	for (size_t i = 0; i < count; i++)
		numbers[i] = bits_at(bits, i * width, 32) |
					 bits_at(bits, i * width + 32, width - 32) << 32;
}

#ifndef OWN_SPARSE_SUM
KERNEL_FUNCTION void
sparse_sum(uint64_t *gaps, uint32_t count, uint32_t shift, uint64_t start)
{
	for (uint32_t i = 0; i < count; i++)
		gaps[i] = start += (gaps[i] + 1) << shift;
}
#endif

/* Every step stores a member, and moves past it only if it is to be kept. */
KERNEL_INLINE uint32_t
merge_members(CombineOp op, SparseList a, SparseList b, int64_t *out)
{
	size_t i = 0;
	size_t j = 0;
	size_t count = 0;

	while (i < a.count && j < b.count)
	{
		int64_t x = a.members[i];
		int64_t y = b.members[j];

		if (out != NULL)
			out[count] = x < y ? x : y;
		count += op == COMBINE_OR	 ? 1
				 : op == COMBINE_AND ? x == y
				 : op == COMBINE_XOR ? x != y
									 : x < y;
		i += x <= y;
		j += y <= x;
	}
	for (; op != COMBINE_AND && i < a.count; i++)
		out[count++] = a.members[i];
	for (; (op == COMBINE_OR || op == COMBINE_XOR) && j < b.count; j++)
		out[count++] = b.members[j];
	return (uint32_t) count;
}

KERNEL_INLINE void
skip_members(SparseList *list, uint32_t count)
{
	list->members += count;
	list->count -= count;
}

/* Compares a vector of each list in all pairs, and leaves the lower behind. */
KERNEL_INLINE uint32_t
intersect_members(SparseList a, SparseList b, int64_t *out)
{
	Vec totals = {0};
	uint32_t count = 0;

	while (MEMBER_LANES > 1 && a.count >= MEMBER_LANES &&
		   b.count >= MEMBER_LANES)
	{
		int64_t a_last = a.members[MEMBER_LANES - 1];
		int64_t b_last = b.members[MEMBER_LANES - 1];
		Vec lanes = vec_load((const uint8_t *) a.members);
		Vec hits = {0};

#pragma GCC unroll 8
		for (uint32_t i = 0; i < MEMBER_LANES; i++)
			hits |= (Vec) (lanes == (uint64_t) b.members[i]);
		if (out == NULL)
			totals += hits & 1;
		else
			for (uint64_t marks = vec_nonzero(hits & 1); marks != 0;
				 marks &= marks - 1)
				out[count++] = a.members[lowest_bit(marks) / 8];
		skip_members(&a, MEMBER_LANES * (a_last <= b_last));
		skip_members(&b, MEMBER_LANES * (b_last <= a_last));
	}
	return (uint32_t) vec_sum(totals) + count +
		   merge_members(COMBINE_AND, a, b, out == NULL ? NULL : out + count);
}

KERNEL_FUNCTION uint32_t
sparse_intersect_count(SparseList a, SparseList b)
{
	return intersect_members(a, b, NULL);
}

KERNEL_FUNCTION __attribute__((nonnull)) uint32_t
sparse_combine(CombineOp op, SparseList a, SparseList b, int64_t *out)
{
	if (op == COMBINE_AND)
		return intersect_members(a, b, out);
	if (op == COMBINE_OR)
		return merge_members(COMBINE_OR, a, b, out);
	if (op == COMBINE_XOR)
		return merge_members(COMBINE_XOR, a, b, out);
	return merge_members(COMBINE_AND_NOT, a, b, out);
}
