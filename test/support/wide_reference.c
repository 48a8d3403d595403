/*
 * The 64-bit format, written bit by bit from docs/format64.md. Only the payload
 * of a populous range comes from the core, whose 32-bit sets have a reference
 * encoder of their own.
 */
#include <stdlib.h>

#include "core/host.h"
#include "wide_model.h"

#define RANGE_SIZE ((int64_t) 1 << 32)

typedef struct Bits
{
	uint8_t *bytes;
	size_t count;
	size_t room;
} Bits;

static void
put(Bits *out, uint64_t number, uint32_t width)
{
	if (out->count / 8 + 16 > out->room)
		out->bytes = reallocate(out->bytes, out->room = 2 * out->room + 32, 1);
	for (uint32_t bit = 0; bit < width; bit++, out->count++)
	{
		if (out->count % 8 == 0)
			out->bytes[out->count / 8] = 0;
		out->bytes[out->count / 8] |= (number >> bit & 1) << out->count % 8;
	}
}

static void
pad(Bits *out)
{
	put(out, 0, (8 - out->count % 8) % 8);
}

static void
put_varint(Bits *out, uint64_t number)
{
	do
	{
		put(out, number, 7);
		number >>= 7;
		put(out, number > 0, 1);
	} while (number > 0);
}

static uint32_t
width_of(uint64_t number)
{
	uint32_t width = 0;

	while (width < 64 && number >> width > 0)
		width++;
	return width;
}

static void
put_column(Bits *out, const uint64_t *numbers, uint32_t count)
{
	uint32_t widths[256];
	uint32_t widest = 0;
	uint32_t best = 0;
	uint32_t best_size = UINT32_MAX;
	uint32_t exceptions = 0;

	for (uint32_t i = 0; i < count; i++)
		widest = max_u32(widest, widths[i] = width_of(numbers[i]));
	for (uint32_t width = 0; width <= widest; width++)
	{
		uint32_t wider = 0;

		for (uint32_t i = 0; i < count; i++)
			wider += widths[i] > width;

		uint32_t size = (wider > 0 ? 3 : 1) + (count * width + 7) / 8 + wider +
						(wider * (widest - width) + 7) / 8;

		if (size <= best_size)
		{
			best = width;
			best_size = size;
			exceptions = wider;
		}
	}
	put(out, best + (exceptions > 0 ? 128 : 0), 8);
	put(out, exceptions + 256 * (widest - best), exceptions > 0 ? 16 : 0);
	for (uint32_t i = 0; i < count; i++)
		put(out, numbers[i], best);
	pad(out);
	for (uint32_t i = 0; i < count; i++)
		put(out, i, widths[i] > best ? 8 : 0);
	for (uint32_t i = 0; i < count; i++)
		if (widths[i] > best)
			put(out, numbers[i] >> best, widest - best);
	pad(out);
}

typedef struct Entry
{
	uint64_t start;
	uint64_t members_before;
	uint64_t offset_and_kind;
} Entry;

typedef struct Encoder
{
	Entry *entries;
	size_t count;
	size_t range_count;
	uint64_t members;
	Bits payloads;

	WideRange list[256];
	uint32_t list_length;
} Encoder;

static void
begin_piece(Encoder *encoder, int64_t start, bool is_range)
{
	encoder->entries =
		reallocate(encoder->entries, encoder->count + 1, sizeof(Entry));
	encoder->entries[encoder->count++] =
		(Entry){(uint64_t) start, encoder->members,
				encoder->payloads.count / 8 * 2 + is_range};
	encoder->range_count += is_range;
}

