/* Reading a set from text. */
#include "core/exchange/text.h"

#include "core/exchange/base64.h"
#include "core/build/builder.h"
#include "core/host.h"

/* In UTF-8. Both come along when text is pasted or read from a file. */
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define NO_BREAK_SPACE "\xC2\xA0"
#define EN_DASH "\xE2\x80\x93"

#define RANGE_HINT "Write a range as first..last, such as 1..5."
#define COMMA_HINT "Separate members with commas."
#define FORM_HINT "A set looks like {1,2,5..9}."

enum
{
	END_OF_TEXT = -1,
	MAX_DIGITS = 10,

	/* Loops over the text check for interrupts this often. */
	INTERRUPT_CHECK_MASK = (1 << 16) - 1
};

typedef struct Parser
{
	const char *text;
	size_t length;
	size_t at;
	TextError *error;
} Parser;

static inline int
peek(const Parser *parser)
{
	return parser->at < parser->length ? (uint8_t) parser->text[parser->at]
									   : END_OF_TEXT;
}

static inline void
advance(Parser *parser)
{
	if ((++parser->at & INTERRUPT_CHECK_MASK) == 0)
		host_check_interrupts();
}

static inline bool
sees(const Parser *parser, const char *word)
{
	size_t length = strlen(word);

	return parser->length - parser->at >= length &&
		   memcmp(parser->text + parser->at, word, length) == 0;
}

static inline bool
accept(Parser *parser, const char *word)
{
	if (!sees(parser, word))
		return false;
	for (size_t i = strlen(word); i > 0; i--)
		advance(parser);
	return true;
}

static inline bool
is_digit(int character)
{
	return character >= '0' && character <= '9';
}

static inline bool
is_quote(int character)
{
	return character == '"' || character == '\'';
}

static inline void
skip_space(Parser *parser)
{
	for (;;)
	{
		int next = peek(parser);

		if (next == ' ' || (next >= '\t' && next <= '\r'))
			advance(parser);
		else if (next < 0x80 || !accept(parser, NO_BREAK_SPACE))
			return;
	}
}

static bool
fail(const Parser *parser, const char *detail, const char *hint)
{
	*parser->error = (TextError){.fault = TEXT_MALFORMED,
								 .offset = parser->at,
								 .detail = detail,
								 .hint = hint};
	return false;
}

static const char *
hint_in_place_of_member(const Parser *parser)
{
	if (sees(parser, "NULL") || sees(parser, "null"))
		return "A set cannot hold nulls.";
	if (sees(parser, "\\x"))
		return "Read a Roaring bitmap with sliceset_from_roaring.";
	switch (peek(parser))
	{
		case '{':
		case '[':
			return "Sets do not nest.";
		case ',':
		case '}':
		case ']':
			return "A comma needs a member on each side.";
		case END_OF_TEXT:
			if (parser->at == 0)
				return "The empty set is {}.";
			return "The input ends where a member should be.";
		default:
			return "A set has only integers and ranges, as in {1,2,5..9}: no "
				   "words, comments or other signs.";
	}
}

/* What the writer probably meant by the text that follows a member. */
static const char *
hint_after_member(const Parser *parser)
{
	if (sees(parser, EN_DASH) || sees(parser, ".."))
		return RANGE_HINT;
	if (is_digit(peek(parser)))
		return "Separate members with commas, and write no spaces in a number.";
	switch (peek(parser))
	{
		case '-':
		case ':':
		case ')':
			return RANGE_HINT;
		case ';':
		case '|':
		case '"':
			return COMMA_HINT;
		case '.':
		case 'e':
		case 'E':
			return "Members are integers: write no decimal point or exponent.";
		case 'x':
		case 'X':
		case '_':
		case '\'':
			return "Write a member in decimal digits alone.";
		default:
			return FORM_HINT;
	}
}

static inline bool
parse_member(Parser *parser, uint32_t *member)
{
	size_t start = parser->at;
	bool is_negative = peek(parser) == '-';
	uint64_t value = 0;

	if (is_negative || peek(parser) == '+')
		advance(parser);
	if (!is_digit(peek(parser)))
	{
		parser->at = start;
		return fail(parser, "Expected a member.",
					hint_in_place_of_member(parser));
	}
	do
	{
		if (value <= UINT32_MAX)
			value = value * 10 + (uint64_t) (peek(parser) - '0');
		advance(parser);
	} while (is_digit(peek(parser)));

	if (value > UINT32_MAX || (is_negative && value > 0))
	{
		*parser->error = (TextError){.fault = TEXT_OUT_OF_RANGE,
									 .offset = start,
									 .length = parser->at - start,
									 .detail = "The value is out of range."};
		return false;
	}
	*member = (uint32_t) value;
	skip_space(parser);
	return true;
}

/* Passes an opening quote, if there is one, and returns it or else 0. */
static inline int
open_quote(Parser *parser)
{
	int quote = peek(parser);

	if (!is_quote(quote))
		return 0;
	advance(parser);
	skip_space(parser);
	return quote;
}

/* Passes the mark that closes a quote or a bracket; 0 stands for none. */
static inline bool
accept_closer(Parser *parser, int closer)
{
	if (closer == 0)
		return true;
	if (peek(parser) != closer)
		return false;
	advance(parser);
	skip_space(parser);
	return true;
}

