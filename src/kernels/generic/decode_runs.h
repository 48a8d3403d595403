/* From runs to 32-bit members. */

#ifndef OWN_MEMBERS

typedef uint32_t Members __attribute__((vector_size(16)));

enum
{
	MEMBERS_PER_STORE = 4
};

KERNEL_INLINE void
store_members(uint32_t *to, Members members)
{
	memcpy(to, &members, sizeof members);
}

KERNEL_INLINE Members
member_numbers(void)
{
	return (Members){0, 1, 2, 3};
}

/* The first value of one of four runs, in every lane. */
KERNEL_INLINE Members
repeat_first(const uint8_t *four_runs, uint32_t index)
{
	return (Members){0} + run_first(four_runs, index);
}

#endif

enum
{
	RUN_STEP = 16
};

KERNEL_INLINE void
store_run_step(uint32_t *to, Members members)
{
#pragma GCC unroll 4
	for (uint32_t i = 0; i < RUN_STEP; i += MEMBERS_PER_STORE)
		store_members(to + i, members + i);
}

/* Few runs are longer than one step, so the branch is predicted. */
KERNEL_INLINE uint32_t *
decode_run(Members firsts, size_t length, uint32_t *members)
{
	size_t done = 0;

	do
	{
		store_run_step(members + done, firsts);
		firsts += RUN_STEP;
		done += RUN_STEP;
	} while (__builtin_expect(done < length, 0));
	return members + length;
}

/* The lengths less one of two runs, in the halves of a word. */
KERNEL_INLINE uint64_t
two_spans(const uint8_t *runs)
{
	const uint64_t firsts = 0x0000ffff0000ffff;

	return (load_le64(runs) >> 16 & firsts) - (load_le64(runs) & firsts);
}

/* One test tells that each takes a single step. */
KERNEL_INLINE uint32_t *
decode_four_runs(const uint8_t *runs, Members bases, uint32_t *members)
{
	const uint64_t short_spans = (RUN_STEP - 1) * UINT64_C(0x100000001);
	uint64_t front = two_spans(runs);
	uint64_t back = two_spans(runs + 8);
	size_t spans[4] = {(uint32_t) front, front >> 32, (uint32_t) back,
					   back >> 32};
	Members firsts[4];
	size_t spanned = 0;

#pragma GCC unroll 4
	for (uint32_t i = 0; i < 4; i++)
		firsts[i] = repeat_first(runs, i) + bases;
	if (__builtin_expect(((front | back) & ~short_spans) != 0, 0))
	{
#pragma GCC unroll 4
		for (size_t i = 0; i < 4; i++)
			members = decode_run(firsts[i], spans[i] + 1, members);
		return members;
	}
#pragma GCC unroll 4
	for (size_t i = 0; i < 4; i++)
	{
		store_run_step(members + spanned + i, firsts[i]);
		spanned += spans[i];
	}
	return members + spanned + 4;
}

KERNEL_INLINE void
decode_runs(const Chunk *runs, uint32_t base, uint32_t *members)
{
	const ptrdiff_t four_runs = (ptrdiff_t) 4 * RUN_BYTES;
	const uint8_t *run = runs->payload;
	const uint8_t *end = run + runs->size;
	Members bases = member_numbers() + base;

	for (; end - run >= four_runs; run += four_runs)
		members = decode_four_runs(run, bases, members);
	for (; run < end; run += RUN_BYTES)
		members = decode_run(bases + run_first(run, 0),
							 run_last(run, 0) - run_first(run, 0) + 1, members);
}
