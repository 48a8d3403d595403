/* A set of 64-bit members as text, with the contracts of text.h. */
#ifndef SLICING_CORE_EXCHANGE_WIDE_TEXT_H
#define SLICING_CORE_EXCHANGE_WIDE_TEXT_H

#include "core/exchange/text_parse.h"
#include "core/wide/wide.h"

#define WIDE_PACKED_PREFIX "ss64:"

bool wide_parse_text(const char *text, size_t length, SetBuffer *set,
					 TextReport *report);

/* A list takes up to 21 bytes a member. */
char *wide_print_list(const WideView *set);
char *wide_print_packed(const WideView *set);

#endif
