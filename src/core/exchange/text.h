/*
 * The text forms of a set.
 *
 * The list form is members and inclusive ranges, in any order, between braces,
 * square brackets or nothing: {3, 1, 5..9}. An item may be in quotes.
 * The packed form is SET_PACKED_PREFIX and then the set's bytes in base64.
 */
#ifndef SLICING_CORE_EXCHANGE_TEXT_H
#define SLICING_CORE_EXCHANGE_TEXT_H

#include "core/set.h"

#define SET_PACKED_PREFIX "ss:"

typedef enum TextFault
{
	TEXT_MALFORMED,
	TEXT_OUT_OF_RANGE
} TextFault;

typedef struct TextError
{
	TextFault fault;
	size_t offset;		/* of the first byte at fault */
	size_t length;		/* of the number, if it is out of range */
	const char *detail; /* a sentence */
	const char *hint;	/* another, or NULL */
} TextError;

/* Reads either form, and fills in either the set or the error. */
bool set_parse_text(const char *text, size_t length, SetBuffer *set,
					TextError *error);

/*
 * Both return a string from host_alloc. A list takes up to 11 bytes a member,
 * so the caller must limit the cardinality.
 */
char *set_print_list(const SetView *set);
char *set_print_packed(const SetView *set);

#endif
