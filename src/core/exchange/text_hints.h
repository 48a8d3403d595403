/* What the writer of a malformed list probably meant. Each is a sentence. */
#ifndef SLICING_CORE_EXCHANGE_TEXT_HINTS_H
#define SLICING_CORE_EXCHANGE_TEXT_HINTS_H

#include "core/exchange/text_cursor.h"

#define THOUSANDS_HINT "Write a number without thousands separators."

/* The cursor is at the first byte at fault. */
const char *hint_in_place_of_member(const TextCursor *cursor);
const char *hint_in_place_of_range_end(const TextCursor *cursor);
const char *hint_in_place_of_quote(const TextCursor *cursor);
const char *hint_after_member(const TextCursor *cursor);

/*
 * The cursor is at the start of a list that was refused. Replaces the hint if
 * the fault lies in a first line of words.
 */
void blame_header_line(const TextCursor *cursor);

#endif
