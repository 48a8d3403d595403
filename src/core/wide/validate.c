/*
 * Accepts exactly the bytes that the writer produces for some set. It checks
 * that each piece is safe to read and in order, writes the members again, and
 * compares. So the rules of the stored form are stated in the writer alone.
 */
#include "core/host.h"
#include "core/wide/writer.h"

static const char not_canonical[] =
	"The set is not in the form that its members call for.";
static const char out_of_order[] = "The pieces are not in increasing order.";

static const char *
check_range(WideReader *reader, WideWriter *writer)
{
	const char *problem =
		set_validate(reader->raw->bytes + reader_offset(reader), reader->size);

	if (problem != NULL)
		return problem;
	if ((uint32_t) reader->piece.start != 0 ||
		range_of(reader_key(reader)).last > reader->end)
		return out_of_order;
	wide_writer_add_narrow(writer, reader_key(reader),
						   set_copy(reader_range(reader)));
	return NULL;
}

static const char *
check_list(WideReader *reader, WideWriter *writer)
{
	if (!list_is_readable(reader->raw->bytes + reader_offset(reader),
						  reader->size))
		return "The columns of a list do not match its size.";

	RunList runs = reader_runs(reader);

	for (size_t i = 0; i < runs.count; i++)
		if (runs.lasts[i] < runs.firsts[i] ||
			(i > 0 && runs.firsts[i] <= runs.lasts[i - 1]))
			return "A list passes the largest possible member.";
	if (runs.lasts[runs.count - 1] > reader->end)
		return out_of_order;
	wide_writer_add_runs(writer, runs, WIDE_EVERYTHING);
	return NULL;
}

static const char *
check_piece(WideReader *reader, WideWriter *writer)
{
	uint32_t room = reader->raw->size - reader_offset(reader);

	if (reader->size > room)
		return "The data ends inside a piece.";
	if (reader->end == INT64_MAX &&
		reader->index + 1 < reader->header.piece_count)
		return out_of_order;

	/* Invalid bytes may stand for far more than their size. */
	if (writer->pieces.size > reader->raw->size ||
		writer->waiting.count > 2 * ALWAYS_POPULOUS_RUNS)
		return not_canonical;
	return reader->piece.is_range ? check_range(reader, writer)
								  : check_list(reader, writer);
}

static const char *
check_pieces(const WideView *set)
{
	const char *problem = NULL;
	WideWriter writer = {0};
	WideReader reader;

	reader_begin(&reader, set);
	for (uint32_t i = 0; problem == NULL && reader_move_to(&reader, i); i++)
		problem = check_piece(&reader, &writer);
	reader_end(&reader);
	if (problem != NULL)
	{
		wide_writer_discard(&writer);
		return problem;
	}

	SetBuffer again = wide_writer_finish(&writer);
	WideView written = wide_view_of(again);
	bool is_same = set_equals(&set->raw, &written.raw);

	host_free(again.memory);
	return is_same ? NULL : not_canonical;
}

const char *
wide_validate(const uint8_t *bytes, size_t size)
{
	WideView set;

	if (size == 0)
		return "There is no data.";
	if (size > WIDE_MAX_BYTES)
		return "The data is larger than any set.";
	if (bytes[0] == SET_FORMAT_VERSION)
		return "The data is that of a set of 32-bit members.";
	if (bytes[0] != WIDE_FORMAT_VERSION)
		return "The format version is not one that this release can read.";
	if (!wide_open(&set, bytes, (uint32_t) size, NULL))
		return "The data ends inside the directory.";
	return check_pieces(&set);
}
