/* Integers that were kept as floats: 11.0, 11. and 1.100e+01. */
#include "core/exchange/text_number.h"

#include "core/exchange/text_doubts.h"

/* Passes the exponent, if it moves the point no further than the digits go. */
static size_t
parse_exponent(TextCursor *cursor, size_t fraction_digits)
{
	TextCursor ahead = *cursor;

	if (!accept(&ahead, "e") && !accept(&ahead, "E"))
		return 0;
	accept(&ahead, "+");
	if (!is_digit(peek(&ahead)))
		return 0;

	uint64_t exponent = parse_digits(&ahead);

	/* Spreadsheets round a long id to 1.23457E+09. */
	if (exponent > fraction_digits || exponent >= MAX_DIGITS)
		return 0;
	cursor->at = ahead.at;
	return (size_t) exponent;
}

uint64_t
parse_float_tail(TextCursor *cursor, size_t count, uint64_t magnitude,
				 bool allows_bare_point)
{
	const char *point = cursor->text + cursor->at;
	TextCursor ahead = *cursor;
	size_t significant = 0;
	size_t length = 0;

	for (advance(&ahead); is_digit(peek(&ahead)); advance(&ahead))
	{
		length++;
		if (peek(&ahead) != '0')
			significant = length;
	}

	size_t exponent = count == 1 ? parse_exponent(&ahead, length) : 0;
	bool may_be_thousands = can_lead_groups(point - count, count) &&
							length == GROUP_DIGITS &&
							ahead.at == cursor->at + 1 + length;

	if (significant > exponent || may_be_thousands ||
		(length == 0 && !allows_bare_point))
		return magnitude;
	for (size_t i = 1; i <= exponent; i++)
		magnitude = magnitude * 10 + (uint64_t) (point[i] - '0');
	cursor->at = ahead.at;
	return magnitude;
}
