#include "facets/base/sandbox.h"

#include "miscadmin.h"
#include "utils/guc.h"

/* Stored values are text in these styles, so they can never change. */
static const char *const fixed_settings[][2] = {
	{"search_path", "pg_catalog, pg_temp"},
	{"DateStyle", "ISO, MDY"},
	{"IntervalStyle", "postgres"},
	{"TimeZone", "UTC"},
	{"timezone_abbreviations", "Default"},
	{"extra_float_digits", "1"},
	{"bytea_output", "hex"},
	{"lc_monetary", "C"},
	{"xmlbinary", "base64"},
	{"xmloption", "content"},
	{"array_nulls", "on"},
	{"quote_all_identifiers", "off"},
	{"standard_conforming_strings", "on"},
	{"transform_null_equals", "off"},
	{"slicing.text_output", "auto"},
};

Sandbox
sandbox_enter_as_is(Oid role)
{
	Sandbox sandbox;

	GetUserIdAndSecContext(&sandbox.outer_role, &sandbox.outer_context);
	SetUserIdAndSecContext(role, sandbox.outer_context |
									 SECURITY_LOCAL_USERID_CHANGE |
									 SECURITY_RESTRICTED_OPERATION);
	sandbox.settings_level = NewGUCNestLevel();
	return sandbox;
}

Sandbox
sandbox_enter(Oid role)
{
	Sandbox sandbox = sandbox_enter_as_is(role);

	for (size_t i = 0; i < lengthof(fixed_settings); i++)
		if (strcmp(GetConfigOption(fixed_settings[i][0], false, false),
				   fixed_settings[i][1]) != 0)
			(void) set_config_option(fixed_settings[i][0], fixed_settings[i][1],
									 PGC_USERSET, PGC_S_SESSION,
									 GUC_ACTION_SAVE, true, 0, false);
	return sandbox;
}

void
sandbox_leave(Sandbox sandbox)
{
	AtEOXact_GUC(false, sandbox.settings_level);
	SetUserIdAndSecContext(sandbox.outer_role, sandbox.outer_context);
}
