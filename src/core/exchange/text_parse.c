/* Tells the text forms apart, and reads those that spell out bytes. */
#include "core/exchange/text_parse.h"

#include "core/exchange/base64.h"
#include "core/exchange/hex.h"
#include "core/exchange/text.h"
#include "core/exchange/text_list.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static bool
parse_packed(TextCursor *cursor, ValidateBytes validate, SetBuffer *set)
{
	size_t length = cursor->length - cursor->at;
	uint8_t *memory = host_alloc(SET_HEADROOM + (length + 3) / 4 * 3);
	size_t size;
	size_t used = base64_decode(cursor->text + cursor->at, length,
								memory + SET_HEADROOM, &size);
	const char *problem = validate(memory + SET_HEADROOM, size);

	*set = (SetBuffer){memory, (uint32_t) size};
	if (problem != NULL)
		return refuse(cursor, problem,
					  "The packed form is damaged or incomplete.");
	cursor->at += used;
	return true;
}

/* So the text of every 32-bit set is that of a wider one too. */
static bool
parse_narrower(TextCursor *cursor, const TextSink *sink, SetBuffer *set)
{
	if (!parse_packed(cursor, set_validate, set))
		return false;

	uint8_t *memory = set->memory;
	SetView narrow = set_view_of(*set);

	*set = sink->widen(&narrow);
	host_free(memory);
	return true;
}

static bool
parse_roaring(TextCursor *cursor, const TextSink *sink, SetBuffer *set)
{
	size_t length = cursor->length - cursor->at;
	uint8_t *bytes = host_alloc(length / 2 + 1);
	size_t size = hex_to_bytes(cursor->text + cursor->at, length, bytes);
	const char *problem = sink->read_roaring(bytes, size, set);

	host_free(bytes);
	if (problem != NULL)
		return refuse(cursor, problem,
					  "Text that starts with \\x must be a portable Roaring "
					  "bitmap in hex.");
	cursor->at += 2 * size;
	return true;
}

/* CSV files and scripts put quotes around a whole set. */
static int
open_outer_quote(TextCursor *cursor, const TextSink *sink)
{
	size_t start = cursor->at;
	int quote = open_quote(cursor);

	if (quote != 0 &&
		(sees(cursor, "{") || sees(cursor, "[") || sees(cursor, HEX_PREFIX) ||
		 sees(cursor, sink->packed_prefix) || sees(cursor, SET_PACKED_PREFIX)))
		return quote;
	cursor->at = start;
	return 0;
}

/* Even if it fails, the set may have memory. */
static bool
parse_form(TextCursor *cursor, TextSink *sink, SetBuffer *set)
{
	if (peek(cursor) == sink->packed_prefix[0] &&
		accept(cursor, sink->packed_prefix))
		return parse_packed(cursor, sink->validate, set);
	if (sink->widen != NULL && accept(cursor, SET_PACKED_PREFIX))
		return parse_narrower(cursor, sink, set);
	if (accept(cursor, HEX_PREFIX))
		return parse_roaring(cursor, sink, set);

	bool is_valid = parse_list(cursor, sink);

	*set = sink->finish_list(sink);
	return is_valid;
}

static bool
parse_end(TextCursor *cursor, int quote)
{
	if (quote != 0 && !accept_mark(cursor, quote))
		return refuse(cursor, "Expected a closing quote.", NULL);
	skip_space(cursor);
	return peek(cursor) == END_OF_TEXT ||
		   refuse(cursor, "Expected the end of the input.", NULL);
}

bool
text_parse(const char *text, size_t length, TextSink *sink, SetBuffer *set,
		   TextReport *report)
{
	TextCursor cursor = {.text = text, .length = length, .report = report};

	*report = (TextReport){.verdict = TEXT_SOUND};
	set->memory = NULL;
	accept(&cursor, BYTE_ORDER_MARK);
	skip_space(&cursor);

	int quote = open_outer_quote(&cursor, sink);

	if (parse_form(&cursor, sink, set) && parse_end(&cursor, quote))
		return true;
	host_free(set->memory);
	set->memory = NULL;
	return false;
}
