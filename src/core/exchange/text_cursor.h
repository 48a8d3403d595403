/* A place in the text that is being read. Private to the parser's files. */
#ifndef SLICING_CORE_EXCHANGE_TEXT_CURSOR_H
#define SLICING_CORE_EXCHANGE_TEXT_CURSOR_H

#include "core/exchange/decimal.h"
#include "core/exchange/text_parse.h"
#include "core/host.h"

/* In UTF-8. It comes along when text is pasted. */
#define NO_BREAK_SPACE "\xC2\xA0"

enum
{
	END_OF_TEXT = -1,

	/* Loops over the text check for interrupts this often. */
	INTERRUPT_CHECK_MASK = (1 << 16) - 1
};

typedef struct TextCursor
{
	const char *text;
	size_t length;
	size_t at;
	TextReport *report;
} TextCursor;

ALWAYS_INLINE int
peek_ahead(const TextCursor *cursor, size_t distance)
{
	return cursor->length - cursor->at > distance
			   ? (uint8_t) cursor->text[cursor->at + distance]
			   : END_OF_TEXT;
}

ALWAYS_INLINE int
peek(const TextCursor *cursor)
{
	return peek_ahead(cursor, 0);
}

ALWAYS_INLINE void
advance(TextCursor *cursor)
{
	if ((++cursor->at & INTERRUPT_CHECK_MASK) == 0)
		host_check_interrupts();
}

/* For a few bytes. */
ALWAYS_INLINE void
advance_by(TextCursor *cursor, size_t count)
{
	cursor->at += count;
	if ((cursor->at & INTERRUPT_CHECK_MASK) < count)
		host_check_interrupts();
}

ALWAYS_INLINE bool
sees(const TextCursor *cursor, const char *word)
{
	size_t length = strlen(word);

	return cursor->length - cursor->at >= length &&
		   memcmp(cursor->text + cursor->at, word, length) == 0;
}

ALWAYS_INLINE bool
accept(TextCursor *cursor, const char *word)
{
	if (!sees(cursor, word))
		return false;
	advance_by(cursor, strlen(word));
	return true;
}

/* Whether the text has the mark here, and then three digits and no more. */
ALWAYS_INLINE bool
sees_group(const TextCursor *cursor, const char *mark)
{
	size_t start = strlen(mark);

	if (!sees(cursor, mark))
		return false;
	for (size_t i = 0; i < GROUP_DIGITS; i++)
		if (!is_digit(peek_ahead(cursor, start + i)))
			return false;
	return !is_digit(peek_ahead(cursor, start + GROUP_DIGITS));
}

ALWAYS_INLINE void
skip_space(TextCursor *cursor)
{
	for (;;)
	{
		int next = peek(cursor);

		if (next == ' ' || (next >= '\t' && next <= '\r'))
			advance(cursor);
		else if (next < 0x80 || !accept(cursor, NO_BREAK_SPACE))
			return;
	}
}

/* Passes an opening quote, if there is one, and returns it or else 0. */
ALWAYS_INLINE int
open_quote(TextCursor *cursor)
{
	int quote = peek(cursor);

	if (quote != '"' && quote != '\'')
		return 0;
	advance(cursor);
	skip_space(cursor);
	return quote;
}

/* Passes white space and then the mark, if that comes next. */
ALWAYS_INLINE bool
accept_mark(TextCursor *cursor, int mark)
{
	skip_space(cursor);
	if (peek(cursor) != mark)
		return false;
	advance(cursor);
	return true;
}

static inline bool
refuse(const TextCursor *cursor, const char *detail, const char *hint)
{
	*cursor->report = (TextReport){.verdict = TEXT_MALFORMED,
								   .offset = cursor->at,
								   .detail = detail,
								   .hint = hint};
	return false;
}

#endif