static bool
parse_range_end(Parser *parser, uint32_t first, SetBuilder *builder)
{
	SetRange range = {.first = first};

	skip_space(parser);
	if (!is_digit(peek(parser)) && !sees(parser, "-") && !sees(parser, "+"))
		return fail(parser, "Expected the end of a range.", RANGE_HINT);

	size_t start = parser->at;

	if (!parse_member(parser, &range.last))
		return false;
	if (range.last < first)
	{
		parser->at = start;
		return fail(parser, "The range ends before it starts.",
					"Write the smaller end first.");
	}
	set_builder_add_range(builder, range);
	return true;
}

static inline void
add_member(SetBuilder *builder, uint32_t member)
{
	if (!set_builder_try_add(builder, member))
		set_builder_add(builder, member);
}

/* A member or a range, perhaps in quotes. */
static inline bool
parse_item(Parser *parser, SetBuilder *builder)
{
	int quote = open_quote(parser);
	uint32_t member;

	if (!parse_member(parser, &member))
		return false;
	if (accept(parser, ".."))
	{
		if (!parse_range_end(parser, member, builder))
			return false;
	}
	else
		add_member(builder, member);

	return accept_closer(parser, quote) ||
		   fail(parser, "Expected a closing quote.",
				peek(parser) == ',' ? "Quote each member by itself, or none."
									: hint_after_member(parser));
}

/* The fast way through items that are plain digits and then a comma. */
static void
parse_plain_members(Parser *parser, SetBuilder *builder)
{
	const char *text = parser->text;
	size_t at = parser->at;

	for (size_t count = 1; parser->length - at > MAX_DIGITS; count++)
	{
		size_t end = at;
		uint64_t value = 0;

		for (; end < at + MAX_DIGITS && is_digit(text[end]); end++)
			value = value * 10 + (uint64_t) (text[end] - '0');
		if (end == at || text[end] != ',' || value > UINT32_MAX)
			break;
		add_member(builder, (uint32_t) value);
		at = end + 1;
		if ((count & INTERRUPT_CHECK_MASK) == 0)
			host_check_interrupts();
	}
	parser->at = at;
}

static bool
parse_list(Parser *parser, SetBuilder *builder)
{
	int closer = accept(parser, "{") ? '}' : accept(parser, "[") ? ']' : 0;

	skip_space(parser);
	if (closer != 0 && accept_closer(parser, closer))
		return true;
	do
	{
		parse_plain_members(parser, builder);
		skip_space(parser);
		if (!parse_item(parser, builder))
			return false;
	} while (accept(parser, ","));

	if (closer == 0)
		return peek(parser) == END_OF_TEXT ||
			   fail(parser, "Expected \",\" or the end of the input.",
					hint_after_member(parser));
	return accept_closer(parser, closer) ||
		   fail(parser,
				closer == '}' ? "Expected \",\" or \"}\"."
							  : "Expected \",\" or \"]\".",
				hint_after_member(parser));
}

/* Leaves the set to be freed by the caller, whatever happens. */
static bool
parse_packed(Parser *parser, SetBuffer *set)
{
	size_t length = parser->length - parser->at;
	size_t size;

	set->memory = host_alloc(SET_HEADROOM + (length + 3) / 4 * 3);

	uint8_t *bytes = set->memory + SET_HEADROOM;
	size_t used =
		base64_decode(parser->text + parser->at, length, bytes, &size);
	const char *problem = set_validate(bytes, size);

	if (problem != NULL)
		return fail(parser, problem,
					"The packed form is damaged or incomplete.");
	set->size = (uint32_t) size;
	parser->at += used;
	skip_space(parser);
	return true;
}

/* CSV files and scripts put quotes around a whole set. */
static int
open_outer_quote(Parser *parser)
{
	size_t start = parser->at;
	int quote = open_quote(parser);

	if (sees(parser, "{") || sees(parser, "[") ||
		sees(parser, SET_PACKED_PREFIX))
		return quote;
	parser->at = start;
	return 0;
}

static bool
parse_end(Parser *parser, int quote)
{
	if (!accept_closer(parser, quote))
		return fail(parser, "Expected a closing quote.", NULL);
	return peek(parser) == END_OF_TEXT ||
		   fail(parser, "Expected the end of the input.", NULL);
}

bool
set_parse_text(const char *text, size_t length, SetBuffer *set,
			   TextError *error)
{
	Parser parser = {.text = text, .length = length, .error = error};
	bool is_valid;

	accept(&parser, BYTE_ORDER_MARK);
	skip_space(&parser);

	int quote = open_outer_quote(&parser);

	if (accept(&parser, SET_PACKED_PREFIX))
		is_valid = parse_packed(&parser, set);
	else
	{
		SetBuilder builder;

		set_builder_init(&builder, COMBINE_OR);
		is_valid = parse_list(&parser, &builder);
		*set = set_builder_finish(&builder);
	}
	if (is_valid && parse_end(&parser, quote))
		return true;
	host_free(set->memory);
	set->memory = NULL;
	return false;
}
