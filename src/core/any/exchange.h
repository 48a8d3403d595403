/* Text and Roaring for sets of either width; see any.h. */
#ifndef SLICING_CORE_ANY_EXCHANGE_H
#define SLICING_CORE_ANY_EXCHANGE_H

#include "core/any/any.h"
#include "core/exchange/roaring.h"
#include "core/exchange/text.h"
#include "core/exchange/wide_roaring.h"
#include "core/exchange/wide_text.h"

static inline bool
any_parse_text(SetWidth width, const char *text, size_t length, SetBuffer *set,
			   TextReport *report)
{
	return width == WIDTH_64 ? wide_parse_text(text, length, set, report)
							 : set_parse_text(text, length, set, report);
}

static inline char *
any_print_list(const AnyView *set)
{
	return any_is_wide(set) ? wide_print_list(&set->wide)
							: set_print_list(&set->narrow);
}

/* The text is 4/3 of the set's size, so for a 64-bit set it can pass 1 GB. */
static inline char *
any_print_packed(const AnyView *set)
{
	return any_is_wide(set) ? wide_print_packed(&set->wide)
							: set_print_packed(&set->narrow);
}

static inline RoaringStatus
any_from_roaring(SetWidth width, const uint8_t *bytes, size_t size,
				 SetBuffer *set, const char **problem)
{
	if (width == WIDTH_32)
		return set_from_roaring(bytes, size, set, problem);
	*problem = wide_from_roaring(bytes, size, set);
	return *problem == NULL ? ROARING_OK : ROARING_MALFORMED;
}

/* Returns NULL if the bitmap would be larger than WIDE_MAX_BYTES. */
static inline uint8_t *
any_to_roaring(const AnyView *set, uint32_t *size)
{
	return any_is_wide(set) ? wide_to_roaring(&set->wide, size)
							: set_to_roaring(&set->narrow, size);
}

#endif
