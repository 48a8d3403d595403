/* A set of 32-bit members as text. text_parse.h describes the forms. */
#ifndef SLICING_CORE_EXCHANGE_TEXT_H
#define SLICING_CORE_EXCHANGE_TEXT_H

#include "core/exchange/text_parse.h"
#include "core/set.h"

#define SET_PACKED_PREFIX "ss:"

/* Fills in the report, and the set too if it returns true. */
bool set_parse_text(const char *text, size_t length, SetBuffer *set,
					TextReport *report);

/*
 * Both return a string from host_alloc. A list takes up to 11 bytes a member,
 * so the caller must limit the cardinality.
 */
char *set_print_list(const SetView *set);
char *set_print_packed(const SetView *set);

#endif
