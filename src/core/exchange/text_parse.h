/*
 * Reading text, for members of any width. There are three forms:
 *
 *	list		members and inclusive ranges in any order, between braces,
 *				square brackets or nothing: {3, 1, 5..9}. A comma, a semicolon
 *				or white space separates the items, and each may be in quotes.
 *	packed		a prefix, and then the set's bytes in base64
 *	Roaring		\x, and then a portable Roaring bitmap in hex
 *
 * The parser knows the grammar alone. What a set type allows and how it is
 * built is in its TextSink.
 */
#ifndef SLICING_CORE_EXCHANGE_TEXT_PARSE_H
#define SLICING_CORE_EXCHANGE_TEXT_PARSE_H

#include "core/set.h"

typedef enum TextVerdict
{
	TEXT_SOUND,
	TEXT_DOUBTFUL, /* read, but its writer may have meant other members */
	TEXT_MALFORMED,
	TEXT_OUT_OF_RANGE
} TextVerdict;

typedef struct TextReport
{
	TextVerdict verdict;
	size_t offset;		/* of the first byte at fault */
	size_t length;		/* of the number, if it is doubtful or out of range */
	const char *detail; /* a sentence; if doubtful, what the number may have */
	const char *hint;	/* a sentence, or NULL */
} TextReport;

typedef const char *(*ValidateBytes)(const uint8_t *bytes, size_t size);

typedef struct TextSink
{
	/* The members' range, which must include 0. */
	int64_t lowest;
	int64_t highest;

	const char *packed_prefix;

	/* A list arrives in any order, with duplicates. */
	void (*add_members)(struct TextSink *self, const int64_t *members,
						size_t count);
	void (*add_range)(struct TextSink *self, int64_t first, int64_t last);
	SetBuffer (*finish_list)(struct TextSink *self);

	/* The other forms. Both return NULL, or a sentence on what is wrong. */
	ValidateBytes validate;
	const char *(*read_roaring)(const uint8_t *bytes, size_t size,
								SetBuffer *set);

	SetBuffer (*widen)(const SetView *set); /* NULL for 32-bit members */
} TextSink;

/*
 * Fills in the report. If its verdict is sound or doubtful, makes the set and
 * returns true.
 */
bool text_parse(const char *text, size_t length, TextSink *sink, SetBuffer *set,
				TextReport *report);

#endif
