#include "core/exchange/text_hints.h"

/* In UTF-8. */
#define EN_DASH "\xE2\x80\x93"
#define CURLY_APOSTROPHE "\xE2\x80\x99"
#define THIN_SPACE "\xE2\x80\x89"
#define NARROW_NO_BREAK_SPACE "\xE2\x80\xAF"

#define RANGE_HINT "Write a range as first..last, such as 1..5."

enum
{
	LONGEST_HEADER = 4096
};

static const char null_hint[] = "A set cannot hold nulls.";

static bool
is_letter(int character)
{
	return (character >= 'a' && character <= 'z') ||
		   (character >= 'A' && character <= 'Z');
}

/* As SQL, COPY, JSON, Python, pandas, R and spreadsheets write one. */
static bool
sees_null(const TextCursor *cursor)
{
	static const char *const words[] = {"NULL", "null", "\\N", "None",
										"NaN",	"nan",	"n/a", "NA",
										"<NA>", "N/A",	"#N/A"};

	for (size_t i = 0; i < sizeof words / sizeof *words; i++)
		if (sees(cursor, words[i]) &&
			!is_letter(peek_ahead(cursor, strlen(words[i]))))
			return true;
	return false;
}

static bool
sees_thousands_separator(const TextCursor *cursor)
{
	static const char *const marks[] = {",",
										"'",
										"_",
										CURLY_APOSTROPHE,
										NO_BREAK_SPACE,
										NARROW_NO_BREAK_SPACE,
										THIN_SPACE};

	for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
		if (sees_group(cursor, marks[i]))
			return true;
	return false;
}

/* Whether "[1,4)" or the like starts here. */
static bool
sees_range_literal(TextCursor cursor)
{
	int opener = peek(&cursor);

	if (opener != '[' && opener != '(')
		return false;
	for (int end = 0; end < 2; end++)
	{
		advance(&cursor);
		skip_space(&cursor);
		while (is_digit(peek(&cursor)) || peek(&cursor) == '-')
			advance(&cursor);
		skip_space(&cursor);
		if (end == 0 && peek(&cursor) != ',')
			return false;
	}
	return peek(&cursor) == ')' || peek(&cursor) == ']';
}

/* The byte before the cursor, apart from spaces. */
static int
peek_behind(const TextCursor *cursor)
{
	size_t at = cursor->at;

	while (at > 0 && cursor->at - at < LONGEST_HEADER &&
		   (uint8_t) cursor->text[at - 1] <= ' ')
		at--;
	return at > 0 ? (uint8_t) cursor->text[at - 1] : END_OF_TEXT;
}

const char *
hint_in_place_of_member(const TextCursor *cursor)
{
	if (sees_null(cursor))
		return null_hint;
	if (peek_behind(cursor) == '{' && sees_range_literal(*cursor))
		return "Read a multirange as int8multirange, and cast that to a set.";
	switch (peek(cursor))
	{
		case '(':
			return "Write braces in place of parentheses, since (1,4) may be a "
				   "range: {1,4} for two members, {1..4} for all between.";
		case '{':
		case '[':
			return "Sets do not nest.";
		case ',':
		case ';':
		case '"':
			return "Remove the empty field: a separator needs a member before "
				   "it.";
		case END_OF_TEXT:
			if (cursor->at == 0)
				return "The empty set is {}.";
			return "The input ends where a member should be.";
		default:
			return "A set has only integers and ranges, as in {1,2,5..9}: no "
				   "words, comments or other signs.";
	}
}

const char *
hint_in_place_of_range_end(const TextCursor *cursor)
{
	if (peek(cursor) == '.' && !is_digit(peek_ahead(cursor, 1)))
		return "An ellipsis leaves members out. Print the whole list, or write "
			   "a range as first..last.";
	return RANGE_HINT;
}

const char *
hint_in_place_of_quote(const TextCursor *cursor)
{
	TextCursor before = *cursor;

	before.at--;
	if (sees_group(cursor, ",") || sees_group(&before, " ") ||
		(before.at-- > 0 && sees_group(&before, NO_BREAK_SPACE)))
		return "Write a number without thousands separators, and quote each "
			   "member by itself.";
	if (peek(cursor) == ',' || peek(cursor) == ';' || is_digit(peek(cursor)))
		return "Quote each member by itself, or none.";
	return hint_after_member(cursor);
}

const char *
hint_after_member(const TextCursor *cursor)
{
	if (sees(cursor, EN_DASH) || sees(cursor, ".."))
		return RANGE_HINT;
	if (sees_thousands_separator(cursor))
		return THOUSANDS_HINT;
	if (sees_group(cursor, "."))
		return "Members are integers: write no thousands separators and no "
			   "decimal point.";
	switch (peek(cursor))
	{
		case '-':
		case ':':
		case ')':
			return RANGE_HINT;
		case '|':
		case '"':
			return "Separate members with commas.";
		case '.':
		case 'e':
		case 'E':
			return "Members are integers: write no fraction, and no exponent "
				   "that leaves digits out.";
		case 'x':
		case 'X':
		case '_':
		case '\'':
			return "Write a member in decimal digits alone.";
		default:
			return "A set looks like {1,2,5..9}.";
	}
}

void
blame_header_line(const TextCursor *cursor)
{
	TextReport *report = cursor->report;
	TextCursor line = *cursor;
	bool has_word = false;
	int previous = ' ';

	for (; peek(&line) != '\n' && peek(&line) != '\r'; advance(&line))
	{
		int next = peek(&line);

		if (next == END_OF_TEXT || line.at - cursor->at > LONGEST_HEADER)
			return;

		/* Not the "e" of 1e3, nor a dash or a space between digits. */
		has_word |= (is_letter(next) || next >= 0xC3) && !is_digit(previous);
		previous = next;
	}
	if (!has_word || report->offset >= line.at || report->hint == null_hint)
		return;
	skip_space(&line);
	if (peek(&line) != END_OF_TEXT)
		report->hint = "The first line seems to be a header line. Remove it.";
}
