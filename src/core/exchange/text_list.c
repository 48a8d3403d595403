/* The grammar of the list form. */
#include "core/exchange/text_list.h"

#include "core/exchange/text_doubts.h"
#include "core/exchange/text_hints.h"
#include "core/exchange/text_number.h"

enum
{
	/* The sink gets members this many at a time. */
	BATCH_MEMBERS = 256
};

typedef struct ListParser
{
	TextCursor cursor;
	TextSink *sink;
	int closer; /* END_OF_TEXT for a list without brackets */
	ListStyle style;
	uint64_t item_count;
	size_t batch_count;
	int64_t *batch;
} ListParser;

static void
flush_batch(ListParser *parser)
{
	parser->sink->add_members(parser->sink, parser->batch, parser->batch_count);
	parser->batch_count = 0;
}

static inline bool
is_in_range(const TextSink *sink, uint64_t magnitude, bool is_negative)
{
	return magnitude <=
		   magnitude_of(is_negative ? sink->lowest : sink->highest);
}

/* The cursor must see an integer. */
ALWAYS_INLINE bool
parse_member(ListParser *parser, int64_t *member)
{
	TextCursor *cursor = &parser->cursor;
	size_t start = cursor->at;
	bool is_negative = parse_sign(cursor);
	const char *digits = cursor->text + cursor->at;
	uint64_t magnitude = parse_digits(cursor);
	size_t count = (size_t) (cursor->text + cursor->at - digits);

	/* Outside square brackets, a bare point may be that of a numbered line. */
	if (peek(cursor) == '.' && peek_ahead(cursor, 1) != '.')
		magnitude =
			parse_float_tail(cursor, count, magnitude, parser->closer == ']');
	if (!is_in_range(parser->sink, magnitude, is_negative))
	{
		*cursor->report = (TextReport){.verdict = TEXT_OUT_OF_RANGE,
									   .offset = start,
									   .length = cursor->at - start,
									   .detail = "The value is out of range."};
		return false;
	}
	*member = with_sign(magnitude, is_negative);
	parser->style.has_padded_group |= is_padded_group(digits, count);
	return true;
}

static bool
parse_range_end(ListParser *parser, int64_t first)
{
	TextCursor *cursor = &parser->cursor;
	int64_t last;

	skip_space(cursor);
	if (!sees_integer(cursor))
		return refuse(cursor, "Expected the end of a range.",
					  hint_in_place_of_range_end(cursor));

	size_t start = cursor->at;

	if (!parse_member(parser, &last))
		return false;
	if (last < first)
	{
		cursor->at = start;
		return refuse(cursor, "The range ends before it starts.",
					  "Write the smaller end first.");
	}
	parser->sink->add_range(parser->sink, first, last);
	return true;
}

/* A member or a range, perhaps in quotes. Leaves the space that follows it. */
static inline bool
parse_item(ListParser *parser)
{
	TextCursor *cursor = &parser->cursor;
	int quote = open_quote(cursor);
	int64_t member;

	if (!sees_integer(cursor))
		return refuse(cursor, "Expected a member.",
					  hint_in_place_of_member(cursor));
	if (!parse_member(parser, &member))
		return false;

	size_t end = cursor->at;

	skip_space(cursor);
	if (accept(cursor, ".."))
	{
		if (!parse_range_end(parser, member))
			return false;
	}
	else
	{
		cursor->at = end;
		if (parser->batch_count == BATCH_MEMBERS)
			flush_batch(parser);
		parser->batch[parser->batch_count++] = member;
	}
	parser->item_count++;
	return quote == 0 || accept_mark(cursor, quote) ||
		   refuse(cursor, "Expected a closing quote.",
				  hint_in_place_of_quote(cursor));
}

/*
 * The fast way through plain digits, while they are followed by this separator
 * and then by more. Most lists are so. Stops when the batch is full.
 */
ALWAYS_INLINE void
fill_batch(ListParser *parser, const char *separator, size_t separator_length)
{
	const char *next = parser->cursor.text + parser->cursor.at;
	const char *end = parser->cursor.text + parser->cursor.length;
	uint64_t highest = (uint64_t) parser->sink->highest;
	int64_t *batch = parser->batch;
	size_t filled = parser->batch_count;

	while (filled < BATCH_MEMBERS)
	{
		size_t room = (size_t) (end - next);
		uint64_t value;
		size_t count = read_digits(next, room, &value);
		size_t stride = count + separator_length;

		if (count == 0 || stride >= room ||
			memcmp(next + count, separator, separator_length) != 0 ||
			!is_digit(next[stride]) || value > highest)
			break;
		if (is_padded_group(next, count))
			parser->style.has_padded_group = true;
		batch[filled++] = (int64_t) value;
		next += stride;

		/* Neighbours are mostly as long, so no load waits for the one before.
		 */
		while (filled < BATCH_MEMBERS && end - next >= 16 && count <= 8 &&
			   *next != '0' && read_known_digits(next, count, &value) &&
			   memcmp(next + count, separator, separator_length) == 0 &&
			   is_digit(next[stride]) && value <= highest)
		{
			batch[filled++] = (int64_t) value;
			next += stride;
		}
	}
	parser->item_count += filled - parser->batch_count;
	parser->batch_count = filled;
	parser->cursor.at = (size_t) (next - parser->cursor.text);
}

ALWAYS_INLINE void
parse_plain_members(ListParser *parser, const char *separator,
					size_t separator_length)
{
	for (;;)
	{
		fill_batch(parser, separator, separator_length);
		if (parser->batch_count < BATCH_MEMBERS)
			return;
		flush_batch(parser);
		host_check_interrupts();
	}
}

