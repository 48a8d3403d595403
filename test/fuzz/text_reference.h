/* The list form, stated as regular expressions and read with libc. */
#ifndef SLICING_FUZZ_TEXT_REFERENCE_H
#define SLICING_FUZZ_TEXT_REFERENCE_H

#include "core/exchange/text_parse.h"

/* Nothing else may be read as a list. */
bool is_list_syntax(const char *text);

/* Release 1.0.0 read all these, if their numbers were in order and in range. */
bool is_comma_list_syntax(const char *text);

/*
 * For text of the list syntax: hands each item to the sink's add_range.
 * Returns false if a number is out of range or a range runs backwards.
 */
bool read_list_plainly(const char *text, TextSink *sink);

#endif