static void
end_list(Encoder *encoder)
{
	const WideRange *runs = encoder->list;
	uint32_t count = encoder->list_length;
	uint64_t gaps[256];
	uint64_t lengths[256];
	uint32_t shift = count > 1 ? 63 : 0;
	bool has_lengths = false;

	if (count == 0)
		return;
	begin_piece(encoder, runs[0].first, false);
	for (uint32_t i = 0; i < count; i++)
	{
		lengths[i] = (uint64_t) runs[i].last - (uint64_t) runs[i].first;
		has_lengths |= lengths[i] > 0;
		encoder->members += lengths[i] + 1;
	}
	for (uint32_t i = 0; i + 1 < count; i++)
	{
		gaps[i] = (uint64_t) runs[i + 1].first - (uint64_t) runs[i].last;
		while (gaps[i] % ((uint64_t) 1 << shift) != 0)
			shift--;
	}
	for (uint32_t i = 0; i + 1 < count; i++)
		gaps[i] = gaps[i] / ((uint64_t) 1 << shift) - 1;
	put(&encoder->payloads, count - 1, 8);
	put(&encoder->payloads, shift + (has_lengths ? 128 : 0), 8);
	if (count > 1)
		put_column(&encoder->payloads, gaps, count - 1);
	if (has_lengths)
		put_column(&encoder->payloads, lengths, count);
	encoder->list_length = 0;
}

static void
list_run(Encoder *encoder, WideRange run)
{
	encoder->list[encoder->list_length++] = run;
	if (encoder->list_length == 256 ||
		(encoder->list_length >= 128 &&
		 (uint64_t) run.last * 11400714819323198485U < (uint64_t) 1 << 59))
		end_list(encoder);
}

/* The runs from an index on that reach into the range at base, cut to it. */
static size_t
cut_to_range(Runs set, size_t from, int64_t base, SetRange *cut)
{
	int64_t top = base + (RANGE_SIZE - 1);
	size_t count = 0;

	for (; from < set.count && set.runs[from].first <= top; from++)
		cut[count++] = (SetRange){
			set.runs[from].first < base ? 0 : (uint32_t) set.runs[from].first,
			set.runs[from].last > top ? UINT32_MAX
									  : (uint32_t) set.runs[from].last};
	return count;
}

static bool
is_populous(const SetRange *runs, size_t count)
{
	uint64_t members = 0;
	uint64_t chunks = 0;

	for (size_t i = 0; i < count; i++)
	{
		members += (uint64_t) runs[i].last - runs[i].first + 1;
		chunks += runs[i].last / 65536 - runs[i].first / 65536 +
				  (i == 0 || runs[i - 1].last / 65536 != runs[i].first / 65536);
	}
	return count >= 256 && count >= 4 * chunks &&
		   (members >= 16 * chunks || members >= 262144);
}

static void
put_range(Encoder *encoder, int64_t base, const SetRange *runs, size_t count)
{
	SetBuffer set = set_from_ranges(runs, count);

	end_list(encoder);
	begin_piece(encoder, base, true);
	for (size_t i = 0; i < count; i++)
		encoder->members += (uint64_t) runs[i].last - runs[i].first + 1;
	for (uint32_t i = 0; i < set.size; i++)
		put(&encoder->payloads, set.memory[SET_HEADROOM + i], 8);
	host_free(set.memory);
}

/* A populous range has many runs, so the first that reaches into it ends there.
 */
static void
put_pieces(Encoder *encoder, Runs set)
{
	SetRange *cut = allocate(set.count, sizeof *cut);
	int64_t from = INT64_MIN;
	int64_t looked_at = 1;

	for (size_t i = 0; i < set.count; i++)
	{
		WideRange run = set.runs[i];
		int64_t base = run.last & -RANGE_SIZE;
		size_t count = base == looked_at ? 0 : cut_to_range(set, i, base, cut);

		looked_at = base;
		run.first = run.first < from ? from : run.first;
		if (!is_populous(cut, count))
		{
			if (run.first <= run.last)
				list_run(encoder, run);
			continue;
		}
		if (run.first < base)
			list_run(encoder, (WideRange){run.first, base - 1});
		put_range(encoder, base, cut, count);
		if (base > INT64_MAX - RANGE_SIZE)
			break;
		from = base + RANGE_SIZE;
	}
	end_list(encoder);
	free(cut);
}

