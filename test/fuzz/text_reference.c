#include "text_reference.h"

#include <errno.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"

#define BLANK "([ \t-\r]|\xC2\xA0)"
#define BLANKS BLANK "*"
#define INTEGER "[-+]?[0-9]+"
#define EITHER(a, b) "(" a "|" b ")"
#define WITHIN(open, inside, close) open BLANKS inside BLANKS close
#define QUOTED(inside)                                                         \
	EITHER(WITHIN("\"", inside, "\""), WITHIN("'", inside, "'"))
#define RANGE(number) number "(" BLANKS "\\.\\." BLANKS number ")?"
#define ITEM(number) EITHER(RANGE(number), QUOTED(RANGE(number)))
#define BRACKETS(items)                                                        \
	EITHER(WITHIN("\\{", "(" items ")?", "\\}"),                               \
		   WITHIN("\\[", "(" items ")?", "\\]"))
#define WHOLE(items, bracketed)                                                \
	"^(\xEF\xBB\xBF)?" BLANKS EITHER(                                          \
		items, EITHER(bracketed, QUOTED(bracketed))) BLANKS "$"

#define COMMA_ITEMS ITEM(INTEGER) "(" BLANKS "," BLANKS ITEM(INTEGER) ")*"

#define NUMBER EITHER(INTEGER "(\\.0*)?", "[-+]?[0-9]\\.[0-9]*[eE]\\+?[0-9]+")
#define SEPARATOR                                                              \
	EITHER(BLANKS "[,;]" BLANKS "([,;]+[\r\n]" BLANKS ")*", BLANK "+")
#define ITEMS ITEM(NUMBER) "(" SEPARATOR ITEM(NUMBER) ")*" SEPARATOR "?"
#define BOUNDS                                                                 \
	WITHIN("\\[", INTEGER BLANKS ":" BLANKS INTEGER, "\\]") BLANKS "=" BLANKS

static bool
matches(regex_t *compiled, const char *pattern, const char *text)
{
	/* Every pattern has groups, so none counted means not yet compiled. */
	if (compiled->re_nsub == 0)
		EXPECT(regcomp(compiled, pattern, REG_EXTENDED | REG_NOSUB) == 0);
	return regexec(compiled, text, 0, NULL, 0) == 0;
}

bool
is_list_syntax(const char *text)
{
	static regex_t compiled;

	return matches(&compiled, WHOLE(ITEMS, "(" BOUNDS ")?" BRACKETS(ITEMS)),
				   text);
}

bool
is_comma_list_syntax(const char *text)
{
	static regex_t compiled;

	return matches(&compiled, WHOLE(COMMA_ITEMS, BRACKETS(COMMA_ITEMS)), text);
}

/* Moves past the next number and its fraction, and says if it is in range. */
static bool
read_number(const char **text, const TextSink *sink, int64_t *number)
{
	const char *start = *text + strcspn(*text, "-0123456789");
	char *end;

	errno = 0;
	*number = strtoll(start, &end, 10);
	if (strspn(end, ".") % 2 == 1)
	{
		/* A long double has room for any 64-bit integer. */
		long double value = strtold(start, &end);

		if (value < -0x1p63L || value >= 0x1p63L)
			return false;
		*number = (int64_t) value;
		EXPECT((long double) *number == value);
	}
	*text = end;
	return errno == 0 && *number >= sink->lowest && *number <= sink->highest;
}

bool
read_list_plainly(const char *text, TextSink *sink)
{
	if (strchr(text, '=') != NULL)
		text = strchr(text, '=');
	while (strpbrk(text, "0123456789") != NULL)
	{
		int64_t first;

		if (!read_number(&text, sink, &first))
			return false;

		int64_t last = first;

		if (text[strcspn(text, ".0123456789")] == '.' &&
			(!read_number(&text, sink, &last) || last < first))
			return false;
		sink->add_range(sink, first, last);
	}
	return true;
}
