/* The spellings of one integer. Private to the parser's files. */
#ifndef SLICING_CORE_EXCHANGE_TEXT_NUMBER_H
#define SLICING_CORE_EXCHANGE_TEXT_NUMBER_H

#include "core/exchange/text_cursor.h"

static inline bool
sees_integer(const TextCursor *cursor)
{
	int next = peek(cursor);

	return is_digit(next) ||
		   ((next == '-' || next == '+') && is_digit(peek_ahead(cursor, 1)));
}

/* Passes a sign, if there is one, and returns whether it is a minus. */
static inline bool
parse_sign(TextCursor *cursor)
{
	return !accept(cursor, "+") && accept(cursor, "-");
}

/* Too many digits give a value that is above every member. */
ALWAYS_INLINE uint64_t
parse_digits(TextCursor *cursor)
{
	uint64_t value;

	advance_by(cursor, read_digits(cursor->text + cursor->at,
								   cursor->length - cursor->at, &value));
	for (; is_digit(peek(cursor)); advance(cursor))
		value = value > INT64_MAX / 10
					? UINT64_MAX
					: value * 10 + (uint64_t) (peek(cursor) - '0');
	return value;
}

/*
 * The cursor is at a lone point, behind count digits of that magnitude. Passes
 * the rest of a float if it is plainly an integer, and returns the magnitude.
 */
uint64_t parse_float_tail(TextCursor *cursor, size_t count, uint64_t magnitude,
						  bool allows_bare_point);

#endif