static void
put_directory(Bits *out, const Encoder *encoder)
{
	const Entry *entries = encoder->entries;
	const Entry *last = &entries[encoder->count - 1];
	bool starts_with_range = entries[0].offset_and_kind == 1;
	bool has_only_ranges = encoder->range_count == encoder->count;
	uint64_t unit = has_only_ranges ? RANGE_SIZE : 1;
	int64_t start =
		(int64_t) entries[0].start / (starts_with_range ? RANGE_SIZE : 1);
	uint32_t s = (width_of((last->start - entries[0].start) / unit) + 7) / 8;
	uint32_t m = (width_of(last->members_before) + 7) / 8;
	uint32_t o = (width_of(last->offset_and_kind) + 7) / 8;

	put_varint(out, 4 * (encoder->count - 1) + 2 * has_only_ranges +
						starts_with_range);
	put_varint(out,
			   start < 0 ? 2 * ~(uint64_t) start + 1 : 2 * (uint64_t) start);
	if (encoder->count > 1 || !starts_with_range)
		put_varint(out, encoder->members - 1);
	if (encoder->count > 1)
		put(out, (s - 1) + 8 * (m - 1) + 64 * (o - 1), 8);
	for (size_t i = 1; i < encoder->count; i++)
	{
		put(out, (entries[i].start - entries[0].start) / unit, 8 * s);
		put(out, entries[i].members_before, 8 * m);
		put(out, entries[i].offset_and_kind, 8 * o);
	}
}

uint8_t *
reference_encode_wide(Runs set, uint32_t *size)
{
	Encoder encoder = {0};
	Bits out = {0};

	put_pieces(&encoder, set);
	put(&out, 0x81, 8);
	if (encoder.count > 0)
		put_directory(&out, &encoder);
	for (size_t i = 0; i < encoder.payloads.count / 8; i++)
		put(&out, encoder.payloads.bytes[i], 8);
	free(encoder.payloads.bytes);
	free(encoder.entries);
	*size = (uint32_t) (out.count / 8);
	return out.bytes;
}

static uint64_t
bucket_size(const SetRange *cut, size_t count, bool with_runs)
{
	uint64_t size = 4;
	uint64_t containers = 0;
	uint32_t members = 0;
	uint32_t runs = 0;
	bool has_runs = false;

	for (size_t i = 0; i < count; i++)
		for (uint64_t at = cut[i].first; at <= cut[i].last;
			 at = (at | 65535) + 1)
		{
			members += min_u32((uint32_t) at | 65535, cut[i].last) - at + 1;
			runs++;
			if (i + 1 < count && cut[i + 1].first / 65536 == at / 65536)
				continue;

			uint32_t plain = members > 4096 ? 8192 : 2 * members;
			bool is_runs = with_runs && 2 + 4 * runs < plain;

			size += is_runs ? 2 + 4 * runs : plain;
			has_runs |= is_runs;
			containers++;
			members = runs = 0;
		}
	if (!has_runs)
		return size + 8 + 8 * containers;
	return size + 4 + (containers + 7) / 8 +
		   (containers < 4 ? 4 : 8) * containers;
}

uint64_t
reference_roaring_size(Runs set, bool with_runs)
{
	SetRange *cut = allocate(set.count, sizeof *cut);
	int64_t next_key = INT32_MIN;
	uint64_t size = 8;

	for (size_t i = 0; i < set.count; i++)
	{
		int64_t key = set.runs[i].first >> 32;

		for (key = key < next_key ? next_key : key;
			 key <= set.runs[i].last >> 32; next_key = ++key)
			size += bucket_size(
				cut, cut_to_range(set, i, key * RANGE_SIZE, cut), with_runs);
	}
	free(cut);
	return size;
}