/* Spreadsheets pad short and empty rows. Passes what ends a line that way. */
static void
skip_empty_cells(TextCursor *cursor)
{
	for (TextCursor ahead = *cursor;
		 peek(&ahead) == ',' || peek(&ahead) == ';';)
	{
		advance(&ahead);
		if (peek(&ahead) == '\n' || peek(&ahead) == '\r')
		{
			skip_space(&ahead);
			cursor->at = ahead.at;
		}
	}
}

/* Returns 0 if there is none. */
static inline Separator
parse_separator(TextCursor *cursor)
{
	size_t start = cursor->at;
	Separator kind = 0;

	for (;;)
	{
		int next = peek(cursor);

		if (next == ',' || next == ';')
			break;
		if (next == '\t')
			kind = SEPARATOR_CELL;
		else if (next >= '\n' && next <= '\r')
			kind = SEPARATOR_LINE;
		else if (next == ' ' || sees(cursor, NO_BREAK_SPACE))
			kind = kind == 0 ? SEPARATOR_SPACE : kind;
		else
			return kind;
		if (!accept(cursor, NO_BREAK_SPACE))
			advance(cursor);
	}
	kind = peek(cursor) == ';' ? SEPARATOR_CELL : SEPARATOR_SPACED_COMMA;
	advance(cursor);
	skip_space(cursor);
	if (peek(cursor) == ',' || peek(cursor) == ';')
	{
		skip_empty_cells(cursor);
		return kind == SEPARATOR_CELL ? kind : SEPARATOR_LINE;
	}
	return kind == SEPARATOR_SPACED_COMMA && cursor->at == start + 1
			   ? SEPARATOR_BARE_COMMA
			   : kind;
}

static bool
refuse_after_item(const ListParser *parser)
{
	return refuse(&parser->cursor,
				  parser->closer == '}' ? "Expected \",\" or \"}\"."
				  : parser->closer == ']'
					  ? "Expected \",\" or \"]\"."
					  : "Expected \",\" or the end of the input.",
				  hint_after_member(&parser->cursor));
}

/* As in "1 - 5" and "1 | 2", where the space is no separator. */
static bool
sees_joining_mark(const TextCursor *cursor)
{
	int next = peek(cursor);

	return next == ':' || next == '|' || next == ')' || next == '.' ||
		   (next == '-' && !sees_integer(cursor));
}

static bool
parse_items(ListParser *parser)
{
	TextCursor *cursor = &parser->cursor;

	parse_plain_members(parser, ",", 1);
	if (parser->item_count > 0)
		parser->style.separators = SEPARATOR_BARE_COMMA;
	while (parse_item(parser))
	{
		size_t item_end = cursor->at;

		/* Some languages group digits with it, and none writes lists so. */
		if (sees_group(cursor, NO_BREAK_SPACE))
			return refuse_after_item(parser);

		Separator separator = parse_separator(cursor);

		if (peek(cursor) == parser->closer)
			return true;
		if (separator == 0 ||
			(separator == SEPARATOR_SPACE && sees_joining_mark(cursor)))
			return refuse_after_item(parser);
		parser->style.separators |= separator;
		if (!sees_integer(cursor))
			continue;
		if (cursor->at == item_end + 1)
			parse_plain_members(parser, cursor->text + item_end, 1);
		else if (cursor->at == item_end + 2 &&
				 cursor->text[item_end] != NO_BREAK_SPACE[0])
			parse_plain_members(parser, cursor->text + item_end, 2);
	}
	return false;
}

static bool
parse_bound(TextCursor *cursor, int64_t *bound)
{
	skip_space(cursor);
	if (!sees_integer(cursor))
		return false;

	bool is_negative = parse_sign(cursor);
	uint64_t magnitude = parse_digits(cursor);

	*bound = with_sign(magnitude, is_negative);
	return magnitude <= UINT32_MAX;
}

/*
 * Passes the "[0:2]=" in front of an array that does not start at 1, and
 * returns how many elements that promises; or else 0.
 */
static uint64_t
parse_array_bounds(TextCursor *cursor)
{
	TextCursor ahead = *cursor;
	int64_t lower;
	int64_t upper;

	if (!accept(&ahead, "[") || !parse_bound(&ahead, &lower) ||
		!accept_mark(&ahead, ':') || !parse_bound(&ahead, &upper) ||
		!accept_mark(&ahead, ']') || !accept_mark(&ahead, '=') ||
		!accept_mark(&ahead, '{') || upper < lower)
		return 0;
	cursor->at = ahead.at - 1;
	return (uint64_t) (upper - lower + 1);
}

bool
parse_list(TextCursor *cursor, TextSink *sink)
{
	uint64_t promised = peek(cursor) == '[' ? parse_array_bounds(cursor) : 0;
	int closer = accept(cursor, "{")   ? '}'
				 : accept(cursor, "[") ? ']'
									   : END_OF_TEXT;
	int64_t batch[BATCH_MEMBERS];

	skip_space(cursor);

	/* Field by field: a wide load would wait for the last store to at. */
	ListParser parser = {
		.cursor = {cursor->text, cursor->length, cursor->at, cursor->report},
		.sink = sink,
		.closer = closer,
		.batch = batch};
	bool is_empty = closer != END_OF_TEXT && peek(cursor) == closer;

	if (!is_empty && !parse_items(&parser))
	{
		if (closer == END_OF_TEXT)
			blame_header_line(cursor);
		return false;
	}
	if (promised > 0 && parser.item_count != promised)
		return refuse(&parser.cursor,
					  "The array's bounds do not match its elements.", NULL);
	flush_batch(&parser);

	TextCursor items = {cursor->text, parser.cursor.at, cursor->at,
						cursor->report};

	cursor->at = parser.cursor.at + (closer != END_OF_TEXT);
	return is_beyond_doubt(parser.style) ||
		   review_separators(&items, parser.style, sink->highest);
}
