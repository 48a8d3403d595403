/* Reading and writing the header and the directory. */
#include "core/wide/format.h"

#include "core/interrupts.h"
#include "core/wide/varint.h"

static bool
is_lone_range(const WideHeader *header)
{
	return header->piece_count == 1 && (header->flags & STARTS_WITH_RANGE);
}

/* Ranges are listed by key wherever no list's start needs the lower bits. */
static uint32_t
shift_for(const WideHeader *header, uint32_t flag)
{
	return header->flags & flag ? RANGE_BITS : 0;
}

static void
set_widths(WideHeader *header, uint32_t start, uint32_t rank, uint32_t offset)
{
	header->start_bytes = start;
	header->rank_bytes = rank;
	header->offset_bytes = offset;
	header->entry_bytes = start + rank + offset;
}

bool
wide_read_header(const uint8_t *bytes, uint32_t size, WideHeader *header)
{
	VarintReader in = {bytes + 1, bytes + min_u32(size, WIDE_HEADER_BYTES),
					   false};

	*header = (WideHeader){.payloads_offset = EMPTY_SET_BYTES};
	if (size == EMPTY_SET_BYTES)
		return true;

	uint64_t pieces = read_varint(&in);
	uint64_t start = read_varint(&in);

	if (pieces >> HEADER_FLAG_BITS >= size)
		return false;
	header->piece_count = (uint32_t) (pieces >> HEADER_FLAG_BITS) + 1;
	header->flags = pieces % (1 << HEADER_FLAG_BITS);
	header->start = (int64_t) ((start >> 1 ^ (0 - start % 2))
							   << shift_for(header, STARTS_WITH_RANGE));
	if (!is_lone_range(header))
		header->last_rank = read_varint(&in);
	else if (in.end - in.next >= HEADER_BYTES)
		header->last_rank = load_le32(in.next + HEADER_LAST_RANK);
	else
		return false;
	if (header->piece_count > 1)
	{
		uint32_t widths = read_byte(&in);

		set_widths(header, widths % 8 + 1, widths / 8 % 8 + 1, widths / 64 + 1);
	}
	header->entries_offset = (uint32_t) (in.next - bytes);

	uint64_t end = header->entries_offset +
				   (uint64_t) header->entry_bytes * (header->piece_count - 1);

	header->payloads_offset = (uint32_t) end;
	return !in.is_cut_short && end <= size;
}

uint32_t
wide_directory_size(const uint8_t *header, uint32_t size)
{
	WideHeader parsed;

	if (size <= WIDE_HEADER_BYTES || !wide_read_header(header, size, &parsed))
		return size;
	return max_u32(parsed.payloads_offset, WIDE_HEADER_BYTES);
}

bool
wide_open(WideView *set, const uint8_t *bytes, uint32_t size, SetLoader *loader)
{
	WideHeader header;

	set->raw = (SetView){.bytes = bytes, .loader = loader, .size = size};
	load_bytes(&set->raw, 0, min_u32(size, WIDE_HEADER_BYTES));
	if (size == 0 || bytes[0] != WIDE_FORMAT_VERSION ||
		!wide_read_header(bytes, size, &header))
		return false;
	set->raw.cardinality = add_counts(header.last_rank, header.piece_count > 0);
	return true;
}

WideView
wide_view_of(SetBuffer buffer)
{
	WideView set;

	(void) wide_open(&set, buffer.memory + SET_HEADROOM, buffer.size, NULL);
	return set;
}

/* Loads from behind, as the directory may be all that is in place. */
static inline uint64_t
field_at(const SetView *raw, uint32_t offset, uint32_t width)
{
	uint32_t end = offset + width;
	uint64_t value = 0;

	if (end >= 8)
		return load_le64(raw->bytes + end - 8) >> (64 - 8 * width);
	while (end > offset)
		value = value << 8 | raw->bytes[--end];
	return value;
}

static inline uint32_t
load_entry(const SetView *raw, const WideHeader *header, uint32_t index)
{
	uint32_t offset =
		header->entries_offset + header->entry_bytes * (index - 1);

	load_bytes(raw, offset, header->entry_bytes);
	return offset;
}

