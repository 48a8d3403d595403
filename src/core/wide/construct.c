/* Making a 64-bit set from a list of members or of ranges. */
#include "core/insertion_sort.h"
#include "core/interrupts.h"
#include "core/wide/writer.h"

enum
{
	MAX_INSERTION_SORTED = 24,
	MAX_DIGIT_BITS = 11,
	MEMBERS_BETWEEN_CHECKS = BYTES_BETWEEN_CHECKS / sizeof(int64_t)
};

static inline void
check_interrupts_at_member(size_t index)
{
	if (index % MEMBERS_BETWEEN_CHECKS == MEMBERS_BETWEEN_CHECKS - 1)
		host_check_interrupts();
}

/* Also sorts a long list whose members are all near their places. */
static void
insert_in_order(const int64_t *from, int64_t *to, size_t count)
{
	for (size_t i = 0; i < count; i++)
	{
		INSERT_IN_ORDER(to, i, from[i]);
		check_interrupts_at_member(i);
	}
}

/* Of one or more members. Returns false if they are in order. */
static bool
find_extremes(const int64_t *members, size_t count, WideRange *extremes)
{
	int64_t lowest = members[0];
	int64_t highest = members[0];
	bool descends = false;

	for (size_t i = 1; i < count; i++)
	{
		descends |= members[i] < members[i - 1];
		lowest = min_i64(lowest, members[i]);
		highest = max_i64(highest, members[i]);
		check_interrupts_at_member(i);
	}
	*extremes = (WideRange){lowest, highest};
	return descends;
}

/*
 * Deals the members out by their highest varying digit, and so on within each
 * part. Scattered members are told apart long before their last digit.
 */
static void
sort_by_digits(int64_t *members, int64_t *spare, size_t count)
{
	size_t ends[1 << MAX_DIGIT_BITS];
	WideRange all;

	if (!find_extremes(members, count, &all))
		return;

	uint32_t bits = bit_length(distance_between(all.first, all.last));
	uint32_t digit_bits =
		min_u32(min_u32(bit_length(count), MAX_DIGIT_BITS), bits);
	uint32_t shift = bits - digit_bits;

	memset(ends, 0, sizeof *ends << digit_bits);
	for (size_t i = 0; i < count; check_interrupts_at_member(i++))
		ends[distance_between(all.first, members[i]) >> shift]++;
	for (size_t digit = 0, start = 0; digit >> digit_bits == 0; digit++)
	{
		start += ends[digit];
		ends[digit] = start - ends[digit];
	}
	for (size_t i = 0; i < count; check_interrupts_at_member(i++))
		spare[ends[distance_between(all.first, members[i]) >> shift]++] =
			members[i];
	for (size_t digit = 0, start = 0; digit >> digit_bits == 0; digit++)
	{
		if (ends[digit] - start > MAX_INSERTION_SORTED)
			sort_by_digits(spare + start, members + start, ends[digit] - start);
		if (count > MEMBERS_BETWEEN_CHECKS)
			check_interrupts_at(digit);
		start = ends[digit];
	}
	insert_in_order(spare, members, count);
}

static void
sort_wide_members(int64_t *members, size_t count)
{
	if (count <= MAX_INSERTION_SORTED)
	{
		insert_in_order(members, members, count);
		return;
	}

	int64_t *spare = host_alloc(count * sizeof *spare);

	sort_by_digits(members, spare, count);
	host_free(spare);
}

SetBuffer
narrow_from_members(const int64_t *members, size_t count, bool is_sorted)
{
	uint32_t *lower = host_alloc(count * sizeof *lower);

	for (size_t i = 0; i < count; check_interrupts_at_member(i++))
		lower[i] = (uint32_t) members[i];

	SetBuffer set = is_sorted ? set_from_sorted(lower, count)
							  : set_from_unsorted(lower, count);

	host_free(lower);
	return set;
}

/* The 32-bit code takes many members of one range faster than the writer. */
SetBuffer
wide_from_sorted(const int64_t *members, size_t count)
{
	RunList all = {members, members, count};
	WideWriter writer = {0};
	size_t added = 0;

	for (size_t i = 0; i + POPULOUS_RUNS <= count; i += POPULOUS_RUNS)
	{
		int32_t key = range_key(members[i]);

		if (i < added || range_key(members[i + POPULOUS_RUNS - 1]) != key)
			continue;

		RunList inside = runs_touching(all, range_of(key));
		size_t from = (size_t) (inside.firsts - members);

		wide_writer_add_runs(&writer, runs_between(all, added, from),
							 WIDE_EVERYTHING);
		wide_writer_add_narrow(
			&writer, key,
			narrow_from_members(inside.firsts, inside.count, true));
		added = from + inside.count;
	}
	wide_writer_add_runs(&writer, runs_between(all, added, count),
						 WIDE_EVERYTHING);
	return wide_writer_finish(&writer);
}

SetBuffer
wide_from_unsorted(int64_t *members, size_t count)
{
	WideWriter writer = {0};
	WideRange all;
	size_t kept = 1;

	if (count == 0)
		return wide_empty();

	bool descends = find_extremes(members, count, &all);

	if (count >= POPULOUS_RUNS && range_key(all.first) == range_key(all.last))
	{
		wide_writer_add_narrow(&writer, range_key(all.first),
							   narrow_from_members(members, count, false));
		return wide_writer_finish(&writer);
	}
	if (descends)
		sort_wide_members(members, count);
	for (size_t i = 1; i < count; check_interrupts_at_member(i++))
	{
		bool is_new = members[i] != members[i - 1];

		members[kept] = members[i];
		kept += is_new;
	}
	return wide_from_sorted(members, kept);
}

/* Which end belongs to which range makes no difference to their union. */
SetBuffer
wide_from_ranges(const WideRange *ranges, size_t count)
{
	int64_t *firsts = host_alloc(2 * count * sizeof *firsts);
	int64_t *lasts = firsts + count;
	WideWriter writer = {0};
	size_t apart = 0;

	for (size_t i = 0; i < count; check_interrupts_at_member(i++))
	{
		firsts[i] = ranges[i].first;
		lasts[i] = ranges[i].last;
	}
	sort_wide_members(firsts, count);
	sort_wide_members(lasts, count);
	for (size_t i = 0; i < count; check_interrupts_at_member(i++))
	{
		if (i == 0 || firsts[i] > lasts[apart - 1])
			firsts[apart++] = firsts[i];
		lasts[apart - 1] = lasts[i];
	}
	wide_writer_add_runs(&writer, (RunList){firsts, lasts, apart},
						 WIDE_EVERYTHING);
	host_free(firsts);
	return wide_writer_finish(&writer);
}
