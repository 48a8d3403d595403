/* The text and binary forms of sets. */
#include "pg/base/compat.h"

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "core/interrupts.h"
#include "core/any/exchange.h"
#include "pg/storage/datum.h"
#include "pg/base/member.h"
#include "pg/base/settings.h"

enum
{
	/* Larger sets print packed, so that every set fits in a line of a dump. */
	MAX_LISTED_MEMBERS = 10000000,

	/* An error message quotes no more of the input than this. */
	MAX_QUOTED_BYTES = 60
};

static char *
excerpt(const char *text, size_t length)
{
	if (length <= MAX_QUOTED_BYTES)
		return pnstrdup(text, length);
	return psprintf("%.*s...",
					pg_mbcliplen(text, (int) length, MAX_QUOTED_BYTES), text);
}

/* In pieces, since the text can be a gigabyte long. */
static int
count_characters(const char *text, int length)
{
	int count = 0;

	while (length > BYTES_BETWEEN_CHECKS)
	{
		int piece = pg_mbcliplen(text, length, BYTES_BETWEEN_CHECKS);

		CHECK_FOR_INTERRUPTS();
		count += pg_mbstrlen_with_len(text, piece);
		text += piece;
		length -= piece;
	}
	return count + pg_mbstrlen_with_len(text, length);
}

static void
report_text(SetWidth width, const char *text, size_t length,
			const TextReport *report, struct Node *context)
{
	int position = count_characters(text, (int) report->offset) + 1;

	if (report->verdict == TEXT_DOUBTFUL)
		ereport(WARNING,
				errmsg("\"%s\" is read as several members, but may be one "
					   "number with %s",
					   excerpt(text + report->offset, report->length),
					   report->detail),
				errdetail("At character %d.", position),
				errhint("%s", report->hint));
	else if (report->verdict == TEXT_OUT_OF_RANGE)
		errsave(context, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg(MEMBER_RANGE_MESSAGE("%s"),
					   excerpt(text + report->offset, report->length),
					   set_type_name(width)),
				errdetail("At character %d.", position),
				errhint_member_range(width));
	else
		errsave(context, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
				errmsg("invalid input syntax for type %s: \"%s\"",
					   set_type_name(width), excerpt(text, length)),
				errdetail("At character %d: %s", position, report->detail),
				report->hint != NULL ? errhint("%s", report->hint) : 0);
}

SQL_FUNCTION_PER_WIDTH(in)
{
	const char *text = PG_GETARG_CSTRING(0);
	size_t length = strlen(text);
	SetBuffer set;
	TextReport report;
	bool is_valid = any_parse_text(width, text, length, &set, &report);

	if (report.verdict != TEXT_SOUND)
		report_text(width, text, length, &report, fcinfo->context);
	if (!is_valid)
		return (Datum) 0;
	PG_RETURN_SET(set);
}

/*
 * Citus sends a worker's aggregate state as text, which no client sees. It
 * calls the output function in the aggregate's context but for no expression.
 * The server gives that context only to an aggregate's own functions, with one.
 */
static bool
is_state_in_transit(FunctionCallInfo fcinfo)
{
	return AggCheckCallContext(fcinfo, NULL) && fcinfo->flinfo != NULL &&
		   fcinfo->flinfo->fn_expr == NULL;
}

SQL_FUNCTION(sliceset_out)
{
	SetArg set;

	set_arg_open_datum(&set, PG_GETARG_DATUM(0), READ_ALL);

	bool is_packed = setting_text_output == TEXT_OUTPUT_PACKED ||
					 set.view.cardinality > MAX_LISTED_MEMBERS ||
					 is_state_in_transit(fcinfo);
	char *text =
		is_packed ? any_print_packed(&set.view) : any_print_list(&set.view);

	set_arg_close(&set);
	PG_RETURN_CSTRING(text);
}

SQL_FUNCTION_PER_WIDTH(recv)
{
	StringInfo message = (StringInfo) PG_GETARG_POINTER(0);
	const uint8 *bytes = (const uint8 *) message->data + message->cursor;
	uint32 size = (uint32) (message->len - message->cursor);
	const char *problem = any_validate(width, bytes, size);
	AnyView set;

	if (problem != NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
				errmsg("invalid binary data for type %s", set_type_name(width)),
				errdetail("%s", problem));
	message->cursor = message->len;
	any_open(&set, bytes, size, NULL);
	PG_RETURN_SET(any_copy(&set));
}

/* The binary form is the stored form, so a copy of the set is the bytea. */
SQL_FUNCTION(sliceset_send)
{
	SetArg set;

	set_arg_open_datum(&set, PG_GETARG_DATUM(0), READ_ALL);

	SetBuffer copy = any_copy(&set.view);

	set_arg_close(&set);
	PG_RETURN_SET(copy);
}
