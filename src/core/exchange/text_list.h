/* The list form. Private to the parser's files. */
#ifndef SLICING_CORE_EXCHANGE_TEXT_LIST_H
#define SLICING_CORE_EXCHANGE_TEXT_LIST_H

#include "core/exchange/text_cursor.h"

/* Stops after the closing bracket, or else at the end of the text. */
bool parse_list(TextCursor *cursor, TextSink *sink);

#endif
