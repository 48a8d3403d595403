/* Writing text, for members of any width. Strings come from host_alloc. */
#ifndef SLICING_CORE_EXCHANGE_TEXT_PRINT_H
#define SLICING_CORE_EXCHANGE_TEXT_PRINT_H

#include "core/exchange/decimal.h"
#include "core/host.h"
#include "core/set.h"

enum
{
	/* A member is printed as its head and then its last four digits. */
	TAIL_DIGITS = 4,
	TAIL_VALUES = 10000,

	/* Holds a sign and the 15 leading digits of a 64-bit member. */
	HEAD_BYTES = 16
};

/* Neighbours mostly share their head, so it is worked out once for them. */
typedef struct ListPrinter
{
	char *text;
	char *end;
	const char *head; /* where it was printed */
	uint32_t head_length;
	bool is_negative;
	uint64_t base; /* the head's magnitude with a tail of 0000 */
} ListPrinter;

extern const char digit_pairs[];

char *text_print_packed(const char *prefix, const SetView *set);

/* Writes no terminator, and returns the length. */
ALWAYS_INLINE uint32_t
print_integer(int64_t value, char *out)
{
	uint32_t length = printed_length(value);
	uint64_t rest = magnitude_of(value);
	char *end = out + length;

	out[0] = '-';
	for (; rest >= 100; rest /= 100)
		memcpy(end -= 2, digit_pairs + 2 * (rest % 100), 2);
	if (rest >= 10)
		memcpy(end - 2, digit_pairs + 2 * rest, 2);
	else
		end[-1] = (char) ('0' + rest);
	return length;
}

/* Makes room for count members, each within lowest..highest. */
static inline ListPrinter
list_printer_start(size_t count, int64_t lowest, int64_t highest)
{
	uint32_t widest = max_u32(printed_length(lowest), printed_length(highest));
	char *text = host_alloc(count * (widest + 1) + sizeof "{}" + HEAD_BYTES);

	text[0] = '{';
	return (ListPrinter){.text = text, .end = text + 1};
}

ALWAYS_INLINE void
list_printer_add(ListPrinter *printer, int64_t member)
{
	uint64_t magnitude = magnitude_of(member);
	char *out = printer->end;

	if (magnitude < TAIL_VALUES)
		out += print_integer(member, out);
	else
	{
		if (magnitude - printer->base >= TAIL_VALUES ||
			printer->is_negative != (member < 0))
		{
			printer->head = out;
			printer->head_length = print_integer(member / TAIL_VALUES, out);
			printer->is_negative = member < 0;
			printer->base = magnitude - magnitude % TAIL_VALUES;
		}
		else
			memmove(out, printer->head, HEAD_BYTES);

		uint32_t tail = (uint32_t) (magnitude - printer->base);
		size_t upper = tail / 100;
		size_t lower = tail % 100;

		out += printer->head_length;
		memcpy(out, digit_pairs + 2 * upper, 2);
		memcpy(out + 2, digit_pairs + 2 * lower, 2);
		out += TAIL_DIGITS;
	}
	*out = ',';
	printer->end = out + 1;
}

static inline char *
list_printer_finish(const ListPrinter *printer)
{
	bool has_comma = printer->end > printer->text + 1;

	memcpy(printer->end - has_comma, "}", sizeof "}");
	return printer->text;
}

#endif
