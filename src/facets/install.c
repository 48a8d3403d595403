#include "pg/base/compat.h"

#include "facets/install.h"

#include "utils/guc.h"

#include "facets/base/settings.h"
#include "facets/upkeep/commit.h"

enum
{
	DEFAULT_FOLD_AFTER = 128,
	MAX_FOLD_AFTER = 1 << 30,
	MIN_SEGMENT_ROWS = 16,
	MAX_SEGMENT_ROWS = 1 << 20
};

int setting_fold_after = DEFAULT_FOLD_AFTER;
int setting_segment_rows = MAX_SEGMENT_ROWS;

void
facets_install(void)
{
	DefineCustomIntVariable(
		"slicing_facets.fold_after",
		"Sets how many changed rows may wait before a writer folds them.", NULL,
		&setting_fold_after, DEFAULT_FOLD_AFTER, 1, MAX_FOLD_AFTER, PGC_SUSET,
		0, NULL, NULL, NULL);
	DefineCustomIntVariable(
		"slicing_facets.segment_rows",
		"Sets about how many rows share their sets.",
		"Fewer make the longest fold shorter, and queries slower.",
		&setting_segment_rows, MAX_SEGMENT_ROWS, MIN_SEGMENT_ROWS,
		MAX_SEGMENT_ROWS, PGC_SUSET, 0, NULL, NULL, NULL);
	MarkGUCPrefixReserved("slicing_facets");
	commit_install();
}
