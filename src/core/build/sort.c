#include "core/build/sort.h"

#include "core/insertion_sort.h"
#include "core/interrupts.h"

enum
{
	MAX_INSERTION_SORTED = 32,

	/* Wide digits save passes, but their counters must be worth clearing. */
	NARROW_DIGIT_BITS = 8,
	WIDE_DIGIT_BITS = 11,
	MEMBERS_BETWEEN_CHECKS = BYTES_BETWEEN_CHECKS / sizeof(uint32_t)
};

/* The end of the stretch of a long loop that starts here. */
static size_t
next_stretch(size_t from, size_t count)
{
	if (from > 0)
		host_check_interrupts();
	return count - from > MEMBERS_BETWEEN_CHECKS ? from + MEMBERS_BETWEEN_CHECKS
												 : count;
}

static void
insertion_sort(uint32_t *members, size_t count)
{
	for (size_t i = 1; i < count; i++)
		INSERT_IN_ORDER(members, i, members[i]);
}

/* How many of the lowest bits vary; none if the list is in order. */
static uint32_t
bits_to_sort(const uint32_t *members, size_t count)
{
	uint32_t varying = 0;
	bool descends = false;

	for (size_t i = 0; i < count - 1;)
	{
		for (size_t end = next_stretch(i, count - 1); i < end; i++)
		{
			varying |= members[i] ^ members[i + 1];
			descends |= members[i] > members[i + 1];
		}
	}
	return descends ? 32 - (uint32_t) __builtin_clz(varying) : 0;
}

static void
sort_by_digit(const uint32_t *from, uint32_t *to, size_t count, uint32_t shift,
			  uint32_t digit_bits)
{
	size_t places[1 << WIDE_DIGIT_BITS];
	uint32_t largest = (1U << digit_bits) - 1;
	size_t total = 0;

	memset(places, 0, sizeof *places << digit_bits);
	for (size_t i = 0; i < count;)
		for (size_t end = next_stretch(i, count); i < end; i++)
			places[from[i] >> shift & largest]++;
	for (uint32_t digit = 0; digit <= largest; digit++)
	{
		size_t with_digit = places[digit];

		places[digit] = total;
		total += with_digit;
	}
	for (size_t i = 0; i < count;)
		for (size_t end = next_stretch(i, count); i < end; i++)
			to[places[from[i] >> shift & largest]++] = from[i];
}

void
sort_members(uint32_t *members, size_t count)
{
	if (count <= MAX_INSERTION_SORTED)
	{
		insertion_sort(members, count);
		return;
	}

	uint32_t bits = bits_to_sort(members, count);

	if (bits == 0)
		return;

	uint32_t widest =
		count >> WIDE_DIGIT_BITS > 0 ? WIDE_DIGIT_BITS : NARROW_DIGIT_BITS;
	uint32_t passes = (bits + widest - 1) / widest;
	uint32_t digit_bits = (bits + passes - 1) / passes;
	uint32_t *lists[2] = {members, host_alloc(count * sizeof *members)};

	for (uint32_t pass = 0; pass < passes; pass++)
		sort_by_digit(lists[pass % 2], lists[1 - pass % 2], count,
					  pass * digit_bits, digit_bits);
	if (passes % 2 == 1)
		copy_interruptibly((uint8_t *) members, (const uint8_t *) lists[1],
						   count * sizeof *members);
	host_free(lists[1]);
}

size_t
drop_repeats(uint32_t *members, size_t count)
{
	if (count == 0)
		return 0;

	uint32_t previous = members[0];
	size_t kept = 1;

	for (size_t i = 1; i < count;)
	{
		for (size_t end = next_stretch(i, count); i < end; i++)
		{
			uint32_t member = members[i];

			members[kept] = member;
			kept += member != previous;
			previous = member;
		}
	}
	return kept;
}
