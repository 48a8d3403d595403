#include "core/exchange/text_doubts.h"

#include "core/exchange/text_hints.h"

enum
{
	COMMAS = SEPARATOR_BARE_COMMA | SEPARATOR_SPACED_COMMA
};

/* A run of digits, and how it is joined to the one before. */
typedef struct Digits
{
	size_t start;
	size_t count;
	bool is_zero;
	bool has_fraction;
	size_t marks_before; /* 0 unless nothing but the mark lies between them */
} Digits;

typedef struct Span
{
	size_t start;
	size_t end; /* 0 for no span */
} Span;

/* Signs that a mark is a thousands separator. */
typedef struct Grouping
{
	Span padded;	/* "12,045", in a list that pads nothing else with zeros */
	Span plausible; /* "12,345", in a list where the mark is never anything else
					 */
} Grouping;

static bool
next_digits(TextCursor *cursor, int mark, Digits *digits)
{
	size_t gap_start = cursor->at;
	size_t marks = 0;

	for (; !is_digit(peek(cursor)); advance(cursor))
	{
		if (peek(cursor) == END_OF_TEXT)
			return false;
		marks += peek(cursor) == mark;
	}
	*digits =
		(Digits){.start = cursor->at,
				 .is_zero = true,
				 .marks_before = marks == cursor->at - gap_start ? marks : 0};
	for (; is_digit(peek(cursor)); advance(cursor))
		digits->is_zero &= peek(cursor) == '0';
	digits->count = cursor->at - digits->start;
	digits->has_fraction = !accept(cursor, "..") && accept(cursor, ".");
	if (digits->has_fraction)
		while (peek(cursor) == '0')
			advance(cursor);
	else
		cursor->at = digits->start + digits->count;
	return true;
}

static Grouping
find_grouping(TextCursor cursor, int mark, bool has_padded_group,
			  size_t most_digits)
{
	Grouping found = {{0}, {0}};
	bool mark_separates = false;
	bool may_be_padded = has_padded_group;
	Span number = {0}; /* none unless a group could come next */
	size_t number_digits = 0;
	Digits digits;

	while ((!mark_separates || may_be_padded) &&
		   next_digits(&cursor, mark, &digits))
	{
		const char *text = cursor.text + digits.start;
		size_t end = digits.start + digits.count;

		if (number.end > 0 && digits.marks_before == 1 &&
			digits.count == GROUP_DIGITS)
		{
			number.end = end;
			number_digits += GROUP_DIGITS;
			mark_separates |= number_digits > most_digits;
			if (found.plausible.end == 0 ||
				found.plausible.start == number.start)
				found.plausible = number;
			if (found.padded.end == 0 ? text[0] == '0'
									  : found.padded.start == number.start)
				found.padded = number;
		}
		else
		{
			mark_separates |= digits.marks_before > 0;
			may_be_padded &= text[0] != '0' || digits.count == 1;
			number = (Span){digits.start,
							can_lead_groups(text, digits.count) ? end : 0};
			number_digits = digits.count;
		}
		if (digits.has_fraction)
			number.end = 0;
	}
	return (Grouping){.padded = may_be_padded ? found.padded : (Span){0},
					  .plausible =
						  mark_separates ? (Span){0} : found.plausible};
}

/*
 * The first pair such as "11,5", if commas join nothing but pairs. Rows of a
 * CSV file look the same, so there it takes a zero after every comma.
 */
static Span
find_decimal_comma(TextCursor cursor, bool needs_zero)
{
	Span found = {0};
	Digits previous = {0};
	Digits digits;

	for (; next_digits(&cursor, ',', &digits); previous = digits)
	{
		if (digits.marks_before == 0)
			continue;
		if (previous.marks_before > 0 || previous.has_fraction ||
			digits.has_fraction || (needs_zero && !digits.is_zero))
			return (Span){0};
		if (found.end == 0)
			found = (Span){previous.start, digits.start + digits.count};
	}
	return found;
}

static bool
conclude(const TextCursor *items, TextVerdict verdict, Span number,
		 const char *detail, const char *hint)
{
	*items->report = (TextReport){.verdict = verdict,
								  .offset = number.start,
								  .length = number.end - number.start,
								  .detail = detail,
								  .hint = hint};
	return verdict == TEXT_DOUBTFUL;
}

static bool
review_spaces(const TextCursor *items, ListStyle style, int64_t highest)
{
	Grouping grouping = find_grouping(*items, ' ', style.has_padded_group,
									  printed_length(highest));
	Span number =
		grouping.padded.end > 0 ? grouping.padded : grouping.plausible;

	return number.end == 0 ||
		   conclude(items, TEXT_MALFORMED, number,
					"The spaces may be thousands separators.",
					"Write a number without thousands separators, or separate "
					"members with commas.");
}

static bool
review_commas(const TextCursor *items, ListStyle style, int64_t highest)
{
	bool is_mixed = style.separators != SEPARATOR_BARE_COMMA;
	bool has_only_commas = (style.separators & ~(uint32_t) COMMAS) == 0;
	Grouping grouping = find_grouping(*items, ',', style.has_padded_group,
									  printed_length(highest));
	Span number = grouping.padded.end > 0 || !is_mixed ? grouping.padded
													   : grouping.plausible;

	/* Programs rely on a list of commas alone being read, whatever it holds. */
	if (grouping.padded.end > 0 && !has_only_commas)
		return conclude(items, TEXT_MALFORMED, number,
						"The commas seem to be thousands separators.",
						THOUSANDS_HINT);
	if (number.end > 0)
		return conclude(items, TEXT_DOUBTFUL, number, "thousands separators",
						"Write a number without thousands separators, or put a "
						"space after each comma between members.");
	if (has_only_commas)
		return true;
	number =
		find_decimal_comma(*items, (style.separators & SEPARATOR_CELL) == 0);

	return number.end == 0 ||
		   conclude(items, TEXT_DOUBTFUL, number, "a decimal comma",
					"Write members as integers, with one kind of separator.");
}

bool
review_separators(const TextCursor *items, ListStyle style, int64_t highest)
{
	return ((style.separators & SEPARATOR_SPACE) == 0 ||
			review_spaces(items, style, highest)) &&
		   ((style.separators & SEPARATOR_BARE_COMMA) == 0 ||
			review_commas(items, style, highest));
}