PieceEntry
wide_read_entry(const SetView *raw, const WideHeader *header, uint32_t index)
{
	if (index == 0)
		return (PieceEntry){.start = header->start,
							.is_range = header->flags & STARTS_WITH_RANGE};

	uint32_t start_at = load_entry(raw, header, index);
	uint32_t rank_at = start_at + header->start_bytes;
	uint64_t distance = field_at(raw, start_at, header->start_bytes)
						<< shift_for(header, HAS_ONLY_RANGES);
	uint64_t place =
		field_at(raw, rank_at + header->rank_bytes, header->offset_bytes);

	return (PieceEntry){.start = moved_by(header->start, distance),
						.members_before =
							field_at(raw, rank_at, header->rank_bytes),
						.offset = (uint32_t) (place / 2),
						.is_range = place % 2};
}

/* The last piece whose field is at most the bound. The first one's is zero. */
static inline uint32_t
find_by_field(const SetView *raw, const WideHeader *header, uint32_t field,
			  uint32_t width, uint64_t bound)
{
	uint32_t index = 0;

	for (uint32_t left = header->piece_count; left > 1; left -= left / 2)
	{
		uint32_t offset = load_entry(raw, header, index + left / 2) + field;

		index += field_at(raw, offset, width) <= bound ? left / 2 : 0;
	}
	return index;
}

uint32_t
wide_find_member(const SetView *raw, const WideHeader *header, int64_t member)
{
	return find_by_field(raw, header, 0, header->start_bytes,
						 distance_between(header->start, member) >>
							 shift_for(header, HAS_ONLY_RANGES));
}

uint32_t
wide_find_rank(const SetView *raw, const WideHeader *header, uint64_t rank)
{
	return find_by_field(raw, header, header->start_bytes, header->rank_bytes,
						 rank);
}

static uint8_t *
write_header(const WideHeader *header, uint8_t *out)
{
	int64_t start = header->start >> shift_for(header, STARTS_WITH_RANGE);

	*out++ = WIDE_FORMAT_VERSION;
	out = write_varint(out, (header->piece_count - 1) << HEADER_FLAG_BITS |
								header->flags);
	out = write_varint(out, (uint64_t) start << 1 ^ (uint64_t) (start >> 63));
	if (!is_lone_range(header))
		out = write_varint(out, header->last_rank);
	if (header->piece_count > 1)
		*out++ =
			(uint8_t) (header->start_bytes - 1 + 8 * (header->rank_bytes - 1) +
					   64 * (header->offset_bytes - 1));
	return out;
}

static uint64_t
start_field(const WideHeader *header, const PieceEntry *entry)
{
	return distance_between(header->start, entry->start) >>
		   shift_for(header, HAS_ONLY_RANGES);
}

static uint32_t
bytes_for(uint64_t value)
{
	return (bit_length(value | 1) + 7) / 8;
}

WideHeader
wide_plan_header(const PieceEntry *entries, uint32_t count, uint64_t last_rank)
{
	const PieceEntry *last = &entries[count - 1];
	WideHeader header = {.start = entries[0].start,
						 .last_rank = last_rank,
						 .piece_count = count};
	uint8_t room[WIDE_HEADER_BYTES];
	uint32_t ranges = 0;

	while (ranges < count && entries[ranges].is_range)
		ranges++;
	header.flags = (ranges > 0 ? STARTS_WITH_RANGE : 0) |
				   (ranges == count ? HAS_ONLY_RANGES : 0);
	set_widths(&header, bytes_for(start_field(&header, last)),
			   bytes_for(last->members_before),
			   bytes_for(2 * (uint64_t) last->offset));
	header.entries_offset = (uint32_t) (write_header(&header, room) - room);
	header.payloads_offset =
		header.entries_offset + header.entry_bytes * (count - 1);
	return header;
}

void
wide_write_directory(const WideHeader *header, const PieceEntry *entries,
					 uint8_t *out)
{
	out = write_header(header, out);
	for (uint32_t i = 1; i < header->piece_count; i++)
	{
		store_le64(out, start_field(header, &entries[i]));
		out += header->start_bytes;
		store_le64(out, entries[i].members_before);
		out += header->rank_bytes;
		store_le64(out, 2 * entries[i].offset + entries[i].is_range);
		out += header->offset_bytes;
		check_interrupts_at(i);
	}
}
