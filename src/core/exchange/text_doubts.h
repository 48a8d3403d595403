/*
 * Separators that may be part of a number: "12,045", "12 345", "11,0;12,0".
 * The grammar reads each as several members, so a list is reviewed once read.
 */
#ifndef SLICING_CORE_EXCHANGE_TEXT_DOUBTS_H
#define SLICING_CORE_EXCHANGE_TEXT_DOUBTS_H

#include "core/exchange/text_cursor.h"

typedef enum Separator
{
	SEPARATOR_BARE_COMMA = 1 << 0,
	SEPARATOR_SPACED_COMMA = 1 << 1,
	SEPARATOR_SPACE = 1 << 2,
	SEPARATOR_LINE = 1 << 3,
	SEPARATOR_CELL = 1 << 4 /* a semicolon or a tab */
} Separator;

/* What the parser saw. It spares most lists a second pass. */
typedef struct ListStyle
{
	uint32_t separators; /* those between items */
	bool has_padded_group;
} ListStyle;

/* Whether the digits could come before a number's first thousands separator. */
static inline bool
can_lead_groups(const char *digits, size_t count)
{
	return count <= GROUP_DIGITS && digits[0] != '0';
}

static inline bool
is_padded_group(const char *digits, size_t count)
{
	return digits[0] == '0' && count == GROUP_DIGITS;
}

/* Lists as programs print them need no review. */
static inline bool
is_beyond_doubt(ListStyle style)
{
	return style.separators == SEPARATOR_BARE_COMMA
			   ? !style.has_padded_group
			   : (style.separators &
				  (SEPARATOR_BARE_COMMA | SEPARATOR_SPACE)) == 0;
}

/*
 * The cursor spans the items. Reports what is doubtful, and returns false if
 * the list must be refused. highest is the largest member that can be.
 */
bool review_separators(const TextCursor *items, ListStyle style,
					   int64_t highest);

#endif
