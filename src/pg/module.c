/* Loading the library: its settings, and the choice of a kernel. */
#include "pg/base/compat.h"

#include <limits.h>

#include "utils/builtins.h"
#include "utils/guc.h"

#include "facets/install.h"
#include "kernels/dispatch.h"
#include "pg/gin/gin.h"
#include "pg/member_scan/hooks.h"
#include "pg/base/settings.h"
#include "pg/storage/cache.h"

PG_MODULE_MAGIC;

enum
{
	KERNEL_AUTO = KERNEL_COUNT,
	DEFAULT_CACHE_KILOBYTES = 256 * 1024
};

int setting_text_output = TEXT_OUTPUT_AUTO;
int setting_cache_kilobytes = DEFAULT_CACHE_KILOBYTES;
bool setting_enable_fusion = true;
static int setting_kernel = KERNEL_AUTO;

static const struct config_enum_entry text_output_options[] = {
	{"auto", TEXT_OUTPUT_AUTO, false},
	{"packed", TEXT_OUTPUT_PACKED, false},
	{NULL, 0, false}};

/* "auto", then each kernel, then the end mark. */
static struct config_enum_entry kernel_options[KERNEL_COUNT + 2] = {
	{"auto", KERNEL_AUTO, false}};

static bool
check_kernel(int *choice, void **extra, GucSource source)
{
	if (*choice == KERNEL_AUTO || kernel_is_supported((KernelId) *choice))
		return true;
	GUC_check_errdetail("This machine cannot run the %s kernel.",
						kernel_name((KernelId) *choice));
	return false;
}

static void
assign_kernel(int choice, void *extra)
{
	kernel_activate(choice == KERNEL_AUTO ? kernel_best() : (KernelId) choice);
}

/* The server stores the value only after this call. */
static void
assign_cache_size(int kilobytes, void *extra)
{
	setting_cache_kilobytes = kilobytes;
	cache_shrink();
}

extern PGDLLEXPORT void _PG_init(void);

void
_PG_init(void)
{
	for (int id = 0; id < KERNEL_COUNT; id++)
	{
		kernel_options[id + 1].name = kernel_name((KernelId) id);
		kernel_options[id + 1].val = id;
	}
	DefineCustomEnumVariable(
		"slicing.kernel", "Selects the instruction set that sets are run on.",
		"The default, auto, takes the best that this machine has.",
		&setting_kernel, KERNEL_AUTO, kernel_options, PGC_USERSET, 0,
		check_kernel, assign_kernel, NULL);
	DefineCustomEnumVariable(
		"slicing.text_output", "Selects the text form of sets.",
		"The default, auto, lists the members unless there are too many.",
		&setting_text_output, TEXT_OUTPUT_AUTO, text_output_options,
		PGC_USERSET, 0, NULL, NULL, NULL);
	DefineCustomIntVariable(
		"slicing.cache_size",
		"Sets the memory a process may use to keep stored sets between calls.",
		"Zero makes every call fetch its arguments.", &setting_cache_kilobytes,
		DEFAULT_CACHE_KILOBYTES, 0, MAX_KILOBYTES, PGC_USERSET, GUC_UNIT_KB,
		NULL, assign_cache_size, NULL);
	DefineCustomBoolVariable(
		"slicing.enable_fusion",
		"Enables the planner's fusing of nested operations on sets.", NULL,
		&setting_enable_fusion, true, PGC_USERSET, GUC_EXPLAIN, NULL, NULL,
		NULL);

	MarkGUCPrefixReserved("slicing");
	gin_planning_install();
	member_scan_install();
	facets_install();
}

SQL_FUNCTION(slicing_kernel)
{
	PG_RETURN_TEXT_P(cstring_to_text(kernel_name(kernel_active())));
}
